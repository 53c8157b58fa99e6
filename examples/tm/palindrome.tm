// Accepts the palindromes over a, b and c, by erasing both ends in turn.
// If it rejects, the rest of the word stays on the tape.
symbols: a b c
head: on-input
final: yes
reject: no

first    _  -> S   yes
first    ?x -> _ R carry(?x)

// These two stand for three states each, one for each symbol that is carried.
carry(x) _  -> L   last(x)
carry(x) *  -> R   carry(x)

last(x)  x  -> _ L back
last(x)  _  -> S   yes
last(x)  *  -> S   no

back     _  -> R   first
back     *  -> L   back
