//! `mcc run`

use super::Exit;
use super::args::{EngineArgs, InputArgs, SourceArgs};
use super::output::{self, OutputArgs};
use super::progress::Meter;
use crate::{Run, Status};
use serde_json::json;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  mcc run examples/while/reverse.while '[1, 2, 3]'")]
pub struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    args.output.spare(&args.input.file)?;
    let inputs = args.input.texts(&args.source)?;
    let program = args.source.open(&args.input.file)?;
    let mut options = args.engine.options();
    let meter = Meter::attach(&mut options);
    let run = program.run(&inputs, &options)?;
    drop(meter);
    if args.output.json || run.status() == Status::Halted {
        args.output.write_either(&format!("{}\n", run.result().unwrap_or_default()), || to_json(&run))?;
    }
    run.explanation.iter().for_each(output::complain);
    Ok(match run.status() {
        Status::Halted => Exit::Done,
        Status::Limit => Exit::Limit,
        Status::Diverges => Exit::Diverges,
    })
}

fn to_json(run: &Run) -> serde_json::Value {
    let status = match run.status() {
        Status::Halted => "halted",
        Status::Limit => "limit",
        Status::Diverges => "diverges",
    };
    let mut object = json!({"status": status, "result": run.result(), "steps": run.steps()});
    if let Some(state) = run.state() {
        object["state"] = state.into();
        object["accepted"] = run.accepted().into();
        object["nonblank"] = run.nonblank().into();
    }
    if let Some(reason) = run.reason() {
        object["reason"] = reason.into();
    }
    object
}
