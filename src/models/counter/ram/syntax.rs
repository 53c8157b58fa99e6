//! The core syntax of the random-access machine.

use crate::models::counter::Position;
use dashu_int::IBig;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    Load(Operand),
    Store(Address),
    Add(Operand),
    Subtract(Operand),
    Multiply(Operand),
    /// Rounds down. Dividing by 0 has no result.
    Divide(Operand),
    Read(Address),
    Write(Operand),
    Jump(Position),
    JumpIfPositive(Position),
    JumpIfZero(Position),
    Halt,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Operand {
    /// `=c`
    Constant(IBig),
    At(Address),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Address {
    /// `n`
    Direct(usize),
    /// `*n`
    Indirect(usize),
}

impl Instruction {
    /// The register that it names, if any.
    pub fn address(&self) -> Option<Address> {
        self.clone().address_mut().copied()
    }

    pub fn address_mut(&mut self) -> Option<&mut Address> {
        use Instruction::{Add, Divide, Load, Multiply, Read, Store, Subtract, Write};
        match self {
            Store(address) | Read(address) => Some(address),
            Load(operand) | Add(operand) | Subtract(operand) | Multiply(operand) | Divide(operand)
            | Write(operand) => match operand {
                Operand::At(address) => Some(address),
                Operand::Constant(_) => None,
            },
            _ => None,
        }
    }

    /// The line that it may jump to.
    pub fn target(&self) -> Option<Position> {
        self.clone().target_mut().copied()
    }

    pub fn target_mut(&mut self) -> Option<&mut Position> {
        match self {
            Instruction::Jump(target)
            | Instruction::JumpIfPositive(target)
            | Instruction::JumpIfZero(target) => Some(target),
            _ => None,
        }
    }
}
