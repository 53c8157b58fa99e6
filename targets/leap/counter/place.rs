//! Where a run keeps a number.

use crate::ir::{Reg, code_of, integer_of};
use crate::targets::jit::{Half, Jit};
use crate::value::Nat;
use dashu_int::IBig;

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

/// The number that a nat stands for in this run.
pub fn decoded(nat: Nat, jit: &Jit) -> IBig {
    if jit.is_signed() { integer_of(&nat) } else { nat.into() }
}

pub fn encoded(number: IBig, jit: &Jit) -> Option<Nat> {
    if jit.is_signed() { Some(code_of(&number)) } else { number.try_into().ok() }
}

impl Place {
    /// The number there, if it holds a nat or a tree that is a numeral. In a signed program it is decoded.
    pub fn read(&self, jit: &Jit) -> Option<IBig> {
        let held = match self {
            Place::Register(reg) => jit.number(*reg, &[]),
            Place::Cell(memory, address) => Some(jit.cell(*memory, address)),
            Place::Part(part) => jit.number(part.tree, &part.halves),
            Place::Shape(part) => jit.is_pair(part.tree, &part.halves).then_some(Nat::ONE),
        }?;
        Some(decoded(held, jit))
    }

    pub fn write(&self, jit: &mut Jit, number: IBig) {
        let number = encoded(number, jit).expect("a count is natural");
        match self {
            Place::Register(reg) => jit.set_number(*reg, number),
            Place::Cell(memory, address) => jit.set_cell(*memory, address.clone(), number),
            Place::Part(_) | Place::Shape(_) => unreachable!("no instruction changes a part of a tree"),
        }
    }
}
