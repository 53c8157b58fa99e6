//! WHILE to GOTO to WHILE gives back the loops, and about as many statements.

use super::{all_targets, assert_translations_agree, options, random_hwhile, written};
use crate::generate::sample;
use crate::support::{parse, repository};
use mcc::Model::{Goto, While, While1};
use mcc::Style::{Compact, Textbook};
use mcc::{LoadOptions, Program, Style};

/// The numbers of statements and of loops in a program that mcc has laid out.
fn shape(text: &str) -> (usize, usize) {
    let words = || text.lines().flat_map(|line| line.split("//").next().unwrap().split_whitespace());
    let count = |marks: &[&str]| words().filter(|word| marks.contains(word)).count();
    (count(&[":=", "while", "if", "case"]), count(&["while"]))
}

fn through_goto(source: &Program, style: Style) -> String {
    written(&parse("a.goto", &written(source, &options(Goto, style, true))), &options(While, Compact, false))
}

#[test]
fn written_programs_keep_their_loops() {
    for file in [
        "tests/cases/append.while",
        "tests/cases/leaves.while",
        "benches/workloads/churn.while",
        "benches/workloads/sort.while",
        "examples/while/calculator.while",
        "examples/while/member.while",
        "examples/while/multiply.while",
    ] {
        let source = Program::open(repository(file), &LoadOptions::default()).unwrap();
        let before = shape(&written(&source, &options(While, Compact, false)));
        for style in [Compact, Textbook] {
            let text = through_goto(&source, style);
            let after = shape(&text);
            assert!(
                after.1 == before.1 && after.0 * 5 <= before.0 * 6,
                "{file} {before:?} {after:?}\n{text}"
            );
        }
    }
}

/// Random programs have loops that do nothing or are never entered, and those may go.
#[test]
fn random_programs_do_not_grow() {
    for seed in 0..100 {
        let sample = sample(While, seed);
        let source = parse(sample.name, &sample.text);
        let before = shape(&written(&source, &options(While, Compact, false)));
        for style in [Compact, Textbook] {
            let text = through_goto(&source, style);
            let after = shape(&text);
            assert!(after.1 <= before.1 && after.0 * 5 <= before.0 * 6, "{}\n{text}", sample.text);
        }
    }
}

#[test]
fn expressions_conditions_and_cases_come_back() {
    let text = "read L;
while hd (tl L) do
  case hd L of
    1 => Y := cons (tl (hd Y)) (cons (hd (tl L)) Y);
    [2] => Y := tl Y;
    otherwise => if =? (hd L) (hd Y) then Y := cons Y L end
  end;
  L := tl L
end;
write Y";
    let goto = written(&parse("a.while", text), &options(Goto, Compact, true));
    insta::assert_snapshot!(format!("{text}\n\n-----\n{}", through_goto(&parse("a.while", text), Compact)));
    for input in ["[1, 1, [2], 1, 3, 3]", "[1, 4, 4, 1, 2]"] {
        assert_translations_agree(&parse("a.goto", &goto), &goto, input, &all_targets());
    }
}

#[test]
fn random_sugar_keeps_its_result() {
    let folder = tempfile::TempDir::new().unwrap();
    for seed in 0..40 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let source =
            Program::open(random_hwhile::write_programs(rng, folder.path()), &LoadOptions::default());
        let goto = written(&source.unwrap(), &options(Goto, Textbook, true));
        let targets = [options(While, Compact, false), options(While1, Compact, true)];
        assert_translations_agree(&parse("a.goto", &goto), &goto, &random_hwhile::input(rng), &targets);
    }
}
