//! Every route, on random programs.

use super::options;
use crate::generate::{Sample, sample};
use crate::support::{parse, result, run, translate};
use mcc::{ConvertOptions, Engine, Format, LoadOptions, Model, Program, Status, Style};

/// A source that takes longer than this is taken not to halt, until its translation does.
const SOURCE_STEPS: u128 = 2_000;
const ENDLESS_STEPS: u128 = 200_000;

/// `MCC_SEEDS=100` makes every property test here that many times longer.
fn seeds(count: u64, salt: usize) -> impl Iterator<Item = u64> {
    let times = std::env::var("MCC_SEEDS").map_or(1, |times| times.parse().unwrap());
    (0..count * times).map(move |index| index * 1000 + salt as u64)
}

/// Holds the chain of translations to the source's result, or to its having none.
fn check(model: Model, seed: u64, chain: &[ConvertOptions]) {
    let Sample { name, text, inputs } = sample(model, seed);
    let mut options = LoadOptions::default();
    options.arity = (model == Model::Cmm).then_some(inputs.len());
    let source = Program::parse(name, &text, &options).unwrap();
    let context = format!("{model} sample {seed} on {inputs:?} by {chain:?}:\n{text}");
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| compare(&source, &inputs, chain)));
    assert!(outcome.is_ok(), "{context}");
}

fn compare(source: &Program, inputs: &[String], chain: &[ConvertOptions]) {
    let (mut target, mut encoded, mut translations) = (source.clone(), inputs.to_vec(), Vec::new());
    for options in chain {
        let (translation, next) = translate(&target, options);
        (target, encoded) = (next, translation.encode(&encoded).unwrap());
        translations.push(translation);
    }
    let decode =
        |result: String| translations.iter().rev().fold(result, |result, step| step.decode(&result).unwrap());
    match run(source, inputs, Engine::Interp, SOURCE_STEPS).result() {
        Some(expected) => assert_eq!(decode(result(&target, &encoded)), expected),
        None => {
            let translated = run(&target, &encoded, Engine::Auto, ENDLESS_STEPS);
            if translated.status() == Status::Halted {
                let patient = run(source, inputs, Engine::Interp, 100 * ENDLESS_STEPS);
                assert_eq!(Some(decode(translated.result().unwrap().into()).as_str()), patient.result());
            }
        }
    }
}

fn to_every_model(source: Model) {
    for (salt, &target) in Model::all().iter().enumerate() {
        for seed in seeds(4, salt) {
            check(source, seed, &[options(target, Style::Compact, false)]);
        }
    }
}

macro_rules! from_each_model {
    ($($name:ident: $model:ident),*) => {$(
        #[test]
        fn $name() {
            to_every_model(Model::$model);
        }
    )*};
}

from_each_model!(from_swhile: Swhile, from_while: While, from_goto: Goto, from_lturing: Lturing, from_tm: Tm,
    from_mtm: Mtm, from_cmm: Cmm, from_c: C, from_rec: Rec, from_p: P);

const SYMBOLIC: [Model; 7] =
    [Model::Swhile, Model::While, Model::While1, Model::Goto, Model::Lturing, Model::Tm, Model::Mtm];

fn symbolic_pairs() -> impl Iterator<Item = (usize, (Model, Model))> {
    SYMBOLIC.into_iter().flat_map(|source| SYMBOLIC.map(|target| (source, target))).enumerate()
}

#[test]
fn in_the_textbook_style() {
    for (salt, (source, target)) in symbolic_pairs() {
        for (index, seed) in seeds(2, salt).enumerate() {
            check(source, seed, &[options(target, Style::Textbook, index % 2 == 1)]);
        }
    }
}

#[test]
fn in_core_syntax() {
    for (salt, (source, target)) in symbolic_pairs() {
        seeds(2, salt + 100).for_each(|seed| check(source, seed, &[options(target, Style::Compact, true)]));
    }
}

#[test]
fn by_other_tools_conventions_and_with_two_symbols() {
    let variants = [
        (Model::Tm, Some(Format::Morphett)),
        (Model::Mtm, Some(Format::Jflap)),
        (Model::Tm, None),
        (Model::Mtm, None),
    ];
    for (salt, (target, format)) in variants.into_iter().enumerate() {
        for source in [Model::Goto, Model::Lturing, Model::Tm, Model::Mtm] {
            for (index, seed) in seeds(6, salt).enumerate() {
                let mut options = ConvertOptions::to(target);
                (options.format, options.two_symbols) = (format, format.is_none() || index % 2 == 1);
                check(source, seed, &[options]);
            }
        }
    }
}

#[test]
fn chains_of_two() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut pick = || Model::all()[rng.usize(..Model::all().len())];
    // Passing through one tape costs a square, and two such passes cost too much for a test.
    let is_narrow = |model| matches!(model, Model::Tm | Model::Lturing);
    for seed in seeds(60, 0) {
        let (source, via, target) = (pick(), pick(), pick());
        let is_machine = |model| is_narrow(model) || model == Model::Mtm;
        if !(is_narrow(via) && !is_machine(source) && !is_machine(target)) {
            check(source, seed, &[via, target].map(ConvertOptions::to));
        }
    }
}

#[test]
fn with_the_input_built_in() {
    for (salt, (source, target)) in symbolic_pairs().step_by(2) {
        for seed in seeds(1, salt) {
            let Sample { name, text, inputs } = sample(source, seed);
            let program = parse(name, &text);
            let mut options = ConvertOptions::to(target);
            options.fixed_inputs = Some(inputs.clone());
            let (translation, baked) = translate(&program, &options);
            if let Some(expected) = run(&program, &inputs, Engine::Interp, SOURCE_STEPS).result() {
                assert_eq!(translation.decode(&result(&baked, &[""; 0])).unwrap(), expected, "{text}");
            }
        }
    }
}
