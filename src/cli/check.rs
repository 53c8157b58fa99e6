//! `mcc check`

use super::Exit;
use super::args::{SourceArgs, programs_in};
use super::output::{self, OutputArgs};
use crate::course::lint::lint;
use crate::{Diagnostic, Program, Severity};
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
        args.output.check_not_overwriting(file)?;
        let name = file.display().to_string();
        let (line, object) = match args.source.open(file) {
            Ok(program) => accepted(&name, &program),
            Err(error) => {
                output::complain(&error);
                exit = exit.max((&error).into());
                let diagnostics = to_json(&error.diagnostics());
                (
                    String::new(),
                    json!({"file": name, "ok": false, "error": error.message(), "diagnostics": diagnostics}),
                )
            }
        };
        report += &if args.output.json { format!("{object}\n") } else { line };
    }
    args.output.write(&report)?;
    Ok(exit)
}

/// Prints the lints of a program that was read, and returns its report as a line and as JSON.
fn accepted(name: &str, program: &Program) -> (String, serde_json::Value) {
    let mut diagnostics = program.diagnostics();
    for lint in lint(program) {
        output::note(&lint.render(program.sources(), output::colour()));
        diagnostics.push(Diagnostic::new(&lint, program.sources()));
    }
    let model = program.model().to_string();
    let warnings: Vec<&str> = diagnostics.iter().map(|warning| warning.message.as_str()).collect();
    let object = json!({
        "file": name, "ok": true, "model": model, "facts": program.facts(),
        "warnings": warnings, "diagnostics": to_json(&diagnostics),
    });
    (format!("{name}: ok ({})\n", [&[model], program.facts()].concat().join(", ")), object)
}

fn to_json(diagnostics: &[Diagnostic]) -> serde_json::Value {
    let object = |diagnostic: &Diagnostic| {
        let location = diagnostic.location.as_ref();
        json!({
            "severity": match diagnostic.severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
            },
            "message": diagnostic.message,
            "hint": diagnostic.hint,
            "file": location.map(|at| &at.file),
            "line": location.map(|at| at.line),
            "column": location.map(|at| at.column),
            "end_line": location.map(|at| at.end_line),
            "end_column": location.map(|at| at.end_column),
        })
    };
    diagnostics.iter().map(object).collect()
}
