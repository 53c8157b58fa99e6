//! `mcc test`

use super::Exit;
use super::args::{EngineArgs, SourceArgs, warn_of_guess};
use super::output::{OutputArgs, table};
use crate::Error;
use crate::course::cases::{self, Case, CaseFile};
use crate::course::grade::{Exam, Grade};
use crate::course::reports;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "It exits with 5 unless every program passes every case. A run \
gets 10 seconds and, unless --max-steps or --timeout is given, 1e7 steps.

Example:\n  mcc test submissions/*.while --cases reverse.csv --format csv -o grades.csv")]
pub struct Args {
    /// The programs [default: those that the cases name]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The cases, as JSON Lines or CSV
    #[arg(long, value_name = "CASES")]
    cases: PathBuf,
    /// How to report [default: by the extension of OUT, else table]
    #[arg(long, conflicts_with = "json")]
    format: Option<Report>,
    /// Accept any number of steps, whatever the cases say
    #[arg(long)]
    ignore_steps: bool,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Report {
    Table,
    Csv,
    Json,
    Junit,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    let load = args.source.options();
    let CaseFile { mut cases, rests_on_guess } = cases::read(&args.cases, load.max_file_size)?;
    if rests_on_guess {
        warn_of_guess(&args.cases);
    }
    cases.iter_mut().filter(|_| args.ignore_steps).for_each(|case| case.steps = None);
    let files = if args.files.is_empty() { named_files(&cases, &args.cases)? } else { args.files };
    files.iter().chain([&args.cases]).try_for_each(|file| args.output.spare(file))?;
    let grades = Exam { cases: &cases, load, run: args.engine.budgeted() }.grade_all(&files);
    let by_name = match args.output.output.as_deref().and_then(|path| path.extension()?.to_str()) {
        _ if args.output.json => Report::Json,
        Some("json" | "jsonl") => Report::Json,
        Some("csv") => Report::Csv,
        Some("xml") => Report::Junit,
        _ => Report::Table,
    };
    args.output.write(&match args.format.unwrap_or(by_name) {
        Report::Table => table(reports::rows(&grades)),
        Report::Csv => reports::csv(&grades)?,
        Report::Json => reports::json(&grades),
        Report::Junit => reports::junit(&grades),
    })?;
    Ok(if grades.iter().all(Grade::is_perfect) { Exit::Done } else { Exit::Differs })
}

/// The programs that the cases name, which lie beside the case file.
fn named_files(cases: &[Case], case_file: &Path) -> Result<Vec<PathBuf>, Error> {
    let names: BTreeSet<&String> = cases.iter().filter_map(|case| case.file.as_ref()).collect();
    if names.is_empty() {
        return Err(Error::usage("there is no program to test", "name some, or give the cases a `file`"));
    }
    Ok(names.into_iter().map(|name| case_file.with_file_name(name)).collect())
}
