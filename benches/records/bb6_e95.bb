# From Machines/6x2-l in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^95.31060
# non-blank: 10^47.82869
1RB0LC_1LA1RD_0LB0LE_1RA0RB_1LF1LC_1RD1RZ
