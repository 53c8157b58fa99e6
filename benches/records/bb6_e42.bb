# From Machines/6x2-3 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^42.72970
# non-blank: 10^21.40444
1RB0RC_0LA0RD_1RD1RZ_1LE0LD_1RF1LB_1RA1RE
