//! `mcc equiv`

use super::args::{EngineArgs, SourceArgs, listed_symbols};
use super::output::{self, OutputArgs, counted};
use super::progress::{StatusLine, cancel_on_ctrl_c};
use super::run::to_json;
use super::{Exit, quantity};
use crate::course::equivalence::{Criterion, Findings, Pair, Search, search};
use crate::course::grade::{quoted, quoted_all};
use crate::course::inputs::doubtful_symbols;
use crate::ir::{Expr, Op};
use crate::models::Surplus;
use crate::{Error, Program, Run};
use serde_json::json;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(
    after_help = "It exits with 5 if it finds a difference, and with 3 if a run was undecided or Ctrl-C ended the search. A run \
gets 10 seconds and, unless --max-steps or --timeout is given, 1e7 steps.

Example:\n  mcc equiv examples/p/collatz.p examples/cmm/collatz.cmm --count 100"
)]
pub struct Args {
    /// One program
    a: PathBuf,
    /// The other, in any model with the same kind of data
    b: PathBuf,
    /// How many inputs to try, the smallest first
    #[arg(long, value_name = "N", value_parser = quantity::index, default_value = "1000")]
    count: u64,
    /// Make words and tapes of these symbols only, such as 01 [default: those that both have, or that a machine reads and never writes]
    #[arg(long, value_name = "SYMBOLS")]
    over: Option<String>,
    /// Compare only this [default: the results, and for two machines acceptance too]
    #[arg(long, value_name = "WHAT")]
    by: Option<Criterion>,
    #[command(flatten)]
    source: SourceArgs,
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> anyhow::Result<Exit> {
    args.output.check_not_overwriting(&args.a).and(args.output.check_not_overwriting(&args.b))?;
    let a = args.source.open(&args.a)?;
    let b = args.source.open(&args.b)?;
    let over = listed_symbols(args.over.as_deref(), &a);
    let over = over.as_deref();
    let a = a.fitted_to(over.as_slice())?;
    let b = b.fitted_to(over.as_slice())?;
    let options = args.engine.judged().cancel_with(cancel_on_ctrl_c());
    let plan = Search { count: args.count, over, by: args.by, options };
    let line = StatusLine::start();
    let findings = search([&a, &b], &plan, |found| {
        line.show(|| format!("no difference on {} inputs, {} undecided", found.searched, found.undecided))
    })?;
    drop(line);
    args.output.write_either(&as_text(&findings, [a.name(), b.name()]), || as_json(&findings))?;
    if let Some(Pair { runs: [Ok(first), Ok(second)], inputs }) = &findings.difference {
        if over.is_none()
            && !inputs.concat().is_empty()
            && doubtful_symbols(&a).and(doubtful_symbols(&b)).is_some()
        {
            output::note(
                "note: if that input has a working symbol in it, name the input symbols with `--over`",
            );
        }
        let given = inputs.iter().rposition(|input| input != "0").map_or(0, |last| last + 1);
        if let Some(name) = possible_scratch(&a, given).or_else(|| possible_scratch(&b, given)) {
            let fewer = given - 1;
            output::note(&format!(
                "note: if `{name}` is no input and should start at 0, give `--arity {fewer}`"
            ));
        }
        if args.by.is_none()
            && first.verdict().is_some()
            && first.verdict() == second.verdict()
            && a.decides()
        {
            output::note("note: `--by acceptance` compares only whether the machines accept");
        }
    }
    Ok(match findings {
        Findings { difference: Some(_), .. } => Exit::Differs,
        Findings { undecided: 0, is_interrupted: false, .. } => Exit::Done,
        _ => Exit::Limit,
    })
}

/// The name of input `number`, counted from 1, if it may really be a scratch variable: it is not the first,
/// nothing declares it an input, and the program increments it.
fn possible_scratch(program: &Program, number: usize) -> Option<&str> {
    let code = program.code();
    let input = *code.declarations.inputs.get(number.checked_sub(1).filter(|&index| index > 0)?)?;
    let is_undeclared =
        program.model().language().has_plain_variables() && program.interface().surplus == Surplus::Ignored;
    let counts_up = |op: &Op| matches!(op, Op::Assign(target, Expr::Successor(_)) if *target == input);
    (is_undeclared && code.instructions().any(|step| counts_up(&step.op)))
        .then(|| code.declarations.name(input))
}

fn describe(run: &Result<Run, Error>) -> String {
    let run = match run {
        Ok(run) => run,
        Err(size) => return format!("halts, but {}", size.message()),
    };
    match (run.result(), run.verdict()) {
        (Some(result), Some(verdict)) => format!("gives {} and {verdict}", quoted(result)),
        (Some(result), _) => format!("gives {}", quoted(result)),
        (None, _) => format!("gives nothing: {}", run.reason().unwrap_or_default()),
    }
}

fn as_text(findings: &Findings, names: [&str; 2]) -> String {
    let Findings {
        searched,
        last_inputs,
        undecided,
        undecided_examples,
        difference,
        left_out,
        is_interrupted,
    } = findings;
    let runs = |pair: &Pair, indent: &str| -> String {
        names
            .iter()
            .zip(&pair.runs)
            .map(|(name, run)| format!("{indent}{name} {}\n", describe(run)))
            .collect()
    };
    let mut text = match difference {
        Some(pair) => format!(
            "The programs differ on {}, input number {searched}:\n{}",
            quoted_all(&pair.inputs),
            runs(pair, "  ")
        ),
        None if *is_interrupted && *searched == 0 => "Interrupted on the first input.\n".into(),
        None => format!(
            "{}No difference {}on the first {}, up to {}. Later ones were not tried.\n",
            if *is_interrupted { "Interrupted. " } else { "" },
            if *undecided > 0 { "was shown " } else { "" },
            counted(*searched as usize, "inputs"),
            quoted_all(last_inputs)
        ),
    };
    if difference.is_none() && !left_out.is_empty() {
        let symbols = quoted_all(left_out);
        text += &format!(
            "No input had {symbols}, which only one program has; `--over` names the symbols to use.\n"
        );
    }
    if *undecided > 0 {
        text += &format!("Undecided on {undecided} of the inputs tried, where a run reached a limit:\n");
        text.extend(
            undecided_examples
                .iter()
                .map(|pair| format!("  {}\n{}", quoted_all(&pair.inputs), runs(pair, "    "))),
        );
        text.extend((*undecided > undecided_examples.len() as u64).then_some("  …\n"));
    }
    text
}

fn as_json(findings: &Findings) -> serde_json::Value {
    let pair = |pair: &Pair| {
        let [a, b] = pair.runs.each_ref().map(|run| run.as_ref().ok().map(to_json));
        json!({"inputs": pair.inputs, "a": a, "b": b})
    };
    let mut object = json!({
        "difference": findings.difference.as_ref().map(pair),
        "symbols_left_out": findings.left_out,
        "searched": findings.searched,
        "last_inputs": findings.last_inputs,
        "undecided": findings.undecided,
        "first_undecided": findings.undecided_examples.iter().map(pair).collect::<Vec<_>>(),
    });
    if findings.is_interrupted {
        object["interrupted"] = true.into();
    }
    object
}
