//! The paper's dialect: meaning, steps and messages.

use super::{outcome, refusals};
use crate::support::{parse, refusal, repository, result};
use mcc::{LoadOptions, Model, Program};

#[track_caller]
fn assert_runs(text: &str, input: &str, result: &str, steps: u64) {
    assert_eq!(outcome(&parse("a.while", text), input), Some((result.into(), steps)), "{text}");
}

#[test]
fn an_assignment_or_a_test_is_one_step_whatever_its_operators() {
    assert_runs("read X; write X", "[1]", "[1]", 0);
    assert_runs("read X; Y := cons (hd (tl X)) [hd X, =? X X]; write Y", "[4, 5]", "[5, 4, 1]", 1);
    assert_runs("read X; while tl (tl X) do X := tl X end write X", "5", "2", 7);
    assert_runs("read X; while nil do end; write X", "3", "3", 1);
    assert_runs("read X; if X then Y := 4 else Y := 5; Y := tl Y end write Y", "0", "4", 3);
    assert_runs("read X; if hd X then Y := 4 end write Y", "3", "0", 1);
}

#[test]
fn case_takes_the_first_equal_arm_in_one_step() {
    let text = "read X; case hd X of 1 => X := [2]; [1] => ; 2 => X := 20; 1 => X := 10; otherwise => X := 9 end write X";
    assert_runs(text, "[1]", "[2]", 2);
    assert_runs(text, "[[1]]", "[[1]]", 1);
    assert_runs(text, "[2]", "20", 2);
    assert_runs(text, "[3]", "9", 2);
    assert_runs("read X; case X of end write X", "3", "3", 1);
    assert_runs("read X; case X of otherwise => X := tl X end write X", "3", "2", 2);
}

#[test]
fn separators_and_endings_may_vary() {
    for text in [
        "read X; while X do Y := cons nil Y; X := tl X; end; write Y;",
        "read X\nwhile X do\n Y := cons nil Y\n X := tl X\nod\nwrite Y.",
        "READ X; While X Do Y := CONS NIL Y; X := TL X END WRITE Y",
        "(* count *) read X₁; while X1 do Y ≔ cons nil Y; X1 := tl X₁ end write Y // done",
    ] {
        assert_runs(text, "[5, 6]", "2", 7);
    }
}

#[test]
fn capitalised_keywords_are_variables() {
    assert_runs("read END; HD := hd END; TL := tl END; Do := cons TL HD; write Do", "(2.3)", "[3, 0, 0]", 3);
}

#[test]
fn a_counter_loop_may_leave_out_two_ends() {
    let text = "read N;\nPC := 1;\nwhile PC do\ncase PC of\n1 ⇒ N:=tl N;PC:=2;\n2 => if N then PC:=3 else PC:=5\n\
                3 => N:=tl N; H:=cons nil H; PC:=1;\n4 => if N then PC:=1;\notherwise => PC:=0\nend\nwrite H";
    assert_eq!(result(&parse("a.while", text), &["9"]), "4");
}

#[test]
fn any_other_missing_end_is_refused() {
    for body in [
        "if X then Y := 1 else Y := 2",
        "case X of 1 => if X then Y := 1; Y := 2; 2 => Y := 3 end",
        "case X of 1 => if X then Y := 1 else Y := 2; Y := 3; 2 => Y := 3 end",
        "case X of 1 => if X then if Y then Y := 1 else Y := 2 2 => Y := 3 end",
        "case X of 1 => if X then\n Y := 1\n 2 => Y := 3 end",
        "case X of 1 => while X do X := tl X; 2 => Y := 3 end",
        "while X do case X of 1 => Y := 1; otherwise => Y := 2; X := tl X end",
        "while X do case X of 1 => Y := 1; X := tl X end",
        "while X do X := tl X; case X of otherwise => Y := 2 end",
        "while X do while Y do case X of otherwise => Y := 2 end",
    ] {
        assert!(refusal("a.while", &format!("read X; {body} write Y")).contains("is still open"), "{body}");
    }
}

#[test]
fn while1_allows_one_operator() {
    let mut options = LoadOptions::default();
    options.model = Some(Model::While1);
    let read = |body| Program::parse("a.while", &format!("read X; {body}; write X"), &options);
    assert_eq!(read("while hd X do X := cons (X) [1, (2.3)] end").unwrap().model(), Model::While1);
    for body in ["X := hd hd X", "while =? X (tl X) do end", "X := [X, X]", "case hd tl X of end"] {
        assert!(read(body).unwrap_err().message().contains("one operator"), "{body}");
    }
}

#[test]
fn the_model_is_told_from_the_content() {
    let model = |text| Program::parse("input", text, &LoadOptions::default()).unwrap().model();
    assert_eq!(model("// goto 1\nread X; while X do X := tl X end write X"), Model::While);
    assert_eq!(model("f read X { switch X { case 1: goto := X } } write X"), Model::While);
    assert_eq!(model("// while\nread X; 1: X := tl X; write X"), Model::Goto);
    assert_eq!(model("read X; X := tl X; goto 3; write X"), Model::Goto);
}

#[test]
fn slips_of_case_are_warned_of() {
    let program = parse("a.while", "read X; Y := cons TRUE (cons (hd x) Empty); write Y");
    insta::assert_snapshot!(program.warnings().join("\n\n"));
}

#[test]
fn messages() {
    insta::assert_snapshot!(refusals(
        "a.while",
        &[
            "",
            "read X, Y; write X",
            "read X;\nY := cons X\nX := tl X\nwrite Y",
            "read X; Y := X X := Y; write Y",
            "read X; Y = X; write Y",
            "read X;\nwhile X do\n  X := tl X;\nwrite X",
            "read X; While X do end write X",
            "read X; Y := (X.nil); write Y",
            "read X; Y := [X X]; write Y",
            "read X; case X of Y => X := Y end write X",
            "read X; goto 1; write X",
            "read end; write end",
            "read X; Y := @while; write Y",
            "read X; (* open",
            "read X; write X; X := nil",
        ]
    ));
}

#[test]
fn the_examples_do_what_they_say() {
    for (file, input, expected) in [
        ("while/multiply.while", "[6, 7]", "42"),
        ("while/calculator.while", "[1, 1, 3, 3, 2]", "7"),
        ("while/member.while", "[2, [1, 2, 3]]", "1"),
        ("while/distinct.while", "[1, 2, 1, 3, 2]", "[3, 2, 1]"),
        ("goto/halve.goto", "7", "3"),
        ("goto/lookup.goto", "(2.[(1.5), (2.8)])", "8"),
    ] {
        let program = Program::open(repository("examples").join(file), &LoadOptions::default()).unwrap();
        assert_eq!(result(&program, &[input]), expected, "{file}");
        assert_eq!(program.warnings(), [""; 0]);
    }
}
