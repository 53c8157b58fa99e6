// A Turing machine simulator. The machine in the table doubles a number written in unary.
//     mcc run turing.c 3

#include cmmstd

#define BLANK 0
#define ONE 1
#define SEEN 2
#define COPY 3

#define LEFT 0
#define RIGHT 1

#define PICK 0
#define APPEND 1
#define REWIND 2

#define RULES (sizeof rules / sizeof rules[0])

// In a state, on a symbol: what to write, where to move, and the next state.
unsigned int rules[][5] = {
    {PICK, ONE, SEEN, RIGHT, APPEND},
    {APPEND, ONE, ONE, RIGHT, APPEND},
    {APPEND, COPY, COPY, RIGHT, APPEND},
    {APPEND, BLANK, COPY, LEFT, REWIND},
    {REWIND, COPY, COPY, LEFT, REWIND},
    {REWIND, ONE, ONE, LEFT, REWIND},
    {REWIND, SEEN, SEEN, RIGHT, PICK},
};

// The rule that applies, or NULL where the machine halts.
unsigned int *find_rule(unsigned int state, unsigned int symbol) {
    for (unsigned int i = 0; i < RULES; i++) {
        if (rules[i][0] == state && rules[i][1] == symbol) return rules[i];
    }
    return NULL;
}

unsigned int main(unsigned int n) {
    // Memory is unbounded, and nothing is allocated after the tape: it goes on for ever to the right.
    unsigned int *tape = malloc(n), *head = tape, *rule, state = PICK, written = 0;
    while (n > 0) tape[--n] = ONE;

    while ((rule = find_rule(state, *head)) != NULL) {
        *head = rule[2];
        head = rule[3] == RIGHT ? head + 1 : head - 1;
        state = rule[4];
    }

    while (tape[written] != BLANK) written++;
    return written;
}
