// Translated from swhile by mcc.
// The input and the result are the source's own.
symbols: a b
start: start
final: halt

start * -> * R start_2

// line 2
start_2 _ -> _ L cons_X1
start_2 * -> b L halt

cons_X1 * -> b L halt
