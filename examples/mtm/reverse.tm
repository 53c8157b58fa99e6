// Reverses a word over a and b in linear time, by way of a second tape.
tapes: 2
symbols: a b
final: done

start *, *  -> R, S     push

// Move the word to the second tape.
push  _, *  -> S, S     turn
push  ?x, * -> _ R, ?x L push
turn        -> S, R     pop

// Written leftwards, it now reads backwards. Copy it to the first tape, and return to its start.
pop   *, _  -> L, S     home
pop   *, ?x -> ?x R, R  pop
home  _, *  -> S, S     done
home  *, *  -> L, S     home
