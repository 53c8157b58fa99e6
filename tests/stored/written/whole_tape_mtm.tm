symbols: a x b y
head: on-input
result: whole-tape
start: 0
final: halt

0 a -> x R 0
0 b -> b R 0
0 _ -> y L halt
