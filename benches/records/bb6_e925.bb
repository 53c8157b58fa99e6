# From Machines/6x2-q in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^925.79218
# non-blank: 10^462.80804
1RB0LB_0RC1LB_1RD0LA_1LE1LF_1LA0LD_1RZ1LE
