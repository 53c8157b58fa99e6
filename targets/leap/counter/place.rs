//! Where a run keeps a number.

use crate::ir::Reg;
use crate::targets::jit::{Half, Jit};
use crate::value::Nat;

/// The subtree that some halves in a row lead to, in a register that a cycle does not change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Part {
    pub tree: Reg,
    pub halves: Vec<Half>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Place {
    Register(Reg),
    /// A memory and an address.
    Cell(Reg, Nat),
    Part(Part),
    /// Holds 1 if the part is a pair, and otherwise no number.
    Shape(Part),
}

impl Place {
    /// The number there, if it holds a nat or a tree that is a numeral.
    pub fn read(&self, jit: &Jit) -> Option<Nat> {
        match self {
            Place::Register(reg) => jit.number(*reg, &[]),
            Place::Cell(memory, address) => Some(jit.cell(*memory, address)),
            Place::Part(part) => jit.number(part.tree, &part.halves),
            Place::Shape(part) => jit.is_pair(part.tree, &part.halves).then_some(Nat::ONE),
        }
    }

    pub fn write(&self, jit: &mut Jit, number: Nat) {
        match self {
            Place::Register(reg) => jit.set_number(*reg, number),
            Place::Cell(memory, address) => jit.set_cell(*memory, address.clone(), number),
            Place::Part(_) | Place::Shape(_) => unreachable!("no instruction changes a part of a tree"),
        }
    }
}
