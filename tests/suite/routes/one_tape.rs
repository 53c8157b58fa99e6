//! The compact style's machines with one tape, whose variables lie in fields of it.

#[path = "../../../benches/ratios/released.rs"]
mod released;

use crate::generate::sample;
use crate::support::{parse, repository, result, result_by_translation, run, seeds, translate};
use fastrand::Rng;
use mcc::{ConvertOptions, Engine, Format, LoadOptions, Model, Program, Status};
use std::collections::BTreeSet;

/// The halting state included.
fn states(machine: &str) -> usize {
    let rules = machine.lines().filter(|line| line.contains("->") && !line.starts_with("//"));
    rules.filter_map(|rule| rule.split_whitespace().next()).collect::<BTreeSet<_>>().len() + 1
}

fn table(name: &str, text: &str) -> String {
    parse(name, text).convert(&ConvertOptions::to(Model::Tm)).unwrap().text().into()
}

/// Most seeds go to the plain table. The others try binary codes, and a format that shows the whole tape.
fn options_for(seed: u64) -> ConvertOptions {
    let mut options = ConvertOptions::to(if seed % 12 == 3 { Model::Lturing } else { Model::Tm });
    options.two_symbols = seed % 12 == 7;
    options.format = (seed % 4 == 1).then_some(Format::Morphett);
    options
}

#[track_caller]
fn check(name: &str, text: &str, seed: u64, inputs: &[Vec<String>]) {
    let mut load = LoadOptions::default();
    load.arity = name.ends_with(".cmm").then_some(inputs[0].len());
    let source = Program::parse(name, text, &load).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let (translation, machine) = translate(&source, &options_for(seed));
    for inputs in inputs {
        let Some(expected) = run(&source, inputs, Engine::Interp, 3_000).result().map(String::from) else {
            continue;
        };
        let outcome = run(&machine, &translation.encode(inputs).unwrap(), Engine::Auto, 2_000_000_000);
        let decoded = outcome.result().and_then(|result| translation.decode(result).ok());
        assert_eq!(decoded, Some(expected), "seed {seed} on {inputs:?}:\n{text}");
    }
}

#[test]
fn the_cases_take_a_fifth_of_the_released_states_and_fewer_steps() {
    let mut logarithms = 0.0;
    for (file, inputs, released_states, released_steps) in released::TABLES {
        let program = Program::open(repository("tests/cases").join(file), &LoadOptions::default()).unwrap();
        let (translation, machine) = translate(&program, &ConvertOptions::to(Model::Tm));
        let outcome =
            run(&machine, &translation.encode(inputs).unwrap(), Engine::Interp, released_steps.into());
        assert_eq!(outcome.status(), Status::Halted, "{file}");
        assert_eq!(
            translation.decode(outcome.result().unwrap()).unwrap(),
            result(&program, inputs),
            "{file}"
        );
        logarithms += (states(translation.text()) as f64 / released_states as f64).ln();
    }
    let mean = (logarithms / released::TABLES.len() as f64).exp();
    assert!(mean <= 0.2, "{mean}");
}

#[test]
fn a_program_that_works_in_place_has_no_layout() {
    let table = table("successor.p", "PROGRAM(X1) X0 := SUC(X1) RESULT(X0)");
    assert_eq!(states(&table), 4, "{table}");
}

#[test]
fn states_are_named_after_the_source() {
    let source = std::fs::read_to_string(repository("tests/cases/last.goto")).unwrap();
    insta::assert_snapshot!(format!("{source}\n{}", table("last.goto", &source)));
}

#[test]
fn samples_of_every_model() {
    for model in SOURCES {
        for seed in seeds(2) {
            let sample = sample(model, seed + 500);
            check(sample.name, &sample.text, seed, &[sample.inputs]);
        }
    }
}

const SOURCES: [Model; 9] = [
    Model::Swhile,
    Model::While,
    Model::Goto,
    Model::C,
    Model::Cmm,
    Model::Rec,
    Model::P,
    Model::Ram,
    Model::Urm,
];

fn pick<'c>(rng: &mut Rng, choices: &[&'c str]) -> &'c str {
    choices[rng.usize(..choices.len())]
}

fn arithmetic(rng: &mut Rng, variables: usize) -> String {
    let [target, left, right] = [(); 3].map(|()| format!("x{}", rng.usize(..variables)));
    let constant = pick(rng, &["1", "2", "3", "4", "6", "10", "16", "17", "40", "100"]);
    let operand = if rng.bool() { &right } else { constant };
    let comparison = pick(rng, &["<", "<=", "=", "!=", ">"]);
    match rng.u8(..12) {
        0 => format!("{target} := {left}"),
        1 => format!("{target} := {constant} {} {left}", pick(rng, &["-", "/", "+"])),
        2 | 3 => format!("IF {left} {comparison} {operand} THEN {} END", arithmetic(rng, variables)),
        4 => format!("IF {left} % {constant} {comparison} 1 THEN {target} := {target} + 5 END"),
        _ => format!("{target} := {left} {} {operand}", pick(rng, &["+", "+", "-", "-", "*", "/", "%"])),
    }
}

/// Long programs repeat their operations, and so share routines and functions.
#[test]
fn random_arithmetic() {
    for seed in seeds(16) {
        let rng = &mut Rng::with_seed(seed);
        let variables = rng.usize(3..=5);
        let count = if seed % 5 == 0 { 25 } else { rng.usize(1..6) };
        let body: Vec<String> = (0..count).map(|_| arithmetic(rng, variables)).collect();
        let body = body.join(";\n");
        let body = if rng.bool() && count < 4 { format!("x9 := 2; LOOP x9 DO {body} END") } else { body };
        let sum = pick(rng, &["x0 + x1", "x0 + 3 * x1 + 7 * x2", "x1", "x0", "x2 + x0"]);
        let text = format!("# inputs: 2\n{body};\nx0 := {sum}");
        let mut number = || if rng.u8(..5) == 0 { 0 } else { rng.u16(..300) >> rng.u8(..7) }.to_string();
        check("random.nwhile", &text, seed, &[(); 4].map(|()| vec![number(), number()]));
    }
}

fn tree(rng: &mut Rng, depth: u8) -> String {
    if depth == 0 || rng.u8(..5) == 0 {
        "nil".into()
    } else {
        format!("({}.{})", tree(rng, depth - 1), tree(rng, depth - 1))
    }
}

fn tree_statement(rng: &mut Rng) -> String {
    let [a, b, c] = [(); 3].map(|()| pick(rng, &["X", "X", "Y", "Z", "V"]));
    match rng.u8(..12) {
        0 => format!("{a} := {b}"),
        1 => format!("{a} := hd {b}"),
        2 => format!("{a} := tl {b}"),
        3 => format!("{a} := cons {b} {c}"),
        4 => format!("{a} := cons (hd {b}) {c}"),
        5 => format!("{a} := cons (hd {b}) {a}; {b} := tl {b}"),
        6 => format!("{a} := hd {b}; {b} := tl {b}; {c} := cons {a} {c}"),
        7 => format!("{a} := hd {b}; {c} := hd {b}; {b} := tl {b}"),
        8 => format!("{a} := cons (=? {b} {c}) {a}"),
        9 => format!("T := =? {b} (cons nil nil); while T do {a} := cons nil {a}; T := nil end"),
        10 => format!("T := {b}; while T do {a} := cons (hd T) {a}; T := tl T end"),
        _ => format!("{a} := cons (tl {b}) (hd {c})"),
    }
}

#[test]
fn random_operations_on_trees() {
    for seed in seeds(16) {
        let rng = &mut Rng::with_seed(seed);
        let count = if seed % 5 == 0 { 14 } else { rng.usize(1..5) };
        let body: Vec<String> = (0..count).map(|_| tree_statement(rng)).collect();
        let result = pick(rng, &["cons X (cons Y Z)", "cons V Y", "X", "Y"]);
        let text = format!("read X; Y := hd X; Z := tl X;\n{};\nR := {result} write R", body.join(";\n"));
        check("random.while", &text, seed, &[(); 4].map(|()| vec![tree(rng, 4)]));
    }
}

#[test]
fn random_calls_of_the_library() {
    for seed in seeds(6) {
        let rng = &mut Rng::with_seed(seed);
        let alphabet = pick(rng, &["a", "ab", "ab", "abcde"]);
        let mut text = format!("-- alphabet: {alphabet}\n");
        for _ in 0..rng.usize(2..7) {
            let [a, b, c] = [(); 3].map(|()| pick(rng, &["X0", "X1", "X2"]));
            text += &match rng.u8(..6) {
                0 => format!("{a} := {b} & {c};\n"),
                1 => format!("{a} := {b}^R;\n"),
                2 => format!("if {b} = {c} then {a} := sig({a}); end if;\n"),
                3 => format!("if {b} <= {c} then {a} := ant({b}); end if;\n"),
                4 => format!("if prefijo?({b}, {c}) then {a} := cdr({c}); end if;\n"),
                _ => format!("{a} := {b} + 2;\n"),
            };
        }
        text += "X0 := X0 & X1 & X2;\n";
        let mut word = || crate::generate::swhile::word(rng, alphabet, 3);
        check("random.swhile", &text, seed, &[(); 3].map(|()| vec![word(), word()]));
    }
}

#[test]
fn memory_and_recursion() {
    let text = "unsigned int fib(unsigned int n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }\n\
                unsigned int main(unsigned int n) {\n\
                  unsigned int a[6], sum = 0;\n\
                  for (unsigned int i = 0; i < 6; i++) a[5 - i] = fib(i) * n;\n\
                  for (unsigned int i = 0; i < 6; i++) switch (i) { case 0: case 3: sum += a[i]; default: sum *= 3; }\n\
                  return sum;\n}\n";
    let program = parse("table.c", text);
    assert_eq!(
        result_by_translation(&program, &ConvertOptions::to(Model::Tm), &["7"]),
        result(&program, &["7"])
    );
}

#[test]
fn a_field_that_once_held_a_large_number_is_read_only_as_far_as_its_value() {
    let program = parse("wide.nwhile", "x1 := x1 % 2 + 1; x0 := x2 + x1; x0 := x0 + x1; x0 := x0 + x1");
    let (translation, machine) = translate(&program, &ConvertOptions::to(Model::Tm));
    let steps = |bits: u32| -> u64 {
        let inputs = translation.encode(&[(1u128 << bits).to_string(), "1".into()]).unwrap();
        run(&machine, &inputs, Engine::Interp, u128::MAX).steps().parse().unwrap()
    };
    assert!(steps(120) <= 2 * steps(60), "{} {}", steps(120), steps(60));
}

#[test]
fn a_call_that_never_returns_is_kept_though_its_result_is_not_used() {
    let text = "EXPR STALL(Y1) MACRO: Y2 := Y1 * Y1; Y3 := Y2 + Y1; Y4 := Y3 + Y2; Y5 := Y4 + Y3; Y2 := Y5 + Y4;\n\
                WHILE Y2 =/ 0 DO Y2 := SUC(Y2) END RESULT(Y2)\n\
                PROGRAM(X0) X1 := STALL(X0); X2 := STALL(X0); X3 := STALL(X0); X4 := STALL(X0) RESULT(X0)";
    let program = parse("endless.p", text);
    let (translation, machine) = translate(&program, &ConvertOptions::to(Model::Tm));
    assert!(translation.text().contains("return_STALL"), "{}", translation.text());
    assert_eq!(result(&machine, &translation.encode(&["0"]).unwrap()), "");
    assert_ne!(
        run(&machine, &translation.encode(&["1"]).unwrap(), Engine::Auto, 1_000_000).status(),
        Status::Halted
    );
}
