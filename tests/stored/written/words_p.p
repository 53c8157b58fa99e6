-- Translated from swhile by mcc.
-- A word is a number in base 3, first symbol least significant, with a = 1, b = 2.
-- `mcc encode` and `mcc decode` apply this encoding.
PROGRAM(X1)
  X0 := X1 DIV 3;  -- line 2
  X0 := X0 * 3;
  X0 := X0 + 2
RESULT(X0)
