-- IP, an interpreter for P. On the pair of a program's code and an input, it gives that program's result.
--   mcc run examples/universal/ip.p "PAR($(mcc godel encode examples/p/double.p), 21)"
--
-- X2 is the state. X3 is a stack of the statements still to run: 0, or the pair of its top and its rest.
PROGRAM(X0)
  X1 := FST(X0);
  X2 := ACTUALIZAR(DECOD-PROG-VARE(X1), SND(X0), OMEGA);
  X3 := PAR(DECOD-PROG-SENT(X1), 0);
  WHILE X3 =/ 0 DO
    X4 := FST(X3);
    X3 := SND(X3);
    IF ES-SEC(X4) THEN X3 := PAR(DECOD-SEC-2(X4), X3); X4 := DECOD-SEC-1(X4) FI;
    IF ES-ASS(X4) THEN
      X2 := EVAL-ASS(X4, X2)
    ELSE
      -- A loop whose test holds runs its body, and then itself again.
      IF EVAL-COND(DECOD-WH-COND(X4), X2) THEN X3 := PAR(DECOD-WH-SENT(X4), PAR(X4, X3)) FI
    FI
  END;
  X5 := VALOR-DE(DECOD-PROG-VARS(X1), X2)
RESULT(X5)
