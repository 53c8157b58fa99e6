-- Translated from swhile by mcc.
-- A word is a number in base 3, first symbol least significant, with a = 1, b = 2.
-- `mcc encode` and `mcc decode` apply this encoding.
PROGRAM(X1)
  -- line 2
  X2 := PRED(X1);
  X2 := PRED(X2);
  X0 := 0;
  WHILE X2 =/ 0 DO
    X0 := SUC(X0);
    X2 := PRED(X2);
    X2 := PRED(X2);
    X2 := PRED(X2)
  END;
  X2 := SUC(X0);
  X2 := PRED(X2);
  X0 := 0;
  WHILE X2 =/ 0 DO
    X0 := SUC(X0);
    X0 := SUC(X0);
    X0 := SUC(X0);
    X2 := PRED(X2)
  END;
  X0 := SUC(X0);
  X0 := SUC(X0)
RESULT(X0)
