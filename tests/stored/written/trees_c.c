// Translated from while by mcc.
// A tree is a word: nil is the empty word, and (a.b) is 1, then a, then 0, then b.
// A word is a number in base 3, first symbol least significant, with 0 = 1, 1 = 2.
// `mcc encode` and `mcc decode` apply this encoding.
unsigned int main(unsigned int X) {
    unsigned int Y = 0, W = 0, W_2 = 0, Left = 0, Reversed = 0, Depth = 0, Flag1 = 0;
    Depth = 0;  // line 1
    W = X / 3;
    Flag1 = 1;
    while (Flag1 != 0) {
        Flag1 = 0;
        if (W % 3 == 2) {
            W /= 3;
            Depth = Depth * 3 + 2;
            Flag1 = 1;
        } else {
            W /= 3;
            if (Depth != 0) {
                Depth /= 3;
                Flag1 = 1;
            }
        }
    }
    Reversed = 0;
    Left = X / 3;
    Flag1 = 1;
    while (Flag1 != 0) {
        Flag1 = 0;
        if (Left % 3 == 2) {
            Left /= 3;
            Depth = Depth * 3 + 2;
            Reversed = Reversed * 3 + 2;
            Flag1 = 1;
        } else {
            Left /= 3;
            if (Depth != 0) {
                Depth /= 3;
                Reversed = Reversed * 3 + 1;
                Flag1 = 1;
            }
        }
    }
    W_2 = 0;
    while (Reversed != 0) {
        if (Reversed % 3 == 2) {
            Reversed /= 3;
            W_2 = W_2 * 3 + 2;
        } else {
            Reversed /= 3;
            W_2 = W_2 * 3 + 1;
        }
    }
    Left = W;
    Y = W_2 * 3 + 1;
    while (Left != 0) {
        if (Left % 3 == 2) {
            Left /= 3;
            Reversed = Reversed * 3 + 2;
        } else {
            Left /= 3;
            Reversed = Reversed * 3 + 1;
        }
    }
    while (Reversed != 0) {
        if (Reversed % 3 == 2) {
            Reversed /= 3;
            Y = Y * 3 + 2;
        } else {
            Reversed /= 3;
            Y = Y * 3 + 1;
        }
    }
    Y = Y * 3 + 2;
    return Y;
}
