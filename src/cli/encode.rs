//! `mcc encode`

use super::Exit;
use super::args::{Dialect, InputArgs, SourceArgs, TargetArgs, dialect};
use super::output::OutputArgs;
use serde_json::json;

#[derive(clap::Args)]
#[command(after_help = "Give the same options as to `mcc convert`.

Example, which runs a translation on the source's input and prints the source's result:
  mcc convert examples/while/reverse.while --to tm -o reverse.tm
  mcc encode examples/while/reverse.while --to tm '[1, 2]' \\
    | mcc run reverse.tm --input-file - \\
    | mcc decode examples/while/reverse.while --to tm --input-file -")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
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
    args.output.check_not_overwriting(&args.input.file)?;
    let inputs = args.input.texts(&args.source)?;
    let program = args.source.open(&args.input.file)?;
    // A translation with its inputs built in takes none, not even the file's own.
    let inputs = if args.target.fixed_inputs.is_empty() { program.or_example(&inputs) } else { inputs };
    let encoded = args.target.translate(&program, args.to)?.encode(&inputs)?;
    let lines: String = encoded.iter().map(|input| format!("{input}\n")).collect();
    args.output.write_either(&lines, || json!({"inputs": encoded}))?;
    Ok(Exit::Done)
}
