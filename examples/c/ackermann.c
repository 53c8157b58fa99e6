// Ackermann's function, which is computable but not primitive recursive.
// The outer calls become jumps, and the inner one uses the stack.
//     mcc run ackermann.c 2 3

unsigned int ackermann(unsigned int m, unsigned int n) {
    if (m == 0) return n + 1;
    if (n == 0) return ackermann(m - 1, 1);
    return ackermann(m - 1, ackermann(m, n - 1));
}

unsigned int main(unsigned int m, unsigned int n) {
    return ackermann(m, n);
}
