//! The plang compiler's dialect, and the notes' pairs.

use super::{assert_core, options, outcome};
use crate::programs_as_data::printed;
use crate::support::{call, parse, refusal, result, result_by_translation};
use mcc::Model;

const TWO_MORE: &str = "\
# Two more than the input.
PROGRAM (X1)
    X2 := SUCC(X1)
    X2 := SUCC(X2)
RESULT (X2)
";

const DIFFERENCE: &str = "\
# # #
# x1 - x2, plus 10

program (x1, x2)
    x3 := 10  # a numeral
    while x2 != 0 do
        x1 := pred(x1) x2 := pred(x2)
    end
    while x3 != 0 do
        x1 := succ(x1)
        x3 := pred(x3)
    end
result(x1)  # done
";

#[test]
fn plang_files_run() {
    assert_eq!(outcome(TWO_MORE, 5), "7");
    assert_eq!(result(&parse("t.p", "PROGRAM (X1, X2)\n X3 := SUC(X2)\nRESULT (X3)"), &["9", "3"]), "4");
    let program = parse("typed", DIFFERENCE);
    assert_eq!(program.model(), Model::P);
    assert_eq!(result(&program, &["9", "3"]), "16");
}

#[test]
fn reformatting_keeps_plangs_spelling() {
    let formatted = printed(&["fmt", "-"], DIFFERENCE);
    insta::assert_snapshot!(formatted);
    assert_eq!(printed(&["fmt", "-"], &formatted), formatted);
    let mixed = printed(&["fmt", "-"], "PROGRAM(X1) X1 := SUCC(X1)\nX1 := SUC(X1) RESULT(X1)");
    assert_eq!(mixed, "PROGRAM(X1)\n  X1 := SUC(X1);\n  X1 := SUC(X1)\nRESULT(X1)");
}

#[test]
fn several_inputs_work_with_every_command() {
    let program = parse("t.p", DIFFERENCE);
    for model in [Model::P, Model::Rec, Model::Swhile, Model::C, Model::While] {
        assert_eq!(result_by_translation(&program, &options(model, true), &["5", "2"]), "13", "{model}");
    }
    assert!(printed(&["verify", "-", "5", "2", "--to", "p"], DIFFERENCE).contains("agrees"));
    assert!(printed(&["trace", "-", "1", "1"], DIFFERENCE).contains("x2 := pred(x2)"));

    let with_macro = "EXPR 9 MACRO SKIP RESULT(Y1) PROGRAM(X1, X2) X1 := X1 - X2 + 10 RESULT(X1)";
    for text in [DIFFERENCE, with_macro] {
        assert_eq!(printed(&["run", "-", "3"], &printed(&["specialize", "-", "9"], text)), "16");
        assert_eq!(printed(&["run", "-", "77"], &printed(&["specialize", "-", "9", "3"], text)), "16");
        assert_eq!(call(&["specialize", "-", "9", "3", "1"], text).0, 1);
    }

    let core = program.convert(&options(Model::P, true)).unwrap();
    assert_core(core.text());
    let code = printed(&["godel", "encode", "-"], DIFFERENCE);
    assert_eq!(code, printed(&["godel", "encode", "-"], core.text()));
    let decoded = printed(&["godel", "decode", "--input-file", "-", "--to", "p"], &code);
    assert_eq!(result(&parse("t.p", &decoded), &core.encode(&["5", "2"]).unwrap()), "13");
}

#[test]
fn a_users_macro_keeps_its_signs_and_its_words() {
    let hash = "EXPR Y1 # Y2 MACRO Y1 := Y1 * Y2 RESULT(Y1) PROGRAM(X0) X0 := X0 # 3 RESULT(X0)";
    assert_eq!(outcome(hash, 5), "15");
    let comment = "# twice\nEXPR SUCC(Y1) MACRO # mine\n Y1 := Y1 * 2 RESULT(Y1)\nPROGRAM(X0) X0 := SUCC(X0) # 3\nRESULT(X0)";
    assert_eq!(outcome(comment, 5), "10");
    let repeat = "SENT DO Y1 WHILE Y2 OD MACRO Y1; WHILE Y2 DO Y1 END END
        PROGRAM(X0) DO X1 := X1 + 2\n X0 := PRED(X0)\n WHILE X0 OD\n SKIP RESULT(X1)";
    assert_eq!(outcome(repeat, 3), "6");
}

#[test]
fn what_plang_refuses_is_refused() {
    assert!(refusal("t.p", "PROGRAM (X1 X2) X1 := 0 RESULT (X1)").contains("expected `,` or `)`"));
    assert!(refusal("t.p", "PROGRAM (X1, x1) X1 := 0 RESULT (X1)").contains("x1 is an input twice"));
}

#[test]
fn pairs_are_written_in_angle_brackets() {
    assert_eq!(outcome("PROGRAM(X0) X0 := <X0, 1> RESULT(X0)", 2), "12");
    assert_eq!(outcome("PROGRAM(X0) X0 := FST(SND(⟨0,<X0 + 1,0>⟩)) RESULT(X0)", 1), "2");
    // The pair is no comparison, in a test either.
    assert_eq!(outcome("PROGRAM(X0) IF <X0, 0> THEN X1 := <1,1> < <0,2> FI RESULT(X1)", 1), "1");
    let code =
        |pair: &str| printed(&["godel", "encode", "-"], &format!("PROGRAM(X0) X0 := {pair} RESULT(X0)"));
    assert_eq!(code("<X0, 1>"), code("PAR(X0, 1)"));
}

/// The notes show the expansion of the first `ASSIGN` beside that of `X1+X1`, and only its first line is a comment.
#[test]
fn a_statement_in_a_side_column_runs() {
    let text =
        "PROGRAM(X1)\n ASSIGN(X2, X1);  ------ X2 := SUC(X1);\n SKIP;            X2 := PRED(X2);\nRESULT(X2)";
    assert_eq!(outcome(text, 5), "4");
}

#[test]
fn an_expansion_finds_room_beside_the_highest_variables() {
    for last in ["4294967295", "9223372036854775807"] {
        let text = format!("PROGRAM(X0) X{last} := X0 + X0 RESULT(X{last})");
        assert_eq!(outcome(&text, 4), "8");
        let code = printed(&["godel", "encode", "-"], &text);
        let decoded = printed(&["godel", "decode", "--input-file", "-", "--to", "p"], &code);
        assert_eq!(result(&parse("t.p", &decoded), &["4"]), "8");
    }
}
