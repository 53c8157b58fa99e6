//! `mcc specialize`

use super::Exit;
use super::args::{InputArgs, SourceArgs};
use super::output::OutputArgs;
use crate::api::SpecializeOptions;
use serde_json::json;
use std::path::Path;

#[derive(clap::Args)]
#[command(
    mut_arg("inputs", |arg| arg.help("Its first inputs")),
    after_help = "A program with one input is then run on the fixed value s together with the remaining input d:
  while, goto   the pair (s.d)
  p             the pair 2^s * 3^d
  a machine     a tape with s and then d

Example:\n  mcc specialize examples/rec/power.rec 5"
)]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// Run a program on trees on the list [s, d]
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    args.output.check_not_overwriting(&args.input.file)?;
    let inputs = args.input.texts(&args.source)?;
    let program = args.source.open(&args.input.file)?;
    let file = args.output.output.as_deref().filter(|path| path.extension().is_some());
    let name = file.and_then(Path::file_stem).and_then(|stem| stem.to_str());
    let text = program.specialize(&inputs, &SpecializeOptions { as_list: args.list, name })?;
    args.output.write_either(&text, || json!({"program": text}))?;
    Ok(Exit::Done)
}
