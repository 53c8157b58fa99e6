use super::assert_errors_at_marks;
use crate::support::refusal;

#[test]
fn messages() {
    let programs = [
        "PROGRAM(X0) X0 := 0 X1 RESULT(X0)",
        "PROGRAM(X0) X0 = 0 RESULT(X0)",
        "PROGRAM(X0) X0 := 0 RESULT(X0, X1)",
        "PROGRAM(X0) WHILE X0 =/ 0 DO X0 := 0 RESULT(X0)",
        "PROGRAM(X0) IF X0 THEN X0 := 0 END RESULT(X0)",
        "PROGRAM(X0) X0 := PRIMOS(X0) RESULT(X0)",
        "PROGRAM(X0) X0 := PAR(X0) RESULT(X0)",
        "PROGRAM(X0) X0 := RESULT(X0)",
        "PROGRAM(X0) PRIMO(X0) RESULT(X0)",
        "PROGRAM(X0) X0 := 1 < X0 < 3 RESULT(X0)",
        "PROGRAM(X0) ASSIGN(3, X0) RESULT(X0)",
        "PROGRAM(X0) Y1 := 0 RESULT(X0)",
        "PROGRAM(X0) X9999999999999999999 := 0 RESULT(X0)",
        "EXPR F(Y1) MACRO Y1 := F(Y1) RESULT(Y1)",
        "EXPR F(Y1, Y1) MACRO SKIP RESULT(Y1)",
        "EXPR F(Y1) MACRO Y1 RESULT(Y1)",
        "EXPR SUC(Y1) MACRO SKIP RESULT(Y1)",
        "SENT F(Y1) MACRO X1 := 0 END",
        "SENT F(Y1) MACRO Y1; Y2 := Y1 END",
        "SENT F(Y1) MACRO -- Y1:Var\n Y1 END",
        "SENT F(Y1) Y1 := 0; END",
        "SENT F MACRO SKIP END",
    ];
    insta::assert_snapshot!(programs.map(|text| refusal("test.p", text)).join("\n\n"));
}

#[test]
fn each_slip_gives_one_error() {
    let programs = [
        "PROGRAM(X0)\nX1 = 0;  --!\nX2 := 0;\nX3 := SUC(X2;  --!\nX4 := X3)  --!\nRESULT(X0)",
        "PROGRAM(X0 X1)  --!\nWHILE X0 =/ DO  --!\n  X0 := PRED(X0)\nEND\nRESULT(X0, X1)  --!",
        "PROGRAM(X0)\nIF X0 THEN\n  WHILE X0 DO\n    X0 := +  --!\n  END\nELSE\n  X1 := FOO(X0)  --!\nFI\nRESULT(X0)",
        "PROGRAM(X0)\nWHLE X0 DO  --!\n  SKIP\nEND;\nWHILE X0 DO\n  SKIP\nRESULT(X0)  --!",
        "PROGRAM(X0)\nX0 := ;  --!\nX1 := 1;   X1 - a note\nX0 := 0\nRESLT(X0)  --!",
        "EXPR F(Y1) MACRO\n  Y1 := ;  --!\nRESULT(Y1)\nEXPR G(Y1) MACRO Y1 := F(Y1) RESULT(Y1)\nPROGRAM(X0)\nX0 := G(X0);\nX0 := F(1);\nX1 := );  --!\nRESULT(X0)",
        "SENT FOR Y1 := Y2 TO Y3 DO Y4 DONE MACRO\n  Y1 := *;  --!\n  Y4\nEND\nPROGRAM(X0)\nFOR X1 := 1 TO 3 DO\n  X0 := (;  --!\nDONE\nRESULT(X0)",
        "SENT DO Y1 WHILE Y2 OD MACRO Y1 END\nPROGRAM(X0)\nDO X0 := ;  --!\nX1 := 0 WHILE X0 OD;\nX1 := *  --!\nRESULT(X0)",
        "EXPR Y1 # Y1 MACRO  --!\n  SKIP\nRESULT(Y1)\nPROGRAM(X0)\nX0 := X0 # 2;\nX0 := *  --!\nRESULT(X0)",
    ];
    programs.into_iter().for_each(|text| assert_errors_at_marks("t.p", text));
}

#[test]
fn an_exponential_expansion_is_refused_before_it_is_made() {
    let nested = format!("{}SKIP{}", "TWICE ".repeat(80), " OVER".repeat(80));
    let by_nesting = format!("SENT TWICE Y1 OVER MACRO Y1; Y1 END PROGRAM(X0) {nested} RESULT(X0)");
    let doubling = (1..80).map(|n| format!("EXPR F{n} MACRO Y1 := F{0} + F{0} RESULT(Y1)\n", n - 1));
    let by_definitions = format!(
        "EXPR F0 MACRO SKIP RESULT(Y1) {} PROGRAM(X0) X0 := F79 RESULT(X0)",
        String::from_iter(doubling)
    );
    for text in [by_nesting, by_definitions] {
        assert!(refusal("test.p", &text).contains("expands to more than"));
    }
}

#[test]
fn deep_nesting_is_refused() {
    let chain = (1..11_000).map(|n| format!("SENT S{n} MACRO S{} END\n", n - 1));
    for text in [
        format!("PROGRAM(X0) X0 := {}", "(".repeat(100_000)),
        format!("PROGRAM(X0) X0 := 1{}", " + 1".repeat(100_000)),
        format!("PROGRAM(X0) {}", "IF X0 THEN ".repeat(100_000)),
        format!("SENT S0 MACRO SKIP END {}", String::from_iter(chain)),
    ] {
        assert!(refusal("test.p", &text).contains("levels deep"));
    }
}
