//! Emitted programs, read back and run.

use super::{assert_core, on_numbers, on_words, to_swhile};
use crate::generate::sample;
use crate::support::{parse, result_by_translation, run, translate};
use mcc::{ConvertOptions, Engine, Model, Status, Style};

const MACROS: &str = "\
-- alphabet: ab

- - A header as a scan has it.
package COMPUTABLES is type PILA is STRING;
function \"R\" (STRING) returns STRING; function (STRING) return STRING; -- the undefined function
function const_< ] (STRING) return PILA; function \"&\"(STRING,STRING) return STRING;
end COMPUTABLES ;


Left:=x1^R&‘ab’;  -- trailing
if cara?(Left) ∧ ¬(X2 -- inside
 or false) then Left(1):=< ]
-- before the elsif
elsif |X2| then null; else X0 := undefined end if;
case Left is when 1|2..3=>null; when others=>
for I in reverse 1..NSIM loop X0:=consb(X0) end loop end case;
-- the end
";

#[test]
fn reformatting_keeps_macros_and_comments() {
    let reformat = |text: &str| {
        parse("t.swhile", text).convert(&ConvertOptions::to(Model::Swhile)).unwrap().text().to_string()
    };
    let once = reformat(MACROS);
    assert_eq!(reformat(&once), once);
    insta::assert_snapshot!(format!("{MACROS}\n=====\n\n{once}"));
}

#[test]
fn reformatting_writes_the_alphabet_that_was_asked_for() {
    let program = on_words("ba", "-- alphabet: ab\nX0 := sig(X1);");
    assert_eq!(result_by_translation(&program, &ConvertOptions::to(Model::Swhile), &["b"]), "a");
}

#[test]
fn a_core_program_keeps_its_steps() {
    for seed in 0..40 {
        let sample = sample(Model::Swhile, seed);
        let source = parse(sample.name, &sample.text);
        let (translation, target) = translate(&source, &to_swhile(true, Style::Compact));
        assert_core(translation.text());
        let [before, after] =
            [source, target].map(|program| run(&program, &sample.inputs, Engine::Interp, 2000));
        assert_eq!((before.result(), before.steps()), (after.result(), after.steps()));
    }
}

/// Fixing its inputs sends a program through the passes, and so to the emitter proper.
#[test]
fn every_style_keeps_the_result_and_the_lack_of_one() {
    for seed in 0..30 {
        let sample = sample(Model::Swhile, seed);
        let source = parse(sample.name, &sample.text);
        let expected = run(&source, &sample.inputs, Engine::Interp, 2000);
        let assignments = (1..).zip(&sample.inputs).map(|(index, word)| format!("X{index} := '{word}';"));
        let source = parse(sample.name, &(assignments.collect::<String>() + &sample.text));
        for (core, style) in
            [false, true].into_iter().flat_map(|core| [(core, Style::Compact), (core, Style::Textbook)])
        {
            let mut options = to_swhile(core, style);
            options.fixed_inputs = Some(Vec::new());
            let (translation, target) = translate(&source, &options);
            let max_steps = if expected.status() == Status::Halted { 10_000_000 } else { 20_000 };
            let actual = run(&target, &translation.encode(&[""; 0]).unwrap(), Engine::Auto, max_steps);
            assert_eq!(actual.result(), expected.result(), "{sample:?}\n{}", translation.text());
            assert_eq!(target.warnings(), [""; 0]);
        }
    }
}

#[test]
fn working_variables_of_an_expansion_are_no_inputs() {
    let program = on_words("ab", "if car_b?(X1) then SEEN := X1; end if; X0 := SEEN^R;");
    let (_, target) = translate(&program, &to_swhile(true, Style::Compact));
    assert_eq!(run(&target, &["a", "bb", "bb", "bb", "bb", "bb"], Engine::Interp, 10_000).result(), Some(""));
}

#[test]
fn symbols_that_are_no_letters_are_renamed() {
    let program = on_words("#a+", "X0 := '+' & X1^R;");
    let options = to_swhile(true, Style::Compact);
    assert_eq!(program.convert(&options).unwrap().encode(&["a#"]).unwrap(), ["ab"]);
    assert_eq!(result_by_translation(&program, &options, &["a#"]), "+#a");
}

#[test]
fn the_undefined_value_expands_to_an_endless_loop() {
    let (_, target) = translate(&on_words("a", "X0 := cima(X1);"), &to_swhile(true, Style::Compact));
    assert_ne!(run(&target, &[""], Engine::Interp, 10_000).status(), Status::Halted);
}

#[test]
fn the_walk_along_the_diagonals_and_its_expansion_give_cantors_table() {
    let text =
        std::fs::read_to_string(crate::support::repository("benches/workloads/cod2_walk.swhile")).unwrap();
    let program = on_numbers("ab", &text);
    let (translation, expansion) = translate(&program, &to_swhile(true, Style::Compact));
    for (row, column) in (0..7).flat_map(|row| (0..5).map(move |column| (row, column))) {
        let expected = ((row + column) * (row + column + 1) / 2 + column).to_string();
        let inputs = [row.to_string(), column.to_string()];
        assert_eq!(crate::support::result(&program, &inputs), expected);
        let word = crate::support::result(&expansion, &translation.encode(&inputs).unwrap());
        assert_eq!(translation.decode(&word).unwrap(), expected);
    }
}

#[test]
fn programs_with_macros_run_as_one_tape_machines() {
    let cases: [(_, &[_], _); 3] = [
        ("arithmetic", &["10", "5"], "380"),
        ("decode", &["4", "3", "178"], "1"),
        ("pair", &["6", "4"], "59"),
    ];
    for (name, inputs, expected) in cases {
        let text = std::fs::read_to_string(crate::support::repository(&format!("tests/cases/{name}.swhile")));
        let program = super::load(&text.unwrap(), |options| options.numbers = true);
        assert_eq!(result_by_translation(&program, &ConvertOptions::to(Model::Tm), inputs), expected);
    }
}
