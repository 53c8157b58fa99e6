//! `mcc check`

use super::Exit;
use super::args::{SourceArgs, programs_in};
use super::output::{self, OutputArgs};
use crate::course::lint::lint;
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcc check examples/while/*.while")]
pub struct Args {
    /// The programs, or folders of them; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let mut report = String::new();
    let mut exit = Exit::Done;
    for file in &programs_in(&args.files)? {
        args.output.spare(file)?;
        let name = file.display().to_string();
        match args.source.open(file) {
            Ok(program) => {
                let mut lints = lint(&program.loaded.program, &program.context.sources);
                lints.retain(|lint| {
                    program.context.warnings.iter().all(|said| said.message() != lint.message())
                });
                lints
                    .iter()
                    .for_each(|lint| output::note(&lint.render(&program.context.sources, output::colour())));
                let (model, facts) = (program.model().to_string(), &program.loaded.facts);
                let warnings: Vec<&str> =
                    program.context.warnings.iter().chain(&lints).map(|warning| warning.message()).collect();
                report += &match args.output.json {
                    true => format!(
                        "{}\n",
                        json!({"file": name, "ok": true, "model": model, "facts": facts, "warnings": warnings})
                    ),
                    false => format!("{name}: ok ({})\n", [&[model], &facts[..]].concat().join(", ")),
                };
            }
            Err(error) => {
                output::complain(&error);
                exit = exit.max((&error).into());
                if args.output.json {
                    report += &format!("{}\n", json!({"file": name, "ok": false, "error": error.message()}));
                }
            }
        }
    }
    args.output.write(&report)?;
    Ok(exit)
}
