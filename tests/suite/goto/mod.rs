//! GOTO.

use crate::generate::sample;
use crate::support::{parse, translate};
use crate::tree_while::{above, all_targets, assert_translations_agree, options, outcome, refusals, written};
use mcc::Model::{Goto, While};
use mcc::Style::{Compact, Textbook};

const NAMED: &str = "\
// Every other item of a list, backwards.
read L
loop: if L then goto 2 else goto end  // by position
  I := hd L
  Y := cons I Y;

// Skip one.
4: skip: L := tl L; L := tl L
goto loop
end: write Y.";

#[test]
fn labels_may_be_named_or_left_out() {
    assert_eq!(outcome(&parse("a.goto", NAMED), "[1, 2, 3]"), Some(("[3, 1]".into(), 13)));
    assert_eq!(outcome(&parse("a.goto", "read X; write X"), "4"), Some(("4".into(), 0)));
    assert_eq!(outcome(&parse("a.goto", "read X; goto 2; 2: write X"), "4"), Some(("4".into(), 1)));
}

#[test]
fn reformatting_numbering_and_one_loop() {
    let targets =
        [options(Goto, Compact, false), options(Goto, Compact, true), options(While, Textbook, false)];
    insta::assert_snapshot!(above("a.goto", NAMED, &targets));
}

#[test]
fn samples_are_varied_and_translate_to_every_target() {
    let mut results = std::collections::HashSet::new();
    for seed in 0..100 {
        let sample = sample(Goto, seed);
        let source = parse(sample.name, &sample.text);
        results.insert(outcome(&source, &sample.inputs[0]).map(|(result, _)| result));
        assert_translations_agree(&source, &sample.text, &sample.inputs[0], &all_targets());
    }
    assert!(results.len() > 25 && results.contains(&None), "{results:?}");
}

#[test]
fn core_programs_are_printed_as_they_are_read() {
    for sample in (0..100).map(|seed| sample(Goto, seed)) {
        for core in [false, true] {
            assert_eq!(
                written(&parse(sample.name, &sample.text), &options(Goto, Compact, core)),
                sample.text
            );
        }
    }
}

#[test]
fn numbering_keeps_the_steps() {
    let source = parse("a.goto", NAMED);
    let (_, numbered) = translate(&source, &options(Goto, Compact, true));
    assert_eq!(outcome(&numbered, "[1, 2, 3]"), outcome(&source, "[1, 2, 3]"));
}

#[test]
fn the_compact_style_has_no_needless_jump() {
    for seed in 0..100 {
        let goto = sample(Goto, seed);
        let structured = written(&parse(goto.name, &goto.text), &options(While, Textbook, false));
        let text = written(&parse("a.while", &structured), &options(Goto, Compact, true));
        let jumps: Vec<Option<usize>> = (text.lines())
            .map(|line| line.split_once(": goto ")?.1.split_once(';')?.0.parse().ok())
            .collect();
        for (position, target) in jumps.iter().enumerate().filter_map(|(at, jump)| Some((at, (*jump)?))) {
            assert_ne!(target, position + 1, "{text}");
            assert!(jumps[target].is_none_or(|next| next == target), "{text}");
        }
    }
}

#[test]
fn messages() {
    insta::assert_snapshot!(refusals(
        "a.goto",
        &[
            "read X; 1: goto 3; write X",
            "read X; 1: goto 0; write X",
            "read X; 1: goto 99999999999999999999999; write X",
            "read X;\n1: X := tl X;\n3: goto 1;\nwrite X",
            "read X; again: X := tl X; goto agian; write X",
            "read X; goto done; write X",
            "read X;\na: X := tl X;\na: goto a;\nwrite X",
            "read X; 1: X := hd (tl X); write X",
            "read X; 1: if hd X then goto 1 else goto 2; write X",
            "read X; 1: if X then goto 1; write X",
            "read X; 1: X := tl X 2: goto 1; write X",
            "read X; while X do X := tl X end write X",
            "read X; 1: X := tl X;",
        ]
    ));
}
