// Adds one to a binary number: 1011 becomes 1100.
symbols: 0 1
final: done

start  _   -> R   seek

// Go to the last digit.
seek   0|1 -> R   seek
seek   _   -> L   carry

// Each 1 becomes 0, until a 0 or a blank takes the carry.
carry  1   -> 0 L carry
carry  *   -> 1 L rewind

// The result is what lies right of the head.
rewind _   -> S   done
rewind *   -> L   rewind
