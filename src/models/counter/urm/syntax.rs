//! The core syntax of the unlimited register machine.

use crate::models::counter::Position;

/// Registers count from 1. The line at position 0 is written as line 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    Zero(usize),
    Successor(usize),
    Transfer { from: usize, to: usize },
    JumpIfEqual(usize, usize, Position),
}

impl Instruction {
    pub fn registers(self) -> Vec<usize> {
        match self {
            Instruction::Zero(register) | Instruction::Successor(register) => vec![register],
            Instruction::Transfer { from, to } => vec![from, to],
            Instruction::JumpIfEqual(left, right, _) => vec![left, right],
        }
    }

    /// The same instruction with other registers and another target.
    pub fn renumbered(
        self,
        register: impl Fn(usize) -> usize,
        target: impl Fn(Position) -> Position,
    ) -> Self {
        match self {
            Instruction::Zero(n) => Instruction::Zero(register(n)),
            Instruction::Successor(n) => Instruction::Successor(register(n)),
            Instruction::Transfer { from, to } => {
                Instruction::Transfer { from: register(from), to: register(to) }
            }
            Instruction::JumpIfEqual(m, n, q) => {
                Instruction::JumpIfEqual(register(m), register(n), target(q))
            }
        }
    }
}
