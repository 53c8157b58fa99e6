//! C-- programs as numbers and as tapes, and the function and the machine that execute them.

use super::{open, printed, refusals, result_within};
use crate::generate::{self, sample};
use crate::support::{parse, repository, result};
use fastrand::Rng;
use mcc::{LoadOptions, Model, Program, Show};

const MACHINE: &str = "examples/universal/cmm.tm";
const COMPUTAR: &str = "examples/universal/computar.rec";
const PRECOMPUTAR: &str = "examples/universal/precomputar.rec";
const XI: &str = "1^2 = - 0 1 *^5";

fn encode(text: &str, arguments: &[&str]) -> String {
    printed(&[&["godel", "encode", "-", "--from", "cmm"], arguments].concat(), text)
}

fn decode(code: &str) -> String {
    printed(&["godel", "decode", "--input-file", "-", "--to", "cmm"], code)
}

/// The positions as a tape, less the empty ones at the end.
fn squares(positions: &str) -> String {
    let written = |position: &str| match position.split_once('^') {
        Some((symbol, number)) => symbol.to_string() + &"'".repeat(number.parse::<usize>().unwrap() - 1),
        None => position.into(),
    };
    positions.split_whitespace().map(written).collect::<String>().trim_end_matches('-').into()
}

/// What the program has become, if it halts within `max_steps`.
fn memory(text: &str, inputs: &[&str], max_steps: u128) -> Option<String> {
    let mut options = LoadOptions::default();
    options.show = Some(Show::Memory);
    result_within(&Program::parse("direct.cmm", text, &options).unwrap(), inputs, max_steps)
        .map(|end| squares(&end))
}

fn case(name: &str) -> String {
    std::fs::read_to_string(repository(&format!("tests/cases/{name}"))).unwrap()
}

#[test]
fn the_example_of_the_thesis_has_its_codes() {
    let number = (3u128.pow(8) * 5u128.pow(2) * 11 * 13u128.pow(4) * 17u128.pow(19)).to_string();
    assert_eq!(encode(XI, &[]), number);
    assert_eq!(encode(XI, &["--form", "powers"]), "3^8 * 5^2 * 7^0 * 11^1 * 13^4 * 17^19");
    assert_eq!(encode(XI, &["0", "3", "--form", "tape"]), "1'=-01*''''-1''");
    for code in [&number, "3^8 * 5^2 * 7^0 * 11^1 * 13^4 * 17^19", "17^19×15^2 · 143*13^3*27^2\n"] {
        assert_eq!(decode(code), XI);
    }
}

#[test]
fn powers_keep_far_operands_and_the_empty_positions_at_the_end() {
    for text in ["-", "1 - -", "*^99999999999999999999999 0"] {
        assert_eq!(decode(&encode(text, &[])), text);
    }
    assert_eq!(decode("1"), "-");
    let add = decode(&printed(&["godel", "encode", "examples/cmm/add.cmm"], ""));
    assert_eq!(result(&parse("add.cmm", &add), &["3", "4"]), "7");
    let collatz = decode(&printed(&["godel", "encode", "examples/cmm/collatz.cmm"], ""));
    assert_eq!(
        result(&parse("collatz.cmm", &collatz), &["6"]),
        result(&open("examples/cmm/collatz.cmm"), &["6"])
    );
}

#[test]
fn the_machine_and_computar_leave_the_memory_that_a_direct_run_does() {
    let machine = open(MACHINE);
    let computar = open(COMPUTAR);
    let mut jobs = vec![(case("double.cmm"), vec!["7".to_string()]), (case("patch.cmm"), vec!["1".into()])];
    jobs.extend((0..8).map(|seed| sample(Model::Cmm, seed)).map(|sample| (sample.text, sample.inputs)));
    jobs.extend((0..30).map(|seed| (generate::cmm::noise(&mut Rng::with_seed(seed), 8), vec!["2".into()])));
    let mut halted = 0;
    for (text, inputs) in &jobs {
        let inputs: Vec<&str> = inputs.iter().map(String::as_str).collect();
        let [tape, code] =
            ["tape", "decimal"].map(|form| encode(text, &[&inputs[..], &["--form", form]].concat()));
        let Some(expected) = memory(text, &inputs, 300) else {
            assert_eq!(result_within(&machine, &[tape], 5_000), None, "{text}");
            assert_eq!(result_within(&computar, &[code], 300), None, "{text}");
            continue;
        };
        assert_eq!(squares(&result(&machine, &[tape])), expected, "{text} on {inputs:?}");
        assert_eq!(squares(&decode(&result(&computar, &[code]))), expected, "{text} on {inputs:?}");
        halted += 1;
    }
    assert!(halted > jobs.len() / 2 && halted < jobs.len(), "{halted}");
}

#[test]
fn with_the_program_built_in_they_take_only_its_input() {
    let noise = (100..108).map(|seed| generate::cmm::noise(&mut Rng::with_seed(seed), 8));
    for text in [case("double.cmm"), case("patch.cmm")].into_iter().chain(noise) {
        let tape = encode(&text, &["--form", "tape"]);
        let machine = parse("built_in.tm", &printed(&["specialize", MACHINE, "--", &tape], ""));
        let code = encode(&text, &["--form", "decimal"]);
        let length = tape.replace('\'', "").len().to_string();
        let function = parse("built_in.rec", &printed(&["specialize", PRECOMPUTAR, &code, &length], ""));
        for (input, written) in [("0", "-"), ("3", "1''")] {
            let Some(expected) = memory(&text, &[input], 1_000) else { continue };
            assert_eq!(squares(&result(&machine, &[written])), expected, "{text} on {input}");
            assert_eq!(squares(&decode(&result(&function, &[input]))), expected, "{text} on {input}");
        }
    }
}

#[test]
fn messages() {
    let decode = |code| ["godel", "decode", code, "--to", "cmm"];
    insta::assert_snapshot!(refusals(&[
        &decode(""),
        &decode("0"),
        &decode("3^8 * 2^4"),
        &decode("3^8 * 5^"),
        &decode("3^8 + 5"),
        &decode("1000000000039"),
        &["godel", "decode", "3 * 101", "--to", "cmm", "--max-program-size", "10"],
        &["godel", "encode", "tests/cases/double.cmm", "two"],
        &["godel", "encode", "tests/cases/double.cmm", "1e20", "--form", "decimal"],
        &["godel", "encode", "tests/cases/double.cmm", "1e20", "--form", "tape"],
    ]));
}
