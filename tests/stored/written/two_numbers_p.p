-- Translated from rec by mcc.
-- The input has the bits of the source's 2 inputs in turn, the first input's lowest bit
--   lowest.
-- `mcc encode` and `mcc decode` apply this encoding.
-- X0 is x1, X1 is x2, X2 is f, X3 is Inputs, X4 is Weight, X5 is Bit
PROGRAM(X3)
  X4 := 1;
  WHILE X3 =/ 0 DO
    X5 := X3 MOD 2;
    X3 := X3 DIV 2;
    IF X5 =/ 0 THEN
      X0 := X0 + X4
    FI;
    X5 := X3 MOD 2;
    X3 := X3 DIV 2;
    IF X5 =/ 0 THEN
      X1 := X1 + X4
    FI;
    X4 := X4 * 2
  END;
  X2 := X1  -- line 1
RESULT(X2)
