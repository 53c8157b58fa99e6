//! String while.

mod constants;
mod core;
mod emitter;
mod expansion;
mod files;
mod keapp;
mod library;
mod macros;
mod messages;
mod random_macros;
mod recovery;
mod symbolic;
mod values;
mod while_type;

use crate::support::{ENGINES, run};
use mcc::{ConvertOptions, LoadOptions, Model, Program, Style};

const NAME: &str = "test.swhile";

fn load(text: &str, choose: impl FnOnce(&mut LoadOptions)) -> Program {
    let mut options = LoadOptions::default();
    choose(&mut options);
    Program::parse(NAME, text, &options).unwrap_or_else(|error| panic!("{error}\n\n{text}"))
}

fn on_words(alphabet: &str, text: &str) -> Program {
    load(text, |options| options.alphabet = Some(alphabet.into()))
}

fn on_numbers(alphabet: &str, text: &str) -> Program {
    load(text, |options| (options.alphabet, options.numbers) = (Some(alphabet.into()), true))
}

/// The result, if there is one, and the steps, on which all engines must agree.
#[track_caller]
fn outcome(program: &Program, inputs: &[impl AsRef<str>]) -> (Option<String>, String) {
    let [first, others @ ..] = ENGINES.map(|engine| run(program, inputs, engine, 100_000));
    for other in others {
        assert_eq!(
            (other.result(), other.steps(), other.reason()),
            (first.result(), first.steps(), first.reason())
        );
    }
    (first.result().map(String::from), first.steps())
}

#[track_caller]
fn value(program: &Program, inputs: &[impl AsRef<str>]) -> String {
    outcome(program, inputs).0.expect("the program halts")
}

fn to_swhile(core: bool, style: Style) -> ConvertOptions {
    let mut options = ConvertOptions::to(Model::Swhile);
    (options.core, options.style) = (core, style);
    options
}

/// Checks each line against the five forms of the core, without the help of the parser.
#[track_caller]
fn assert_core(text: &str) {
    for line in text.lines().map(|line| line.split("--").next().unwrap().trim()) {
        let mut shape = String::new();
        for c in line.chars() {
            match c {
                _ if shape.ends_with('_') => shape.push('s'),
                '0'..='9' if shape.ends_with('X') => {}
                _ => shape.push(c),
            }
        }
        let forms = [
            "X := ε;",
            "X := cons_s(X);",
            "X := cdr(X);",
            "if car_s?(X) then",
            "end if;",
            "while nonem?(X) loop",
            "end loop;",
            "",
        ];
        assert!(forms.contains(&&*shape), "`{line}` is not in the core");
    }
}

#[test]
fn what_has_two_readings_is_not_read_in_silence() {
    for text in ["X0 := 'a1';", "-- alphabet: a-z\nX0 := X1;", "-- alphabet: abc.\nX0 := X1;"] {
        assert!(crate::support::refusal("doubt.swhile", text).contains("alphabet"), "{text}");
    }
    assert_eq!(on_words("ab", "NEXT := X1; X0 := NEXT(1);").warnings().len(), 1);
    assert_eq!(on_words("ab", "NEXT := next(X1); X0 := NEXT;").warnings().len(), 0);
}
