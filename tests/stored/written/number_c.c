// Translated from p by mcc.
// The input and the result are the source's own.
unsigned int main(unsigned int X0) {
    X0++;  // line 1
    return X0;
}
