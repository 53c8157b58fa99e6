// Translated from swhile by mcc.
// A word is a number in base 3, first symbol least significant, with a = 1, b = 2.
// `mcc encode` and `mcc decode` apply this encoding.
unsigned int main(unsigned int X1) {
    unsigned int X0 = 0;
    X0 = X1 / 3 * 3 + 2;  // line 2
    return X0;
}
