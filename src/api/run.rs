//! Running a program.

use super::inputs::as_strs;
use super::{Error, Program, with_deep_stack};
use crate::ir::Exit;
use crate::models::Model;
use crate::plural::counted;
use crate::source::{Diagnostic, Span};
use crate::targets::engine::{
    CancelHandle, Datum, Divergence, Ending, Engine, Limit, Limits, Method, Outcome,
};
use crate::targets::runner::Runner;
use crate::value::{Tally, TooLarge, Value};
use std::time::Duration;

/// The engine and the limits of a run. By default only memory is limited, to 2 GiB.
#[derive(Clone, Default)]
pub struct RunOptions {
    pub(crate) engine: Engine,
    pub(crate) limits: Limits,
}

impl RunOptions {
    /// Chooses the engine.
    pub fn engine(mut self, engine: Engine) -> RunOptions {
        self.engine = engine;
        self
    }

    /// Stops the run after exactly this many steps.
    pub fn max_steps(mut self, steps: u128) -> RunOptions {
        self.limits.max_steps = Some(steps.into());
        self
    }

    /// Stops the run soon after this long.
    pub fn timeout(mut self, timeout: Duration) -> RunOptions {
        self.limits.timeout = Some(timeout);
        self
    }

    /// Stops the run soon after the process has grown by this many bytes.
    pub fn max_memory(mut self, bytes: usize) -> RunOptions {
        self.limits.max_memory = bytes;
        self
    }

    /// Stops the run soon after `handle` is cancelled. It then ends with [`Status::Limit`] and its steps so far.
    ///
    /// ```
    /// use mcc::{CancelHandle, LoadOptions, Program, RunOptions, Status};
    ///
    /// let endless = Program::parse("m.bb", "1RB1LC_0RC0RB_1LD0LA_1LE---_1LA0LA", &LoadOptions::default())?;
    /// let handle = CancelHandle::default();
    /// let options = RunOptions::default().cancel_with(handle.clone());
    /// std::thread::spawn(move || handle.cancel());
    /// assert_eq!(endless.run(&[""], &options)?.status(), Status::Limit);
    /// # Ok::<(), mcc::Error>(())
    /// ```
    pub fn cancel_with(mut self, handle: CancelHandle) -> RunOptions {
        self.limits.cancel = Some(handle);
        self
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The program halted.
    Halted,
    /// A limit was reached first.
    Limit,
    /// The program provably never halts.
    Diverges,
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Status::Halted => "halted",
            Status::Limit => "limit",
            Status::Diverges => "diverges",
        }
    }
}

/// What came of a run.
#[derive(Clone, Debug)]
pub struct Run {
    status: Status,
    result: Option<String>,
    pub(crate) steps: Tally,
    machine: Option<MachineEnd>,
    method: Option<Method>,
    /// Why and where a run that did not halt ended.
    pub(crate) explanation: Option<Error>,
}

#[derive(Clone, Debug)]
struct MachineEnd {
    state: String,
    accepted: bool,
    /// Whether it ran a machine, where a final state means something.
    has_final_states: bool,
    nonblank: Tally,
}

impl Run {
    /// How it ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The result, if the program halted.
    pub fn result(&self) -> Option<&str> {
        self.result.as_deref()
    }

    /// The steps taken, in decimal, since they can outgrow any machine integer.
    ///
    /// Past a million digits they may be an exact expression such as `(3^2^100 - 1) / 2` or, where that would be
    /// too long, `~` and their size. [`Run::steps_size`] tells when.
    pub fn steps(&self) -> String {
        self.steps.text()
    }

    /// The size of the steps, such as `10↑↑15.60465` or `10^1292913985.91779`, unless they are given in decimal.
    pub fn steps_size(&self) -> Option<String> {
        self.steps.size()
    }

    /// The state that a machine ended in.
    pub fn state(&self) -> Option<&str> {
        self.machine.as_ref().map(|end| end.state.as_str())
    }

    /// Whether a machine halted in a final state.
    pub fn accepted(&self) -> Option<bool> {
        self.machine.as_ref().map(|end| end.accepted)
    }

    pub(super) fn with_result(self, result: Option<String>) -> Run {
        Run { result, ..self }
    }

    /// "accepts" or "rejects", if a machine halted.
    pub(crate) fn verdict(&self) -> Option<&'static str> {
        let end =
            self.machine.as_ref().filter(|end| end.has_final_states && self.status == Status::Halted)?;
        Some(if end.accepted { "accepts" } else { "rejects" })
    }

    /// How many cells of a machine's first tape were not blank at the end, written as [`Run::steps`] are.
    pub fn nonblank(&self) -> Option<String> {
        self.nonblank_tally().map(Tally::text)
    }

    /// The size of that count, unless it is given in decimal.
    pub fn nonblank_size(&self) -> Option<String> {
        self.nonblank_tally()?.size()
    }

    pub(crate) fn nonblank_tally(&self) -> Option<&Tally> {
        self.machine.as_ref().map(|end| &end.nonblank)
    }

    /// How a run was proved never to halt, such as `cycle` or `n-grams`.
    pub fn method(&self) -> Option<&'static str> {
        self.method.map(Method::name)
    }

    /// Why a run that did not halt ended, in one line.
    pub fn reason(&self) -> Option<&str> {
        self.explanation.as_ref().map(Error::message)
    }
}

impl Program {
    /// Runs the program. A missing input is empty; given none, a machine whose file has one uses that.
    pub fn run(&self, inputs: &[impl AsRef<str>], options: &RunOptions) -> Result<Run, Error> {
        let inputs = self.or_example(inputs);
        let texts = as_strs(&inputs);
        let program = self.fitted_to(&texts)?;
        let values = program.read_inputs(&texts)?;
        let outcome = program.execute(&mut program.runner(options.engine), values, &options.limits)?;
        program.report(outcome)
    }

    /// Whether it is a machine that has both a way to accept and a way to reject.
    pub(crate) fn decides(&self) -> bool {
        let can_halt =
            |accepts| self.loaded.program.blocks().any(|(_, block)| block.exit == Exit::Halt { accepts });
        self.model().is_machine() && !self.is_encoded() && can_halt(true) && can_halt(false)
    }

    pub(crate) fn runner(&self, engine: Engine) -> Runner {
        if let Some(machine) = self.nondeterministic() {
            return Runner::searching(machine.clone(), self.loaded.program.clone());
        }
        self.stack().run(|| Runner::new(self.loaded.program.clone(), engine)).with_prover(self.prover())
    }

    pub(crate) fn execute(
        &self,
        runner: &mut Runner,
        inputs: Vec<Value>,
        limits: &Limits,
    ) -> Result<Outcome, Error> {
        with_deep_stack(|| runner.run(inputs, limits)).map_err(|size| self.oversized_input(size))
    }

    /// The same for one of many runs, on a thread that has a deep stack already.
    #[inline]
    pub(crate) fn execute_data(
        &self,
        runner: &mut Runner,
        inputs: &[Datum],
        limits: &Limits,
        outcome: &mut Outcome<Datum>,
    ) -> Result<(), Error> {
        runner.run_into(inputs, limits, outcome).map_err(|size| self.oversized_input(size))
    }

    pub(crate) fn oversized_input(&self, size: TooLarge) -> Error {
        self.error(Diagnostic::limit(Span::NONE, format!("an input has {size}, too many to hold")))
    }

    pub(crate) fn print_result(&self, result: &Value) -> Result<String, Error> {
        let printed = self.loaded.interface.result.print(result, &self.context.options.presentation());
        printed.map_err(|size| Error::unprintable("the result", size))
    }

    pub(crate) fn report(&self, outcome: Outcome) -> Result<Run, Error> {
        let explanation = explain(&outcome, self.model()).map(|diagnostic| self.error(diagnostic));
        let Outcome { ending, steps, result, label, nonblank, .. } = outcome;
        let machine = nonblank.map(|nonblank| MachineEnd {
            state: label.as_deref().unwrap_or_default().into(),
            accepted: ending == Ending::Halted { accepts: true },
            has_final_states: self.model().is_machine(),
            nonblank,
        });
        let (status, method) = match ending {
            Ending::Halted { .. } => (Status::Halted, None),
            Ending::Limit(_) => (Status::Limit, None),
            Ending::Diverges(divergence) => (Status::Diverges, Some(divergence.method)),
        };
        let result = result.map(|result| self.print_result(&result)).transpose()?;
        Ok(Run { status, result, steps, machine, method, explanation })
    }
}

fn explain(outcome: &Outcome, model: Model) -> Option<Diagnostic> {
    let stopped = |cause: &str| {
        Diagnostic::limit(outcome.span, format!("{cause} after {}", counted(&outcome.steps, "steps")))
    };
    let raised_by = |flag: &str| format!("`{flag}` raises this limit");
    Some(match &outcome.ending {
        Ending::Halted { .. } => return None,
        Ending::Diverges(Divergence { reason, .. }) => {
            let fault = Diagnostic::error(outcome.span, format!("the program never halts: {reason}"));
            model.language().endless_note().into_iter().fold(fault, Diagnostic::note)
        }
        Ending::Limit(Limit::Steps) => stopped("the step limit was reached").hint(raised_by("--max-steps")),
        Ending::Limit(Limit::Time) => stopped("the time limit was reached").hint(raised_by("--timeout")),
        Ending::Limit(Limit::Memory) => {
            stopped("the memory limit was reached").hint(raised_by("--max-memory"))
        }
        Ending::Limit(Limit::Value(size)) => {
            stopped(&format!("a value of {size} was too large to hold")).hint(raised_by("--max-memory"))
        }
        Ending::Limit(Limit::Interrupt) => stopped("interrupted"),
        Ending::Limit(Limit::Undecided(question)) => stopped(&format!("{question} could not be worked out"))
            .hint("the counts on the tape are too large to write out, and their formulas do not settle this"),
    })
}
