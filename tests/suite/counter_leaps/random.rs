//! Random counting loops in P, and their translations, long enough for `auto` to leave the interpreter.

use crate::support::{parse, run, translate};
use fastrand::Rng;
use mcc::{ConvertOptions, Engine, Model, Program, Status};

/// The first variable that counts a loop. Those below are changed freely.
const COUNTERS: usize = 4;

fn statement(rng: &mut Rng, depth: usize) -> String {
    let target = rng.usize(1..COUNTERS);
    let source = rng.usize(..COUNTERS + depth);
    let flag = COUNTERS + 3;
    match rng.u8(..if depth < 3 { 12 } else { 7 }) {
        0..=2 => format!("X{target} := SUC(X{target})"),
        3 => format!("X{target} := PRED(X{target})"),
        4 => format!("X{target} := SUC(X{source})"),
        5 => format!(
            "X{flag} := PRED(X{source}); WHILE X{flag} =/ 0 DO X{flag} := 0; X{target} := SUC(X{target}) END"
        ),
        6 => format!(
            "X{flag} := PRED(X{target}); X{target} := SUC(X{target}); WHILE X{flag} =/ 0 DO X{flag} := 0; X{target} := 0 END"
        ),
        _ => counting_loop(rng, depth, source),
    }
}

fn counting_loop(rng: &mut Rng, depth: usize, source: usize) -> String {
    let counter = COUNTERS + depth;
    let mut body: Vec<String> = (0..rng.usize(1..4)).map(|_| statement(rng, depth + 1)).collect();
    body.extend(vec![format!("X{counter} := PRED(X{counter})"); rng.choice([1, 1, 1, 2, 3]).unwrap()]);
    format!("X{counter} := SUC(X{source}); WHILE X{counter} =/ 0 DO {} END", body.join("; "))
}

/// Returns whether the run was long enough to leap.
fn compare(program: &Program, inputs: &[String], rng: &mut Rng, text: &str) -> bool {
    let limit = rng.u128(10_000..40_000);
    let [leapt, stepped] = [Engine::Auto, Engine::Interp].map(|engine| run(program, inputs, engine, limit));
    assert_eq!(
        (leapt.status(), leapt.steps(), leapt.result()),
        (stepped.status(), stepped.steps(), stepped.result()),
        "{text}"
    );
    stepped.status() == Status::Halted && stepped.steps().parse::<u32>().unwrap() > 6000
}

#[test]
fn auto_and_interp_agree() {
    let mut long_and_halted = [0; 3];
    for seed in 0..60 {
        let rng = &mut Rng::with_seed(seed);
        let text = format!("PROGRAM(X0) {} RESULT(X{})", counting_loop(rng, 0, 0), rng.usize(1..COUNTERS));
        let program = parse("random.p", &text);
        let input = [rng.choice([40, 90, 1500, 2500]).unwrap().to_string()];
        long_and_halted[0] += u8::from(compare(&program, &input, rng, &text));
        for (model, count) in [Model::Cmm, Model::While].into_iter().zip(&mut long_and_halted[1..]) {
            let mut options = ConvertOptions::to(model);
            options.core = true;
            let (translation, target) = translate(&program, &options);
            *count += u8::from(compare(&target, &translation.encode(&input).unwrap(), rng, &text));
        }
    }
    assert!(long_and_halted.iter().all(|&count| count >= 5), "{long_and_halted:?}");
}
