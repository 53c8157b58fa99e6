//! A program as nested statements, for the targets that have no jump.

use super::{Declarations, Instruction, Reg, Test};
use crate::source::Span;
use crate::value::{Symbol, Value};

/// The program halts when its body ends. Flags and counters are ordinary registers.
#[derive(Clone, Debug)]
pub struct Structured {
    pub declarations: Declarations,
    pub body: Vec<Statement>,
}

/// Any body may be empty.
#[derive(Clone, Debug)]
pub enum Statement {
    Do(Instruction),
    If {
        test: Test,
        then: Vec<Statement>,
        otherwise: Vec<Statement>,
        span: Span,
    },
    While {
        test: Test,
        body: Vec<Statement>,
        span: Span,
    },
    /// Runs one body, chosen by the first symbol that `word` has on entry; ε runs `otherwise`.
    Switch {
        word: Reg,
        arms: Vec<(Vec<Symbol>, Vec<Statement>)>,
        otherwise: Vec<Statement>,
        span: Span,
    },
    /// Runs one body, chosen by the value that `counter` has on entry. The constants are distinct.
    /// Only the Böhm-Jacopini construction has it, with as many arms as the source has instructions.
    Case {
        counter: Reg,
        arms: Vec<(Value, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
}
