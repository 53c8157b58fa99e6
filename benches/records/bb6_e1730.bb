# From Machines/6x2-r in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^1730.47746
# non-blank: 10^865.11109
1RB0LF_0RC0RD_1LD1RE_0LE0LD_0RA1RC_1LA1RZ
