//! Conway's FRACTRAN.

pub mod syntax;

mod basis;
mod by_states;
mod lower;
mod parse;
mod states;

pub use lower::{interface, lower};
pub use parse::{LEXICON, parse, recognise};

/// The comment that gives a program its input, up to the number.
pub const START_COMMENT: &str = "# start: ";
