-- Translated from tm by mcc.
-- A tape is a number in base 5, first cell least significant, with _ = 0, a = 1, x = 2, b = 3,
--   y = 4.
-- `mcc encode` and `mcc decode` apply this encoding.
-- Whether the machine accepts is no part of the result.
-- X0 is Rt, X1 is C, X2 is Lf, X3 is Flag1, X4 is Flag2, X5 is Flag3
PROGRAM(X0)
  X1 := X0 MOD 5;
  X0 := X0 DIV 5;
  X3 := 1;  -- line 1
  WHILE X3 =/ 0 DO
    X3 := 0;
    IF X1 < 2 THEN
      IF X1 < 1 THEN
        X4 := 1
      ELSE
        X2 := X2 * 5;
        X2 := X2 + 2;
        X1 := X0 MOD 5;
        X0 := X0 DIV 5;
        X3 := 1
      FI
    ELSE
      IF X1 < 3 THEN
        X5 := 1
      ELSE
        IF X1 < 4 THEN
          X2 := X2 * 5;  -- line 2
          X2 := X2 + X1;
          X1 := X0 MOD 5;
          X0 := X0 DIV 5;
          X3 := 1
        ELSE
          X5 := 1  -- line 1
        FI
      FI
    FI
  END;
  IF X4 =/ 0 THEN  -- line 3
    X4 := 0;
    X0 := X0 * 5;
    X0 := X0 + 4;
    X1 := X2 MOD 5;
    X2 := X2 DIV 5;
    X0 := X0 * 5;
    X0 := X0 + X1;
    WHILE X2 =/ 0 DO
      X1 := X2 MOD 5;
      X2 := X2 DIV 5;
      X0 := X0 * 5;
      X0 := X0 + X1
    END
  FI;
  IF X5 =/ 0 THEN  -- line 1
    X5 := 0;
    X0 := X0 * 5;
    X0 := X0 + X1;
    WHILE X2 =/ 0 DO
      X1 := X2 MOD 5;
      X2 := X2 DIV 5;
      X0 := X0 * 5;
      X0 := X0 + X1
    END
  FI
RESULT(X0)
