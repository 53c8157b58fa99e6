-- Euler's totient, with a macro of each kind. 36 gives 12.

SENT FOR Y1 := Y2 TO Y3 DO Y4 DONE MACRO:
  -- Y1:Var, Y2, Y3:Expr, Y4:Sent
  Y1 := Y2;
  WHILE Y1 <= Y3 DO
    Y4;
    Y1 := SUC(Y1)
  END
END

EXPR GCD(Y1, Y2) MACRO:
  WHILE Y2 =/ 0 DO
    Y3 := Y1 MOD Y2;
    Y1 := Y2;
    Y2 := Y3
  END
RESULT(Y1)

COND Y1 COPRIME Y2 MACRO:
  Y3 := GCD(Y1, Y2) = 1
RESULT(Y3)

PROGRAM(X0)
  FOR X1 := 1 TO X0 DO
    IF X1 COPRIME X0 THEN
      X2 := SUC(X2)
    FI
  DONE
RESULT(X2)
