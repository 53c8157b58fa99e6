//! The paper's constructions that change the data, as they are emitted.

use super::options;
use crate::support::{parse, result_by_translation};
use mcc::{Model, Style};

fn shown(name: &str, source: &str, target: Model, input: &str, expected: &str) -> String {
    let program = parse(name, source);
    let options = options(target, Style::Textbook, false);
    assert_eq!(result_by_translation(&program, &options, &[input]), expected);
    format!("{source}\n{}", program.convert(&options).unwrap().text())
}

#[test]
fn lturing_to_goto() {
    let source = "1: right;\n2: if 0 then goto 3 else goto 4;\n3: write 1;\n4: left;\n5: halt\n";
    insta::assert_snapshot!(shown("set.lturing", source, Model::Goto, "00", "10"));
}

#[test]
fn goto_to_many_tapes() {
    let source = "read X;\n1: if X then goto 2 else goto 3;\n2: X := tl X;\nwrite X\n";
    insta::assert_snapshot!(shown("rest.goto", source, Model::Mtm, "[[1], 2]", "[2]"));
}

#[test]
fn every_macro_of_the_many_tape_machine() {
    let expressions = [
        "X",
        "(1.2)",
        "hd X",
        "tl X",
        "hd (1.2)",
        "tl (1.2)",
        "cons X X",
        "cons 1 X",
        "=? X X",
        "=? X Z",
        "=? X (1.2)",
        "=? 1 2",
    ];
    for expression in expressions {
        let program = parse("one.goto", &format!("read X; Z := tl X; X := {expression}; write X"));
        for input in ["nil", "1", "(1.2)", "((2.[1]).[[1], 0])"] {
            let expected = crate::support::result(&program, &[input]);
            for style in [Style::Textbook, Style::Compact] {
                let found = result_by_translation(&program, &options(Model::Mtm, style, false), &[input]);
                assert_eq!(found, expected, "{expression} on {input}, {style:?}");
            }
        }
    }
}
