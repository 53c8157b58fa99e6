//! rec is written from P here.

use super::assert_core;
use crate::generate::sample;
use crate::p::options;
use crate::support::{parse, result, run, translate};
use fastrand::Rng;
use mcc::{Engine, Model, Status, Style};

/// Both styles agree with the program, whether or not it halts.
#[track_caller]
fn check(text: &str, inputs: &[String], core: bool) {
    let program = parse("test.p", text);
    let expected = run(&program, inputs, Engine::Auto, 20_000);
    for style in [Style::Compact, Style::Textbook] {
        let mut options = options(Model::Rec, core);
        options.style = style;
        let (translation, function) = translate(&program, &options);
        if core {
            assert_core(translation.text());
        }
        match expected.result() {
            Some(expected) => {
                assert_eq!(result(&function, inputs), expected, "{text}\n{}", translation.text())
            }
            None => assert_ne!(run(&function, inputs, Engine::Auto, 1000).status(), Status::Halted, "{text}"),
        }
    }
}

#[test]
fn random_core_programs_keep_their_results() {
    for seed in 0..60 {
        let sample = sample(Model::P, seed);
        check(&sample.text, &sample.inputs, seed % 2 == 0);
    }
}

/// Arithmetic, conditionals, and loops that count or nearly do.
fn statements(rng: &mut Rng, depth: usize) -> String {
    let operand =
        |rng: &mut Rng| if rng.u8(..3) == 0 { rng.u8(..5).to_string() } else { format!("X{}", rng.u8(..7)) };
    let statement = |rng: &mut Rng| {
        let target = rng.u8(..4);
        let counter = 4 + depth;
        let x = operand(rng);
        let y = operand(rng);
        let sign = ["+", "-", "*", "DIV", "MOD"][rng.usize(..5)];
        let relation = ["<", "=", ">="][rng.usize(..3)];
        if depth == 0 || rng.bool() {
            return format!("X{target} := ({x} {sign} {y}) MOD 101");
        }
        let [a, b] = [(); 2].map(|()| statements(rng, depth - 1));
        let down = format!("X{counter} := PRED(X{counter})");
        let body = match rng.u8(..12) {
            0..4 => return format!("IF {x} {relation} {y} THEN {a} ELSE {b} FI"),
            4 => return format!("IF {x} = 3 THEN LOOP FI"),
            5 | 6 => {
                return format!(
                    "X{counter} := {y}; WHILE X{counter} < {x} MOD 6 DO {a}; X{counter} := X{counter} + 1 END"
                );
            }
            7 => {
                return format!(
                    "X{counter} := {y}; WHILE X{counter} < 4 DO X{counter} := SUC(X{counter}); {a} END"
                );
            }
            8 => format!("IF {y} THEN {down} FI; {a}; {down}"),
            _ => format!("{a}; {down}; {b}"),
        };
        format!("X{counter} := {x} MOD 5; WHILE X{counter} =/ 0 DO {body} END")
    };
    (0..rng.usize(1..=3)).map(|_| statement(rng)).collect::<Vec<_>>().join("; ")
}

#[test]
fn random_arithmetic_keeps_its_results() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let body = statements(rng, 2);
        let text =
            format!("PROGRAM(X0) X1 := X0 + 2; {body}; X0 := X0 + 3 * X1 + 7 * X2 + 11 * X3 + X6 RESULT(X0)");
        check(&text, &[rng.u8(..9).to_string()], seed % 4 == 0);
    }
}

#[test]
fn counting_loops_need_no_search() {
    let text = "PROGRAM(X0)
        X1 := 1;
        WHILE X2 < X0 DO X2 := X2 + 1; X1 := X1 * X2 END;
        WHILE X0 =/ 0 DO
          IF X0 MOD 2 = 0 THEN X3 := X3 + X0 * X0 ELSE X1 := X1 + X3 FI;
          X0 := PRED(X0)
        END
        RESULT(X1)";
    let (translation, function) = translate(&parse("test.p", text), &options(Model::Rec, false));
    assert!(!translation.text().contains("M("), "{}", translation.text());
    assert_eq!(result(&function, &["4"]), (24 + 16 + 20).to_string());
    insta::assert_snapshot!(format!("{text}\n\n{}", translation.text()));
}

#[test]
fn a_search_takes_a_constant_times_the_steps_of_the_run() {
    let text = "PROGRAM(X0)
        WHILE X0 > 1 DO X1 := X0; WHILE X1 > 1 DO X1 := X1 - 2; X2 := X2 + 1 END; X0 := X0 - 2 END
        RESULT(X2)";
    let program = parse("test.p", text);
    let (_, function) = translate(&program, &options(Model::Rec, false));
    let [source, target] =
        [&program, &function].map(|program| run(program, &["200"], Engine::Auto, 10_000_000));
    assert_eq!(target.result(), Some("5050"));
    assert!(target.steps().parse::<u64>().unwrap() < 20 * source.steps().parse::<u64>().unwrap());
}
