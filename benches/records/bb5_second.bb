# From Machines/bb/5x2 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 23554764
# non-blank: 4097
1RB0LD_1LC1RD_1LA1LC_1RZ1RE_1RA0RB
