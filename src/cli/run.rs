//! `mcc run`

use super::Exit;
use super::args::{EngineArgs, InputArgs, SourceArgs};
use super::output::{self, OutputArgs};
use super::progress::Meter;
use crate::models::machine;
use crate::{Program, Run, Status};
use serde_json::json;
use std::io::IsTerminal;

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
    if let Some(machines) = machine::listed(&program.context) {
        return run_each(&args, &machines, &program, &inputs);
    }
    let mut options = args.engine.options();
    let meter = Meter::attach(&mut options);
    let run = program.run(&inputs, &options)?;
    drop(meter);
    if args.output.json || run.status() == Status::Halted {
        args.output.write_either(&format!("{}\n", run.result().unwrap_or_default()), || to_json(&run))?;
    }
    if run.status() == Status::Halted && program.model().is_machine() && !args.output.json {
        remark_on_machine(&program, &run);
    }
    run.explanation.iter().for_each(output::complain);
    Ok(run.status().into())
}

/// What the result alone does not say. A script has `--json` for that.
fn remark_on_machine(machine: &Program, run: &Run) {
    let is_left_behind = run.result() == Some("") && run.nonblank().is_some_and(|count| count != "0");
    if is_left_behind && !machine.is_translation() && !machine.decides() {
        output::note(
            "note: the result is what lies right of the head; the line `result: whole-tape` makes it the whole tape",
        );
    }
    if std::io::stderr().is_terminal() {
        let verdict = if run.accepted() == Some(true) { "accepts" } else { "does not accept" };
        output::note(&format!(
            "The machine halts in the state `{}` and {verdict}.",
            run.state().unwrap_or_default()
        ));
    }
}

/// Runs each machine of a list, with the limits afresh, and prints a line for it as soon as it ends.
fn run_each(args: &Args, machines: &[String], list: &Program, inputs: &[String]) -> anyhow::Result<Exit> {
    let options = args.engine.options();
    let (mut report, mut worst) = (String::new(), Exit::Done);
    for machine in machines {
        let run = Program::parse(machine, machine, &list.context.options)?.run(inputs, &options)?;
        let status = run.status().name();
        let mut object = to_json(&run);
        object["machine"] = machine.as_str().into();
        report += &match args.output.json {
            true => format!("{object}\n"),
            false => format!("{machine}\t{status}\t{}\t{}\n", run.steps(), run.result().unwrap_or_default()),
        };
        if args.output.output.is_none() {
            args.output.write(&std::mem::take(&mut report))?;
        }
        worst = worst.max(run.status().into());
    }
    args.output.write(&report)?;
    Ok(worst)
}

impl From<Status> for Exit {
    fn from(status: Status) -> Exit {
        match status {
            Status::Halted => Exit::Done,
            Status::Limit => Exit::Limit,
            Status::Diverges => Exit::Diverges,
        }
    }
}

pub fn to_json(run: &Run) -> serde_json::Value {
    let mut object = json!({"status": run.status().name(), "result": run.result(), "steps": run.steps()});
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
