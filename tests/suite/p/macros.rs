use super::{options, outcome};
use crate::support::{parse, result};
use mcc::Model;

#[test]
fn a_statement_macro_changes_its_arguments_and_an_expression_does_not() {
    let text = "SENT Y1 <-> Y2 MACRO: Y3 := Y1; Y1 := Y2; Y2 := Y3 END
        EXPR DRAIN(Y1) MACRO: WHILE Y1 DO Y1 := PRED(Y1); Y2 := Y2 + 2 END RESULT(Y2)
        PROGRAM(X0) X1 := DRAIN(X0); X0 <-> X1; X0 := 10 * X0 + X1 RESULT(X0)";
    assert_eq!(outcome(text, 3), "63");
}

#[test]
fn locals_are_fresh_and_start_at_zero_in_each_use() {
    let text = "SENT Y1 += ONE MACRO Y2 := SUC(Y2); Y1 := Y1 + Y2 END
        SENT TIMES Y1 DO Y2 MACRO Y3 := Y1; WHILE Y3 =/ 0 DO Y2; Y3 := PRED(Y3) END END
        PROGRAM(X0) TIMES X0 DO TIMES X0 + 1 DO X1 += ONE; X1 += ONE RESULT(X1)";
    assert_eq!(outcome(text, 4), "21");
}

#[test]
fn a_condition_given_to_a_statement_is_evaluated_at_each_use() {
    let text = "SENT REPEAT Y1 UNTIL Y2 MACRO Y1; WHILE NOT Y2 DO Y1 END END
        PROGRAM(X0) REPEAT X1 := X1 + 3; X2 := SUC(X2) UNTIL X1 > X0 & X2 > 1 RESULT(X1)";
    assert_eq!([outcome(text, 0), outcome(text, 10)], ["6", "12"]);
}

#[test]
fn a_users_macro_replaces_the_librarys_only_where_it_matches() {
    let macros = "SENT IF Y1 =/ 0 THEN Y2 FI MACRO Y2; Y2 END
        COND (Y1 =/ 0) & (Y2 =/ 0) MACRO Y3 := 7 RESULT(Y3)
        COND Y1 = 0 MACRO Y2 := 8 RESULT(Y2)
        EXPR 2 MACRO Y1 := 2 + 1 RESULT(Y1)
        SENT Y1 := Y2 MACRO Y1 := SUC(Y2) END";
    for (statement, expected) in [
        ("IF X0 != 0 THEN X1 := SUC(X1) FI", "2"),
        ("IF X0 > 0 THEN X1 := SUC(X1) FI", "1"),
        ("IF X0 != 0 THEN X1 := SUC(X1) ELSE SKIP FI", "1"),
        ("ASSIGN(X1, (X0 =/ 0) & (X1 =/ 0))", "7"),
        ("ASSIGN(X1, (X0 =/ 0) & X0)", "1"),
        ("ASSIGN(X1, X0 = 0)", "8"),
        ("ASSIGN(X1, X0 = 0 + 5)", "1"),
        ("ASSIGN(X1, 2 * 2)", "9"),
        ("X1 := X0", "6"),
        ("X1 := PRED(X0)", "4"),
    ] {
        assert_eq!(
            outcome(&format!("{macros} PROGRAM(X0) {statement} RESULT(X1)"), 5),
            expected,
            "{statement}"
        );
    }
}

#[test]
fn operators_bind_as_in_arithmetic() {
    let macros = "EXPR Y1! MACRO Y2 := 1; WHILE Y1 DO Y2 := Y2 * Y1; Y1 := Y1 - 1 END RESULT(Y2)
        EXPR TEN MACRO Y1 := 10 RESULT(Y1)
        EXPR TEN-TIMES-2(Y1) MACRO Y1 := 20 * Y1 RESULT(Y1)
        EXPR <Y1, Y2> MACRO Y1 := PAR(Y1, Y2) RESULT(Y1)
        COND EVEN Y1 MACRO Y1 := NOT Y1 MOD 2 RESULT(Y1)";
    for (expression, expected) in [
        ("1 + 2 * X0 - 4 - 1", "2"),
        ("2 ** 2 ** X0", "256"),
        ("2 * X0! + 1", "13"),
        ("TEN-1-X0", "6"),
        ("TEN-TIMES-2(X0)-X0", "57"),
        ("<1, X0 - 1>", "18"),
        ("EVEN X0 + 1 & NOT X0 = 4 | 0", "1"),
        ("X0 =/ 0 + 3", "0"),
        ("SUC(PRED(PRED(X0) * 4))", "8"),
    ] {
        assert_eq!(
            outcome(&format!("{macros} PROGRAM(X0) X1 := {expression} RESULT(X1)"), 3),
            expected,
            "{expression}"
        );
    }
}

const ANNOTATED: &str = "-- Above.
expr y1 # y2 macro   -- Beside.
  -- Y1, Y2:Var
  while y2 /= 0 do y1 := suc(y1); y2 := pred(y2); end
result (y1)
PROGRAM (X₁)    X1 - the input
  X2 := X1 # X1;    X2 - twice <X1>
  IF X2 ≠ 0 THEN X2 := 20 -- Inside.
  ELSE FI
RESULT(X2) -- Last.";

#[test]
fn reformatting_and_expansion() {
    assert_eq!(outcome(ANNOTATED, 1), "20");
    let [formatted, core] =
        [false, true].map(|core| parse("test.p", ANNOTATED).convert(&options(Model::P, core)).unwrap());
    insta::assert_snapshot!(format!("{ANNOTATED}\n\n{}\n{}", formatted.text(), core.text()));
}

#[test]
fn alternatives_that_start_alike_are_read_in_linear_time() {
    let depth = 300;
    let text = format!(
        "COND (Y1 =/ 0) & (Y2 =/ 0) MACRO SKIP RESULT(Y1) PROGRAM(X0) {} X1 := {}X0{} {} RESULT(X1)",
        "IF X0 THEN ".repeat(depth),
        "(".repeat(depth),
        ")".repeat(depth),
        "ELSE SKIP FI ".repeat(depth)
    );
    assert_eq!(result(&parse("test.p", &text), &["9"]), "9");
}
