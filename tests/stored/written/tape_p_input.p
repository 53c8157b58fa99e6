-- Translated from tm by mcc.
-- A tape is a number in base 3, first cell least significant, with _ = 0, 0 = 1, 1 = 2.
-- The input is built in: start the program with none.
-- `mcc encode` and `mcc decode` apply this encoding.
-- Whether the machine accepts is no part of the result.
-- X0 is Rt, X1 is C
PROGRAM(X0)
  X0 := 25;
  IF X1 = 0 THEN  -- line 2
    X1 := X0 MOD 3;
    X0 := X0 DIV 3;
    IF X1 < 2 THEN  -- line 3
      IF X1 >= 1 THEN
        X0 := X0 * 3;
        X0 := X0 + 2
      FI
    ELSE
      IF X1 < 3 THEN
        X0 := X0 * 3;  -- line 4
        X0 := SUC(X0)
      FI
    FI
  FI
RESULT(X0)
