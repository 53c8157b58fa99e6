//! Runs two programs on one input after another, and compares the values that they give.

use super::{Criterion, EXAMPLES, Pair};
use crate::api::as_strs;
use crate::course::inputs::Inputs;
use crate::course::parallel::Batch;
use crate::course::printer::{Printer, describe_all};
use crate::targets::engine::{Datum, Ending, Limit, Limits, Outcome};
use crate::targets::runner::Runner;
use crate::value::Typed;
use crate::{Error, Program, RunOptions};

/// What some inputs in a row have shown.
#[derive(Default)]
pub struct Tally {
    pub searched: u64,
    pub undecided: u64,
    pub undecided_examples: Vec<Pair>,
    pub stop: Option<Stop>,
}

pub enum Stop {
    Difference(Box<Pair>),
    Interrupted,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        Stop::Failed(error)
    }
}

impl Batch for Tally {
    fn is_full(&self) -> bool {
        self.stop.is_some()
    }
}

/// One of the two programs, on one thread.
pub struct Side<'p> {
    program: &'p Program,
    runner: Runner,
    input_printers: Vec<Printer<'p>>,
    result_printer: Printer<'p>,
    /// The inputs of the current run.
    data: Vec<Datum>,
}

impl<'p> Side<'p> {
    pub fn new(program: &'p Program, options: &RunOptions) -> Side<'p> {
        Side {
            program,
            runner: program.runner(options.engine),
            input_printers: Printer::of_inputs(program),
            result_printer: Printer::of_result(program),
            data: Vec::new(),
        }
    }

    fn take_inputs_of(&mut self, leader: &Side) -> Result<(), Error> {
        let printers = leader.input_printers.iter().zip(&self.input_printers);
        self.data.clear();
        self.data.extend(
            leader.data.iter().zip(printers).map_while(|(datum, (from, to))| from.translate(datum, to)),
        );
        if self.data.len() < self.input_printers.len() {
            let texts = describe_all(&leader.input_printers, &leader.data);
            self.data = self.program.read_inputs(&as_strs(&texts))?.into_iter().map(Datum::Value).collect();
        }
        Ok(())
    }

    fn run(&mut self, limits: &Limits) -> Result<Outcome<Datum>, Error> {
        self.program.execute_data(&mut self.runner, &self.data, limits)
    }
}

pub struct Comparison<'p> {
    pub sides: [Side<'p>; 2],
    /// The side whose inputs are enumerated.
    pub leading: usize,
    pub inputs: &'p Inputs,
    pub by: Option<Criterion>,
    pub limits: &'p Limits,
}

impl Comparison<'_> {
    pub fn add(&mut self, index: u64, tally: &mut Tally) -> Result<(), Stop> {
        let [first, second] = &mut self.sides;
        let [leader, follower] = if self.leading == 0 { [first, second] } else { [second, first] };
        self.inputs.fill(index, &mut leader.data)?;
        follower.take_inputs_of(leader)?;
        let outcomes = [self.sides[0].run(self.limits)?, self.sides[1].run(self.limits)?];
        let is_interrupted = |outcome: &Outcome<Datum>| outcome.ending == Ending::Limit(Limit::Interrupt);
        if outcomes.iter().any(is_interrupted) || self.limits.is_cancelled() {
            return Err(Stop::Interrupted);
        }
        tally.searched += 1;
        match self.agree(&outcomes) {
            Some(true) => {}
            Some(false) => return Err(Stop::Difference(Box::new(self.pair(outcomes)))),
            None => {
                tally.undecided += 1;
                if tally.undecided_examples.len() < EXAMPLES {
                    tally.undecided_examples.push(self.pair(outcomes));
                }
            }
        }
        Ok(())
    }

    /// `None` if a limit leaves it open.
    fn agree(&self, [first, second]: &[Outcome<Datum>; 2]) -> Option<bool> {
        let accepts = |outcome: &Outcome<Datum>| match outcome.ending {
            Ending::Halted { accepts } => Some(accepts),
            Ending::Diverges(_) => Some(false),
            Ending::Limit(_) => None,
        };
        let same_acceptance = accepts(first)? == accepts(second)?;
        let both_machines = || self.sides.iter().all(|side| side.program.model().is_machine());
        match (self.by, &first.result, &second.result) {
            (None | Some(Criterion::Acceptance), ..) if !same_acceptance && both_machines() => Some(false),
            (None | Some(Criterion::Result), Some(first), Some(second)) => self.same_result([first, second]),
            (_, first, second) => Some(first.is_some() == second.is_some()),
        }
    }

    /// `None` if they are too large to tell.
    fn same_result(&self, results: [&Datum; 2]) -> Option<bool> {
        let printers = self.sides.each_ref().map(|side| &side.result_printer);
        let matches = |from: usize, to: usize| {
            printers[from].translate(results[from], printers[to]).as_ref() == Some(results[to])
        };
        if matches!(results[0], Datum::Small(_)) && (matches(0, 1) || matches(1, 0)) {
            return Some(true);
        }
        let values = [printers[0].value(results[0]).ok()?, printers[1].value(results[1]).ok()?];
        let [first, second]: [Typed; 2] = [0, 1].map(|side| printers[side].typed(&values[side]));
        first.equals(&second).ok()
    }

    fn pair(&self, [first, second]: [Outcome<Datum>; 2]) -> Pair {
        let report = |side: &Side, outcome| side.program.report(side.runner.written(outcome));
        let leader = &self.sides[self.leading];
        Pair {
            inputs: describe_all(&leader.input_printers, &leader.data),
            runs: [report(&self.sides[0], first), report(&self.sides[1], second)],
        }
    }
}
