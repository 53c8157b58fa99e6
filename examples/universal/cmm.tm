// Executes the C-- program on its tape, and leaves there what the program has become.
// The positions are written side by side, as `mcc godel encode FILE INPUT --form tape` prints them.
//
// Two pointers take a square each: @ stands before the instruction being executed, and # before the
// position that it refers to. Where they meet, # comes first. A mark that has been counted is !.
symbols: "-" 1 0 = "*" ' ! @ #
head: on-input
result: whole-tape
final: done

begin -> home(insert(@, fetch))

// One cycle: halt on an empty position, or else move # on by one position for each mark.
fetch -> find(@, decode)
decode "-"|_ -> S remove(@, done)
decode *     -> S home(insert(#, count))
count -> find(@, tick(advance(#, count), untick(find(@, execute))))

execute 1   -> S operand(mark)
execute 0   -> S operand(clear)
execute =   -> S home(compare)
execute "*" -> S remove(@, find(#, land))

next -> remove(#, advance(@, fetch))

mark "-" -> 1 S next
mark *   -> R insert(', next)

clear 1 -> "-" R strip
clear * -> R strip
strip ' -> S delete(operand(clear))
strip * -> S next

land -> L put(@, fetch)

// Position 1 equals itself. Two others that are not empty pair off their marks.
compare #   -> S equal
compare @   -> R compare
compare "-" -> S operand(empty(equal, unequal))
compare *   -> S operand(empty(unequal, pair))
pair -> home(content(tick(operand(tick(pair, unequal)), operand(tick(unequal, equal)))))
equal   -> untick(remove(#, advance(@, advance(@, fetch))))
unequal -> untick(next)

// Positions

// Goes to the main symbol of the position referred to. The tape grows by empty positions as needed.
operand(then) -> find(#, content(then))
content(then) @ -> R *
content(then) _ -> "-" S then
content(then) * -> S then

empty(yes, no) "-" -> S yes
empty(yes, no) *   -> S no

// From a main symbol, counts one more of its marks, if one is left.
tick(then, none) -> R ticking(then, none)
ticking(then, none) ! -> R *
ticking(then, none) ' -> ! S then
ticking(then, none) * -> S none

untick(then) -> home(unticking(then))
unticking(then) ! -> ' R *
unticking(then) _ -> S then
unticking(then) * -> R *

// Moves the pointer p to the next position.
advance(p, then) -> find(p, pass_symbol(p, then))
pass_symbol(p, then) @ -> S swap(p, pass_symbol(p, then))
pass_symbol(p, then) _ -> "-" S *
pass_symbol(p, then) * -> S swap(p, pass_marks(p, then))
pass_marks(p, then) '|! -> S swap(p, pass_marks(p, then))
pass_marks(p, then) *   -> S then

remove(p, then) -> find(p, left(delete(then)))

// Squares

left(then)   -> L then
right(then)  -> R then
put(a, then) -> a S then

// Goes to the first square, from any other or from the blank after the last.
home(then) -> L rewind(then)
rewind(then) _ -> R then
rewind(then) * -> L *

// Goes to the square after the symbol a.
find(a, then) -> home(seek(a, then))
seek(a, then) a -> R then
seek(a, then) * -> R *

// Exchanges this symbol with the p on its left, and goes to the square after them.
swap(p, then) ?x -> p L put(?x, right(right(then)))

// Both move the rest of the tape by one square.
insert(a, then) _  -> a S then
insert(a, then) ?x -> a R insert(?x, then)
delete(then) -> _ R close(then)
close(then) _  -> L then
close(then) ?x -> _ L put(?x, right(delete(then)))
