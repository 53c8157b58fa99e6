//! How a run ended.

use super::Watch;
use crate::ir::{Program, Refusal};
use crate::source::Span;
use crate::targets::interp::{Content, State};
use crate::value::{Nat, TooLarge, Value};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    Time,
    Memory,
    /// The next value would not fit in memory.
    Value(TooLarge),
    /// The user pressed Ctrl-C.
    Interrupt,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Halted {
        accepts: bool,
    },
    Limit(Limit),
    /// The run provably never halts, for the reason given in one line.
    Diverges(Arc<str>),
}

impl Ending {
    pub fn refused(refusal: Refusal, watch: &Watch) -> Ending {
        match refusal {
            Refusal::Undefined(reason) => Ending::Diverges(reason),
            Refusal::TooLarge(size) => Ending::Limit(Limit::Value(size)),
            Refusal::Stopped => Ending::Limit(watch.exceeded().unwrap_or(Limit::Memory)),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Outcome {
    pub ending: Ending,
    pub steps: Nat,
    /// The output, if the run halted.
    pub result: Option<Value>,
    /// Where the run was when it ended.
    pub span: Span,
    /// The state or label there.
    pub label: Option<Arc<str>>,
    /// The cells that are not blank, if the output is a tape.
    pub nonblank: Option<Nat>,
}

impl Outcome {
    pub fn of(program: &Program, mut state: State, ending: Ending) -> Outcome {
        let declarations = &program.declarations;
        let halted = matches!(ending, Ending::Halted { .. });
        let (result, nonblank) = match state.registers.swap_remove(declarations.output.index()) {
            Content::Value(value) => (halted.then_some(value), None),
            Content::Tape(tape) => {
                let result = halted.then(|| Value::Tape(tape.result(declarations.convention.result)));
                (result, Some(tape.nonblank().into()))
            }
        };
        let block = &program[state.block];
        Outcome {
            ending,
            steps: state.steps,
            result,
            span: block.span_at(state.index),
            label: block.label.clone(),
            nonblank,
        }
    }
}
