# From Machines/6x2-e21132-Pavel in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^21132.58083
# non-blank: 10^10566.50340
1RB0LD_1RC0RF_1LC1LA_0LE1LZ_1LA0RB_0RC0RE
