//! Finds and runs the cheapest chain of passes from a program to what a target needs.

use super::cleanup::{
    Threading, clean_up, drop_unused_registers, merge_temporaries, share_registers, simplify_flow,
};
use super::control::{Natives, inline, inline_unshared, with_subroutines};
use super::counters::{self, Unbounded};
use super::data::tapes::small_alphabet::{self, Rejection};
use super::data::tapes::{fields, head_start, one_tape, tidy_result, under_head};
use super::data::{Passed, fix_inputs, pack_inputs, words_to_nats};
use super::rewrite::Oversize;
use super::routes::{Data, Pass, cheapest_route};
use super::{Codec, CodecError, CounterNeeds, InstructionSet, Needs, Style, TapeSymbols};
use crate::ir::Program;
use crate::source::{Diagnostic, Span};
use crate::value::{Alphabet, HeadStart, Kind, ResultPlace, TapeConvention, Value};

/// Calls are expanded while that adds at most this many instructions, since the result is easier to read.
const MAX_INLINED: usize = 5_000;

/// A target with functions keeps each one that saves at least this many instructions.
const MIN_SAVING: usize = 16;

/// What `--explain` calls a pass. The passes that other code asks about have a variant of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PassName {
    CleanUp,
    TidyResult,
    StartOnInput,
    Other(&'static str),
}

impl PassName {
    pub fn text(self) -> &'static str {
        match self {
            PassName::CleanUp => "clean up",
            PassName::TidyResult => "tidy the result",
            PassName::StartOnInput => "start on the input",
            PassName::Other(name) => name,
        }
    }
}

impl From<&'static str> for PassName {
    fn from(name: &'static str) -> PassName {
        PassName::Other(name)
    }
}

pub struct Settings {
    pub style: Style,
    pub max_program_size: usize,
    /// Whether the target can write a call.
    pub has_calls: bool,
    /// Inputs to build into the program.
    pub fixed_inputs: Option<Vec<Value>>,
}

/// One pass of a route, and the program that it left.
#[derive(Clone, Debug)]
pub struct Stage {
    pub pass: PassName,
    pub size: usize,
    pub registers: usize,
}

#[derive(Clone)]
pub struct Routed {
    pub program: Program,
    pub codec: Codec,
    pub stages: Vec<Stage>,
}

pub fn route(program: Program, needs: Needs, settings: &Settings) -> Result<Routed, Diagnostic> {
    let threading =
        if matches!(needs, Needs::Tapes { .. }) { Threading::Freely } else { Threading::KeepLoops };
    let pipeline = Pipeline {
        routed: Routed { program, codec: Codec::default(), stages: Vec::new() },
        settings,
        threading,
    }
    .change("read", |program| program);
    let second_try = (needs.has_counted_loops()
        && Data::of(pipeline.program()) == Data::Words
        && pipeline.program().has_calls())
    .then(|| pipeline.clone());
    let routed = match (pipeline.run_to(needs), second_try) {
        (Err(Stop::Unbounded(_)), Some(pipeline)) => pipeline.run_on_ordinals(needs),
        (routed, _) => routed,
    };
    routed.map(|pipeline| pipeline.routed).map_err(|stop| match stop {
        Stop::Oversize => {
            let message = format!("the translation grows past {} instructions", settings.max_program_size);
            Diagnostic::limit(Span::NONE, message).hint("`--max-program-size` raises this limit")
        }
        Stop::Unbounded(unbounded) => unbounded.diagnostic(),
        Stop::Input(CodecError::Invalid(reason)) => {
            Diagnostic::error(Span::NONE, format!("cannot build the input in: {reason}"))
        }
        Stop::Input(CodecError::TooLarge(size)) => {
            Diagnostic::limit(Span::NONE, format!("cannot build the input in: it would have {size}"))
        }
    })
}

enum Stop {
    Oversize,
    Input(CodecError),
    Unbounded(Unbounded),
}

impl From<Oversize> for Stop {
    fn from(_: Oversize) -> Stop {
        Stop::Oversize
    }
}

/// A program on its way through the passes, with the codec and the stages so far.
#[derive(Clone)]
struct Pipeline<'s> {
    routed: Routed,
    settings: &'s Settings,
    threading: Threading,
}

impl<'s> Pipeline<'s> {
    fn run_to(mut self, needs: Needs) -> Result<Self, Stop> {
        let rejection;
        if let Some(machine) = self.in_fields(needs) {
            self = self.apply("variables to one tape", |_, _| Ok(machine))?;
            rejection = Rejection::Impossible;
        } else {
            let own_registers = self.program().declarations.registers.len();
            self = if self.can_keep_calls(needs) {
                self.keep_calls(own_registers)
            } else {
                self.without_calls(needs, own_registers)?
            };
            for Pass { name, run, .. } in cheapest_route(Data::of(self.program()), needs, self.settings.style)
            {
                self = self.apply(name, run)?.tidy(own_registers);
            }
            rejection = Rejection::Possible;
        }
        match needs {
            Needs::Trees | Needs::Nats { one_input: true, .. } => self = self.with_one_input()?,
            Needs::Tapes { one_tape, symbols, convention } => {
                self = self.fit_machine(one_tape, symbols, convention, rejection)?
            }
            Needs::Words | Needs::Nats { .. } | Needs::Counters(_) => {}
        }
        if let Some(inputs) = &self.settings.fixed_inputs {
            let inputs = self.routed.codec.encode(inputs.clone()).map_err(Stop::Input)?;
            let codec = std::mem::take(&mut self.routed.codec);
            self = self.apply("build the input in", |program, settings| {
                fix_inputs::run(program, inputs, codec, settings)
            })?;
        }
        if let Needs::Counters(needs) = needs {
            self = self.fit_counters(needs)?;
        }
        if !self.program().declarations.has(Kind::Tape) {
            self.routed.program = drop_unused_registers(self.routed.program);
        }
        Ok(self)
    }

    /// For a program on words that calls its library, where the library's own loops have no evident bound.
    fn run_on_ordinals(self, needs: Needs) -> Result<Self, Stop> {
        let on_numbers = self.apply("words to numbers, with arithmetic", words_to_nats::run_on_ordinals)?;
        match on_numbers.clone().run_to(needs) {
            // A comparison gives a truth value, and only threading makes it the test of its loop. That may spoil
            // another loop, so it comes last.
            Err(Stop::Unbounded(_)) => on_numbers
                .change(PassName::CleanUp, |program| clean_up(program, Threading::Freely))
                .run_to(needs),
            routed => routed,
        }
    }

    /// No data pass takes a program with calls.
    fn can_keep_calls(&self, needs: Needs) -> bool {
        let Settings { style, has_calls, .. } = *self.settings;
        has_calls
            && style != Style::Textbook
            && self.program().has_calls()
            && cheapest_route(Data::of(self.program()), needs, style).is_empty()
    }

    fn keep_calls(self, own_registers: usize) -> Self {
        let threading = self.threading;
        self.change("expand small calls", |program| {
            inline_unshared(program, threading, |body, calls| (calls - 1) * body.size() >= MIN_SAVING)
        })
        .tidy(own_registers)
    }

    /// Expands the calls or, where that would make the program huge, turns the larger functions into subroutines.
    fn without_calls(self, needs: Needs, own_registers: usize) -> Result<Self, Oversize> {
        // A subroutine that is called twice in a row makes a cycle with no evident bound.
        let may_jump = !needs.has_counted_loops();
        let is_huge = |program: &Program| program.size() > MAX_INLINED + self.program().size();
        if !may_jump
            || self.settings.style == Style::Textbook
            || self.program().expanded_size() <= MAX_INLINED + self.program().size()
            || !is_huge(&inline(self.program().clone(), Natives::Portable))
        {
            return self.expand(own_registers);
        }
        let threading = self.threading;
        let shared = self
            .clone()
            .change("share calls", |program| with_subroutines(program, threading))
            .tidy(own_registers);
        // Numbers that only count become other trees than the rest do, and inlining alone may show that they do.
        if needs == Needs::Trees && Data::of(shared.program()) == Data::Numbers {
            let inlined = self.expand(own_registers)?;
            if Data::of(inlined.program()) != Data::Numbers {
                return Ok(inlined);
            }
        }
        Ok(shared)
    }

    /// Leaves a program with no calls, whose result is where the data passes look for it.
    fn expand(mut self, own_registers: usize) -> Result<Self, Oversize> {
        let natives = if self.settings.style != Style::Textbook { Natives::Portable } else { Natives::Never };
        if self.program().declarations.convention.result == ResultPlace::UnderHead {
            self = self.apply("step left of the output", under_head::run)?;
        }
        if self.program().expanded_size() > self.program().size() {
            self = self.change("expand calls", |program| inline(program, natives));
        }
        Ok(self.tidy(own_registers))
    }

    /// The machine with each variable in a field of one tape, where the compact style can use that.
    fn in_fields(&self, needs: Needs) -> Option<(Program, Codec)> {
        let applies = matches!(needs, Needs::Tapes { one_tape: true, .. })
            && self.settings.style != Style::Textbook
            && Data::of(self.program()) != Data::Tapes
            && self.takes_many_tapes(needs).unwrap_or(true);
        if applies { fields::run(self.program(), self.settings) } else { None }
    }

    /// Whether the data passes give more than one tape. That fixes the machine's alphabet, and with it the
    /// encoding: a program that fits on one tape as it is has no separators or marks among its symbols.
    fn takes_many_tapes(&self, needs: Needs) -> Result<bool, Oversize> {
        if self.program().declarations.inputs.len() > 1 {
            return Ok(true);
        }
        let mut trial = self.clone().expand(0)?;
        let route = cheapest_route(Data::of(trial.program()), needs, self.settings.style);
        let (to_tapes, earlier) = route.split_last().expect("the program is not on tapes yet");
        for pass in earlier {
            trial = trial.apply(pass.name, pass.run)?.tidy(0);
        }
        // The last pass starts by sharing registers, and may only add a tape to those.
        let tapes = |program: &Program| program.declarations.registers.len();
        Ok(tapes(&share_registers(trial.program().clone())) > 1
            || tapes(trial.apply(to_tapes.name, to_tapes.run)?.program()) > 1)
    }

    fn with_one_input(self) -> Result<Self, Oversize> {
        match self.program().declarations.inputs.len() {
            1 => Ok(self),
            _ => self.apply("pack the inputs", pack_inputs::run),
        }
    }

    /// Leaves only the operations and the loops that a counter model has.
    fn fit_counters(mut self, needs: CounterNeeds) -> Result<Self, Stop> {
        let max_size = self.settings.max_program_size;
        if needs.operations == Some(InstructionSet::CountingUp) {
            self.routed.program = counters::count_upwards(self.routed.program);
        }
        if needs.operations.is_some_and(|set| !set.has_offsets()) && self.settings.style != Style::Textbook {
            self.routed.program = counters::merge_copies(self.routed.program);
        }
        let declarations = &self.program().declarations;
        if needs.result_apart && declarations.inputs.contains(&declarations.output) {
            self = self.change("separate the result", counters::separate_result);
        }
        if needs.counted_loops {
            self.routed.program = counters::copy_subroutines(self.routed.program, max_size)?;
            self = self.with_counted_loops()?;
        }
        let Some(operations) = needs.operations else { return Ok(self) };
        self = self.apply("arithmetic to counting", |program, _| {
            Ok((counters::lower(program, operations, max_size)?, Codec::default()))
        })?;
        if self.settings.style != Style::Textbook {
            self = self
                .change(PassName::CleanUp, |program| simplify_flow(counters::drop_needless_clears(program)));
        }
        // Division has brought loops of its own.
        if needs.counted_loops { self.with_counted_loops() } else { Ok(self) }
    }

    fn with_counted_loops(mut self) -> Result<Self, Stop> {
        self.routed.program = counters::bound_loops(self.routed.program).map_err(Stop::Unbounded)?;
        Ok(self.change("bound the loops", |program| program))
    }

    fn fit_machine(
        mut self,
        one: bool,
        symbols: TapeSymbols,
        wanted: Option<TapeConvention>,
        rejection: Rejection,
    ) -> Result<Self, Oversize> {
        let convention = |pipeline: &Self| pipeline.program().declarations.convention;
        if one && self.program().declarations.registers.len() > 1 {
            self = self.refit("many tapes to one", one_tape::run)?;
        }
        if wanted
            .is_some_and(|wanted| ![wanted.result, ResultPlace::Either].contains(&convention(&self).result))
        {
            self = self.refit(PassName::TidyResult, tidy_result::run)?;
        }
        if wanted.is_some_and(|wanted| wanted.start != convention(&self).start) {
            let name = if convention(&self).start == HeadStart::OnInput {
                "start before the input".into()
            } else {
                PassName::StartOnInput
            };
            self = self.apply(name, head_start::run)?.tidy(0);
        }
        let alphabet = &self.program().declarations.alphabet;
        Ok(match symbols {
            TapeSymbols::Any => self,
            TapeSymbols::AtMost(count) if alphabet.len() <= count + 1 => self,
            TapeSymbols::Binary if *alphabet == Alphabet::binary_tape() => self,
            TapeSymbols::AtMost(_) | TapeSymbols::Binary => self
                .refit("symbols to 0 and 1", |program, settings| {
                    small_alphabet::to_binary(program, rejection, settings)
                })?,
            TapeSymbols::Unary => self.refit("symbols to blank and 1", |program, settings| {
                small_alphabet::to_unary(program, rejection, settings)
            })?,
        })
    }

    /// Runs a pass that the paper leaves out. There is no construction to stay true to, so unless it
    /// only renamed symbols, its output is cleaned up in either style.
    fn refit(
        mut self,
        name: impl Into<PassName>,
        pass: impl FnOnce(Program, &Settings) -> Passed,
    ) -> Result<Self, Oversize> {
        let size = self.program().size();
        self = self.apply(name, pass)?;
        Ok(if self.program().size() == size {
            self
        } else {
            self.change(PassName::CleanUp, |program| clean_up(program, Threading::Freely))
        })
    }

    fn program(&self) -> &Program {
        &self.routed.program
    }

    fn apply(
        mut self,
        name: impl Into<PassName>,
        pass: impl FnOnce(Program, &Settings) -> Passed,
    ) -> Result<Self, Oversize> {
        let (program, codec) = pass(self.routed.program, self.settings)?;
        self.routed = Routed { program, codec: self.routed.codec.then(codec), ..self.routed };
        Ok(self.change(name, |program| program))
    }

    /// Runs a pass that needs no codec, and records it.
    fn change(mut self, pass: impl Into<PassName>, change: impl FnOnce(Program) -> Program) -> Self {
        let pass = pass.into();
        self.routed.program = change(self.routed.program);
        let program = &self.routed.program;
        debug_assert_eq!(crate::ir::validate(program), Ok(()), "after the pass `{}`", pass.text());
        self.routed.stages.push(Stage {
            pass,
            size: program.size(),
            registers: program.declarations.registers.len(),
        });
        self
    }

    /// Cleans up, in the compact style. The first `own_registers` keep their names.
    fn tidy(self, own_registers: usize) -> Self {
        if self.settings.style == Style::Textbook {
            return self;
        }
        let threading = self.threading;
        self.change(PassName::CleanUp, |program| match clean_up(program, threading) {
            program if program.declarations.has(Kind::Tape) || threading == Threading::Freely => program,
            program => merge_temporaries(program, own_registers),
        })
    }
}
