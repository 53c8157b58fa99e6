# From Machines/bb/2x4.txt in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 3932964
# non-blank: 2050
1RB2LA1RA1RA_1LB1LA3RB1RZ
