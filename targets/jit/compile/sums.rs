//! Keeps an integer as a value plus a constant, and uses that form in addresses.
//!
//! In `a[i] + a[i + 2] + a[i + 1]` with `a` at 10, the three addresses are `i` plus 10, 12 and 11. Each constant
//! becomes the displacement of a load. Only the first needs a bounds check, since the array goes on for a
//! [`MARGIN`] past the length that is checked. In an unrolled loop the turns share one `i`, and so their checks and
//! all that is computed from it.

use super::facts::Fact;
use super::flow::Translator;
use super::instructions::{Rare, Results};
use super::integers::Integer;
use super::path::Held;
use super::ranges::Bounds;
use crate::ir::IntegerOp;
use crate::targets::jit::code::{Inst, Slot};
use crate::targets::jit::machine::{APART, MARGIN, Range, cell_bytes};
use cranelift_codegen::ir::condcodes::IntCC::{self, *};
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

/// How many results a path remembers. More would only be spilled.
const MAX_SHARED: usize = 12;

/// `base + offset`, modulo 2^64.
#[derive(Clone, Copy)]
pub struct Sum {
    base: Option<Value>,
    offset: i64,
}

/// How a base is made from others.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recipe {
    Add(Value, Value),
    Subtract(Value, Value),
    Scale(Value, i64),
}

/// The addresses from `base + offsets.low` to `base + offsets.high` are in the array of `memory`.
#[derive(Clone, Copy)]
pub struct InBounds {
    memory: Slot,
    base: Option<Value>,
    offsets: Range,
}

impl Translator<'_, '_> {
    pub fn sum_in(&mut self, slot: Slot) -> Sum {
        if let Some(offset) = self.path.facts.exactly(self.plan, slot) {
            return Sum { base: None, offset };
        }
        match self.path.held.iter().find(|held| held.slot == slot) {
            Some(held) => Sum { base: Some(held.value), offset: held.offset },
            None => Sum { base: Some(self.read(slot)), offset: 0 },
        }
    }

    pub fn value_of(&mut self, sum: Sum) -> Value {
        match sum.base {
            Some(base) => self.add_constant(base, sum.offset),
            None => self.constant(sum.offset),
        }
    }

    /// Compares a number with a constant. It compares the base instead, unless that could wrap around.
    pub fn test_sum(&mut self, condition: IntCC, number: Integer, constant: i64) -> Value {
        let Integer { value, sum, range } = number;
        let lowered = [range.low, range.high, constant].map(|it| it.checked_sub(sum.offset));
        match (sum.base, lowered) {
            (Some(base), [Some(_), Some(_), Some(constant)]) => self.test(condition, base, constant),
            _ => self.test(condition, value, constant),
        }
    }

    fn shared(&mut self, recipe: Recipe) -> Value {
        if let Some(known) = self.path.shared.iter().find(|known| known.0 == recipe) {
            return known.1;
        }
        let value = match recipe {
            Recipe::Add(a, b) => self.builder.ins().iadd(a, b),
            Recipe::Subtract(a, b) => self.builder.ins().isub(a, b),
            Recipe::Scale(a, factor) => self.scaled(a, factor),
        };
        self.path.shared.truncate(MAX_SHARED - 1);
        self.path.shared.insert(0, (recipe, value));
        value
    }

    /// Writes `inst` if it is linear in its operands and cannot overflow.
    pub fn linear(&mut self, inst: Inst) -> Option<()> {
        let Inst::Integer(operation, target, left, right) = inst else { return None };
        let x = self.path.facts.range(self.plan, left)?;
        let y = self.path.facts.range(self.plan, right)?;
        Bounds::of(operation, x, y).exact()?;
        let a = self.sum_in(left);
        let b = self.sum_in(right);
        let mut times = |base, offset: i64, factor: i64| {
            let offset = offset.checked_mul(factor).filter(|_| factor > 0)?;
            Some((self.shared(Recipe::Scale(base, factor)), offset))
        };
        let (value, offset) = match (operation, a.base, b.base) {
            (IntegerOp::Multiply, Some(base), None) => times(base, a.offset, b.offset)?,
            (IntegerOp::Multiply, None, Some(base)) => times(base, b.offset, a.offset)?,
            (IntegerOp::Add, Some(base), None) | (IntegerOp::Add, None, Some(base)) => {
                (base, a.offset.checked_add(b.offset)?)
            }
            (IntegerOp::Add, Some(first), Some(second)) => {
                (self.shared(Recipe::Add(first, second)), a.offset.checked_add(b.offset)?)
            }
            (IntegerOp::Subtract, Some(base), None) => (base, a.offset.checked_sub(b.offset)?),
            (IntegerOp::Subtract, Some(first), Some(second)) => {
                (self.shared(Recipe::Subtract(first, second)), a.offset.checked_sub(b.offset)?)
            }
            (IntegerOp::Max, Some(base), _) if x.low >= y.high => (base, a.offset),
            _ => return None,
        };
        i32::try_from(offset).ok()?;
        self.integer_results(target, value).into_iter().for_each(|(slot, value)| self.write(slot, value));
        self.forget(target);
        self.path.held.push(Held { slot: target, value, offset, dirty: true });
        Some(())
    }

    /// Requires that the address in `address` is in the array. Returns its cell, as a pointer and a displacement.
    fn cell_at(&mut self, inst: Inst, memory: Slot, address: Slot, rare: &mut Rare) -> (Value, i32) {
        let bytes = cell_bytes(self.plan.cell_range(memory)) as i64;
        let mut sum = self.sum_in(address);
        if i32::try_from(sum.offset.saturating_mul(bytes)).is_err() {
            sum = Sum { base: Some(self.value_of(sum)), offset: 0 };
        }
        let Sum { base, offset } = sum;
        let known = self.path.in_bounds.iter().rfind(|known| known.memory == memory && known.base == base);
        let passed = known.map(|known| known.offsets);
        let range = self.path.facts.range(self.plan, address);
        let is_natural = range.is_some_and(|range| range.low >= 0);
        if !passed.is_some_and(|passed| offset <= passed.high && (offset >= passed.low || is_natural)) {
            let index = self.value_of(sum);
            let len = self.load_slot(memory + 1);
            let is_near = self.builder.ins().icmp(UnsignedLessThan, index, len);
            self.require(is_near, rare);
            // Where the runtime takes over and the code then goes on, the check has shown nothing.
            if !self.needs_runtime(inst) {
                let offsets = Range { low: offset, high: offset + MARGIN as i64 };
                let offsets = passed.map_or(offsets, |passed| passed.union(offsets));
                self.path.in_bounds.push(InBounds { memory, base, offsets });
                if let Some(range) = range.filter(|range| range.low < 0 && range.high >= 0) {
                    self.path.facts.set(address, Some(Fact::Within(Range { low: 0, ..range })));
                }
            }
        }
        let mut pointer = self.read(memory);
        if let Some(base) = base {
            let distance = self.scaled(base, bytes);
            pointer = self.builder.ins().iadd(pointer, distance);
        }
        (pointer, (offset * bytes) as i32)
    }

    pub fn load_integer(&mut self, target: Slot, memory: Slot, address: Slot, rare: &mut Rare) -> Results {
        let (pointer, displacement) =
            self.cell_at(Inst::Load(target, memory, address), memory, address, rare);
        let flags = MemFlagsData::trusted();
        let value = match cell_bytes(self.plan.cell_range(memory)) {
            1 => self.builder.ins().uload8(I64, flags, pointer, displacement),
            4 => self.builder.ins().sload32(flags, pointer, displacement),
            _ => self.builder.ins().load(I64, flags, pointer, displacement),
        };
        if self.plan.is_wide(memory + 1) {
            self.require_that(NotEqual, value, APART, rare);
        }
        self.integer_results(target, value)
    }

    pub fn store_integer(&mut self, memory: Slot, address: Slot, source: Slot, rare: &mut Rare) {
        let new = self.integer(source, rare);
        let range = self.plan.cell_range(memory);
        self.require_within(new, range, rare);
        if self.plan.is_wide(memory + 1) {
            self.require_that(NotEqual, new.value, APART, rare);
        }
        let (pointer, displacement) =
            self.cell_at(Inst::Store(memory, address, source), memory, address, rare);
        let flags = MemFlagsData::trusted();
        match cell_bytes(range) {
            1 => self.builder.ins().istore8(flags, new.value, pointer, displacement),
            4 => self.builder.ins().istore32(flags, new.value, pointer, displacement),
            _ => self.builder.ins().store(flags, new.value, pointer, displacement),
        };
    }
}
