// Translated from while by mcc.
// A tree is a word: nil is the empty word, and (a.b) is 1, then a, then 0, then b.
// `mcc encode` and `mcc decode` apply this encoding.
tapes: X Y W Work
symbols: 0 1
start: start
final: halt

start -> X: R seek_end_X

// line 1
seek_end_X X: _ -> X: L copy_X
seek_end_X      -> X: R seek_end_X

copy_X X: _, W: _ -> X: R         erase_Y
copy_X X: 0       -> X: L, W: L   copy_X_2
copy_X X: 1       -> X: L, W: L   copy_X_3
copy_X            -> X: R, W: _ R tl_W

copy_X_2 X: _ -> X: R, W: _ R tl_W
copy_X_2 X: 0 -> X: L, W: 0 L copy_X_2
copy_X_2 X: 1 -> X: L, W: 0 L copy_X_3

copy_X_3 X: _ -> X: R, W: _ R tl_W
copy_X_3 X: 0 -> X: L, W: 1 L copy_X_2
copy_X_3 X: 1 -> X: L, W: 1 L copy_X_3

tl_W W: _|0, Work: 1 -> W: _ R, Work: _ R tl_W
tl_W W: 1            -> Work: L           tl_W_2
tl_W                 -> W: _ R            erase_Y

tl_W_2 -> W: _ R, Work: 1 S tl_W

erase_Y X: _, Y: _ -> Y: L   cons_Y
erase_Y Y: 0|1     -> Y: _ R erase_Y
erase_Y            -> X: _ R hd_X

hd_X X: _|0, Y: _ -> X: L         copy_X_4
hd_X X: 1         -> Y: L         hd_X_2
hd_X              -> X: R, Y: _ R hd_X

hd_X_2 -> X: R, Y: 1 S hd_X

copy_X_4 X: _ -> X: 1 S, Y: L cons_Y
copy_X_4 X: 0 -> X: L, Y: L   copy_X_5
copy_X_4 X: 1 -> X: L, Y: L   copy_X_6

copy_X_5 X: _ -> X: 1 S, Y: 0 L cons_Y
copy_X_5 X: 0 -> X: L, Y: 0 L   copy_X_5
copy_X_5 X: 1 -> X: L, Y: 0 L   copy_X_6

copy_X_6 X: _ -> X: 1 S, Y: 1 L cons_Y
copy_X_6 X: 0 -> X: L, Y: 1 L   copy_X_5
copy_X_6 X: 1 -> X: L, Y: 1 L   copy_X_6

cons_Y W: _ -> Y: 0 S, W: L copy_W
cons_Y      -> Y: 0 S, W: R seek_end_W

seek_end_W W: _ -> W: L copy_W
seek_end_W      -> W: R seek_end_W

copy_W W: _ -> Y: L, W: R copy_W_4
copy_W W: 0 -> Y: L, W: L copy_W_2
copy_W W: 1 -> Y: L, W: L copy_W_3

copy_W_2 W: _ -> Y: 0 L, W: R copy_W_4
copy_W_2 W: 0 -> Y: 0 L, W: L copy_W_2
copy_W_2 W: 1 -> Y: 0 L, W: L copy_W_3

copy_W_3 W: _ -> Y: 1 L, W: R copy_W_4
copy_W_3 W: 0 -> Y: 1 L, W: L copy_W_2
copy_W_3 W: 1 -> Y: 1 L, W: L copy_W_3

copy_W_4 X: _ -> Y: 1 R         seek_end_Y
copy_W_4      -> X: _ R, Y: 1 S erase_X

erase_X X: _, Y: _ -> Y: L   copy_Y
erase_X X: 0|1     -> X: _ R erase_X
erase_X            -> Y: R   seek_end_Y

seek_end_Y Y: _ -> Y: L copy_Y
seek_end_Y      -> Y: R seek_end_Y

copy_Y Y: _ -> X: L, Y: R halt
copy_Y Y: 0 -> X: L, Y: L copy_Y_2
copy_Y Y: 1 -> X: L, Y: L copy_Y_3

copy_Y_2 Y: _ -> X: 0 L, Y: R halt
copy_Y_2 Y: 0 -> X: 0 L, Y: L copy_Y_2
copy_Y_2 Y: 1 -> X: 0 L, Y: L copy_Y_3

copy_Y_3 Y: _ -> X: 1 L, Y: R halt
copy_Y_3 Y: 0 -> X: 1 L, Y: L copy_Y_2
copy_Y_3 Y: 1 -> X: 1 L, Y: L copy_Y_3
