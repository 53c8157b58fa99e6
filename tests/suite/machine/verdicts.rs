//! Which states accept where a format does not say, and under `--accept` and `--reject`.

use super::{ending, headlines, table_options};
use crate::support::{call, object, parse, succeeds, translate};
use mcc::{ConvertOptions, Format, LoadOptions, Model, Program};

const YES_NO: &str = "0 a a r halt-yes\n0 b b r halt-no\n";
const ACCEPT_STATE: &str = "0 a a r accept\n0 b b r reject\n";
const ACCEPT_WITH_RULE: &str = "blank: ' '\nstart state: scan\ntable:\n  scan:\n    a: {R: accept}\n    b: {R: fail}\n  accept:\n    a: R\n  fail:\n";

fn overruled(text: &str, accept: &[&str], reject: &[&str]) -> Result<Program, mcc::Error> {
    let mut options = LoadOptions::default();
    options.accept = accept.iter().map(ToString::to_string).collect();
    options.reject = reject.iter().map(ToString::to_string).collect();
    Program::parse("m.txt", text, &options)
}

/// Whether it accepts `a`, and `b`.
fn verdicts(machine: &Program) -> [bool; 2] {
    ["a", "b"].map(|input| ending(machine, &[input]).2)
}

/// The same machine in both formats: `a` leads to the first halting state, and `b` to the second.
fn two_ends(first: &str, second: &str) -> [String; 2] {
    [
        format!("0 a a r halt-{first}\n0 b b r halt-{second}"),
        format!(
            "blank: ' '\nstart state: s\ntable:\n  s: {{a: {{R: {first}}}, b: {{R: {second}}}}}\n  {first}:\n  {second}:"
        ),
    ]
}

#[test]
fn run_and_check_announce_a_guess() {
    let mut messages = String::new();
    for text in [YES_NO, ACCEPT_STATE, ACCEPT_WITH_RULE] {
        let (code, _, from_run) = call(&["run", "-", "a", "--json"], text);
        assert!(code == 0 && call(&["check", "-"], text).2.contains(&from_run), "{from_run}");
        messages += &from_run;
    }
    insta::assert_snapshot!(messages);
    assert_eq!(verdicts(&parse("m.txt", ACCEPT_STATE)), [true, false]);
}

#[test]
fn one_rule_holds_in_every_format_without_final_states() {
    for text in two_ends("done", "qReject") {
        let machine = parse("m.txt", &text);
        assert_eq!((verdicts(&machine), headlines(&machine)), ([true, false], vec![]));
    }
    for name in ["fail", "qNo", "not_accepted", "rechazo", "error2"] {
        for text in two_ends("accept", name) {
            let warnings = headlines(&parse("m.txt", &text));
            assert!(matches!(&warnings[..], [only] if only.contains(name)), "{warnings:?}");
        }
    }
}

#[test]
fn the_options_settle_a_guess() {
    let cases: [(&str, &[&str], &[&str]); 6] = [
        (YES_NO, &[], &["halt-no"]),
        (YES_NO, &["halt-yes"], &[]),
        (ACCEPT_STATE, &["accept"], &[]),
        (ACCEPT_WITH_RULE, &["accept"], &["fail"]),
        (ACCEPT_WITH_RULE, &["accept"], &[]),
        ("head: on-input\nfinal: q\nreject: p\ns a -> R p\ns b -> R q", &["p"], &["q"]),
    ];
    for (text, accept, reject) in cases {
        let machine = overruled(text, accept, reject).unwrap();
        assert_eq!((verdicts(&machine), headlines(&machine)), ([true, false], vec![]), "{text}");
        for format in [None, Some(Format::Morphett), Some(Format::Yaml)] {
            let mut options = ConvertOptions::to(Model::Tm);
            options.format = format;
            let export = translate(&machine, &options).1;
            assert_eq!((verdicts(&export), headlines(&export)), ([true, false], vec![]), "{text}");
        }
    }
    let report =
        succeeds(&["run", "-", "b", "--json", "--reject", "halt-yes", "--reject", "halt-no"], YES_NO);
    assert_eq!(object(&report)["accepted"], false);
}

#[test]
fn formatting_ignores_the_options() {
    let text = format!("; a comment\n{YES_NO}");
    assert_eq!(succeeds(&["fmt", "-", "--accept", "halt-yes", "--show", "output"], &text), text);
}

#[test]
fn the_options_must_name_a_state_once() {
    let message = |accept, reject| overruled(YES_NO, accept, reject).unwrap_err().to_string();
    insta::assert_snapshot!(
        [message(&["halt-yse"], &[]), message(&[], &["other"]), message(&["halt-no"], &["halt-no"])]
            .join("\n\n")
    );
}

#[test]
fn an_export_names_its_states_so_that_nothing_is_guessed() {
    let source = parse(
        "m.tm",
        "head: on-input\nfinal: no even\ns a -> R no\ns b -> R accept\ns c -> R even\naccept c -> R *",
    );
    for format in [Format::Morphett, Format::Yaml] {
        let export = translate(&source, &table_options(Model::Tm, Some(format))).1;
        assert_eq!((verdicts(&export), headlines(&export)), ([true, false], vec![]));
    }
}

#[test]
fn halting_states_that_differ_by_an_unknown_word_are_a_guess() {
    let pairs = [
        ("even", "odd", 2),
        ("y", "n", 2),
        ("0", "1", 2),
        ("accept", "odd", 1),
        ("done_even", "done_odd", 2),
        ("done", "finished", 0),
        ("even", "reject", 0),
    ];
    for (first, second, guesses) in pairs {
        for text in two_ends(first, second) {
            let machine = parse("m.txt", &text);
            assert_eq!(headlines(&machine).len(), guesses, "{text}");
            let export = translate(&machine, &table_options(Model::Tm, Some(Format::Morphett))).1;
            assert_eq!((verdicts(&export), headlines(&export)), (verdicts(&machine), vec![]), "{text}");
        }
    }
    assert_eq!(headlines(&parse("m.txt", "0 a a r halteven\n0 b b r haltodd")).len(), 2);
    assert_eq!(headlines(&parse("m.txt", "0 a a r halt-even")).len(), 0);
}
