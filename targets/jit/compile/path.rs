//! Where each slot's value is on one path through a region.

use super::SideExit;
use super::facts::Facts;
use super::flow::Translator;
use crate::targets::jit::code::{Label, Slot};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};

/// Past this many, the oldest value goes back to the frame.
const MAX_HELD: usize = 20;

#[derive(Clone, Copy)]
pub struct Held {
    pub slot: Slot,
    pub value: Value,
    /// Whether the frame may have an older value.
    pub dirty: bool,
}

/// The code since the last join is a tree, and this is the state at one of its leaves.
#[derive(Clone, Default)]
pub struct Path {
    pub held: Vec<Held>,
    pub facts: Facts,
    /// What the blocks since the join cost, which is paid at the next one.
    pub work: i64,
    pub free: i64,
}

impl Translator<'_, '_> {
    pub fn constant(&mut self, value: i64) -> Value {
        self.builder.ins().iconst(I64, value)
    }

    pub fn load_slot(&mut self, slot: Slot) -> Value {
        self.builder.ins().load(I64, MemFlagsData::trusted(), self.frame, 8 * slot as i32)
    }

    /// The value of `slot`, without holding on to it. This is for code that only some runs of the path take.
    pub fn peek(&mut self, slot: Slot) -> Value {
        if let Some(value) = self.path.facts.exactly(self.plan, slot) {
            return self.constant(value);
        }
        let held = self.path.held.iter().find(|held| held.slot == slot);
        held.map(|held| held.value).unwrap_or_else(|| self.load_slot(slot))
    }

    pub fn read(&mut self, slot: Slot) -> Value {
        let value = self.peek(slot);
        if self.plan.immediate(slot).is_none() && self.path.held.iter().all(|held| held.slot != slot) {
            self.path.held.push(Held { slot, value, dirty: false });
        }
        value
    }

    pub fn write(&mut self, slot: Slot, value: Value) {
        self.forget(slot);
        self.path.held.push(Held { slot, value, dirty: true });
    }

    pub fn forget(&mut self, slot: Slot) {
        self.path.held.retain(|held| held.slot != slot);
    }

    pub fn limit_held(&mut self) {
        let excess = self.path.held.len().saturating_sub(MAX_HELD);
        let oldest: Vec<Held> = self.path.held.drain(..excess).collect();
        oldest.into_iter().for_each(|held| self.store(held));
    }

    /// Stores the chosen slots where the frame is behind. They still count as dirty.
    pub fn flush(&mut self, chosen: impl Fn(Slot) -> bool) {
        for at in 0..self.path.held.len() {
            if chosen(self.path.held[at].slot) {
                self.store(self.path.held[at]);
            }
        }
    }

    fn store(&mut self, held: Held) {
        if held.dirty {
            self.builder.ins().store(MemFlagsData::trusted(), held.value, self.frame, 8 * held.slot as i32);
        }
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Returns from the code, with the frame already up to date.
    pub fn leave(&mut self, block: Label, resume: Option<u32>) {
        let number = self.constant(self.exits.len() as i64);
        self.exits.push(SideExit { block, resume, work: self.path.work, free: self.path.free });
        self.builder.ins().jump(self.epilogue, &[number.into()]);
    }
}
