# From Machines/2x6-e9866 in Shawn and Terry Ligocki's collection,
# https://github.com/sligocki/busy-beaver, whose Quick_Sim.py gives these figures.
# steps: 10^9866.38305
# non-blank: 10^4933.27957
1RB2LA1RZ5LB5LA4LB_1LA4RB3RB5LB1LB4RA
