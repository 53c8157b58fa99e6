//! What the syntax trees of the counter models have in common.

use super::schoening::syntax::Variable;
use super::{davis, fractran, minsky, ram, schoening, urm};
use crate::source::Span;

/// An instruction or a statement, with its place in the source.
#[derive(Clone, Debug)]
pub struct Line<I> {
    pub instruction: I,
    /// In a translation, the source text that it stands for.
    pub span: Span,
    /// A remark to print beside it. Parsers leave it out.
    pub note: Option<String>,
}

impl<I> Line<I> {
    pub fn new(instruction: I, span: Span) -> Line<I> {
        Line { instruction, span, note: None }
    }
}

/// The position of a line in its program, from 0. Any position past the last line ends the run.
pub type Position = usize;

/// The instructions of a program in any of the counter models.
#[derive(Clone, Debug)]
pub enum Listing {
    /// LOOP, WHILE or GOTO.
    Schoening(schoening::syntax::Block),
    Davis(Vec<Line<davis::syntax::Instruction>>),
    Minsky(Vec<Line<minsky::syntax::Instruction>>),
    Urm(Vec<Line<urm::syntax::Instruction>>),
    Ram(Vec<Line<ram::syntax::Instruction>>),
    Fractran(Vec<Line<fractran::syntax::Fraction>>),
}

impl Listing {
    /// Its size, and what that counts.
    pub fn size(&self) -> (usize, &'static str) {
        match self {
            Listing::Schoening(block) => (schoening::count_statements(block), "statements"),
            Listing::Davis(lines) => (lines.len(), "instructions"),
            Listing::Minsky(lines) => (lines.len(), "instructions"),
            Listing::Urm(lines) => (lines.len(), "instructions"),
            Listing::Ram(lines) => (lines.len(), "instructions"),
            Listing::Fractran(lines) => (lines.len(), "fractions"),
        }
    }
}

/// A place where `mcc fmt` starts a new line, as the parser found it. `start` is a token's first byte.
#[derive(Clone, Copy, Debug)]
pub enum Row {
    /// The code that follows goes on the same line.
    Label {
        start: usize,
    },
    Code {
        start: usize,
        indent: usize,
    },
}

/// Where a program finds its inputs and leaves its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Convention {
    pub inputs: Inputs,
    pub result: Variable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inputs {
    /// The numbered variables from this one on.
    From(usize),
    Exactly(Vec<Variable>),
}

impl Convention {
    /// The inputs go in the variables 1, 2 and so on.
    pub fn with_result(result: Variable) -> Convention {
        Convention { inputs: Inputs::From(1), result }
    }
}
