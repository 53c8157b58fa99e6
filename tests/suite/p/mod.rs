//! The language P: its core, macros, library and emitter.

mod dialects;
mod emit;
mod errors;
mod library;
mod macros;

use crate::generate::sample;
use crate::support::{ENGINES, parse, repository, result, run, translate};
use mcc::{ConvertOptions, Engine, Model, Program, Status};

pub fn options(model: Model, core: bool) -> ConvertOptions {
    let mut options = ConvertOptions::to(model);
    options.core = core;
    options
}

/// Fails unless each line of `text` is one of the core's.
#[track_caller]
fn assert_core(text: &str) {
    for line in text.lines() {
        let code = line.split("--").next().unwrap().trim().trim_end_matches(';');
        let shape: String = code.chars().filter(|c| !c.is_ascii_digit()).collect();
        let shapes = ["", "PROGRAM(X)", "RESULT(X)", "X := SUC(X)", "X := PRED(X)", "END"];
        let with_zero = (shape == "X := " && code.ends_with(" 0"))
            || (shape == "WHILE X =/  DO" && code.ends_with(" 0 DO"));
        assert!(with_zero || shapes.contains(&&*shape), "{line}");
    }
}

/// The result, which every engine, the reformatted text and the expansion must agree on.
#[track_caller]
fn outcome(text: &str, input: u64) -> String {
    let (program, inputs) = (parse("test.p", text), [input.to_string()]);
    let runs = ENGINES.map(|engine| run(&program, &inputs, engine, 1_000_000));
    let expected = runs[0].result().expect("it halts");
    let (formatted, same) = translate(&program, &options(Model::P, false));
    assert_eq!(same.convert(&options(Model::P, false)).unwrap().text(), formatted.text());
    for other in runs[1..].iter().chain([&run(&same, &inputs, Engine::Interp, 1_000_000)]) {
        assert_eq!((other.result(), other.steps()), (Some(expected), runs[0].steps()), "{text}");
    }
    let (expansion, core) = translate(&program, &options(Model::P, true));
    assert_core(expansion.text());
    assert_eq!(result(&core, &inputs), expected, "{text}");
    expected.into()
}

#[test]
fn steps_are_assignments_and_tests() {
    let steps = |text: &str| run(&parse("test.p", text), &["3"], Engine::Interp, 1000).steps();
    assert_eq!(steps("PROGRAM(X0) WHILE X0 ≠ 0 DO X0 := PRED(X0); X1 := 0 END RESULT(X1)"), "10");
    assert_eq!(steps("PROGRAM(X0) IF X0 ** 9 > 5 THEN X1 := PRIMO(X0) + 1; SKIP FI RESULT(X1)"), "3");
    assert_eq!(steps("EXPR F(Y1) MACRO Y1 := 0; Y1 := 7 RESULT(Y1) PROGRAM(X0) X0 := F(X0) RESULT(X0)"), "3");
}

#[test]
fn printing_the_core_keeps_results_and_steps() {
    let mut halted = 0;
    for seed in 0..100 {
        let sample = sample(Model::P, seed);
        let program = parse(sample.name, &sample.text);
        let expected = run(&program, &sample.inputs, Engine::Interp, 2000);
        halted += usize::from(expected.status() == Status::Halted);
        for core in [false, true] {
            let (_, printed) = translate(&program, &options(Model::P, core));
            let found = run(&printed, &sample.inputs, Engine::Interp, 2000);
            assert_eq!(
                (found.result(), found.steps()),
                (expected.result(), expected.steps()),
                "{}",
                sample.text
            );
        }
    }
    assert!((80..100).contains(&halted), "{halted} samples halted");
}

#[test]
fn is_recognised_by_content() {
    for text in
        ["-- note\nprogram (x1) x1 := 0 result (x1)", "SENT NOP MACRO SKIP END PROGRAM(X0) NOP RESULT(X0)"]
    {
        assert_eq!(parse("typed", text).model(), Model::P);
    }
}

#[test]
fn examples_give_what_their_comments_say() {
    for (name, input, expected) in [("double", "21", "42"), ("collatz", "27", "111"), ("totient", "36", "12")]
    {
        let program =
            Program::open(repository(&format!("examples/p/{name}.p")), &Default::default()).unwrap();
        assert_eq!(result(&program, &[input]), expected);
    }
}
