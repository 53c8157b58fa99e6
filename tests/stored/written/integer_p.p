-- Translated from c by mcc.
-- An int n is the natural 2n, or 2|n| - 1 if it is negative.
-- `mcc encode` and `mcc decode` apply this encoding.
-- X0 is result, X1 is n, X2 is t, X3 is t_2, X4 is t_3, X5 is t_4, X6 is t_5, X7 is t_6
-- X8 is t_7, X9 is t_8
PROGRAM(X1)
  X2 := X1 DIV 2;  -- line 1
  X3 := X1 MOD 2;
  X4 := X2 + X3;
  X5 := X4 * X3;
  X6 := X4 - X5;
  X7 := X6 * 2;
  X8 := X5 * 2;
  X9 := PRED(X8);
  X0 := X7 + X9
RESULT(X0)
