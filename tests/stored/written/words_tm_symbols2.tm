// Translated from swhile by mcc.
// Each symbol is a block of 2 cells: _ = __, a = 1_, b = 11.
// `mcc encode` and `mcc decode` apply this encoding.
symbols: 1
start: start
final: halt

// line 2
start * -> * R start_2

start_2 _ -> _ L cons_X1
start_2 1 -> _ R cons_X1

cons_X1 * -> 1 L cons_X1_2

cons_X1_2 * -> 1 L halt
