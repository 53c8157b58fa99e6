-- Twice the input, in the core language.
PROGRAM(X0)
  WHILE X0 =/ 0 DO
    X1 := SUC(X1);
    X1 := SUC(X1);
    X0 := PRED(X0)
  END
RESULT(X1)
