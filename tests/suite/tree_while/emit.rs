//! What is written for WHILE programs, and as WHILE.

use super::{above, all_targets, assert_translations_agree, in_hwhile, options, outcome, written};
use crate::generate::sample;
use crate::support::{parse, translate};
use mcc::Model::{Goto, While, While1};
use mcc::Style::{Compact, Textbook};

const SUGARED: &str = "\
// Opening words.
read Z; // the input

(* two
   lines *)
if hd (hd Z) then W := [Z,hd Z]  // a list
else
  // before the loop
  while tl tl Z do Z := tl Z
  // last in the loop
  od end
case tl Z of
  // the first arm
  false => W := (1 . [ 2,true ]);
  2 => if Z then W := 1 else W := 2
  otherwise => W := cons W true; W := tl W; W := cons Z W
end
write W. // closing words
";

#[test]
fn reformatting_and_expansion() {
    let targets = [
        options(While, Compact, false),
        options(While, Compact, true),
        options(While1, Textbook, false),
        in_hwhile(options(While, Compact, false)),
    ];
    insta::assert_snapshot!(above("a.while", SUGARED, &targets));
    for input in ["[[1]]", "1", "3", "[[1], 0, 0]", "7"] {
        assert_translations_agree(&parse("a.while", SUGARED), SUGARED, input, &all_targets());
    }
}

#[test]
fn the_textbook_goto_follows_the_source() {
    let text = "read L;\nwhile L do\n  I := hd L;\n  while I do\n    S := cons (hd I) S;\n    I := tl I\n  end;\n  \
                L := tl L;\n  while nil do end\nend\nwrite S";
    insta::assert_snapshot!(above("a.while", text, &[options(Goto, Textbook, true)]));
}

#[test]
fn samples_are_varied_and_translate_to_every_target() {
    let mut results = std::collections::HashSet::new();
    for seed in 0..60 {
        let sample = sample(While, seed);
        let source = parse(sample.name, &sample.text);
        results.insert(outcome(&source, &sample.inputs[0]).map(|(result, _)| result));
        assert_translations_agree(&source, &sample.text, &sample.inputs[0], &all_targets());
    }
    assert!(results.len() > 25 && results.contains(&None), "{results:?}");
}

#[test]
fn reformatting_keeps_the_steps_and_is_idempotent() {
    let samples =
        (0..100).map(|seed| sample(While, seed)).map(|sample| (sample.text, sample.inputs[0].clone()));
    for (text, input) in samples.chain([(SUGARED.into(), "3".into())]) {
        let source = parse("a.while", &text);
        for options in [options(While, Compact, false), in_hwhile(options(While, Compact, false))] {
            let (translation, again) = translate(&source, &options);
            assert_eq!(outcome(&again, &input), outcome(&source, &input), "{text}");
            assert_eq!(written(&again, &options), translation.text());
        }
    }
}

#[test]
fn core_output_has_no_sugar() {
    let goto = sample(Goto, 1);
    for source in [parse("a.while", SUGARED), parse(goto.name, &goto.text)] {
        for options in all_targets().iter().filter(|options| options.core && options.model != Goto) {
            let text = written(&source, options);
            let mut first_words = text.lines().filter_map(|line| line.split_whitespace().next());
            assert!(!first_words.any(|word| ["if", "case", "switch"].contains(&word)), "{text}");
        }
    }
}

#[test]
fn a_detour_through_goto_keeps_the_result() {
    for seed in 0..150 {
        let sample = sample(While, seed);
        let goto = written(&parse(sample.name, &sample.text), &options(Goto, Compact, true));
        let targets = [options(While, Compact, false), options(While1, Compact, false)];
        assert_translations_agree(&parse("a.goto", &goto), &goto, &sample.inputs[0], &targets);
    }
}

#[test]
fn names_that_the_target_cannot_read_are_changed() {
    let text = "a read do { end := hd do; a$b := tl do; a_b := [end, a$b]; If := cons a_b do } write If";
    assert_translations_agree(&parse("a.while", text), text, "[1, 2]", &all_targets());
    let text = "read año; switch := hd año; a_o := tl año; _ := [switch, a_o, año]; write _";
    assert_translations_agree(&parse("a.while", text), text, "[1, 2]", &all_targets());
}
