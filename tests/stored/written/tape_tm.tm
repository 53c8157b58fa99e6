final: h
s _ -> R   a
a 0 -> 1 L h
a 1 -> 0 L h
