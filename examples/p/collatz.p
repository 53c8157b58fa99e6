-- How many steps the Collatz sequence takes to reach 1, with the library's arithmetic. 27 gives 111.
PROGRAM(X0)
  WHILE X0 > 1 DO
    IF X0 MOD 2 = 0 THEN
      X0 := X0 DIV 2
    ELSE
      X0 := 3 * X0 + 1
    FI;
    X1 := SUC(X1)
  END
RESULT(X1)
