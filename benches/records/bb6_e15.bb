# From Machines/6x2-2 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 8690333381690951
# non-blank: 95524079
1RB1RA_1LC1LB_0RF1LD_1RA0LE_1RZ1LF_0LA0LC
