//! Running a program by way of its translation. Values pass between the two as values, not as text.

use super::convert::Side;
use super::{Error, Program, Run, RunOptions, Translation};
use crate::models::{LoadOptions, Model, Surplus};
use crate::passes::CodecError;
use crate::source::{Diagnostic, Span};
use crate::targets::engine::{Engine, Limits, Outcome};
use crate::targets::runner::Runner;
use crate::value::{Notation, Symbol, Typed, Value};
use std::borrow::Cow;
use std::collections::BTreeSet;

/// The text of a translation, read back and ready to run on the source's inputs.
pub(crate) struct Simulator<'a> {
    translation: &'a Translation,
    target: &'a Program,
    engine: Engine,
    runner: Runner,
}

/// One run of a translation.
pub(crate) struct Simulation {
    /// How the translation ended. Its result has moved to `decoded`.
    pub outcome: Outcome,
    /// The source's result, if the translation halted.
    pub decoded: Result<Option<Value>, Error>,
}

impl<'a> Simulator<'a> {
    pub fn new(translation: &'a Translation, target: &'a Program, engine: Engine) -> Simulator<'a> {
        Simulator { translation, target, engine, runner: target.runner(engine) }
    }

    /// An error means that the translation could not be started.
    pub fn run(&mut self, inputs: Vec<Value>, limits: &Limits) -> Result<Simulation, Error> {
        let encoded = self.translation.encoded(inputs)?;
        let target = self.target_for(&encoded)?;
        let inputs = self.as_inputs_of(&target, &encoded)?;
        let mut outcome = match &target {
            Cow::Borrowed(target) => target.execute(&mut self.runner, inputs, limits)?,
            Cow::Owned(wider) => wider.execute(&mut wider.runner(self.engine), inputs, limits)?,
        };
        let decoded = outcome.result.take().map(|result| self.decode(&target, &result)).transpose();
        Ok(Simulation { outcome, decoded })
    }

    /// The target, read again if it is a machine whose text does not name all the symbols of `encoded`.
    fn target_for(&self, encoded: &[Value]) -> Result<Cow<'a, Program>, Error> {
        let interface = self.target.interface();
        let mut unnamed = BTreeSet::new();
        for (notation, value) in self.translation.target.interface.inputs.iter().zip(encoded) {
            if let (Notation::Tape(emitted, _), Notation::Tape(named, _)) = (notation, &interface.result) {
                let cells = value.inscription().runs().iter().flat_map(|run| &run.block);
                let symbols: BTreeSet<_> = cells.filter(|&&symbol| symbol != Symbol::BLANK).collect();
                let names = symbols.into_iter().map(|&symbol| emitted.name(symbol));
                unnamed.extend(names.filter(|name| named.find(name).is_none()));
            }
        }
        if unnamed.is_empty() || !interface.open_alphabet {
            return Ok(Cow::Borrowed(self.target));
        }
        let mut options = self.target.options().clone();
        options.alphabet = Some(unnamed.into_iter().collect());
        self.target.reread(&options).map(Cow::Owned)
    }

    /// A missing input is empty, and one that `target` never reads is dropped.
    fn as_inputs_of(&self, target: &Program, encoded: &[Value]) -> Result<Vec<Value>, Error> {
        let Side { interface: emitted, how } = &self.translation.target;
        let wanted = target.interface();
        let unfit = |problem: &str| {
            Error::placeless(Diagnostic::error(Span::NONE, format!("the translation {problem}")))
        };
        if wanted.surplus == Surplus::Refused
            && encoded.iter().skip(wanted.inputs.len()).any(|input| !input.is_empty())
        {
            return Err(unfit("takes fewer inputs than the encoding gives"));
        }
        let input = |(position, to): (usize, &Notation)| {
            let Some((notation, value)) = emitted.inputs.get(position).zip(encoded.get(position)) else {
                return Ok(Value::empty(to.kind()));
            };
            let converted = Typed { value, notation, how }.in_notation(to);
            let converted = converted.map_err(|size| Error::codec("encode the input", size.into()))?;
            converted.ok_or_else(|| unfit("cannot take the encoded input"))
        };
        wanted.inputs.iter().enumerate().map(input).collect()
    }

    fn decode(&self, target: &Program, result: &Value) -> Result<Value, Error> {
        let Side { interface: emitted, how } = &self.translation.target;
        let failed = |fault| Error::codec("decode the result", fault);
        let converted =
            Typed { value: result, notation: &target.interface().result, how }.in_notation(&emitted.result);
        let result = converted.map_err(|size| failed(size.into()))?;
        let result = result.ok_or_else(|| failed(CodecError::invalid("the encoding has no such value")))?;
        self.translation.codec.decode(result).map_err(failed)
    }
}

impl Translation {
    /// Whether the translation accepts where `source` does. Other formats and models have no final states
    /// of the same meaning.
    pub(crate) fn keeps_acceptance(&self, source: &Program) -> bool {
        let LoadOptions { model, format, .. } = self.load_options;
        source.model().is_machine() && model.is_some_and(Model::is_machine) && format.is_none()
    }
}

impl Program {
    /// Runs `translation`, which is of this program. The result is this program's, and the steps and the
    /// limits are the translation's.
    pub(crate) fn run_via(
        &self,
        translation: &Translation,
        inputs: &[&str],
        options: &RunOptions,
    ) -> Result<Run, Error> {
        let inputs = translation.read_inputs(inputs)?;
        let target = Program::parse("<translation>", translation.text(), &translation.load_options)?;
        let Simulation { mut outcome, decoded } =
            Simulator::new(translation, &target, options.engine).run(inputs, &options.limits)?;
        if !translation.keeps_acceptance(self) {
            outcome.nonblank = None;
        }
        let result = decoded?.map(|result| self.print_result(&result)).transpose()?;
        Ok(target.report(outcome)?.with_result(result))
    }
}
