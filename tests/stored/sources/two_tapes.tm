tapes: 2
symbols: a b
final: h
s *, * -> R, b S t
t a, ?x -> ?x L, S h
