// Translated from swhile by mcc.
// The input and the result are the source's own.
tapes: X1 X2
inputs: 2
symbols: a b c
start: start
final: halt

start *, * -> * R, * R start_2

// line 2
start_2 _, _   -> _ S, _ L copy_X2
start_2 a|b, * -> _ R, * S erase_X1
start_2 c, *   -> c S, * L cons_X2
start_2 *, *   -> * S, * R seek_end_X2

cons_X2 *, * -> _ R, a S erase_X1

erase_X1 _, _     -> _ S, _ L copy_X2
erase_X1 a|b|c, * -> _ R, * S erase_X1
erase_X1 *, *     -> * S, * R seek_end_X2

seek_end_X2 *, _ -> * S, _ L copy_X2
seek_end_X2 *, * -> * S, * R seek_end_X2

copy_X2 *, _ -> * L, _ R halt
copy_X2 *, a -> * L, a L copy_X2_2
copy_X2 *, b -> * L, b L copy_X2_3
copy_X2 *, c -> * L, c L copy_X2_4

copy_X2_2 *, _ -> a L, _ R halt
copy_X2_2 *, a -> a L, a L copy_X2_2
copy_X2_2 *, b -> a L, b L copy_X2_3
copy_X2_2 *, c -> a L, c L copy_X2_4

copy_X2_3 *, _ -> b L, _ R halt
copy_X2_3 *, a -> b L, a L copy_X2_2
copy_X2_3 *, b -> b L, b L copy_X2_3
copy_X2_3 *, c -> b L, c L copy_X2_4

copy_X2_4 *, _ -> c L, _ R halt
copy_X2_4 *, a -> c L, a L copy_X2_2
copy_X2_4 *, b -> c L, b L copy_X2_3
copy_X2_4 *, c -> c L, c L copy_X2_4
