-- Translated from while by mcc.
-- A tree is a word: nil is the empty word, and (a.b) is 1, then a, then 0, then b.
-- A word is a number in base 3, first symbol least significant, with 0 = 1, 1 = 2.
-- `mcc encode` and `mcc decode` apply this encoding.
-- X0 is X, X1 is Y, X2 is W, X3 is W_2, X4 is Left, X5 is Reversed, X6 is Depth, X7 is Digit
-- X8 is Flag1
PROGRAM(X0)
  X6 := 0;  -- line 1
  X2 := X0 DIV 3;
  X8 := 1;
  WHILE X8 =/ 0 DO
    X8 := 0;
    X7 := X2 MOD 3;
    IF X7 = 2 THEN
      X2 := X2 DIV 3;
      X6 := X6 * 3;
      X6 := X6 + 2;
      X8 := 1
    ELSE
      X2 := X2 DIV 3;
      IF X6 =/ 0 THEN
        X6 := X6 DIV 3;
        X8 := 1
      FI
    FI
  END;
  X5 := 0;
  X4 := X0 DIV 3;
  X8 := 1;
  WHILE X8 =/ 0 DO
    X8 := 0;
    X7 := X4 MOD 3;
    IF X7 = 2 THEN
      X4 := X4 DIV 3;
      X6 := X6 * 3;
      X6 := X6 + 2;
      X5 := X5 * 3;
      X5 := X5 + 2;
      X8 := 1
    ELSE
      X4 := X4 DIV 3;
      IF X6 =/ 0 THEN
        X6 := X6 DIV 3;
        X5 := X5 * 3;
        X5 := SUC(X5);
        X8 := 1
      FI
    FI
  END;
  X3 := 0;
  WHILE X5 =/ 0 DO
    X7 := X5 MOD 3;
    IF X7 = 2 THEN
      X5 := X5 DIV 3;
      X3 := X3 * 3;
      X3 := X3 + 2
    ELSE
      X5 := X5 DIV 3;
      X3 := X3 * 3;
      X3 := SUC(X3)
    FI
  END;
  X4 := X2;
  X1 := X3 * 3;
  X1 := SUC(X1);
  WHILE X4 =/ 0 DO
    X7 := X4 MOD 3;
    IF X7 = 2 THEN
      X4 := X4 DIV 3;
      X5 := X5 * 3;
      X5 := X5 + 2
    ELSE
      X4 := X4 DIV 3;
      X5 := X5 * 3;
      X5 := SUC(X5)
    FI
  END;
  WHILE X5 =/ 0 DO
    X7 := X5 MOD 3;
    IF X7 = 2 THEN
      X5 := X5 DIV 3;
      X1 := X1 * 3;
      X1 := X1 + 2
    ELSE
      X5 := X5 DIV 3;
      X1 := X1 * 3;
      X1 := SUC(X1)
    FI
  END;
  X1 := X1 * 3;
  X1 := X1 + 2
RESULT(X1)
