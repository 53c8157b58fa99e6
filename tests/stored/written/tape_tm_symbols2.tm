// Translated from tm by mcc.
// Each symbol is a block of 2 cells: _ = __, 0 = 1_, 1 = 11.
// `mcc encode` and `mcc decode` apply this encoding.
symbols: 1
start: s
final: halt
reject: reject

// line 2
s * -> * L s_2

s_2 _ -> _ R s_3
s_2 1 -> 1 R reject

// line 3
s_3 * -> * R s_4

s_4 _ -> _ R reject
s_4 1 -> 1 R s_5

s_5 _ -> 1 L a
s_5 1 -> _ L a

a * -> * L halt
