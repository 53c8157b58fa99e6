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

/// Fails unless `text` has one error on each line that ends in `--!`, and no other.
#[track_caller]
pub fn assert_errors_at_marks(name: &str, text: &str) {
    let error = Program::parse(name, text, &Default::default()).expect_err("it is refused");
    let found: Vec<_> =
        error.diagnostics().iter().map(|error| error.location.as_ref().map(|at| at.line)).collect();
    let marked = (1..).zip(text.lines()).filter(|(_, line)| line.ends_with("--!"));
    assert_eq!(found, marked.map(|(number, _)| Some(number)).collect::<Vec<_>>(), "{text}\n\n{error}");
}

/// For each line of the translation, without its comment, the line of the source that it comes from.
#[track_caller]
fn origins(program: &Program, options: &ConvertOptions) -> Vec<(String, usize)> {
    let translation = program.convert(options).unwrap();
    let lines: Vec<&str> =
        translation.text().lines().map(|line| line.split("--").next().unwrap().trim()).collect();
    translation.source_map().iter().map(|&(emitted, source)| (lines[emitted - 1].into(), source)).collect()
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
    let program = parse("test.p", text);
    let inputs = [input.to_string()];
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
fn every_statement_is_mapped_to_its_line() {
    let text = "PROGRAM(X1)\n-- Count.\nWHILE X1 =/ 0 DO\n\nX2 := X2 + 2; X1 := PRED(X1)\nEND; -- Done.\nX2 := SUC(X2) RESULT(X2)";
    let program = parse("t.p", text);
    let lines = |model, core| origins(&program, &options(model, core)).into_iter().map(|(_, line)| line);
    assert_eq!(Vec::from_iter(lines(Model::P, false)), [1, 3, 5, 5, 7]);
    let expansion = origins(&program, &options(Model::P, true));
    assert_eq!(expansion[0], ("WHILE X1 =/ 0 DO".into(), 3));
    assert!(expansion[1..expansion.len() - 1].iter().all(|&(_, line)| line == 5));
    assert_eq!(expansion.last(), Some(&("X2 := SUC(X2)".into(), 7)));
    for model in [Model::Swhile, Model::Rec] {
        for core in [false, true] {
            assert!(lines(model, core).any(|line| line == 5 || line == 3), "{model}");
            assert!(lines(model, core).all(|line| [3, 5, 7].contains(&line)), "{model}");
        }
    }
    let words = parse("t.swhile", "X0 := X1;\n\n-- Drop.\nif X0 then\nX0 := cdr(X0); end if;");
    let reprinted = origins(&words, &options(Model::Swhile, false));
    assert_eq!(reprinted, [("X0 := X1;".into(), 1), ("if X0 then".into(), 4), ("X0 := cdr(X0);".into(), 5)]);
    let functions = parse("t.rec", "-- Two.\nf = S; g(x) =\nf(x);\n\nh = C(add, g, g);");
    for (core, expected) in [(false, [2, 2, 5]), (true, [2, 3, 5])] {
        let mapped = origins(&functions, &options(Model::Rec, core));
        assert_eq!(Vec::from_iter(mapped.iter().map(|(_, line)| *line)), expected);
        assert_eq!(mapped[2].0[..2], *"h ");
    }
    let translated = origins(&words, &options(Model::P, true));
    assert!(!translated.is_empty() && translated.iter().all(|(_, line)| [1, 4, 5].contains(line)));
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
