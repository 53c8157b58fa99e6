# From Machines/6x2-e2879 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^2879.41240
# non-blank: 10^1439.66661
1RB0LE_1LC0RA_1LD0RC_1LE0LF_1LA1LC_1LE1RZ
