# From Machines/4x3-e14072 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^14072.01111
# non-blank: 10^7036.14109
1RB1RZ2RC_2LC2RD0LC_1RA2RB0LB_1LB0LD2RC
