//! JFLAP's output, which runs from the head to the next blank.

use crate::generate::sample;
use crate::support::{ENGINES, call, parse, repository, result, result_by_translation, run, succeeds};
use mcc::{ConvertOptions, Engine, Format, LoadOptions, Model, Program, Show};

/// On `aa` it leaves `xx_1_z`, with the head on the `1`.
const ANSWER: &str = "head: on-input\nfinal: done\nscan a -> x R scan\nscan _ -> R put\nput -> 1 R gap
    gap -> R last\nlast -> z L back\nback -> L done";

fn showing_output(name: &str, text: &str) -> Program {
    let mut options = LoadOptions::default();
    options.show = Some(Show::Output);
    Program::parse(name, text, &options).unwrap()
}

fn exported(source: &Program, model: Model) -> mcc::Translation {
    let mut options = ConvertOptions::to(model);
    options.format = Some(Format::Jflap);
    source.convert(&options).unwrap()
}

#[test]
fn every_engine_shows_it() {
    assert_eq!(result(&parse("m.tm", ANSWER), &["aa"]), "xx_1_z");
    for engine in ENGINES {
        let found = run(&showing_output("m.tm", ANSWER), &["aa"], engine, 100);
        assert_eq!((found.result(), found.steps().as_str()), (Some("1"), "7"));
    }
    // The fifth busy beaver is run in leaps, and halts on the blank after its first `1`.
    assert_eq!(result(&showing_output("m.bb", "1RB1LC_1RC1RB_1RD0LE_1LA1LD_1RZ0LA"), &[""]), "");
    assert_eq!(result(&showing_output("m.bb", "1RB1LB_1LA1RZ"), &[""]), "11");
    assert_ne!(call(&["run", "-", "--from", "lturing", "--show", "output"], "0: right;").0, 0);
    assert_eq!(call(&["run", "examples/p/double.p", "1", "--show", "output"], "").0, 2);
}

#[test]
fn a_translation_decodes_to_it() {
    for model in [Model::Tm, Model::Swhile, Model::While] {
        assert_eq!(
            result_by_translation(&showing_output("m.tm", ANSWER), &ConvertOptions::to(model), &["aa"]),
            "1"
        );
    }
}

#[test]
fn a_machine_from_jflap_keeps_its_own() {
    let file = succeeds(&["convert", "-", "--to", "jflap", "--core"], ANSWER);
    assert_eq!(result(&showing_output("m.jff", &file), &["aa"]), "1");
    for options in [&[][..], &["--show", "output"]] {
        let remaining = succeeds(&[&["specialize", "-", "a"], options].concat(), &file);
        assert_eq!(result(&showing_output("m.txt", &remaining), &["a"]), "1");
    }
}

#[test]
fn an_exported_program_shows_its_result() {
    for (file, input) in [("examples/tm/increment.tm", "1011"), ("examples/swhile/swap.swhile", "aab")] {
        let source = Program::open(repository(file), &LoadOptions::default()).unwrap();
        for model in [Model::Tm, Model::Mtm] {
            let translation = exported(&source, model);
            let output =
                result(&showing_output("m.jff", translation.text()), &translation.encode(&[input]).unwrap());
            assert_eq!(translation.decode(&output).unwrap(), result(&source, &[input]));
        }
    }
}

#[test]
fn the_states_that_rewind_are_announced() {
    let note = |text, options: &[&str]| call(&[&["convert", "-", "--to", "jflap"], options].concat(), text).2;
    assert!(note(ANSWER, &[]).contains("`--core`"));
    assert_eq!([note(ANSWER, &["--core"]), note("head: on-input\nfinal: z\np a -> R z", &[])], ["", ""]);
}

#[test]
fn a_random_export_ends_on_its_result() {
    for (model, seed) in
        [Model::Tm, Model::Mtm].into_iter().flat_map(|model| (0..40).map(move |seed| (model, seed)))
    {
        let sample = sample(model, seed);
        let source = parse(sample.name, &sample.text);
        let expected = run(&source, &sample.inputs, Engine::Interp, 100);
        let Some(expected_result) = expected.result() else { continue };
        let translation = exported(&source, model);
        let inputs = translation.encode(&sample.inputs).unwrap();
        let whole = run(&parse("m.jff", translation.text()), &inputs, Engine::Interp, 100_000);
        let tape = whole.result().unwrap();
        assert_eq!(translation.decode(tape).unwrap(), expected_result, "{sample:?}");
        assert_eq!(whole.accepted(), expected.accepted(), "{sample:?}");
        if !translation.text().contains("name=\"accept") && !translation.text().contains("name=\"reject") {
            assert_eq!(expected_result, sample.inputs[0], "only a machine that writes nothing is left alone");
            continue;
        }
        let output = run(&showing_output("m.jff", translation.text()), &inputs, Engine::Interp, 100_000);
        assert_eq!(output.result(), tape.split('_').next(), "{sample:?}");
    }
}
