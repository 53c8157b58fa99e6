//! The core syntax of register machines.

use crate::models::counter::Position;

/// Registers count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Increment { register: usize, next: Position },
    Decrement { register: usize, positive: Position, zero: Position },
    Halt,
}
