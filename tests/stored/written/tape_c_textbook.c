// Translated from tm by mcc.
// A tape is a number in base 3, first cell least significant, with _ = 0, 0 = 1, 1 = 2.
// `mcc encode` and `mcc decode` apply this encoding.
// Whether the machine accepts is no part of the result.
unsigned int main(unsigned int Rt) {
    unsigned int C = 0, Lf = 0, PC = 0;
    PC = 1;
    while (PC != 0) {
        switch (PC) {
        case 1:
            if (C == 0) {  // line 2
                PC = 2;
            } else {
                PC = 3;
            }
            break;
        case 2:
            Lf *= 3;
            Lf += C;
            C = Rt % 3;
            Rt /= 3;
            PC = 4;
            break;
        case 3:
            PC = 0;
            break;
        case 4:
            if (C < 2) {  // line 3
                PC = 5;
            } else {
                PC = 6;
            }
            break;
        case 5:
            if (C < 1) {
                PC = 9;
            } else {
                PC = 7;
            }
            break;
        case 6:
            if (C < 3) {
                PC = 8;
            } else {
                PC = 9;
            }
            break;
        case 7:
            C = 2;
            Rt *= 3;
            Rt += C;
            C = Lf % 3;
            Lf /= 3;
            PC = 10;
            break;
        case 8:
            C = 1;  // line 4
            Rt *= 3;
            Rt += C;
            C = Lf % 3;
            Lf /= 3;
            PC = 10;
            break;
        case 9:
            PC = 0;  // line 3
            break;
        default:
            PC = 0;
        }
    }
    return Rt;
}
