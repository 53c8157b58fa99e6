// Translated from tm by mcc.
// The input is built in: start the program with none.
// `mcc encode` and `mcc decode` apply this encoding.
symbols: 0 1
start: input
final: halt

input * -> 1 L input_2

input_2 * -> 1 L input_3

input_3 * -> 0 L s

// line 2
s _ -> _ R s_2

// line 3
s_2 0 -> 1 L halt
s_2 1 -> 0 L halt
