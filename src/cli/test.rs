//! `mcc test`

use super::Exit;
use super::args::{EngineArgs, SourceArgs, warn_of_guess};
use super::output::{self, OutputArgs, table};
use super::progress::{StatusLine, cancel_on_ctrl_c};
use crate::course::cases::{CaseFile, CaseText, Cases, Form};
use crate::course::equivalence::Criterion;
use crate::course::grade::{Exam, Grade, misfits};
use crate::course::reports;
use crate::course::submissions::{self, Submissions};
use crate::source::{Diagnostic, Span};
use crate::{Error, Status};
use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "It exits with 5 unless every program passes every case. A run \
gets 10 seconds and, unless --max-steps or --timeout is given, 1e7 steps.

Cases are CSV with a header, or JSON Lines:
  input,result                {\"inputs\": [\"[1, 2]\"], \"result\": \"[2, 1]\"}
  \"[1, 2]\",\"[2, 1]\"
Several inputs are the columns input1, input2, …. A case may also give `accepted` (true or false), \
`steps`, `flags` (such as --numbers), `file` (the program that it is for), or the `status` diverges.

`mcc enumerate SOLUTION --count 100 --json` makes cases from a model solution; for a machine, add --over \
with its input symbols. Grade them --by result, or for machines that decide a language --by acceptance.

Examples:\n  mcc test submissions --cases enumerated.jsonl --by result
  mcc test submissions/*.while --cases reverse.csv --format csv -o grades.csv")]
pub struct Args {
    /// The programs, or folders of them [default: those that the cases name]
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
    /// Compare only this, and whether a run halts, whatever else the cases say
    #[arg(long, value_name = "WHAT")]
    by: Option<Criterion>,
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
    let case_text = CaseText::read(&args.cases, load.max_file_size)?;
    let mut case_file = case_text.parse()?;
    if case_file.rests_on_guess {
        warn_of_guess(&args.cases);
    }
    for column in &case_file.ignored_columns {
        output::note(&format!(
            "warning: the column `{column}` is ignored; see `mcc test --help` for the columns' names"
        ));
    }
    narrow(&mut case_file, &args)?;
    let Submissions { files, passed_over } =
        submissions::find(&args.files, &case_file.cases, &args.cases, args.output.output.as_deref())?;
    files.iter().chain([&args.cases]).try_for_each(|file| args.output.check_not_overwriting(file))?;
    for file in passed_over {
        output::note(&format!("note: {} is not graded, since no case names a file like it", file.display()));
    }
    let by_name = match args.output.output.as_deref().and_then(|path| path.extension()?.to_str()) {
        _ if args.output.json => Report::Json,
        Some("json" | "jsonl") => Report::Json,
        Some("csv") => Report::Csv,
        Some("xml") => Report::Junit,
        _ => Report::Table,
    };
    let report = args.format.unwrap_or(by_name);
    let run = args.engine.judged().cancel_with(cancel_on_ctrl_c());
    let exam = Exam { cases: &case_file.cases, load, run, is_timed: matches!(report, Report::Junit) };
    let line = StatusLine::start();
    let grades = exam.grade_all(&files, |done| line.show(|| format!("graded {done} of {}", files.len())));
    drop(line);
    blame_cases(&case_file, &grades)?;
    warn_of_shared_code(&files, &grades);
    remark_on_cases(&case_file.cases, &grades);
    args.output.write(&match report {
        Report::Table => table(reports::rows(&grades)),
        Report::Csv => reports::csv(&grades),
        Report::Json => reports::json(&grades),
        Report::Junit => reports::junit(&grades),
    })?;
    let complete = grades.iter().filter(|grade| !grade.is_interrupted).count();
    if complete < grades.len() {
        output::note(&format!(
            "interrupted, with {complete} of {} graded in full",
            output::counted(grades.len(), "programs")
        ));
        return Ok(Exit::Limit);
    }
    Ok(if grades.iter().all(Grade::is_perfect) { Exit::Done } else { Exit::Differs })
}

/// Drops what the options say to ignore, and the cases that expect nothing.
fn narrow(file: &mut CaseFile, args: &Args) -> Result<(), Error> {
    let is_undecided = |form: &Form| form.status == Some(Status::Limit);
    let count = file.cases.with_form(is_undecided).count();
    file.cases.leave_out(is_undecided);
    if count > 0 {
        let undecided = output::counted(count, "cases");
        output::note(&format!(
            "warning: {undecided} left out, since the status `limit` does not say whether a run halts"
        ));
    }
    file.cases.change(|form| {
        form.has_steps &= !args.ignore_steps && args.by.is_none();
        form.has_result &= args.by != Some(Criterion::Acceptance);
        form.accepted.take_if(|_| args.by == Some(Criterion::Result));
    });
    let compared = if args.by == Some(Criterion::Result) { "result" } else { "accepted" };
    let lacks = |form: &Form| {
        args.by.is_some()
            && !form.has_result
            && form.accepted.is_none()
            && form.status != Some(Status::Diverges)
    };
    let fault = match file.cases.with_form(lacks).next() {
        Some(case) => Diagnostic::error(
            file.text.place_of(case),
            format!("case {} has no `{compared}`, which `--by` compares", case.number),
        ),
        None if file.cases.forms().next().is_none() => Diagnostic::error(Span::NONE, "no case is left")
            .hint("a run that must not halt has the status `diverges`"),
        None => return Ok(()),
    };
    Err(Error::new(fault, &file.text.sources()))
}

/// Refuses a case that no program could pass, and warns of each case that fits none of the submissions.
fn blame_cases(file: &CaseFile, grades: &[Grade]) -> Result<(), Error> {
    const MAX_WARNINGS: usize = 5;
    let misfits = misfits(grades);
    let place = |number| file.text.place_of(file.cases.numbered(number));
    if let Some((&number, misfit)) = misfits.iter().find(|(_, misfit)| misfit.is_malformed) {
        let fault = Diagnostic::error(place(number), format!("case {number} is malformed: {}", misfit.cause));
        return Err(Error::new(fault, &file.text.sources()));
    }
    for (&number, misfit) in misfits.iter().take(MAX_WARNINGS) {
        let message = format!("case {number} fits none of the programs: {}", misfit.cause);
        let warning =
            Diagnostic::warning(place(number), message).hint("they all fail it, so check it for a typo");
        output::note(&warning.render(&file.text.sources(), output::colour()));
    }
    Ok(())
}

/// Macros are looked for beside a program, so in one folder a submission can run a classmate's.
fn warn_of_shared_code(files: &[PathBuf], grades: &[Grade]) {
    let graded: BTreeSet<PathBuf> = files.iter().flat_map(|file| file.canonicalize()).collect();
    for Grade { file, uses, .. } in grades {
        for used in uses.iter().filter(|used| used.canonicalize().is_ok_and(|used| graded.contains(&used))) {
            output::note(&format!(
                "warning: {file} calls {}, which is graded too; give each student a folder, and name the main files, as in `class/*/main.while`",
                used.display()
            ));
        }
    }
}

/// Warns where cases that `enumerate` made would give misleading marks: they demand exact steps, or nearly
/// all have the same verdict.
fn remark_on_cases(cases: &Cases, grades: &[Grade]) {
    if cases.forms().all(|form| form.has_steps && form.status.is_some())
        && !grades.iter().all(|grade| grade.is_perfect() || grade.is_interrupted)
    {
        output::note(
            "warning: these cases demand the exact steps too, unless `--by result` or `--by acceptance` is given",
        );
    }
    let verdicts = |accepted| cases.with_form(|form| form.accepted == Some(accepted)).count();
    let accepted = verdicts(true);
    let rejected = verdicts(false);
    if accepted.min(rejected) > 0 && accepted.max(rejected) > 5 * accepted.min(rejected) {
        output::note(&format!(
            "note: the cases accept {accepted} and reject {rejected}, so a machine that always answers alike passes most"
        ));
    }
}
