//! Where each slot's value is on one path through a region.

use super::SideExit;
use super::facts::Facts;
use super::flow::Translator;
use super::sums::{InBounds, Recipe};
use crate::targets::jit::code::{Label, Slot};
use cranelift_codegen::ir::condcodes::{CondCode, IntCC};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, InstructionData, MemFlagsData, Opcode, Value};

/// Past this many, the oldest value goes back to the frame.
const MAX_HELD: usize = 20;

#[derive(Clone, Copy)]
pub struct Held {
    pub slot: Slot,
    pub value: Value,
    /// What has yet to be added to `value`, so that a counter is brought up to date only when it is read.
    pub offset: i64,
    /// Whether the frame may have an older value.
    pub dirty: bool,
}

/// The code since the last join is a tree, and this is the state at one of its leaves.
#[derive(Clone, Default)]
pub struct Path {
    pub held: Vec<Held>,
    pub facts: Facts,
    /// Values that later instructions can use again, the latest first.
    pub shared: Vec<(Recipe, Value)>,
    pub in_bounds: Vec<InBounds>,
    /// The work of the blocks since the join, which is subtracted from the fuel at the next one.
    pub work: i64,
    pub free: i64,
    /// The instructions and exits since the join.
    pub size: usize,
    /// The blocks since the join, or since the path last came round to it.
    pub blocks: Vec<Label>,
    /// Whether it has taken the less likely side of a branch.
    pub is_unlikely: bool,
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
        match self.path.held.iter().find(|held| held.slot == slot) {
            Some(&held) => self.add_constant(held.value, held.offset),
            None => self.load_slot(slot),
        }
    }

    /// On naturals this subtracts, since Cranelift joins two additions of constants into a slow three-part
    /// address. An integer is mostly needed again, and an addition spares the copy.
    pub fn add_constant(&mut self, value: Value, constant: i64) -> Value {
        if constant == 0 {
            return value;
        }
        if self.plan.code.is_signed {
            return self.builder.ins().iadd_imm_s(value, constant);
        }
        let opposite = self.constant(-constant);
        self.builder.ins().isub(value, opposite)
    }

    pub fn read(&mut self, slot: Slot) -> Value {
        let value = self.peek(slot);
        match self.path.held.iter_mut().find(|held| held.slot == slot) {
            Some(held) => (held.value, held.offset) = (value, 0),
            None if self.plan.immediate(slot).is_some() => {}
            None => self.path.held.push(Held { slot, value, offset: 0, dirty: false }),
        }
        value
    }

    /// Sets `target` to `source` plus a constant, without writing the addition yet.
    pub fn write_sum(&mut self, target: Slot, source: Slot, constant: i64) {
        let held =
            self.path.held.iter().find(|held| held.slot == source).map(|held| (held.value, held.offset));
        let (value, offset) = held.unwrap_or_else(|| (self.read(source), 0));
        self.forget(target);
        self.path.held.push(Held { slot: target, value, offset: offset + constant, dirty: true });
    }

    pub fn write(&mut self, slot: Slot, value: Value) {
        self.forget(slot);
        self.path.held.push(Held { slot, value, offset: 0, dirty: true });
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
            let value = self.add_constant(held.value, held.offset);
            self.builder.ins().store(MemFlagsData::trusted(), value, self.frame, 8 * held.slot as i32);
        }
    }

    /// A block that is cold if the current one is.
    pub fn new_block(&mut self) -> Block {
        let is_cold =
            self.builder.current_block().is_some_and(|block| self.builder.func.layout.is_cold(block));
        if is_cold { self.cold_block() } else { self.builder.create_block() }
    }

    /// Branches so that the likelier block is laid out next, as Cranelift does with the second.
    pub fn branch_on(&mut self, condition: Value, then: Block, otherwise: Block, is_likely: bool) {
        if !is_likely {
            self.builder.ins().brif(condition, then, &[], otherwise, &[]);
            return;
        }
        let dfg = &self.builder.func.dfg;
        let definition = |value| dfg.value_def(value).inst().map(|inst| dfg.insts[inst]);
        let source = match definition(condition) {
            Some(InstructionData::Unary { opcode: Opcode::Uextend, arg }) => definition(arg),
            other => other,
        };
        let opposite = match source {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                self.builder.ins().icmp(cond.complement(), a, b)
            }
            _ => self.builder.ins().icmp_imm_s(IntCC::Equal, condition, 0),
        };
        self.builder.ins().brif(opposite, otherwise, &[], then, &[]);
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
