//! The default style against the textbook's.

use super::options;
use crate::support::{parse, repository, run, translate};
use mcc::{ConvertOptions, Engine, LoadOptions, Model, Program, Style};
use std::collections::BTreeSet;

fn states(machine: &str) -> usize {
    let rules = machine.lines().filter(|line| line.contains("->") && !line.starts_with("//"));
    rules.filter_map(|rule| rule.split_whitespace().next()).collect::<BTreeSet<_>>().len()
}

fn states_and_steps(program: &Program, style: Style, input: &str) -> (usize, u64) {
    let (translation, machine) = translate(program, &options(Model::Mtm, style, false));
    let run = run(&machine, &translation.encode(&[input]).unwrap(), Engine::Auto, u128::MAX);
    (states(translation.text()), run.steps().parse().unwrap())
}

#[test]
fn machines_have_half_the_states_and_take_a_quarter_of_the_steps() {
    for (file, input) in
        [("last.goto", "[1, 2, [3]]"), ("tangle.goto", "(true.4)"), ("append.while", "([[1], 2].[3])")]
    {
        let program = Program::open(repository("tests/cases").join(file), &LoadOptions::default()).unwrap();
        let [compact, textbook] =
            [Style::Compact, Style::Textbook].map(|style| states_and_steps(&program, style, input));
        assert!(
            compact.0 * 2 <= textbook.0 && compact.1 * 4 <= textbook.1,
            "{file}: {compact:?} {textbook:?}"
        );
    }
}

#[test]
fn taking_the_tail_in_place_does_not_touch_the_rest_of_the_list() {
    let program = parse("tail.while", "read X; X := tl X; write X");
    let steps = |input| states_and_steps(&program, Style::Compact, input).1;
    assert_eq!(steps("[1, 2]"), steps("[1, 2, 30, 40, 50]"));
}

#[test]
fn variables_that_are_never_live_together_share_a_tape() {
    let chain: String = (1..10).map(|n| format!("V{n} := cons nil V{}; ", n - 1)).collect();
    let program = parse("chain.while", &format!("read V0; {chain} write V9"));
    assert_eq!(translate(&program, &ConvertOptions::to(Model::Mtm)).1.model(), Model::Tm);
}

#[test]
fn one_tape_takes_the_same_input_and_accepts_the_same_words() {
    let text = "tapes: 2\nstart: copy\nfinal: same\n\
                copy a, * -> a R, a R copy\ncopy b, * -> b S, * L match\n\
                match b, a -> b R, _ L match\nmatch _, _ -> * S, * S same\n";
    let (translation, machine) = translate(&parse("equal.tm", text), &ConvertOptions::to(Model::Tm));
    let two_tapes = parse("equal.tm", &format!("head: on-input\n{text}"));
    let (_, one_tape) = translate(&two_tapes, &ConvertOptions::to(Model::Tm));
    assert_eq!((machine.model(), translation.encode(&["aabb"]).unwrap()), (Model::Tm, vec!["aabb".into()]));
    for (word, accepted) in [("ab", true), ("aaabbb", true), ("aab", false), ("abb", false), ("ba", false)] {
        assert_eq!(run(&one_tape, &[word], Engine::Auto, u128::MAX).accepted(), Some(accepted), "{word}");
    }
}

#[test]
fn a_compact_machine() {
    let source = "read L;\nwhile L do\n  N := cons nil N;\n  L := tl L\nend;\nwrite N\n";
    let translation = parse("length.while", source).convert(&ConvertOptions::to(Model::Mtm)).unwrap();
    insta::assert_snapshot!(format!("{source}\n{}", translation.text()));
}
