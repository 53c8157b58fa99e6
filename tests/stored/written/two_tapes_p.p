-- Translated from mtm by mcc.
-- A tape is a number in base 3, first cell least significant, with _ = 0, a = 1, b = 2.
-- `mcc encode` and `mcc decode` apply this encoding.
-- Whether the machine accepts is no part of the result.
-- X0 is Rt1, X1 is C1
PROGRAM(X0)
  X1 := X0 MOD 3;  -- line 4
  X0 := X0 DIV 3;
  IF X1 = 1 THEN  -- line 5
    X0 := X0 * 3;
    X0 := X0 + 2
  FI
RESULT(X0)
