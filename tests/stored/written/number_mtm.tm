// Translated from p by mcc.
// A number is a binary word, least significant digit first; 0 is the empty word.
// `mcc encode` and `mcc decode` apply this encoding.
tapes: X0 Low
symbols: 0 1
start: start
final: halt

start *, * -> * R, * S start_2

// line 1
start_2 _, * -> _ L, * S cons_X0_3
start_2 0, * -> 1 L, * S halt
start_2 1, 0 -> 1 S, _ R erase_Low
start_2 *, * -> _ R, * L cons_Low

erase_Low _, _ -> _ S, _ L cons_Low
erase_Low *, 0 -> * S, _ R erase_Low
erase_Low *, * -> _ R, * L cons_Low

cons_Low _, * -> _ L, 0 S cons_X0
cons_Low 0, * -> 1 L, _ R cons_X0_2
cons_Low 1, * -> _ R, 0 L cons_Low

cons_X0 *, _ -> 1 L, _ S cons_X0_2
cons_X0 *, 0 -> 1 L, _ R cons_X0_2

cons_X0_2 *, _ -> 0 L, _ S halt
cons_X0_2 *, 0 -> 0 L, _ R cons_X0_2

cons_X0_3 *, * -> 1 L, * S halt
