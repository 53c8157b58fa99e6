//! WHILE, WHILE1 and HWhile.

mod emit;
mod hwhile;
mod large;
pub mod random_hwhile;
mod read;
mod reference;
mod round_trip;

use crate::support::{run, translate};
use mcc::{ConvertOptions, Engine, Format, Model, Program, Status, Style};

pub fn options(model: Model, style: Style, core: bool) -> ConvertOptions {
    let mut options = ConvertOptions::to(model);
    (options.style, options.core) = (style, core);
    options
}

pub fn in_hwhile(mut options: ConvertOptions) -> ConvertOptions {
    options.format = Some(Format::Hwhile);
    options
}

/// Every way to write a program on trees.
pub fn all_targets() -> Vec<ConvertOptions> {
    let mut targets = Vec::new();
    for style in [Style::Compact, Style::Textbook] {
        for core in [false, true] {
            targets
                .extend([Model::While, Model::While1, Model::Goto].map(|model| options(model, style, core)));
            targets.extend([Model::While, Model::While1].map(|model| in_hwhile(options(model, style, core))));
        }
    }
    targets
}

/// The result and the steps of a run that halts within 10,000.
pub fn outcome(program: &Program, input: &str) -> Option<(String, u64)> {
    let run = run(program, &[input], Engine::Interp, 10_000);
    (run.status() == Status::Halted).then(|| (run.result().unwrap().into(), run.steps().parse().unwrap()))
}

/// Checks that each of `targets` gives the source's result, or that neither halts.
#[track_caller]
pub fn assert_translations_agree(source: &Program, text: &str, input: &str, targets: &[ConvertOptions]) {
    let expected = outcome(source, input).map(|(result, _)| result);
    let budget = if expected.is_some() { 10_000_000 } else { 2_000 };
    for options in targets {
        let (translation, target) = translate(source, options);
        let found = run(&target, &translation.encode(&[input]).unwrap(), Engine::Interp, budget);
        let found = found.result().map(|result| translation.decode(result).unwrap());
        assert_eq!(found, expected, "{options:?} on {input}\n{text}\n{}", translation.text());
    }
}

/// The emitted text without the comment that opens a translation.
pub fn written(source: &Program, options: &ConvertOptions) -> String {
    let (translation, _) = translate(source, options);
    let is_translation = translation.text().starts_with("// Translated");
    let lines = translation.text().lines().skip_while(|line| is_translation && line.starts_with("//"));
    lines.map(|line| format!("{line}\n")).collect()
}

/// A source above what is written for it, for a snapshot.
pub fn above(name: &str, text: &str, targets: &[ConvertOptions]) -> String {
    let source = crate::support::parse(name, text);
    targets.iter().fold(format!("{}\n", text.trim_end()), |page, options| {
        let core = if options.core { ", core" } else { "" };
        format!("{page}\n----- {}, {:?}{core}\n{}", options.model, options.style, written(&source, options))
    })
}

/// Each faulty program above its message, for a snapshot.
pub fn refusals(name: &str, texts: &[&str]) -> String {
    texts.iter().map(|text| format!("{}\n\n", crate::support::refusal(name, text))).collect()
}

#[test]
fn a_misspelt_variable_draws_a_warning() {
    let warnings = crate::support::parse("slip.while", "read List; Rest := tl Lsit; write Rest").warnings();
    assert!(warnings.len() == 1 && warnings[0].contains("did you mean `List`?"), "{warnings:?}");
}
