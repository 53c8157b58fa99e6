//! Reads and changes single numbers of a run between two calls of [`Jit::run`], in time that does not
//! depend on its other data.

use super::Jit;
use super::code::slot_of;
use super::machine::heap::is_pair;
use crate::ir::{BlockId, Reg};
use crate::value::{Kind, Nat};
use std::borrow::Cow;

/// A longer symbolic nat counts as no number, since merely to look at it would be slow.
const MAX_WRITTEN_BITS: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Half {
    Head,
    Tail,
}

impl Jit {
    /// The block that the run is at.
    pub fn block(&self) -> BlockId {
        BlockId::new(self.block as usize)
    }

    /// Whether the nats are the codes of integers.
    pub fn is_signed(&self) -> bool {
        self.code.is_signed
    }

    /// The value of a nat, or of a numeral that `halves` lead to through the pairs of a tree.
    pub fn number(&self, reg: Reg, halves: &[Half]) -> Option<Nat> {
        let slot = slot_of(reg);
        match self.code.kind(slot)? {
            Kind::Nat if let Some(value) = self.machine.symbolic(slot) => {
                value.write_out(MAX_WRITTEN_BITS).ok().map(Cow::into_owned)
            }
            Kind::Nat => Some(self.machine.nat(slot).into_owned()),
            Kind::Tree => self.machine.numeral(slot, halves),
            Kind::Word | Kind::Tape | Kind::Memory => None,
        }
    }

    /// Whether `reg` is a tree in which `halves` lead to a pair that spells no numeral.
    pub fn is_pair(&self, reg: Reg, halves: &[Half]) -> bool {
        let slot = slot_of(reg);
        self.code.kind(slot) == Some(Kind::Tree) && self.machine.subtree(slot, halves).is_some_and(is_pair)
    }

    /// `reg` is a nat or a tree.
    pub fn set_number(&mut self, reg: Reg, number: Nat) {
        let slot = slot_of(reg);
        match self.code.kind(slot) {
            Some(Kind::Nat) => self.machine.set_nat(slot, number),
            Some(Kind::Tree) => self.machine.set_numeral(slot, number),
            other => unreachable!("{other:?} holds no number"),
        }
    }

    pub fn cell(&self, memory: Reg, address: &Nat) -> Nat {
        self.machine.cell(slot_of(memory), address)
    }

    pub fn set_cell(&mut self, memory: Reg, address: Nat, number: Nat) {
        self.machine.set_cell(slot_of(memory), address, number);
    }

    /// The caller sees that this stays within the limit.
    pub fn add_steps(&mut self, steps: Nat) {
        self.steps += steps;
    }

    /// What the last slice did beyond its steps, in units of work.
    pub fn effort(&self) -> usize {
        self.machine.effort
    }

    /// Whether [`Jit::state`] would go through about so many machine words at most to copy `reg`.
    pub fn fits(&self, reg: Reg, words: usize) -> bool {
        let slot = slot_of(reg);
        self.code.kind(slot).is_some_and(|kind| self.machine.fits(slot, kind, words))
    }
}
