//! `mcc fmt`

use super::Exit;
use super::args::{SourceArgs, programs_in};
use super::output::{self, print, replace_file};
use crate::source::FileId;
use anyhow::Context;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcc fmt --check examples/while/*.while")]
pub struct Args {
    /// The programs, or folders of them, which are rewritten in place; `-` is standard input and output
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
    #[command(flatten)]
    source: SourceArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let mut exit = Exit::Done;
    for file in &programs_in(&args.files)? {
        let laid_out = args.source.open(file).and_then(|program| Ok((program.formatted()?, program)));
        match laid_out {
            Err(error) => {
                output::complain(&error);
                exit = exit.max((&error).into());
            }
            Ok((text, _)) if !args.check && !is_file(file) => print(&text)?,
            Ok((text, program)) if *text == *program.sources().text(FileId::MAIN) => {}
            Ok(_) if args.check => {
                print(&format!("{}\n", file.display()))?;
                exit = exit.max(Exit::Invalid);
            }
            Ok((text, _)) => {
                replace_file(file, &text).with_context(|| format!("cannot write {}", file.display()))?
            }
        }
    }
    Ok(exit)
}

fn is_file(name: &Path) -> bool {
    name != Path::new("-") && name.is_file()
}
