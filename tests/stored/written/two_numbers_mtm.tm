// Translated from rec by mcc.
// A number is a binary word, least significant digit first; 0 is the empty word.
// `mcc encode` and `mcc decode` apply this encoding.
tapes: x1 x2
inputs: 2
symbols: 0 1
start: start
final: halt

start *, * -> * R, * R erase_x1

erase_x1 _, _   -> _ S, _ L copy_x2
erase_x1 0|1, * -> _ R, * S erase_x1
erase_x1 *, *   -> * S, * R seek_end_x2

seek_end_x2 *, _ -> * S, _ L copy_x2
seek_end_x2 *, * -> * S, * R seek_end_x2

copy_x2 *, _ -> * L, _ R halt
copy_x2 *, 0 -> * L, 0 L copy_x2_2
copy_x2 *, 1 -> * L, 1 L copy_x2_3

copy_x2_2 *, _ -> 0 L, _ R halt
copy_x2_2 *, 0 -> 0 L, 0 L copy_x2_2
copy_x2_2 *, 1 -> 0 L, 1 L copy_x2_3

copy_x2_3 *, _ -> 1 L, _ R halt
copy_x2_3 *, 0 -> 1 L, 0 L copy_x2_2
copy_x2_3 *, 1 -> 1 L, 1 L copy_x2_3
