//! Passes that change the flow of control and leave the data as they are.

mod bohm_jacopini;
mod inline;
mod jump_tables;

pub use inline::{Natives, inline};
pub use jump_tables::expand_jump_tables;

use super::Style;
use crate::ir::{Program, Structured};

/// Turns the graph of a program on nats, words or trees into nested statements.
pub fn structure(program: Program, _style: Style) -> Structured {
    bohm_jacopini::one_loop(expand_jump_tables(program))
}
