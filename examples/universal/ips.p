-- IPS, an interpreter for P that always halts. On PAR(code, PAR(input, m)) it gives PAR(1, result)
-- if the program halts within m steps, and otherwise PAR(0, 0), which is 1.
--   mcc run examples/universal/ips.p "PAR($(mcc godel encode examples/p/double.p), PAR(2, 100))"
--
-- X2 is the state, X3 a stack of the statements still to run, and X5 the steps that are left.
PROGRAM(X0)
  X1 := FST(X0);
  X2 := ACTUALIZAR(DECOD-PROG-VARE(X1), FST(SND(X0)), OMEGA);
  X3 := PAR(DECOD-PROG-SENT(X1), 0);
  X5 := SND(SND(X0));
  WHILE X3 & X5 DO
    X4 := FST(X3);
    X3 := SND(X3);
    IF ES-SEC(X4) THEN X3 := PAR(DECOD-SEC-2(X4), X3); X4 := DECOD-SEC-1(X4) FI;
    IF ES-ASS(X4) THEN
      X2 := EVAL-ASS(X4, X2)
    ELSE
      IF EVAL-COND(DECOD-WH-COND(X4), X2) THEN X3 := PAR(DECOD-WH-SENT(X4), PAR(X4, X3)) FI
    FI;
    X5 := PRED(X5)
  END;
  IF X3 = 0 THEN X6 := PAR(1, VALOR-DE(DECOD-PROG-VARS(X1), X2)) ELSE X6 := PAR(0, 0) FI
RESULT(X6)
