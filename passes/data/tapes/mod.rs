//! Passes from tapes to tapes, which fit a machine to what its target allows.

pub mod head_start;
pub mod one_tape;
pub mod small_alphabet;
pub mod tidy_result;
pub mod under_head;

mod block_code;
mod decision;
mod grow;
mod marks;
