//! `mcc decode`

use super::Exit;
use super::args::{Dialect, SourceArgs, TargetArgs, dialect};
use super::output::OutputArgs;
use crate::Error;
use crate::source::{Diagnostic, Span};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Give the same options as to `mcc convert`.

Example:\n  mcc decode examples/while/reverse.while --to tm 1101001100")]
pub struct Args {
    /// The source program; `-` is standard input
    file: PathBuf,
    /// The translated program's result
    #[arg(required_unless_present = "input_file", allow_negative_numbers = true)]
    result: Option<String>,
    /// Read the result from a file; `-` is standard input
    #[arg(long, value_name = "PATH", conflicts_with = "result")]
    input_file: Option<PathBuf>,
    /// The target model
    #[arg(long, value_name = "MODEL", value_parser = dialect)]
    to: Dialect,
    #[command(flatten)]
    target: TargetArgs,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    args.output.check_not_overwriting(&args.file)?;
    let lines = args.source.values(args.result.as_slice(), args.input_file.as_deref(), &args.file)?;
    if lines.iter().skip(1).any(|line| !line.trim().is_empty()) {
        let several =
            Diagnostic::error(Span::NONE, "the input file has several lines, but a program has one result");
        return Err(Error::placeless(several).into());
    }
    let program = args.source.open(&args.file)?;
    let result =
        args.target.translate(&program, args.to)?.decode(lines.first().map_or("", String::as_str))?;
    args.output.write_either(&format!("{result}\n"), || json!({"result": result}))?;
    Ok(Exit::Done)
}
