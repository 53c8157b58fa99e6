//! The models whose data are products of prime powers.

use super::{check, options, seeds};
use crate::generate::sample;
use crate::support::{call, parse, result, run, succeeds, translate};
use mcc::{ConvertOptions, Engine, Model, Style};

const MULTIPLY: &str = "examples/minsky/multiply.minsky";

fn two_counters() -> ConvertOptions {
    let mut options = options(Model::Minsky, Style::Compact, true);
    options.two_registers = true;
    options
}

#[test]
fn the_codes_depend_only_on_the_number_of_inputs() {
    for (target, code) in [(&["fractran"][..], "1575\n"), (&["minsky", "--registers", "2"], "225\n")] {
        let with = |words: &[&'static str]| [words, &["--to"], target].concat();
        for file in [MULTIPLY, "examples/loop/multiply.loop", "examples/nwhile/gcd.nwhile"] {
            assert_eq!(succeeds(&with(&["encode", file, "2", "2"]), ""), code);
        }
        assert_eq!(succeeds(&with(&["decode", MULTIPLY, "2^(10^30)"]), ""), format!("1{}\n", "0".repeat(30)));
        for result in ["0", "12"] {
            let (code, _, message) = call(&with(&["decode", MULTIPLY, result]), "");
            assert!(code == 1 && message.contains("not a power of 2"), "{message}");
        }
    }
}

#[test]
fn two_counters_are_enough() {
    let mut on_reference = 0;
    for seed in seeds(18) {
        let model = [Model::Minsky, Model::Davis, Model::Loop][seed as usize % 3];
        let sample = sample(model, seed);
        let source = parse(sample.name, &sample.text);
        let Some(expected) = run(&source, &sample.inputs, Engine::Interp, 100).result().map(String::from)
        else {
            continue;
        };
        let text = source.convert(&two_counters()).unwrap().text().to_string();
        let registers =
            text.lines().filter(|line| line.starts_with('L')).filter_map(|line| line.split(' ').nth(1));
        assert!(
            registers.into_iter().all(|word| ["R0+", "R0-", "R1+", "R1-", "HALT"].contains(&word)),
            "{text}"
        );
        on_reference += u32::from(check(&source, &two_counters(), &sample.inputs, &expected));
    }
    assert!(on_reference >= 1, "only {on_reference} runs were on the reference interpreter");
}

#[test]
fn a_program_with_its_input_built_in_runs_with_none() {
    for target in crate::counter::MODELS
        .map(|model| options(model, Style::Compact, true))
        .into_iter()
        .chain([two_counters()])
    {
        let mut options = target;
        options.fixed_inputs = Some(vec!["3".into(), "2".into()]);
        let translation = parse("product.loop", "x0 := x1 * x2").convert(&options).unwrap();
        let printed = succeeds(&["run", "-", "--from", &options.model.to_string()], translation.text());
        assert_eq!(translation.decode(printed.trim()).unwrap(), "6", "{}", translation.text());
    }
}

#[test]
fn only_a_register_machine_takes_the_number_of_registers() {
    for words in [["--to", "urm", "--registers", "2"], ["--to", "minsky", "--registers", "3"]] {
        assert_eq!(call(&[&["convert", MULTIPLY][..], &words].concat(), "").0, 2, "{words:?}");
    }
}

/// Trying every fraction on each step would hide the loops of a program this long.
#[test]
fn an_unread_input_is_not_taken_for_a_state() {
    let text = format!("# inputs: 2\nx0 := x2; {}", "x0 := x0 * 60 / 59; ".repeat(12));
    let source = parse("unread.loop", &text);
    let inputs = ["1e20", "1e20"];
    check(&source, &options(Model::Fractran, Style::Compact, true), &inputs, &result(&source, &inputs));
}

/// A long program is run by its states, which must not show on any input.
#[test]
fn a_long_fractran_program_runs_right_with_any_number_of_states() {
    let source = parse("mixed.loop", "x0 := x1 * x2 % 5 + x1 / 3");
    let (translation, _) = translate(&source, &options(Model::Fractran, Style::Textbook, true));
    // The added fractions need no state. One keeps the state, and one adds a second.
    let text = translation.text().replacen("\n", "\n2/1009, 7/1013,\n", 1);
    assert!(text.lines().count() > 60, "{text}");
    let program = parse("long.fractran", &text);
    for input in
        [1u64, 7 * 9 * 5, 49 * 3, 7 * 3 * 5 * 1009 * 1009, 7 * 3 * 1013, 3 * 1013, 7 * 101 * 3, 7919 * 7 * 27]
    {
        let expected = crate::counter::reference::run(Model::Fractran, &text, &[input.into()], 400);
        for engine in [Engine::Interp, Engine::Auto] {
            let run = run(&program, &[input.to_string()], engine, 400);
            assert_eq!(
                run.result().map(|result| (result.into(), run.steps().parse().unwrap())),
                expected,
                "{input}"
            );
        }
    }
    assert_eq!(result(&program, &["7 * 3^(10^20) * 5^2"]), "2^33333333333333333333");
}

#[test]
fn verify_shortens_a_long_count_of_steps() {
    let arguments = ["verify", "-", "500", "--from", "nwhile", "--to", "minsky", "--registers", "2"];
    let table = crate::support::succeeds(&arguments, "x0 := x1 + 1");
    assert!(table.contains("  ~") && table.lines().all(|line| line.len() < 80), "{table}");
}
