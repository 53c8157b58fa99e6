//! Translations into C--, and the examples.

use super::to_cmm;
use crate::generate::sample;
use crate::support::{parse, repository, result, result_by_translation, run, translate};
use mcc::{Engine, Model, Program, Status, Style};

fn open(path: &str) -> Program {
    Program::open(repository(path), &Default::default()).unwrap()
}

/// The positions of a core program, checked to be nothing else.
fn positions(text: &str) -> Vec<&str> {
    let words: Vec<&str> =
        text.lines().flat_map(|line| line.split("//").next().unwrap().split_whitespace()).collect();
    for word in &words {
        let (symbol, number) = word.split_once('^').unwrap_or((word, "1"));
        assert!(
            ["1", "0", "=", "*", "-"].contains(&symbol) && number.bytes().all(|digit| digit.is_ascii_digit())
        );
    }
    words
}

#[test]
fn c_runs_as_four_instructions() {
    let cases = [("gcd", &["12", "18"][..], "6"), ("sieve", &["8"], "4"), ("harmonic", &["2"], "3780")];
    for (name, inputs, expected) in cases {
        let source = open(&format!("tests/cases/{name}.c"));
        assert_eq!(result_by_translation(&source, &to_cmm(false), inputs), expected, "{name}");
        let translation = source.convert(&to_cmm(true)).unwrap();
        let bare = parse("bare.cmm", &positions(translation.text()).join(" "));
        let encoded = translation.encode(inputs).unwrap();
        assert_eq!(translation.decode(&result(&bare, &encoded)).unwrap(), expected, "{name}");
    }
}

#[test]
fn recursion_patches_its_returns() {
    let text = "unsigned int fib(unsigned int n) { if (n < 2) { return n; } return fib(n - 1) + fib(n - 2); }
                unsigned int main(unsigned int n) { return fib(n); }";
    let source = parse("fib.c", text);
    for core in [false, true] {
        let (translation, target) = translate(&source, &to_cmm(core));
        assert!(translation.text().contains("SWITCH") && translation.text().contains("MEM["));
        assert_eq!((result(&target, &["7"]).as_str(), target.warnings()), ("13", vec![]));
    }
}

/// Were a patch not proved to stay in bounds, every position would be run as patched.
#[test]
fn emitted_patches_are_proved_harmless() {
    for name in ["gcd.c", "sieve.c", "harmonic.c", "patch.cmm"] {
        let mut options = to_cmm(false);
        options.fixed_inputs = (name == "patch.cmm").then(|| vec!["2".into()]);
        let (_, sugared) = translate(&open(&format!("tests/cases/{name}")), &options);
        assert_eq!(sugared.warnings(), [""; 0], "{name}");
    }
}

#[test]
fn sugar_keeps_up_with_large_numbers() {
    let word = "abbab".repeat(60);
    let reversed: String = word.chars().rev().collect();
    assert_eq!(result_by_translation(&open("tests/cases/reverse.swhile"), &to_cmm(false), &[word]), reversed);
}

/// Building the inputs in sends a C-- program through the passes and the emitter, and its own
/// patches come out as memory and jump tables.
#[test]
fn samples_survive_the_emitter() {
    for seed in 0..80 {
        let sample = sample(Model::Cmm, seed);
        let source = parse(sample.name, &sample.text);
        let mut options = to_cmm(seed % 2 == 0);
        options.style = if seed % 8 < 2 { Style::Textbook } else { Style::Compact };
        options.fixed_inputs = Some(sample.inputs.clone());
        if source.convert(&options).is_err_and(|error| error.to_string().contains("--arity")) {
            continue;
        }
        let (translation, target) = translate(&source, &options);
        match run(&source, &sample.inputs, Engine::Interp, 1000).result() {
            Some(expected) => {
                assert_eq!(
                    translation.decode(&result(&target, &[""; 0])).unwrap(),
                    expected,
                    "{}",
                    sample.text
                );
            }
            None => assert_ne!(run(&target, &[""; 0], Engine::Auto, 2000).status(), Status::Halted),
        }
    }
}

#[test]
fn the_output_is_readable() {
    let text = "unsigned int main(unsigned int n) {\n    unsigned int sum = 0;\n    while (n > 0) {\n        \
                sum += n % 10;\n        n /= 10;\n    }\n    return sum;\n}";
    let translation = parse("digits.c", text).convert(&to_cmm(false)).unwrap();
    insta::assert_snapshot!([text, translation.text()].join("\n────\n"));
}

#[test]
fn the_examples_work() {
    let cases = [
        ("add", &["3", "4"][..], "7"),
        ("add", &["0", "0"], "0"),
        ("collatz", &["27"], "111"),
        ("pick", &["2", "10", "20", "30", "40"], "30"),
    ];
    for (name, inputs, expected) in cases {
        let example = open(&format!("examples/cmm/{name}.cmm"));
        assert_eq!((result(&example, inputs).as_str(), example.warnings()), (expected, vec![]), "{name}");
    }
}
