-- Translated from cmm by mcc.
-- The input has the bits of the source's 2 inputs in turn, the first input's lowest bit
--   lowest.
-- `mcc encode` and `mcc decode` apply this encoding.
-- X0 is Z1, X1 is Z13, X2 is Z14, X3 is Inputs, X4 is Weight, X5 is Bit, X6 is Flag1
PROGRAM(X3)
  X4 := 1;
  WHILE X3 =/ 0 DO
    X5 := X3 MOD 2;
    X3 := X3 DIV 2;
    IF X5 =/ 0 THEN
      X1 := X1 + X4
    FI;
    X5 := X3 MOD 2;
    X3 := X3 DIV 2;
    IF X5 =/ 0 THEN
      X2 := X2 + X4
    FI;
    X4 := X4 * 2
  END;
  X0 := 0;  -- line 1
  X6 := 1;
  WHILE X6 =/ 0 DO
    X6 := 0;
    IF X0 =/ X2 THEN
      X0 := SUC(X0);
      X1 := SUC(X1);
      X6 := 1
    FI
  END;
  X6 := 1;
  WHILE X6 =/ 0 DO
    X6 := 0;
    IF X0 =/ X1 THEN
      X0 := SUC(X0);
      X6 := 1
    FI
  END
RESULT(X0)
