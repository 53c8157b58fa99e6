//! LTURING, and its translations to and from machines.

use crate::generate::{Sample, sample};
use crate::support::{parse, refusal, repository, result, run, translate};
use mcc::{ConvertOptions, Engine, Format, LoadOptions, Model, Program, Style};
use std::collections::BTreeMap;

/// The result and the steps of a core program, straight from the definition.
fn simulate(sample: &Sample, max_steps: u128) -> Option<(String, u128)> {
    let lines: Vec<Vec<&str>> =
        sample.text.lines().map(|line| line.trim_end_matches(';').split(' ').skip(1).collect()).collect();
    let mut tape: BTreeMap<i64, &str> =
        (1..).zip(sample.inputs[0].split("").filter(|symbol| !symbol.is_empty())).collect();
    let mut label = 1;
    let mut head = 0;
    for steps in 0..=max_steps {
        let at = |cell: i64| tape.get(&cell).copied().unwrap_or("_");
        label += 1;
        match lines[label - 2][..] {
            ["right"] => head += 1,
            ["left"] => head -= 1,
            ["write", symbol] => tape.extend([(head, symbol)]),
            ["goto", target] => label = target.parse().unwrap(),
            ["if", symbol, _, _, then, _, _, otherwise] => {
                label = if at(head) == symbol { then } else { otherwise }.parse().unwrap()
            }
            _ => {
                return Some((
                    (head + 1..head + 2000).map(at).collect::<String>().trim_end_matches('_').into(),
                    steps,
                ));
            }
        }
    }
    None
}

fn ending(program: &Program, inputs: &[String], max_steps: u128) -> Option<(String, u128)> {
    let run = run(program, inputs, Engine::Interp, max_steps);
    run.result().map(|result| (result.into(), run.steps().parse().unwrap()))
}

fn options(model: Model, style: Style, core: bool) -> ConvertOptions {
    let mut options = ConvertOptions::to(model);
    (options.style, options.core) = (style, core);
    options
}

#[test]
fn random_programs_keep_their_meaning_as_machines_and_back() {
    let mut halted = 0;
    for seed in 0..80 {
        let sample = sample(Model::Lturing, seed);
        let expected = simulate(&sample, 1000);
        let source = parse(sample.name, &sample.text);
        halted += usize::from(expected.is_some());
        // Proposition 12's machine takes one step for each of the program's.
        let [reprinted, textbook] = [Model::Lturing, Model::Tm]
            .map(|model| translate(&source, &options(model, Style::Textbook, true)).1);
        for program in [&source, &reprinted, &textbook] {
            assert_eq!(ending(program, &sample.inputs, 1000), expected, "{sample:?}");
        }
        let compact = translate(&source, &ConvertOptions::to(Model::Tm)).1;
        let styles = [
            (Style::Compact, false),
            (Style::Compact, true),
            (Style::Textbook, false),
            (Style::Textbook, true),
        ];
        let back = styles.map(|(style, core)| translate(&compact, &options(Model::Lturing, style, core)).1);
        for program in back.iter().chain([&compact]) {
            let found = ending(program, &sample.inputs, 5000).map(|ending| ending.0);
            assert_eq!(found, expected.clone().map(|ending| ending.0), "{sample:?}");
        }
    }
    assert!((55..80).contains(&halted), "{halted} halted");
}

const SUGARED: &str = "// head
scan: right; // beside
case s of
  0 => goto scan; // inside
  1 => goto one; ⊔ ⇒ goto stop

// above
one: WRITE 0;
case s of 0 => goto scan;
stop: halt;
a_very_long_label: left
// foot";

#[test]
fn sugar_is_kept_or_expanded() {
    let source = parse("p.lturing", SUGARED);
    let [kept, core] =
        [false, true].map(|core| translate(&source, &options(Model::Lturing, Style::Compact, core)));
    assert_eq!(kept.1.convert(&ConvertOptions::to(Model::Lturing)).unwrap().text(), kept.0.text());
    for (program, steps) in [(&source, 8), (&kept.1, 8), (&core.1, 11)] {
        assert_eq!(ending(program, &["01".into()], 100), Some((String::new(), steps)));
    }
    insta::assert_snapshot!([SUGARED, kept.0.text(), core.0.text()].join("\n=====\n"));
}

#[test]
fn the_textbook_style_gives_the_papers_constructions() {
    let program = "1: right;\n2: if 0 then goto 3 else goto 5;\n3: write _;\n4: goto 1;\n5: left;\n6: halt\n";
    let mut to_table = options(Model::Tm, Style::Textbook, false);
    to_table.format = Some(Format::Table);
    let table = parse("p.lturing", program).convert(&to_table).unwrap();
    let machine = "symbols: 0 1\nfinal: z\np _ -> _ R q\nq 0 -> 1 R q\nq 1 -> 0 S q\nq _ -> _ S z\n";
    let listing = parse("m.tm", machine).convert(&options(Model::Lturing, Style::Textbook, false)).unwrap();
    insta::assert_snapshot!([program, table.text(), machine, listing.text()].join("=====\n"));
}

#[test]
fn equivalent_states_are_merged() {
    // Three copies of one loop, each of which leads to the next.
    let copy = |n: usize| {
        format!("a{n}: right; case s of 0 => goto a{}; _ => goto z; write 0; goto a{n};\n", (n + 1) % 3)
    };
    let source = parse("p.lturing", &format!("{}z: halt", (0..3).map(copy).collect::<String>()));
    let text = source.convert(&ConvertOptions::to(Model::Tm)).unwrap().text().to_string();
    assert!((3..=4).contains(&text.matches("->").count()), "{text}");
}

#[test]
fn the_examples_compute_what_they_say() {
    for (file, input, expected) in
        [("parity", "1011", "10111"), ("parity", "11", "110"), ("trim", "00101", "101")]
    {
        let path = repository(&format!("examples/lturing/{file}.lturing"));
        let by_content =
            Program::parse("program", &std::fs::read_to_string(path).unwrap(), &LoadOptions::default())
                .unwrap();
        assert_eq!((by_content.model(), result(&by_content, &[input])), (Model::Lturing, expected.into()));
    }
}

#[test]
fn faults_are_explained() {
    let texts = [
        "",
        "1: rigth;",
        "1: write 2;",
        "1: goto 3;",
        "loop: goto lop;",
        "1: left;\n1: right;",
        "2: left;\n1: right;",
        "1: left right;",
        "1: if 0 then goto 1;",
        "case s of 0 => goto 1; 0 => goto 1;",
    ];
    insta::assert_snapshot!(texts.map(|text| refusal("p.lturing", text)).join("\n\n"));
}
