//! The driver: prepares a program for an engine, and runs it any number of times within the limits.
//!
//! A [`Runner`] keeps all that its runs have made: counts of hot blocks, machine code, proved rules and the
//! credit for leaps. A short run then costs little more than its own steps. Under `auto`, each run has up to
//! three stages:
//!
//! 1. The registers of the JIT are emptied and given the inputs.
//! 2. The JIT does [`HEAD_START`] units of work. Most runs of an enumeration end here.
//! 3. `leap` takes the run on, a millisecond at a time, with a look at the limits in between. Its work
//!    pays for `halting`, which looks for a proof that the run never halts.
//!
//! For example, in an enumeration of the steps of Collatz sequences, the first few hundred runs go through
//! the JIT's table tier, and together make the loop hot. It is compiled once, and every later run ends in
//! machine code during stage 2. `jit` differs only in stage 3, where it runs every step.

mod definitions;

use crate::ir::{Block, BlockId, Environment, Exit, Program};
use crate::models::machine::Machine;
use crate::passes::control::{Natives, inline, inline_with_attempts};
use crate::passes::ordinals;
use crate::source::Span;
use crate::targets::engine::{Datum, Divergence, Ending, Engine, Limit, Limits, Outcome, State, Watch};
use crate::targets::halting::{self, Proofs, Search};
use crate::targets::interp;
use crate::targets::jit::{Jit, Pause, STRETCH};
use crate::targets::leap::{self, Leaps, Scheduler};
use crate::targets::search::Exploration;
use crate::value::{Kind, TooLarge, Value, Word};

/// The work that a run does before anything looks for leaps. It takes about as long as one leap.
const HEAD_START: usize = 1 << 12;

/// The work after which a model's own [`Prover`] is asked. That takes a few milliseconds, and so does this work.
const WORK_BEFORE_PROVER: u64 = 1 << 21;

/// Says why the program never halts on some inputs, if its model can prove that from its syntax tree.
pub type Prover = Box<dyn Fn(&[Value]) -> Option<Divergence> + Send>;

/// A program made ready for one engine, to run any number of times.
pub struct Runner {
    program: Program,
    engine: Engine,
    /// The kind that the caller gets. Where `program` has a nat for a word, it is the ordinal.
    output_kind: Kind,
    /// Whether `program` has a nat for any input that is a word.
    takes_ordinals: bool,
    /// Where `program` may write a symbolic input out, a version that keeps it, with its calls not yet inlined.
    for_symbolic_inputs: Option<Program>,
    /// The table of a nondeterministic machine, which is searched on every engine in place of running `program`.
    searched: Option<Machine>,
    /// Made by the first run.
    jit: Option<Jit>,
    leaps: Leaps,
    proofs: Proofs,
    prover: Option<Prover>,
}

impl Runner {
    pub fn new(program: Program, engine: Engine) -> Runner {
        if let Some(native) = program.native().cloned() {
            // Integers have no symbolic form, and only `auto` keeps an input in one.
            let for_symbolic_inputs = (engine == Engine::Auto).then_some(program);
            return Runner { for_symbolic_inputs, ..Runner::with_calls_inlined(native, engine) };
        }
        if engine != Engine::Auto || !program.declarations.has(Kind::Word) {
            return Runner::with_calls_inlined(program, engine);
        }
        let program = inline_with_attempts(program, Natives::Deferred);
        if program.expanded_size() == program.size() {
            return Runner::with_calls_inlined(program, engine);
        }
        let program = ordinals::separate_uses(program);
        match definitions::prefer_definitions(&program) {
            Some(quicker) => {
                Runner { for_symbolic_inputs: Some(program), ..Runner::with_calls_inlined(quicker, engine) }
            }
            None => Runner::with_calls_inlined(program, engine),
        }
    }

    /// For a nondeterministic machine, which was lowered to `program`.
    pub fn searching(machine: Machine, program: Program) -> Runner {
        Runner { searched: Some(machine), ..Runner::with_calls_inlined(program, Engine::Interp) }
    }

    fn with_calls_inlined(source: Program, engine: Engine) -> Runner {
        let input_kinds = kinds_of_inputs(&source);
        let output_kind = source.declarations.kind(source.declarations.output);
        let program = match engine {
            Engine::Auto => ordinals::promote(inline_with_attempts(source, Natives::All)),
            Engine::Jit | Engine::Interp => inline(source, Natives::Never),
        };
        Runner {
            takes_ordinals: kinds_of_inputs(&program) != input_kinds,
            program: with_bare_halts(program),
            engine,
            output_kind,
            for_symbolic_inputs: None,
            searched: None,
            jit: None,
            leaps: Leaps::default(),
            proofs: Proofs::default(),
            prover: None,
        }
    }

    /// `prover` is asked once in a run under `auto`, when the run gets long or reaches a limit.
    pub fn with_prover(self, prover: Option<Prover>) -> Runner {
        Runner { prover, ..self }
    }

    /// Takes a value for each of the program's inputs. It fails if one is too large to hold.
    pub fn run(&mut self, inputs: Vec<Value>, limits: &Limits) -> Result<Outcome, TooLarge> {
        let inputs: Vec<Datum> = inputs.into_iter().map(Datum::Value).collect();
        let outcome = self.run_data(&inputs, limits)?;
        Ok(self.written(outcome))
    }

    /// The same for one of many runs, whose outcome replaces that of the last. Where the inputs and the result are
    /// compact and the run is short, that takes no allocation and no look at the clock.
    #[inline]
    pub fn run_into(
        &mut self,
        inputs: &[Datum],
        limits: &Limits,
        outcome: &mut Outcome<Datum>,
    ) -> Result<(), TooLarge> {
        let program = &self.program;
        // Over one symbol, the word with a small ordinal may be too long to hold.
        let is_plain = program.declarations.alphabet.len() != 1 && inputs.iter().all(Datum::is_compact);
        let Some(jit) = self.jit.as_mut().filter(|_| is_plain) else {
            *outcome = self.run_data(inputs, limits)?;
            return Ok(());
        };
        let watch = Watch::start_at_first_look(limits);
        jit.start(program, inputs)?;
        let pause = jit.run(program, &watch, HEAD_START);
        if let Pause::Ended(Ending::Halted { accepts }) = pause
            && jit.compact_result(program, outcome.result.get_or_insert(Datum::Small(0)))
        {
            *outcome = Outcome::halted(accepts, jit.steps().clone(), outcome.result.take());
        } else {
            let ended = self.finish(pause, inputs, &watch);
            *outcome = self.with_declared_result(ended);
        }
        Ok(())
    }

    fn run_data(&mut self, inputs: &[Datum], limits: &Limits) -> Result<Outcome<Datum>, TooLarge> {
        let watch = Watch::start(limits);
        let is_ready = |input: &Datum| match input {
            Datum::Small(_) | Datum::Tree(_) => true,
            Datum::Value(value) => !value.is_symbolic() && !self.takes_ordinals,
        };
        let outcome = if inputs.iter().all(is_ready) {
            self.execute(inputs, &watch)?
        } else {
            let inputs = self.adapt(inputs, &watch)?;
            self.execute(&inputs, &watch)?
        };
        Ok(self.with_declared_result(outcome))
    }

    /// Turns an ordinal back into the word that it stands for.
    fn with_declared_result(&self, outcome: Outcome<Datum>) -> Outcome<Datum> {
        let declarations = &self.program.declarations;
        if declarations.kind(declarations.output) == self.output_kind {
            return outcome;
        }
        let base = declarations.alphabet.len();
        outcome.convert(|ordinal| match ordinal {
            Datum::Small(_) if base > 1 => Ok(ordinal),
            Datum::Small(len) => Word::at_ordinal(&len.into(), 1).map(|word| Datum::Value(word.into())),
            Datum::Value(ordinal) => Value::word_at(ordinal.number(), base).map(Datum::Value),
            Datum::Tree(_) => unreachable!("a tree was used as an ordinal"),
        })
    }

    /// An outcome of [`Runner::run_into`] with its result as a value.
    pub fn written(&self, outcome: Outcome<Datum>) -> Outcome {
        outcome
            .convert(|result| result.into_value(self.output_kind, self.program.declarations.alphabet.len()))
    }

    /// The inputs in the forms that the program and the engine take.
    fn adapt(&mut self, inputs: &[Datum], watch: &Watch) -> Result<Vec<Datum>, TooLarge> {
        let is_symbolic = |input: &Datum| matches!(input, Datum::Value(value) if value.is_symbolic());
        if let Some(general) = self.for_symbolic_inputs.take_if(|_| inputs.iter().any(is_symbolic)) {
            *self = Runner::with_calls_inlined(general, self.engine);
        }
        let declarations = &self.program.declarations;
        let adapt = |(input, &reg): (&Datum, _)| match input {
            Datum::Small(_) | Datum::Tree(_) => Ok(input.clone()),
            Datum::Value(value) if self.engine != Engine::Auto => {
                value.clone().written_out(Environment::bits_for(watch.max_value_bytes())).map(Datum::Value)
            }
            Datum::Value(word) if word.kind() != declarations.kind(reg) => {
                Ok(Datum::Value(word.ordinal(declarations.alphabet.len()).into()))
            }
            Datum::Value(_) => Ok(input.clone()),
        };
        inputs.iter().zip(&declarations.inputs).map(adapt).collect()
    }

    fn execute(&mut self, inputs: &[Datum], watch: &Watch) -> Result<Outcome<Datum>, TooLarge> {
        let program = &self.program;
        if self.engine == Engine::Interp {
            return match &self.searched {
                Some(machine) => search(machine, program, inputs, watch),
                None => interpret(program, inputs, watch),
            };
        }
        let jit = self.jit.get_or_insert_with(|| Jit::new(program));
        jit.start(program, inputs)?;
        let pause = jit.run(program, watch, HEAD_START);
        Ok(self.finish(pause, inputs, watch))
    }

    /// Takes the JIT's run from the end of its head start to its own end.
    fn finish(&mut self, pause: Pause, inputs: &[Datum], watch: &Watch) -> Outcome<Datum> {
        let program = &self.program;
        let jit = self.jit.as_mut().expect("the run is in the JIT");
        let head_start = pause.unless_ended();
        if self.engine == Engine::Jit {
            let ending = head_start
                .err()
                .unwrap_or_else(|| drive(jit, watch, |jit| jit.run(program, watch, STRETCH).unless_ended()));
            return jit.outcome(program, ending);
        }
        if let Err(ending @ Ending::Halted { .. }) = head_start {
            return jit.outcome(program, ending);
        }
        let mut search = Search::new(&mut self.proofs, program, inputs, watch);
        let mut prover = self.prover.as_ref().filter(|_| watch.may_prove());
        let mut ask_prover = || {
            let prover = prover.take()?;
            let base = program.declarations.alphabet.len();
            let values = inputs
                .iter()
                .zip(kinds_of_inputs(program))
                .map(|(input, kind)| input.clone().into_value(kind, base));
            prover(&values.collect::<Result<Vec<_>, _>>().ok()?)
        };
        let outcome = match head_start {
            Ok(()) => finish_with_leaps(jit, program, watch, &mut self.leaps, &mut search, &mut ask_prover),
            Err(ending) => jit.outcome(program, ending),
        };
        let ending = match search.conclude(outcome.ending, jit) {
            ending @ Ending::Limit(Limit::Steps | Limit::Memory) => {
                ask_prover().map_or(ending, Ending::Diverges)
            }
            ending => ending,
        };
        Outcome { ending, ..outcome }
    }
}

/// Stage 3 under `auto`.
fn finish_with_leaps(
    jit: &mut Jit,
    program: &Program,
    watch: &Watch,
    leaps: &mut Leaps,
    search: &mut Search,
    ask_prover: &mut dyn FnMut() -> Option<Divergence>,
) -> Outcome<Datum> {
    if halting::tape::applies(program) {
        return leap::tape::finish(jit, program, watch, leaps, search).convert(|tape| Ok(Datum::Value(tape)));
    }
    let mut scheduler = Scheduler::new(leaps, program, jit, watch);
    let ending = drive(jit, watch, |jit| {
        let work = scheduler.work();
        scheduler.advance(jit, watch)?;
        let by_prover = || (scheduler.work() >= WORK_BEFORE_PROVER).then(&mut *ask_prover)?;
        search.earn(scheduler.work() - work, jit).or_else(by_prover).map(Ending::Diverges).map_or(Ok(()), Err)
    });
    let outcome = jit.outcome(program, ending);
    let span = scheduler.endless_loop.map(|head| program[head].span_at(0));
    Outcome { span: span.filter(|&span| span != Span::NONE).unwrap_or(outcome.span), ..outcome }
}

/// Gives each halt a block to itself. The JIT compiles no block that ends a run, and in a small program that
/// block may be much of the run, or all of it.
fn with_bare_halts(program: Program) -> Program {
    const MAX_SIZE: usize = 1000;
    if program.size() > MAX_SIZE || program.declarations.has(Kind::Tape) {
        return program;
    }
    let (declarations, mut blocks) = program.into_parts();
    for at in 0..blocks.len() {
        let next = BlockId::new(blocks.len());
        let block = &mut blocks[at];
        if matches!(block.exit, Exit::Halt { .. }) && block.cost() + block.instructions.len() as u64 > 0 {
            let halt = Block::leaving(std::mem::replace(&mut block.exit, Exit::Jump(next)));
            let halt = Block { label: block.label.clone(), exit_span: block.exit_span, ..halt };
            blocks.push(halt);
        }
    }
    Program::new(declarations, blocks)
}

fn kinds_of_inputs(program: &Program) -> Vec<Kind> {
    program.declarations.inputs.iter().map(|&input| program.declarations.kind(input)).collect()
}

fn interpret(program: &Program, inputs: &[Datum], watch: &Watch) -> Result<Outcome<Datum>, TooLarge> {
    let base = program.declarations.alphabet.len();
    let values =
        inputs.iter().zip(kinds_of_inputs(program)).map(|(input, kind)| input.clone().into_value(kind, base));
    let mut state = State::initial(program, values.collect::<Result<_, _>>()?)?;
    let ending = interp::finish(program, &mut state, watch);
    Ok(Outcome::of(program, state, ending).convert(|value| Ok(Datum::Value(value))))
}

fn search(
    machine: &Machine,
    code: &Program,
    inputs: &[Datum],
    watch: &Watch,
) -> Result<Outcome<Datum>, TooLarge> {
    let tapes = inputs.iter().map(|input| input.clone().into_value(Kind::Tape, machine.alphabet.len()));
    let search = Exploration::run(machine, &tapes.collect::<Result<Vec<Value>, _>>()?, watch)?;
    Ok(search.outcome(code).convert(|tape| Ok(Datum::Value(tape))))
}

/// Runs the JIT to the end, one `stretch` after another. Between them the run is at the start of a block.
fn drive(jit: &mut Jit, watch: &Watch, mut stretch: impl FnMut(&mut Jit) -> Result<(), Ending>) -> Ending {
    loop {
        if let Err(ending) = stretch(jit) {
            return ending;
        }
        if let Some(limit) = watch.poll_when_due(jit.steps()) {
            return Ending::Limit(limit);
        }
    }
}
