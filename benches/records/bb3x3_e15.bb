# From Machines/bb/3x3 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 4345166620336565
# non-blank: 95524079
1RB2RC1LA_2LA1RB1RZ_2RB2RA1LC
