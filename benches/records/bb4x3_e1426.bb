# From Machines/4x3-e1426 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^1426.18935
# non-blank: 10^713.05508
1RB0LC1RZ_2LC1RD0LB_2LA1LC1LA_1RB2LD2RA
