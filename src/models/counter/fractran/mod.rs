//! Conway's FRACTRAN.

pub mod syntax;

mod basis;
mod lower;
mod parse;

pub use lower::lower;
pub use parse::{LEXICON, parse, recognise};

/// The comment that gives a program its input, up to the number.
pub const START_COMMENT: &str = "# start: ";
