// Heron's approximations to a square root, as exact fractions.
// With no `main`, the inputs fill the first variables.
//     mcc run root.c 2 3

float square;
unsigned int rounds;

float root = 1;
while (rounds > 0) {
    root = (root + square / root) / 2;
    rounds--;
}

RETURN root;
