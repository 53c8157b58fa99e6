//! Passes that change the flow of control and leave the data as they are.

pub mod loops;
pub mod regions;

mod bohm_jacopini;
mod inline;
mod jump_tables;
mod nesting;
mod placement;
mod restructure;
mod share;
mod subroutines;

pub use inline::{Natives, inline, inline_with_attempts};
pub use jump_tables::expand_jump_tables;
pub use share::{callees_first, inline_unshared};
pub use subroutines::with_subroutines;

use super::Style;
use crate::ir::{Program, Structured};

/// Turns the graph of a program on nats, words or trees into nested statements.
pub fn structure(program: Program, style: Style) -> Structured {
    let program = expand_jump_tables(program);
    match style {
        Style::Compact | Style::Small => restructure::restructure(program),
        Style::Textbook => bohm_jacopini::one_loop(program),
    }
}
