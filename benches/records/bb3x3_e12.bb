# From Machines/bb/3x3 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 4144465135614
# non-blank: 2950149
1RB1RZ2LC_1LC2RB1LB_1LA2RC2LA
