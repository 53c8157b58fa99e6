// Adds two binary numbers, the second into the first: 1011 and 110 give 10001.
tapes: Sum Term
inputs: 2
symbols: 0 1
final: done

// A rule that names its tapes leaves the others alone.
start           -> Sum: R, Term: R endSum
endSum  Sum: _  -> Sum: L          endTerm
endSum          -> Sum: R          endSum
endTerm Term: _ -> Term: L         add
endTerm         -> Term: R         endTerm

add 1, 1     -> 0 L, L carry
add 1, 0|_   -> 1 L, L add
add 0|_, 1   -> 1 L, L add
add _, _     -> S, S   done
add *, *     -> 0 L, L add

carry 1, 1     -> 1 L, L carry
carry 0|_, 0|_ -> 1 L, L add
carry *, *     -> 0 L, L carry
