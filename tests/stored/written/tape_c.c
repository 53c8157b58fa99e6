// Translated from tm by mcc.
// A tape is a number in base 3, first cell least significant, with _ = 0, 0 = 1, 1 = 2.
// `mcc encode` and `mcc decode` apply this encoding.
// Whether the machine accepts is no part of the result.
unsigned int main(unsigned int Rt) {
    unsigned int C = 0;
    if (C == 0) {  // line 2
        C = Rt % 3;
        Rt /= 3;
        if (C < 2) {  // line 3
            if (C >= 1) {
                Rt = Rt * 3 + 2;
            }
        } else if (C < 3) {
            Rt = Rt * 3 + 1;  // line 4
        }
    }
    return Rt;
}
