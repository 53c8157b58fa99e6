1RB1LB_1LA0LC_1RZ1LD_1RD0RA the four-state busy beaver: 107 steps and 13 ones
