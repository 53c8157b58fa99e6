// Translated from tm by mcc.
// Each symbol is a block of 3 cells: _ = ___, a = 1__, x = 1_1, b = 11_, y = 111.
// `mcc encode` and `mcc decode` apply this encoding.
symbols: 1
head: on-input
result: whole-tape
start: start
final: halt

start _ -> 1 R 0
start 1 -> 1 R 0_3

// line 3
0 * -> 1 R 0_2

0_2 * -> 1 S halt

// line 1
0_3 _ -> _ R 0_4
0_3 1 -> 1 R 0_5

0_4 _ -> 1 R start

0_5 _ -> _ R start
