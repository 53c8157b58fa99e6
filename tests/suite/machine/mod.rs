//! Turing machines: their meaning, their formats and their messages.

mod errors;
mod exports;
mod foreign;
mod imports;
mod jflap8;
mod lenient_yaml;
mod meaning;
mod output;
mod parameters;
mod reference;
mod source_maps;
mod ugarte;
mod verdicts;

use crate::support::run;
use mcc::{ConvertOptions, Engine, Format, Model, Program};

/// The result, the steps and the acceptance of a run that halts.
#[track_caller]
fn ending(program: &Program, inputs: &[&str]) -> (String, u64, bool) {
    let run = run(program, inputs, Engine::Interp, 1_000_000);
    (run.result().expect("it halts").into(), run.steps().parse().unwrap(), run.accepted().unwrap())
}

/// The first line of each warning.
fn headlines(program: &Program) -> Vec<String> {
    program.warnings().iter().map(|warning| warning.lines().next().unwrap().into()).collect()
}

/// The plain table of a machine, in a format.
fn table_options(model: Model, format: Option<Format>) -> ConvertOptions {
    let mut options = ConvertOptions::to(model);
    (options.format, options.core) = (format, true);
    options
}
