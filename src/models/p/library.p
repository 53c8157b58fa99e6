-- The library of P. A macro may use those above it, and its local variables start at 0.

-- Statements

SENT ASSIGN(Y1, Y2) MACRO:
  Y1 := SUC(Y2);
  Y1 := PRED(Y1)
END

SENT SKIP MACRO:
  Y1 := 0
END

SENT LOOP MACRO:
  Y1 := 1;
  WHILE Y1 =/ 0 DO Y1 := 1 END
END

SENT IF Y1 THEN Y2 FI MACRO:
  -- Y1:Cond, Y2:Sent
  Y3 := Y1;
  WHILE Y3 =/ 0 DO Y3 := 0; Y2 END
END

SENT IF Y1 THEN Y2 ELSE Y3 FI MACRO:
  -- Y1:Cond, Y2, Y3:Sent
  Y4 := Y1;
  Y5 := 1;
  WHILE Y4 =/ 0 DO Y4 := 0; Y5 := 0; Y2 END;
  WHILE Y5 =/ 0 DO Y5 := 0; Y3 END
END

-- Logic

COND NOT Y1 MACRO:
  IF Y1 THEN Y2 := 0 ELSE Y2 := 1 FI
RESULT(Y2)

COND Y1 & Y2 MACRO:
  Y3 := 0;
  IF Y1 THEN Y3 := Y2 =/ 0 FI
RESULT(Y3)

COND Y1 | Y2 MACRO:
  Y3 := 1;
  IF NOT Y1 THEN Y3 := Y2 =/ 0 FI
RESULT(Y3)

-- Arithmetic

EXPR Y1 + Y2 MACRO:
  WHILE Y2 =/ 0 DO Y2 := PRED(Y2); Y1 := SUC(Y1) END
RESULT(Y1)

EXPR Y1 - Y2 MACRO:
  WHILE Y2 =/ 0 DO Y2 := PRED(Y2); Y1 := PRED(Y1) END
RESULT(Y1)

EXPR Y1 * Y2 MACRO:
  WHILE Y2 =/ 0 DO Y2 := PRED(Y2); Y3 := Y3 + Y1 END
RESULT(Y3)

EXPR Y1 DIV Y2 MACRO:
  -- Y1 stays above 0 for as long as the divisor fits once more.
  IF Y2 THEN
    Y1 := SUC(Y1) - Y2;
    WHILE Y1 =/ 0 DO Y1 := Y1 - Y2; Y3 := SUC(Y3) END
  FI
RESULT(Y3)

EXPR Y1 MOD Y2 MACRO:
  Y1 := Y1 - Y2 * (Y1 DIV Y2)
RESULT(Y1)

EXPR Y1 ** Y2 MACRO:
  Y3 := 1;
  WHILE Y2 =/ 0 DO Y2 := PRED(Y2); Y3 := Y3 * Y1 END
RESULT(Y3)

-- Comparisons

COND Y1 < Y2 MACRO:
  Y3 := Y2 - Y1 =/ 0
RESULT(Y3)

COND Y1 > Y2 MACRO:
  Y3 := Y1 - Y2 =/ 0
RESULT(Y3)

COND Y1 <= Y2 MACRO:
  Y3 := NOT Y1 - Y2
RESULT(Y3)

COND Y1 >= Y2 MACRO:
  Y3 := NOT Y2 - Y1
RESULT(Y3)

COND Y1 =/ Y2 MACRO:
  Y3 := Y1 - Y2 | Y2 - Y1
RESULT(Y3)

COND Y1 = Y2 MACRO:
  Y3 := NOT Y1 =/ Y2
RESULT(Y3)

-- Primes

EXPR ES_PRIMO(Y1) MACRO:
  Y2 := Y1 > 1;
  Y3 := 2;
  WHILE Y2 & Y3 * Y3 <= Y1 DO
    Y2 := Y1 MOD Y3 =/ 0;
    Y3 := SUC(Y3)
  END
RESULT(Y2)

EXPR PRIMO(Y1) MACRO:
  Y2 := 1;
  WHILE Y1 =/ 0 DO
    Y2 := SUC(Y2);
    IF ES_PRIMO(Y2) THEN Y1 := PRED(Y1) FI
  END
RESULT(Y2)

EXPR PRIMEXP(Y1, Y2) MACRO:
  IF Y1 & Y2 THEN
    Y3 := PRIMO(Y1);
    WHILE NOT Y2 MOD Y3 DO Y2 := Y2 DIV Y3; Y4 := SUC(Y4) END
  FI
RESULT(Y4)

-- Pairs

EXPR PAR(Y1, Y2) MACRO:
  Y1 := 2 ** Y1 * 3 ** Y2
RESULT(Y1)

EXPR <Y1, Y2> MACRO:
  Y1 := 2 ** Y1 * 3 ** Y2
RESULT(Y1)

EXPR ⟨Y1, Y2⟩ MACRO:
  Y1 := 2 ** Y1 * 3 ** Y2
RESULT(Y1)

EXPR FST(Y1) MACRO:
  Y1 := PRIMEXP(1, Y1)
RESULT(Y1)

EXPR SND(Y1) MACRO:
  Y1 := PRIMEXP(2, Y1)
RESULT(Y1)
