//! `mcc enumerate`

mod lines;

use super::args::{EngineArgs, SourceArgs, listed_symbols, note_unnamed_symbol};
use super::output::{self, OutputArgs};
use super::progress::{StatusLine, cancel_on_ctrl_c};
use super::{Exit, quantity};
use crate::course::cases::Flags;
use crate::course::inputs::{Inputs, doubtful_symbols};
use crate::course::parallel::in_order;
use crate::plural::counted;
use anyhow::Context;
use lines::{Layout, LineWriter, Lines, Stop};
use std::fs::File;
use std::io::{IsTerminal, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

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
    OutputArgs { output: args.output.clone(), json: args.json }.check_not_overwriting(&args.file)?;
    let program = args.source.open(&args.file)?;
    let over = listed_symbols(args.over.as_deref(), &program);
    note_unnamed_symbol(&program, over.as_deref().as_slice());
    let program = program.fitted_to(over.as_deref().as_slice())?;
    let inputs = Inputs::of(&program, over.as_deref())?;
    if let Some(symbols) = doubtful_symbols(&program).filter(|_| args.over.is_none()) {
        output::note(&format!("note: the inputs are made of {symbols}; `--over` leaves working symbols out"));
    }
    let layout = if args.json {
        Layout::Json { flags: Flags::words_for(&args.source.options()) }
    } else {
        Layout::Columns { decides: program.decides() }
    };
    let indices = args.shard.of(inputs.at_most(args.count));
    let mut sink = Sink::open(args.output.as_deref(), indices.end - indices.start)?;
    let cancel = cancel_on_ctrl_c();
    let options = args.engine.budgeted().cancel_with(cancel.clone());
    let worker = || {
        let mut writer = LineWriter::new(&program, &inputs, &options, &layout);
        move |index, lines: &mut Lines| writer.add(index, lines)
    };
    // The runs under way are cancelled, so that a closed pipe or an error ends the command at once.
    let outcome = in_order(indices, worker, |lines| sink.take(lines).inspect_err(|_| cancel.cancel()));
    sink.status.erase();
    match outcome {
        Ok(()) => Ok(Exit::Done),
        Err(Stop::Failed(error)) => Err(error),
        Err(Stop::Interrupted) => {
            output::note(&format!("interrupted after {} of {}", sink.done, counted(sink.total, "inputs")));
            Ok(Exit::Limit)
        }
    }
}

/// Writes lines as they come, so that a job that is killed keeps nearly all that it had finished.
struct Sink {
    out: Box<dyn Write>,
    /// Whether the lines go to a terminal, which the status line has to be cleared from first.
    is_terminal: bool,
    status: StatusLine,
    done: u64,
    total: u64,
}

impl Sink {
    fn open(path: Option<&Path>, total: u64) -> anyhow::Result<Sink> {
        let path = path.filter(|&path| path != Path::new("-"));
        let out: Box<dyn Write> = match path {
            Some(path) => {
                Box::new(File::create(path).with_context(|| format!("cannot write {}", path.display()))?)
            }
            None => Box::new(std::io::stdout().lock()),
        };
        let is_terminal = path.is_none() && std::io::stdout().is_terminal();
        Ok(Sink { out, is_terminal, status: StatusLine::start(), done: 0, total })
    }

    fn take(&mut self, lines: Lines) -> Result<(), Stop> {
        if self.is_terminal && lines.count > 0 {
            self.status.erase();
        }
        self.out
            .write_all(&lines.text)
            .and_then(|()| self.out.flush())
            .map_err(|error| Stop::Failed(error.into()))?;
        self.done += lines.count;
        if !self.is_terminal || lines.count == 0 {
            self.status.show(|| format!("{} of {}", self.done, counted(self.total, "inputs")));
        }
        lines.stop.map_or(Ok(()), Err)
    }
}
