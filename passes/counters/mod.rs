//! Passes towards the counter models, which have little or no arithmetic, and in one case no open loops.

mod arithmetic;
mod bounded;
mod branches;
mod counting;
mod facts;
mod linear;
mod lower;
mod ranking;
mod subroutines;
mod zeros;

pub use bounded::{Unbounded, bound_loops, count_upwards};
pub use lower::{lower, merge_copies, separate_result};
pub use subroutines::copy_subroutines;
pub use zeros::drop_needless_clears;
