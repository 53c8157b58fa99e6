//! `mcc completions`

use super::{Cli, Exit, output};
use clap::CommandFactory;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcc completions bash > ~/.local/share/bash-completion/completions/mcc")]
pub struct Args {
    /// The shell to complete for
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "mcc", &mut script);
    output::print(&String::from_utf8(script)?)?;
    Ok(Exit::Done)
}
