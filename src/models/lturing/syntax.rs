//! LTURING programs, with their labels resolved.

use crate::source::Span;
use crate::value::{Direction, Symbol};

/// The index of a line.
pub type Target = usize;

/// The symbols of [`crate::value::Alphabet::binary_tape`], in the order in which the paper lists them.
pub const SYMBOLS: [(&str, Symbol); 3] = [("0", Symbol(1)), ("1", Symbol(2)), ("_", Symbol::BLANK)];

/// The paper's instructions, each of which is one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Move(Direction),
    Write(Symbol),
    Goto(Target),
    If { symbol: Symbol, then: Target, otherwise: Target },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Core(Instruction),
    /// A symbol that has no arm goes on to the next line.
    Case(Vec<(Symbol, Target)>),
    /// The core has this only on the last line.
    Halt,
}

#[derive(Clone, Debug)]
pub struct Line {
    /// Every line that is jumped to has one.
    pub label: Option<String>,
    pub statement: Statement,
    pub span: Span,
    /// The comments on the lines above, with their `//`. An empty one is an empty line.
    pub above: Vec<String>,
    pub beside: Option<String>,
}

/// A program. Its last line is a `halt`.
#[derive(Clone, Debug)]
pub struct Listing {
    pub lines: Vec<Line>,
    pub closing_comments: Vec<String>,
}

impl Line {
    pub fn new(statement: Statement, span: Span) -> Line {
        Line { label: None, statement, span, above: Vec::new(), beside: None }
    }
}

impl Statement {
    pub fn targets_mut(&mut self) -> Vec<&mut Target> {
        match self {
            Statement::Core(Instruction::Goto(target)) => vec![target],
            Statement::Core(Instruction::If { then, otherwise, .. }) => vec![then, otherwise],
            Statement::Case(arms) => arms.iter_mut().map(|arm| &mut arm.1).collect(),
            Statement::Core(Instruction::Move(_) | Instruction::Write(_)) | Statement::Halt => Vec::new(),
        }
    }
}

/// Where a `case` on line `at` goes for each of [`SYMBOLS`].
pub fn case_targets(arms: &[(Symbol, Target)], at: Target) -> [Target; 3] {
    SYMBOLS.map(|(_, symbol)| arms.iter().find(|arm| arm.0 == symbol).map_or(at + 1, |arm| arm.1))
}

/// The one instruction that goes to `targets[i]` on `SYMBOLS[i]`, unless all three differ.
pub fn single_test(targets: [Target; 3]) -> Option<Instruction> {
    let test =
        |odd: usize, otherwise| Instruction::If { symbol: SYMBOLS[odd].1, then: targets[odd], otherwise };
    match targets {
        [zero, one, blank] if zero == one && one == blank => Some(Instruction::Goto(zero)),
        [zero, one, _] if zero == one => Some(test(2, zero)),
        [zero, _, blank] if zero == blank => Some(test(1, zero)),
        [_, one, blank] if one == blank => Some(test(0, one)),
        _ => None,
    }
}
