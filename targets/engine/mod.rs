//! Runs a program on the chosen engine, within the limits.

mod outcome;
mod watch;

pub use outcome::{Ending, Limit, Outcome};
pub use watch::{Limits, Watch};

use super::interp::{self, State};
use crate::ir::Program;
use crate::passes::control::{Natives, inline};
use crate::value::{TooLarge, Value};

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
}

impl Runner {
    pub fn new(program: Program, engine: Engine) -> Runner {
        let natives = if engine == Engine::Auto { Natives::All } else { Natives::Never };
        Runner { program: inline(program, natives) }
    }

    /// Takes a value for each of the program's inputs.
    pub fn run(&mut self, inputs: Vec<Value>, limits: &Limits) -> Result<Outcome, TooLarge> {
        let watch = Watch::start(limits);
        let mut state = State::initial(&self.program, inputs)?;
        let ending = interp::finish(&self.program, &mut state, &watch);
        Ok(Outcome::of(&self.program, state, ending))
    }
}
