//! Spellings, printing and messages.

use super::reprinted;
use crate::support::{parse, refusal};
use mcc::Model;

#[test]
fn every_spelling_of_a_program_is_the_same() {
    for text in [
        "1' = - 0 1 *''''",
        "1'=-01*''''",
        "1^2 =^1 - 0^1 1^1 *^5",
        "1’\t=\u{a0}−\u{a0}0 1 ∗””",
        "1² = - 0 1 *⁵",
        "1^{2} = - 0 1 *^3''",
    ] {
        assert_eq!(reprinted(text, true), "1^2 = - 0 1 *^5\n", "{text}");
        assert_eq!(parse("unnamed", text).model(), Model::Cmm, "{text}");
    }
    assert_eq!(reprinted("==--110'", true), "= = - - 1 1 0^2\n");
}

#[test]
fn other_models_comments_are_not_taken_for_a_tape() {
    let text = "-- 0^n 1^n\nX0 := cdr(X1);";
    assert_eq!(parse("unnamed", text).model(), Model::Swhile);
}

#[test]
fn every_spelling_of_a_macro_is_the_same() {
    for text in ["INIT Z_20 += Z_.a;", "init; Z₂₀ = Z20 + Z.a;", "INIT Z_{20} += Z_{.a};"] {
        assert_eq!(reprinted(text, false), "INIT Z_20 += Z_.a;\n", "{text}");
    }
    assert_eq!(reprinted("INIT JUMP 1 ←:7 =^9 *^:7", false), "    INIT JUMP _7: 1 =^9 *^:_7\n");
}

#[test]
fn reprinting_keeps_comments_and_expanding_explains_itself() {
    let text = "// Halves.\nINPUT .n;\n\n\nINIT\nagain:\n IF Z.n<2 GOTO :done; // enough\n\
                Z.n = Z.n // inside\n - 2; Z.half++; *^:again\ndone: RETURN Z.half;";
    let sugared = reprinted(text, false);
    assert_eq!(reprinted(&sugared, false), sugared);
    insta::assert_snapshot!([text, &sugared, &reprinted(text, true)].join("\n────\n"));
}

#[test]
fn mistakes_are_explained() {
    let messages = [
        "// nothing",
        "INIT unsigned int n",
        "1 0 102",
        "1^0",
        "1 *^",
        "' 1",
        "1^:a' a:",
        "INIT total = 3;",
        "INIT *^:lop loop: -",
        "a: 1 a: 0",
        "←:1 1",
        "INPUT a;",
        "INPUT .a .a;",
        "INPUT .b; INIT Z_.a = Z_.b + 1 + 2;",
        "INIT Z_.a = b;",
        "INIT IF Z_.a = 0 GOTO 1;",
        "INIT SWITCH Z_.a GOTO 1 2;",
        "top: INIT Z_.a = Z_:top;",
    ];
    insta::assert_snapshot!(messages.map(|text| refusal("bad.cmm", text)).join("\n\n"));
}

#[test]
fn doubtful_macros_are_warned_of() {
    let warnings = ["Z_9 = 2;", "INIT =^.a Z_.a = 5; STOP"].map(|text| parse("odd.cmm", text).warnings());
    insta::assert_snapshot!(warnings.concat().join("\n\n"));
}

#[test]
fn each_syntax_error_is_reported_once() {
    let mistakes = [
        "Z_.a = 1",
        "Z_.a = Z_.b +;",
        "1 0 7 1",
        "*^ 1^.a *^?",
        "IF Z_.a = 0\n :top;",
        "total = 3;",
        "INPUT a b;",
    ];
    for first in mistakes {
        for second in mistakes {
            let text = format!("INIT\n{first}\nZ_.b++;\n{second}\nRETURN Z_.a;\n");
            assert_eq!(crate::c::messages::error_count("bad.cmm", &text), 2, "{text}");
        }
    }
}
