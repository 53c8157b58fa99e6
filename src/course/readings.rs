//! A submission, read and compiled once for all its cases.
//!
//! A case can change how the file is read: by its flags, or by inputs that widen the program's arity or its
//! alphabet. Each such reading has its own runner.

use super::cases::Flags;
use super::printer::Printer;
use crate::targets::engine::{Datum, Limits, Outcome};
use crate::targets::runner::Runner;
use crate::{Engine, Error, LoadOptions, Program};
use std::path::Path;

/// How many readings of each sort are kept. A case file seldom needs more than one.
const KEPT: usize = 8;

/// The values that were used last, the latest at the end.
struct Recent<Key, Value>(Vec<(Key, Value)>);

impl<Key: PartialEq + Clone, Value> Recent<Key, Value> {
    fn get_or_insert_with(&mut self, key: &Key, make: impl FnOnce() -> Value) -> &mut Value {
        match self.0.iter().rposition(|entry| entry.0 == *key) {
            Some(at) if at + 1 == self.0.len() => {}
            Some(at) => self.0[at..].rotate_left(1),
            None => {
                self.0.drain(..(self.0.len() + 1).saturating_sub(KEPT));
                self.0.push((key.clone(), make()));
            }
        }
        &mut self.0.last_mut().expect("it was just put there").1
    }
}

pub struct Readings<'a> {
    file: &'a Path,
    load: &'a LoadOptions,
    engine: Engine,
    by_flags: Recent<Flags, Result<Reading, Error>>,
}

impl<'a> Readings<'a> {
    pub fn new(file: &'a Path, load: &'a LoadOptions, engine: Engine) -> Readings<'a> {
        Readings { file, load, engine, by_flags: Recent(Vec::new()) }
    }

    pub fn under(&mut self, flags: &Flags) -> Result<&mut Reading, &mut Error> {
        let read = || {
            let program = Program::open(self.file, &flags.applied_to(self.load))?;
            Ok(Reading {
                input_printers: Printer::of_inputs(&program),
                result_printer: Printer::of_result(&program),
                data: vec![Datum::Small(0); program.interface().inputs.len()],
                outcome: Outcome::default(),
                printed: Vec::new(),
                plain: Runnable::new(program, self.engine),
                engine: self.engine,
                widened: Recent(Vec::new()),
            })
        };
        self.by_flags.get_or_insert_with(flags, read).as_mut()
    }

    /// The program as the last case had it read, if it could be.
    pub fn latest(&self) -> Option<&Program> {
        self.by_flags.0.last()?.1.as_ref().ok().map(Reading::program)
    }
}

struct Runnable {
    program: Program,
    runner: Runner,
}

impl Runnable {
    fn new(program: Program, engine: Engine) -> Runnable {
        Runnable { runner: program.runner(engine), program }
    }
}

/// An arity and an alphabet, as in [`LoadOptions`].
type Width = (Option<usize>, Option<String>);

/// The submission under one set of flags.
pub struct Reading {
    plain: Runnable,
    engine: Engine,
    widened: Recent<Width, Result<Runnable, Error>>,
    input_printers: Vec<Printer>,
    result_printer: Printer,
    /// The inputs, the outcome and the printed result of the last run on compact inputs.
    data: Vec<Datum>,
    outcome: Outcome<Datum>,
    printed: Vec<u8>,
}

impl Reading {
    pub fn program(&self) -> &Program {
        &self.plain.program
    }

    /// Runs the program, if there is a text for each input and all are compact data in their usual spelling.
    #[inline]
    pub fn run_compact<'t>(
        &mut self,
        texts: impl ExactSizeIterator<Item = &'t str>,
        limits: &Limits,
    ) -> Option<&Outcome<Datum>> {
        if texts.len() != self.data.len() {
            return None;
        }
        for ((text, printer), datum) in texts.zip(&self.input_printers).zip(&mut self.data) {
            printer.read_compact(text, datum)?;
        }
        self.plain.runner.run_into(&self.data, limits, &mut self.outcome).ok()?;
        Some(&self.outcome)
    }

    /// Whether that run has given a compact result that is printed as `text`.
    pub fn has_printed(&mut self, text: &str) -> bool {
        self.printed.clear();
        let result = self.outcome.result.as_ref();
        result.and_then(|result| self.result_printer.print_compact(result, &mut self.printed)).is_some()
            && self.printed == text.as_bytes()
    }

    /// The outcome of that run, as [`Reading::run`] gives it.
    pub fn take_outcome(&mut self) -> (&Program, Outcome) {
        (&self.plain.program, self.plain.runner.written(std::mem::take(&mut self.outcome)))
    }

    /// Returns the outcome, and the program that was fitted to these inputs for it.
    pub fn run(&mut self, texts: &[&str], limits: &Limits) -> Result<(&Program, Outcome), Error> {
        let Runnable { program, runner } = match self.plain.program.options_to_fit(texts) {
            None => &mut self.plain,
            Some(wider) => {
                let read = || Ok(Runnable::new(self.plain.program.reread(&wider)?, self.engine));
                let width = (wider.arity, wider.alphabet.clone());
                self.widened.get_or_insert_with(&width, read).as_mut().map_err(|error| error.clone())?
            }
        };
        let outcome = program.execute(runner, program.read_inputs(texts)?, limits)?;
        Ok((program, outcome))
    }
}
