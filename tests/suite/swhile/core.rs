//! The core language: its spellings, steps, inputs and alphabets.

use super::{load, on_words, outcome, value};
use crate::generate::sample;
use crate::support::{ENGINES, parse, run};
use mcc::{Model, Status};

/// Runs the generator's programs, which have one statement or bracket a line, straight from their text.
struct Reference<'t> {
    lines: Vec<&'t str>,
    variables: Vec<String>,
    steps: u128,
}

impl Reference<'_> {
    const MAX_STEPS: u128 = 2000;

    fn variable(&mut self, text: &str) -> &mut String {
        let digit = text.split_once('X').unwrap().1.as_bytes()[0];
        &mut self.variables[usize::from(digit - b'0')]
    }

    /// Runs the lines from `start` that are indented as it is.
    fn body(&mut self, start: usize) {
        let indent = |line: &str| line.len() - line.trim_start().len();
        let depth = indent(self.lines[start]);
        for at in start..self.lines.len() {
            let line = self.lines[at];
            match indent(line).cmp(&depth) {
                std::cmp::Ordering::Less => return,
                std::cmp::Ordering::Equal => self.statement(line.trim(), at),
                std::cmp::Ordering::Greater => {}
            }
        }
    }

    fn statement(&mut self, line: &str, at: usize) {
        if line.starts_with("end") {
            return;
        }
        self.steps += 1;
        if let Some(test) = line.strip_prefix("if car_") {
            match (self.variable(test).starts_with(&test[..1]), line.split_once("then ")) {
                (true, Some((_, inline))) => self.statement(inline, at),
                (true, None) => self.body(at + 1),
                (false, _) => {}
            }
        } else if line.starts_with("while") {
            while !self.variable(line).is_empty() && self.steps <= Self::MAX_STEPS {
                self.body(at + 1);
                self.steps += 1;
            }
        } else {
            let value = line.split_once(":= ").unwrap().1;
            *self.variable(line) = match value.strip_prefix("cons_") {
                Some(call) => format!("{}{}", &call[..1], self.variable(call)),
                None if value.starts_with("cdr") => self.variable(value).chars().skip(1).collect(),
                None => String::new(),
            };
        }
    }
}

#[test]
fn random_programs_give_the_results_and_steps_of_the_definition() {
    let mut halting = 0;
    for seed in 0..100 {
        let sample = sample(Model::Swhile, seed);
        let mut variables = vec![String::new(); 5];
        variables[1..=sample.inputs.len()].clone_from_slice(&sample.inputs);
        let mut reference = Reference { lines: sample.text.lines().skip(1).collect(), variables, steps: 0 };
        reference.body(0);
        let halts = reference.steps <= Reference::MAX_STEPS;
        halting += usize::from(halts);
        let program = parse(sample.name, &sample.text);
        for engine in ENGINES {
            let run = run(&program, &sample.inputs, engine, Reference::MAX_STEPS);
            assert_eq!(run.result(), halts.then_some(&*reference.variables[0]), "{sample:?}");
            assert!(!halts || run.steps() == reference.steps.to_string(), "{sample:?}");
        }
    }
    assert!((80..100).contains(&halting), "{halting} of the samples halt");
}

#[test]
fn every_spelling_of_the_core_is_read() {
    for empty in ["ε", "ϵ", "''", "’’", "eps", "hutsa"] {
        let text = format!("x0 := {empty}; X0 := consb(X₁); IF carb?(X00) THEN X0 := cons_a (X0) END IF");
        assert_eq!(outcome(&parse("t.swhile", &text), &["a"]), (Some("aba".into()), "4".into()));
    }
}

#[test]
fn a_listing_copied_from_a_pdf_is_read() {
    let text = "- - alphabet: abc\nA := X1R; — reversed\n- - A•X0\nX0 := (cdr(A))R & ‘c’ & consan(consa1(’a2’));\n\
                if A ≠ ε ∧ ¬ X1 ≤ ‘a’ then X0 := X0 • X₁ᴿ end if;";
    assert_eq!(value(&parse("t.swhile", text), &["aab"]), "aaccabbaa");
}

#[test]
fn the_inputs_go_up_to_the_last_variable_that_can_be_read() {
    let encoded = |text: &str, arity| {
        let program = load(text, |options| options.arity = arity);
        program
            .convert(&mcc::ConvertOptions::to(Model::Swhile))
            .unwrap()
            .encode(&["a", "b", "aa", "ab"])
            .unwrap()
    };
    assert_eq!(encoded("X7 := cdr(X3); X0 := cons_a(X7);", None), ["a", "b", "aa"]);
    assert_eq!(encoded("if car_a?(X1) then X2 := ε; end if; X0 := cdr(X2);", None), ["a", "b"]);
    assert_eq!(encoded("X0 := cons_a(X59848);", None), [""; 0]);
    assert_eq!(encoded("X0 := cdr(X3);", Some(1)), ["a"]);
    assert_eq!(value(&load("X0 := cons_a(X2);", |options| options.arity = Some(1)), &["b", "b"]), "a");
}

#[test]
fn the_alphabet_is_named_in_several_ways() {
    for line in ["-- alphabet: xy0", "--Alphabet : x y 0", "-- alfabeto: {x, y, 0}"] {
        assert_eq!(value(&parse("t.swhile", &format!("X0 := sig(X1); {line}")), &["y"]), "0");
    }
    assert_eq!(value(&on_words("ba", "-- alphabet: ab\nX0 := sig(X1);"), &["b"]), "a");
    assert_eq!(value(&on_words("a#", "if car_#?(X1) then X0 := cons_#(X1) & '#a'; end if;"), &["#"]), "###a");
    assert_eq!(value(&parse("t.swhile", "X0 := cons_ñ(X1) & 'z';"), &["zab"]), "ñzabz");
}

#[test]
fn an_endless_loop_does_not_halt() {
    let program = parse("t.swhile", "while nonem?(X1) loop X1 := cons_a(X1); end loop;");
    for engine in ENGINES {
        assert_ne!(run(&program, &["a"], engine, 1000).status(), Status::Halted);
    }
}

#[test]
fn programs_are_recognised_without_their_extension() {
    for text in ["X0 := cdr(X1);", "-- c\nwhile nonem?(X1) loop X1 := cdr(X1); end loop;"] {
        assert_eq!(parse("program.txt", text).model(), Model::Swhile);
    }
}
