//! `mcc verify`

use super::Exit;
use super::args::{Dialect, EngineArgs, InputArgs, SourceArgs, TargetArgs, dialect};
use super::output::{self, OutputArgs, counted, table};
use super::progress::{Meter, cancel_on_ctrl_c};
use crate::api::verify::{Reference, Trial, Verdict, compare, references};
use crate::course::grade::quoted_all;
use crate::value::Tally;
use crate::{Error, ErrorKind, Model, Program, RunOptions, Style};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "With no input it picks a few small ones. Each run gets 10 seconds unless \
--timeout or --max-steps says otherwise; one that reaches a limit is undecided (exit 3).

Example:\n  mcc verify examples/while/reverse.while --to all")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    /// The target model, or `all`
    #[arg(long, value_name = "MODEL", value_parser = targets)]
    to: Targets,
    /// Check this file, which must use mcc's encoding, in place of a fresh translation
    #[arg(long, value_name = "PATH")]
    translation: Option<PathBuf>,
    #[command(flatten)]
    target: TargetArgs,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    output: OutputArgs,
}

#[derive(Clone, Copy)]
enum Targets {
    All,
    One(Dialect),
}

fn targets(name: &str) -> Result<Targets, String> {
    if name == "all" { Ok(Targets::All) } else { dialect(name).map(Targets::One) }
}

/// What became of one target.
struct Row {
    target: String,
    size: Option<(usize, &'static str)>,
    trials: Vec<Trial>,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    args.output.check_not_overwriting(&args.input.file)?;
    let typed = args.input.texts(&args.source)?;
    let fixed = &args.target.fixed_inputs;
    if !typed.is_empty() && !fixed.is_empty() {
        return Err(
            Error::usage("`--input` leaves the program no inputs", "give the inputs one way only").into()
        );
    }
    let texts: Vec<&str> = typed.iter().chain(fixed).map(String::as_str).collect();
    let program = args.source.open(&args.input.file)?;
    let program = program.fitted_to(&texts)?;
    let inputs = (!texts.is_empty()).then(|| program.read_inputs(&texts)).transpose()?;
    let cancel = cancel_on_ctrl_c();
    let options = args.engine.options().cancel_with(cancel.clone());
    let mut references = references(&program, inputs, &options)?;
    let shown: Vec<Vec<String>> =
        references.iter().map(|reference| program.print_inputs(&reference.inputs)).collect();
    if !fixed.is_empty() {
        references[0].inputs.clear();
    }
    let targets = chosen_targets(&args)?;
    let tried = targets.iter().take_while(|_| !cancel.is_cancelled());
    let rows = tried.map(|&to| try_target(&args, &program, to, &references, &options));
    let rows = rows.collect::<Result<Vec<Row>, Error>>()?;
    args.output.write(&if args.output.json {
        as_json(&rows, &shown)
    } else {
        as_table(&rows, &shown, &references)
    })?;
    let is_cut_short = rows.len() < targets.len();
    if is_cut_short {
        output::note(&format!(
            "interrupted, with {} of {} tried",
            rows.len(),
            counted(targets.len(), "targets")
        ));
    }
    let is_endless = references.iter().all(Reference::diverges) && !cancel.is_cancelled();
    Ok(match rows.iter().map(|row| row.worst().1).max_by_key(|verdict| verdict.severity()) {
        Some(Verdict::Differs(_)) => Exit::Differs,
        Some(Verdict::Undecided(_)) if is_endless => Exit::Diverges,
        Some(Verdict::Undecided(_)) => Exit::Limit,
        _ if is_cut_short => Exit::Limit,
        _ => Exit::Done,
    })
}

fn chosen_targets(args: &Args) -> Result<Vec<Dialect>, Error> {
    match args.to {
        Targets::One(to) => Ok(vec![to]),
        Targets::All if args.translation.is_some() => {
            Err(Error::usage("`--translation` is in one model, not in all", "name that model with `--to`"))
        }
        Targets::All => {
            let models = args.target.format.map_or(Model::all(), |format| format.models());
            let has_style = |model: &Model| args.target.style != Style::Small || model.has_tapes();
            Ok(models.iter().copied().filter(has_style).map(Dialect::Model).collect())
        }
    }
}

fn try_target(
    args: &Args,
    program: &Program,
    to: Dialect,
    references: &[Reference],
    options: &RunOptions,
) -> Result<Row, Error> {
    let target = args.target.options(program, to)?.model.to_string();
    let failed = |verdict: Verdict, size| Row {
        target: target.clone(),
        size,
        trials: vec![Trial { verdict, steps: 0u8.into() }],
    };
    let translation = match args.target.translate(program, to) {
        Ok(translation) => translation,
        Err(fault) if fault.kind() == ErrorKind::Limit => {
            return Ok(failed(Verdict::Undecided(fault.message().into()), None));
        }
        Err(fault) if fault.kind() == ErrorKind::Inexpressible && matches!(args.to, Targets::All) => {
            return Ok(failed(Verdict::Inexpressible(fault.with_line()), None));
        }
        Err(fault) => return Err(fault),
    };
    let (read_back, size) = match &args.translation {
        Some(path) => (Ok(Program::open(path, &translation.load_options)?), None),
        None => (
            Program::parse("<translation>", translation.text(), &translation.load_options),
            Some(translation.size),
        ),
    };
    Ok(match read_back {
        Ok(read_back) => {
            let mut options = options.clone();
            let _meter = Meter::named(target.clone(), &mut options);
            let trials = compare(program, &translation, &read_back, references, &options);
            Row { target, size, trials }
        }
        Err(fault) if fault.kind() == ErrorKind::Limit => {
            failed(Verdict::Undecided(fault.message().into()), size)
        }
        // The fault is mcc's own, and says nothing of the program.
        Err(fault) => return Err(fault.note(&format!("mcc cannot read its own translation to {target}"))),
    })
}

impl Row {
    /// The first of the worst verdicts, and the number of its trial.
    fn worst(&self) -> (usize, &Verdict) {
        let verdicts = self.trials.iter().map(|trial| &trial.verdict).enumerate().rev();
        verdicts.max_by_key(|(_, verdict)| verdict.severity()).expect("there is at least one trial")
    }

    fn steps(&self) -> Tally {
        Tally::total(self.trials.iter().map(|trial| &trial.steps))
    }
}

/// Such as `~5.0e7800`, if the digits would push the verdict off the screen. JSON has them all.
fn shortened(steps: &Tally) -> String {
    const MAX_DIGITS: usize = 40;
    let text = steps.to_string();
    if steps.as_written().is_none() || text.len() <= MAX_DIGITS {
        return text;
    }
    format!("~{}.{}e{}", &text[..1], &text[1..2], text.len() - 1)
}

fn as_table(rows: &[Row], inputs: &[Vec<String>], references: &[Reference]) -> String {
    let line = |row: &Row| {
        let (index, verdict) = row.worst();
        let on = format!(" on {}", quoted_all(&inputs[index]));
        let verdict = match verdict.detail() {
            Some(detail) if matches!(verdict, Verdict::Inexpressible(_)) => {
                format!("cannot hold it: {detail}")
            }
            Some(detail) => format!("{}{on}: {detail}", verdict.name()),
            None if references.iter().all(Reference::diverges) => format!("agrees{on}: neither halts"),
            None if inputs.len() == 1 => format!("agrees{on}"),
            None => format!("agrees on {} inputs", inputs.len()),
        };
        let size = row.size.map_or("-".into(), |(size, unit)| counted(size, unit));
        [row.target.clone(), size, shortened(&row.steps()), verdict]
    };
    table([["target", "size", "steps", "verdict"].map(String::from)].into_iter().chain(rows.iter().map(line)))
}

fn as_json(rows: &[Row], inputs: &[Vec<String>]) -> String {
    let line = |row: &Row| {
        let run = |(trial, inputs): (&Trial, &Vec<String>)| {
            let Trial { verdict, steps } = trial;
            json!({"inputs": inputs, "steps": steps.text(), "verdict": verdict.name(), "detail": verdict.detail()})
        };
        let object = json!({
            "target": row.target,
            "size": row.size.map(|size| size.0),
            "unit": row.size.map(|size| size.1),
            "steps": row.steps().text(),
            "verdict": row.worst().1.name(),
            "runs": row.trials.iter().zip(inputs).map(run).collect::<Vec<_>>(),
        });
        format!("{object}\n")
    };
    rows.iter().map(line).collect()
}
