// Translated from swhile by mcc.
// The input is built in: start the program with none.
// `mcc encode` and `mcc decode` apply this encoding.
symbols: a b
start: input
final: halt

input * -> b L input_2

input_2 * -> a L input_3

input_3 * -> b L halt
