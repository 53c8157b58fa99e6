/* The walk of workloads/cod2_walk.swhile on 64-bit integers, for the ordinals given. */
#include <stdio.h>
#include <stdlib.h>
int main(int argc, char **argv) {
    unsigned long x1 = strtoul(argv[1], 0, 10), x2 = strtoul(argv[2], 0, 10), row = 0, col = 0, x0 = 0;
    while (row != x1 || col != x2) {
        x0++;
        if (row) { row--; col++; } else { row = col + 1; col = 0; }
    }
    printf("%lu\n", x0);
}
