-- Translated from tm by mcc.
-- A tape is a number in base 3, first cell least significant, with _ = 0, 0 = 1, 1 = 2.
-- `mcc encode` and `mcc decode` apply this encoding.
-- Whether the machine accepts is no part of the result.
-- X0 is Rt, X1 is C, X2 is Lf, X3 is PC
PROGRAM(X0)
  X3 := 1;
  WHILE X3 =/ 0 DO
    IF X3 < 5 THEN
      IF X3 < 2 THEN
        IF X3 < 1 THEN
          X3 := 0
        ELSE
          IF X1 = 0 THEN  -- line 2
            X3 := 2
          ELSE
            X3 := 3
          FI
        FI
      ELSE
        IF X3 < 3 THEN
          X2 := X2 * 3;
          X2 := X2 + X1;
          X1 := X0 MOD 3;
          X0 := X0 DIV 3;
          X3 := 4
        ELSE
          IF X3 < 4 THEN
            X3 := 0
          ELSE
            IF X1 < 2 THEN  -- line 3
              X3 := 5
            ELSE
              X3 := 6
            FI
          FI
        FI
      FI
    ELSE
      IF X3 < 8 THEN
        IF X3 < 6 THEN
          IF X1 < 1 THEN
            X3 := 9
          ELSE
            X3 := 7
          FI
        ELSE
          IF X3 < 7 THEN
            IF X1 < 3 THEN
              X3 := 8
            ELSE
              X3 := 9
            FI
          ELSE
            X1 := 2;
            X0 := X0 * 3;
            X0 := X0 + X1;
            X1 := X2 MOD 3;
            X2 := X2 DIV 3;
            X3 := 10
          FI
        FI
      ELSE
        IF X3 < 9 THEN
          X1 := 1;  -- line 4
          X0 := X0 * 3;
          X0 := X0 + X1;
          X1 := X2 MOD 3;
          X2 := X2 DIV 3;
          X3 := 10
        ELSE
          IF X3 < 10 THEN
            X3 := 0  -- line 3
          ELSE
            X3 := 0
          FI
        FI
      FI
    FI
  END
RESULT(X0)
