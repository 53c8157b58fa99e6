//! Runs a program on the chosen engine, within the limits.

mod ordinals;
mod outcome;
mod watch;

pub use outcome::{Ending, Limit, Outcome};
pub use watch::{Limits, POLL_EVERY, Watch};

use super::interp::{self, State};
use super::jit::Jit;
use super::leap::{self, Leaps, Pilot};
use crate::ir::{Environment, Program};
use crate::passes::control::{Natives, inline};
use crate::source::Span;
use crate::value::{Kind, TooLarge, Value};
use std::time::Instant;

/// The instructions that `auto` interprets before it turns to the JIT.
const WARM_UP: u64 = 1 << 12;

/// The JIT's work between two looks at the clock: a millisecond at most.
pub const STRETCH: usize = 1 << 17;

/// What executes a program. All engines give the same results and the same steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Engine {
    /// The JIT, with native library functions and proved leaps over loops
    #[default]
    Auto,
    /// Machine code that executes every step
    Jit,
    /// The reference interpreter
    Interp,
}

/// A program made ready for one engine, to run any number of times.
pub struct Runner {
    program: Program,
    engine: Engine,
    /// Made by the first run that needs it. It keeps its machine code for later runs.
    jit: Option<Jit>,
    leaps: Leaps,
}

impl Runner {
    pub fn new(program: Program, engine: Engine) -> Runner {
        let program = match engine {
            Engine::Auto => ordinals::promote(inline(program, Natives::All)),
            Engine::Jit | Engine::Interp => inline(program, Natives::Never),
        };
        Runner { program, engine, jit: None, leaps: Leaps::default() }
    }

    /// Takes a value for each of the program's inputs.
    pub fn run(&mut self, inputs: Vec<Value>, limits: &Limits) -> Result<Outcome, TooLarge> {
        let (program, watch) = (&self.program, Watch::start(limits));
        let hold = |input: Value| match self.engine {
            Engine::Auto => Ok(input),
            Engine::Jit | Engine::Interp => input.written_out(Environment::bits_for(watch.max_value_bytes())),
        };
        let mut state = State::initial(program, inputs.into_iter().map(hold).collect::<Result<_, _>>()?)?;
        let ending = match self.engine {
            Engine::Interp => Some(interp::finish(program, &mut state, &watch)),
            Engine::Auto if self.jit.is_none() => warm_up(program, &mut state, &watch),
            Engine::Auto | Engine::Jit => None,
        };
        if let Some(ending) = ending {
            return Ok(Outcome::of(program, state, ending));
        }
        let jit = self.jit.get_or_insert_with(|| Jit::new(program));
        jit.load(state);
        if self.engine == Engine::Auto && leap::tape::applies(program) {
            return Ok(leap::tape::finish(jit, program, &watch));
        }
        let (ending, endless_loop) = match self.engine {
            Engine::Auto => {
                let mut pilot = Pilot::new(&mut self.leaps, program);
                (drive(jit, &watch, |jit| pilot.advance(jit, &watch)), pilot.endless_loop)
            }
            Engine::Jit | Engine::Interp => {
                (drive(jit, &watch, |jit| jit.run(program, &watch, STRETCH).unless_ended()), None)
            }
        };
        // A run that ends at a limit may hold gigabytes, of which an outcome tells only about a tape.
        let output = program.declarations.output;
        let is_told =
            matches!(ending, Ending::Halted { .. }) || program.declarations.kind(output) == Kind::Tape;
        let outcome = Outcome::of(program, jit.state(program, |reg| is_told && reg == output), ending);
        let span = endless_loop.map(|head| program[head].span_at(0)).filter(|&span| span != Span::NONE);
        Ok(Outcome { span: span.unwrap_or(outcome.span), ..outcome })
    }
}

/// Interprets the start of a run, up to the start of a block.
fn warm_up(program: &Program, state: &mut State, watch: &Watch) -> Option<Ending> {
    interp::advance(program, state, watch, WARM_UP).or_else(|| interp::finish_block(program, state, watch))
}

/// Runs the JIT to the end, one `stretch` after another. Between them the run is at the start of a block.
fn drive(jit: &mut Jit, watch: &Watch, mut stretch: impl FnMut(&mut Jit) -> Result<(), Ending>) -> Ending {
    let mut next_poll = Instant::now();
    loop {
        if let Err(ending) = stretch(jit) {
            return ending;
        }
        if let Some(limit) = watch.poll_when_due(&mut next_poll, jit.steps()) {
            return Ending::Limit(limit);
        }
    }
}
