// Doubles a unary number, with states that take the state to go on in: 111 becomes 111111.
symbols: 1 x y
result: whole-tape
start: next
final: done

// Moves right to the first `a` and goes to `found`, or to `missing` at the first blank.
find(a, found, missing)   -> R scan(a, found, missing)
scan(a, found, missing) a -> S found
scan(a, found, missing) _ -> S missing
scan(a, found, missing) * -> R *

// Goes back to the blank on the left.
home(then) _ -> S then
home(then) * -> L *

put(a, then) -> a S then

// Writes `a` after the last symbol.
append(a, then) _ -> a S then
append(a, then) * -> R   *

// Turn each 1 into x and add a y for it; then turn them all into 1.
next -> find(1, put(x, append(y, home(next))), back)
back -> L ones

ones x|y -> 1 L ones
ones _   -> S   done
