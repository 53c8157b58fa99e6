//! `mcc enumerate`

use super::args::{EngineArgs, SourceArgs, listed_symbols, note_unnamed_symbol};
use super::output::{self, OutputArgs};
use super::run::to_json;
use super::{Exit, quantity};
use crate::course::cases::Flags;
use crate::course::inputs::{Inputs, doubtful_symbols};
use crate::course::parallel::in_order;
use crate::{Error, Run};
use anyhow::Context;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const UNBUFFERED_LINES: u64 = 1000;
const FLUSH_EVERY: Duration = Duration::from_millis(20);

#[derive(clap::Args)]
#[command(
    after_help = "Each line has the inputs and then the result, with tabs between them; a machine that can both accept and reject adds which it does. A run \
gets 10 seconds and, unless --max-steps or --timeout is given, 1e7 steps.

Example:\n  mcc enumerate examples/while/reverse.while --count 10"
)]
pub struct Args {
    /// The program; `-` is standard input
    file: PathBuf,
    /// How many inputs to run it on
    #[arg(long, value_name = "N", value_parser = quantity::index)]
    count: u64,
    /// Run only the I-th of N equal stretches of those inputs, counted from 1
    #[arg(long, value_name = "I/N", value_parser = shard, default_value = "1/1")]
    shard: Shard,
    /// Make words and tapes of these symbols only, such as 01
    #[arg(long, value_name = "SYMBOLS")]
    over: Option<String>,
    /// Print each run as a JSON object
    #[arg(long)]
    json: bool,
    /// Write the lines to this file, as they come
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    engine: EngineArgs,
}

#[derive(Clone, Copy)]
struct Shard {
    number: u64,
    count: u64,
}

fn shard(text: &str) -> Result<Shard, String> {
    let numbers = text
        .split_once('/')
        .and_then(|(number, count)| number.trim().parse().ok().zip(count.trim().parse().ok()));
    (numbers
        .filter(|&(number, count)| (1..=count).contains(&number))
        .map(|(number, count)| Shard { number, count }))
    .ok_or_else(|| "expected I/N with I from 1 to N, such as 2/8".into())
}

impl Shard {
    fn of(self, total: u64) -> Range<u64> {
        let boundary = |number: u64| (u128::from(total) * u128::from(number) / u128::from(self.count)) as u64;
        boundary(self.number - 1)..boundary(self.number)
    }
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    OutputArgs { output: args.output.clone(), json: args.json }.spare(&args.file)?;
    let program = args.source.open(&args.file)?;
    let over = listed_symbols(args.over.as_deref(), &program);
    note_unnamed_symbol(&program, over.as_deref().as_slice());
    let program = program.fitted_to(over.as_deref().as_slice())?;
    let inputs = Inputs::of(&program, over.as_deref())?;
    let options = args.engine.budgeted();
    let (decides, flags) = (program.decides(), Flags::words_for(&args.source.options()));
    if let Some(symbols) = doubtful_symbols(&program).filter(|_| args.over.is_none()) {
        output::note(&format!("note: the inputs are made of {symbols}; `--over` leaves working symbols out"));
    }
    let worker = || {
        let mut runner = program.runner(options.engine);
        let (program, inputs, limits, flags) = (&program, &inputs, &options.limits, &flags);
        move |index| {
            let values = inputs.nth(index)?;
            let shown = program.print_inputs(&values);
            let run = program.report(program.execute(&mut runner, values, limits)?)?;
            Ok(if args.json { as_json(shown, flags, &run) } else { as_columns(shown, &run, decides) })
        }
    };
    let sink: Box<dyn Write> = match args.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => {
            Box::new(File::create(path).with_context(|| format!("cannot write {}", path.display()))?)
        }
        None => Box::new(std::io::stdout().lock()),
    };
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    let (mut count, mut flushed) = (0, Instant::now());
    let print = |line: Result<String, Error>| {
        writeln!(out, "{}", line?)?;
        // A job that is killed keeps nearly all that it had finished.
        count += 1;
        if count < UNBUFFERED_LINES || flushed.elapsed() > FLUSH_EVERY {
            out.flush()?;
            flushed = Instant::now();
        }
        anyhow::Ok(())
    };
    in_order(args.shard.of(inputs.at_most(args.count)), worker, print)?;
    out.flush()?;
    Ok(Exit::Done)
}

/// The flags make the line a case that means the same to `mcc test`.
fn as_json(inputs: Vec<String>, flags: &[String], run: &Run) -> String {
    let mut object = to_json(run);
    object["inputs"] = inputs.into();
    if !flags.is_empty() {
        object["flags"] = flags.into();
    }
    object.to_string()
}

fn as_columns(mut cells: Vec<String>, run: &Run, decides: bool) -> String {
    cells.push(run.result().map_or_else(|| format!("({})", run.status().name()), String::from));
    cells.extend(run.verdict().filter(|_| decides).map(String::from));
    cells.iter().map(|cell| if cell.is_empty() { "ε" } else { cell }).collect::<Vec<_>>().join("\t")
}
