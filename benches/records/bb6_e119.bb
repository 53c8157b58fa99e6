# From Machines/6x2-o in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^119.78700
# non-blank: 10^60.15494
1RB0LC_1LA1RC_1RA0LD_1LE1LC_1RF1RZ_1RA1RE
