//! What a front end returns.

use super::Model;
use crate::ir::Program;
use crate::source::Span;
use crate::value::Notation;
use rustc_hash::FxHashMap;

/// What becomes of more inputs than the program has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surplus {
    Refused,
    /// The program cannot read them.
    Ignored,
    /// They count once the program is read again with a larger [`crate::LoadOptions::arity`].
    NeedsArity,
}

/// How a program's inputs and result are typed and printed.
#[derive(Clone, Debug)]
pub struct Interface {
    /// One for each of the program's input registers.
    pub inputs: Vec<Notation>,
    pub result: Notation,
    pub surplus: Surplus,
    /// Whether an input may bring symbols of its own, as in other tools' simulators. The program is
    /// then read again with them in [`crate::LoadOptions::alphabet`].
    pub open_alphabet: bool,
}

impl Interface {
    /// Exactly `arity` inputs, all in the same notation as the result.
    pub fn uniform(notation: Notation, arity: usize) -> Interface {
        Interface {
            inputs: vec![notation.clone(); arity],
            result: notation,
            surplus: Surplus::Refused,
            open_alphabet: false,
        }
    }
}

/// A program that a front end has read.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// A front end that serves several models says which this is.
    pub model: Model,
    pub program: Program,
    pub interface: Interface,
    /// What `mcc check` says of it, such as "3 states" or "primitive recursive".
    pub facts: Vec<String>,
}

/// A program whose code lies in its memory, lowered so that a trace can read every position after each step.
pub struct Observed {
    pub program: Program,
    /// With no macros, the positions are the user's own and are shown as a row.
    pub is_core: bool,
    /// The main symbol of each position of the text.
    pub symbols: Vec<char>,
    /// The first position of each statement.
    pub written_at: FxHashMap<Span, usize>,
}
