-- Translated from swhile by mcc.
-- A word is a number in base 4, first symbol least significant, with a = 1, b = 2, c = 3.
-- The input has the bits of the source's 2 inputs in turn, the first input's lowest bit
--   lowest.
-- `mcc encode` and `mcc decode` apply this encoding.
-- X3 is Digit, X4 is Inputs, X5 is Weight, X6 is Bit
PROGRAM(X4)
  X5 := 1;
  WHILE X4 =/ 0 DO
    X6 := X4 MOD 2;
    X4 := X4 DIV 2;
    IF X6 =/ 0 THEN
      X1 := X1 + X5
    FI;
    X6 := X4 MOD 2;
    X4 := X4 DIV 2;
    IF X6 =/ 0 THEN
      X2 := X2 + X5
    FI;
    X5 := X5 * 2
  END;
  X0 := X2;  -- line 2
  X3 := X1 MOD 4;
  IF X3 = 3 THEN
    X0 := X0 * 4;
    X0 := SUC(X0)
  FI
RESULT(X0)
