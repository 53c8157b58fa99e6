//! `mcc models`

use super::Exit;
use super::output::OutputArgs;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcc models")]
pub struct Args {
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    args.output.write("")?;
    Ok(Exit::Done)
}
