//! What a `.tm` file means.

use super::reference::{Ending, simulate};
use super::{ending, table_options};
use crate::generate::sample;
use crate::support::{parse, repository, run, translate};
use mcc::{ConvertOptions, Engine, LoadOptions, Model, Program};

#[test]
fn random_machines_follow_the_manual_and_survive_printing() {
    let mut halted = 0;
    for (model, seed) in (0..100).flat_map(|seed| [(Model::Tm, seed), (Model::Mtm, seed)]) {
        let sample = sample(model, seed);
        let expected = simulate(&sample, 200);
        let source = parse(sample.name, &sample.text);
        assert_eq!(source.model(), model);
        halted += usize::from(expected.is_some());
        let reformatted = translate(&source, &ConvertOptions::to(model)).1;
        let rewritten = translate(&source, &table_options(model, None)).1;
        for program in [source, reformatted, rewritten] {
            let run = run(&program, &sample.inputs, Engine::Interp, 200);
            let found = run.result().map(|result| Ending {
                result: result.into(),
                steps: run.steps().parse().unwrap(),
                state: run.state().unwrap().into(),
                accepted: run.accepted().unwrap(),
            });
            assert_eq!(found, expected, "{sample:?}");
        }
    }
    assert!((130..200).contains(&halted), "{halted} halted");
}

#[test]
fn the_first_tape_settles_a_partial_overlap() {
    let text = "inputs: 2\nhead: on-input\nresult: whole-tape\nfinal: z
        q *, * -> 0 S, S z\nq *, b -> 2 S, S z\nq a, * -> 1 S, S z\nq a, a -> 3 S, S z";
    let machine = parse("m.tm", text);
    for (inputs, result) in [(["a", "b"], "1"), (["b", "b"], "2"), (["a", "a"], "3"), (["b", "a"], "0")] {
        assert_eq!(ending(&machine, &inputs), (result.into(), 1, true));
    }
}

#[test]
fn wildcards_on_many_tapes_stay_small() {
    let rules: String = (1..=60).map(|tape| format!("q {tape}: a|b|c -> {tape}: _ R q\n")).collect();
    let mut options = LoadOptions::default();
    options.max_program_size = 5000;
    let machine =
        Program::parse("m.tm", &format!("tapes: 60\ninputs: 2\nhead: on-input\n{rules}"), &options).unwrap();
    assert_eq!(ending(&machine, &["abc", "cc"]), (String::new(), 5, false));
}

#[test]
fn a_named_blank_frees_the_underscore() {
    let machine = parse("m.tm", "blank: B\nresult: whole-tape\nq B -> _ R p\np _ -> B R p\np a -> R p");
    assert_eq!(ending(&machine, &["_a"]).0, "_Ba");
}

#[test]
fn typographic_marks_and_any_case_are_read() {
    let machine = parse("m.tm", "Result: whole–tape\nFINAL: z\nq\u{a0}⊔ → “a” → p\np □ –> b ← z");
    assert_eq!(ending(&machine, &[]), ("ab".into(), 2, true));
}

#[test]
fn the_examples_compute_what_they_say() {
    let cases: [(&str, &[&str], &str, bool); 9] = [
        ("tm/increment.tm", &["1011"], "1100", true),
        ("tm/palindrome.tm", &["abcba"], "", true),
        ("tm/palindrome.tm", &["ab"], "b", false),
        ("tm/double.tm", &["111"], "111111", true),
        ("tm/double.tm", &[""], "", true),
        ("tm/beaver.bb", &[], "1_111111111111", true),
        ("mtm/reverse.tm", &["aabab"], "babaa", true),
        ("mtm/add.tm", &["1011", "110"], "10001", true),
        ("mtm/add.tm", &["1", "1111"], "10000", true),
    ];
    for (file, inputs, result, accepted) in cases {
        let machine =
            Program::open(repository(&format!("examples/{file}")), &LoadOptions::default()).unwrap();
        let found = ending(&machine, inputs);
        assert_eq!((&*found.0, found.2, machine.warnings()), (result, accepted, vec![]), "{file}");
    }
}

#[test]
fn reformatting_keeps_comments_and_parameters() {
    let source = "// top\n\n\nTapes:A,B\nsymbols: \"*\" ( //s\nq A:(|\"*\"->B:( r f( q,z ) // c\nlonger *,?x->?x l,- *\n\nf(a,b)->b\nfinal:z";
    let format =
        |text: &str| parse("m.tm", text).convert(&ConvertOptions::to(Model::Mtm)).unwrap().text().to_string();
    let formatted = format(source);
    assert_eq!(format(&formatted), formatted);
    insta::assert_snapshot!(format!("{source}\n\n=====\n\n{formatted}"));
}

#[test]
fn each_format_is_known_by_its_content() {
    let texts = [
        "// halts\nq _ -> 1 R halt",
        "; halts -> soon\n0 _ 1 r halt",
        "blank: ' '\nstart state: q\ntable:\n  q:\n    ' ': {write: 1, R: z}\n  z:",
        "1RZ--- halts",
    ];
    for text in texts {
        let machine = parse("machine.txt", text);
        assert_eq!(
            (machine.model(), run(&machine, &[""], Engine::Interp, 9).nonblank()),
            (Model::Tm, Some("1".into()))
        );
    }
}
