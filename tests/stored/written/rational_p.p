-- Translated from c by mcc.
-- An int n is the natural 2n, or 2|n| - 1 if it is negative.
-- A float a/b is Cantor's pair of the int a and the natural b - 1.
-- `mcc encode` and `mcc decode` apply this encoding.
-- X0 is result, X1 is x, X2 is t, X3 is t_2, X4 is t_3, X5 is t_4, X6 is t_5, X7 is t_6
-- X8 is t_7, X9 is t_8, X10 is t_9, X11 is t_10, X12 is t_11, X13 is t_12, X14 is t_13
-- X15 is t_14, X16 is t_15, X17 is t_16, X18 is t_17, X19 is t_18, X20 is t_19, X21 is t_20
-- X22 is t_21, X23 is t_22, X24 is t_23, X25 is t_24, X26 is t_25, X27 is t_26, X28 is t_27
-- X29 is t_28, X30 is t_29, X31 is t_30, X32 is t_31, X33 is t_32, X34 is t_33, X35 is t_34
-- X36 is t_35, X37 is t_36, X38 is t_37, X39 is t_38, X40 is t_39
PROGRAM(X1)
  X2 := X1 * 8;  -- line 1
  X3 := SUC(X2);
  X4 := SUC(X3);
  X5 := X4;
  X6 := X3;
  WHILE X6 < X5 DO
    X5 := X6;
    X7 := X3 DIV X6;
    X6 := X6 + X7;
    X6 := X6 DIV 2
  END;
  X8 := PRED(X5);
  X9 := X8 DIV 2;
  X10 := SUC(X9);
  X11 := X9 * X10;
  X12 := X11 DIV 2;
  X13 := X1 - X12;
  X14 := X9 - X13;
  X15 := SUC(X13);
  X16 := X14 DIV 2;
  X17 := X14 MOD 2;
  X18 := X16 + X17;
  X19 := X18 * X17;
  X20 := X18 - X19;
  X21 := X20 + X19;
  X22 := X21;
  X23 := X15;
  WHILE X23 =/ 0 DO
    X24 := X22 MOD X23;
    X22 := X23;
    X23 := X24
  END;
  X25 := X20 DIV X22;
  X26 := X19 DIV X22;
  X27 := X15 DIV X22;
  X28 := PRED(X27);
  X29 := SUC(X28);
  X30 := PRED(X29);
  X31 := SUC(X30);
  X32 := X25 * 2;
  X33 := X26 * 2;
  X34 := PRED(X33);
  X35 := X32 + X34;
  X36 := PRED(X31);
  X37 := X35 + X36;
  X38 := SUC(X37);
  X39 := X37 * X38;
  X40 := X39 DIV 2;
  X0 := X40 + X36
RESULT(X0)
