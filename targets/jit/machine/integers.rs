//! The numbers of a signed program, which the machine holds decoded.
//!
//! An integer that fits a machine word is in its register's first slot, and the second slot is 0. Any other
//! is kept apart: the second slot is then 1, and the first is `i64::MAX`, which is neither 0 nor an address.
//!
//! Each register and each memory also has a [`Range`] that covers all it has held. Machine code relies on
//! these ranges to leave out tests for overflow and for the sign, and is discarded when one of them grows.

use super::Machine;
use crate::ir::IntegerOp;
use crate::targets::jit::code::{Code, Slot};
use crate::value::{Kind, TooLarge};
use dashu_int::IBig;
use std::borrow::Cow;

/// The integers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const BYTE: Range = Range { low: 0, high: u8::MAX as i64 };
    /// The product of two such numbers, and a sum of many, still fit a machine word.
    pub const HALF_WORD: Range = Range { low: i32::MIN as i64, high: i32::MAX as i64 };
    pub const WORD: Range = Range { low: i64::MIN, high: i64::MAX };

    pub fn only(value: i64) -> Range {
        Range { low: value, high: value }
    }

    #[inline]
    pub fn covers(self, other: Range) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn union(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Grows by large steps, since each step costs a compilation.
    fn grown_to(self, needed: Range) -> Range {
        let step = if Range::HALF_WORD.covers(needed) { Range::HALF_WORD } else { Range::WORD };
        self.union(if needed.low < 0 { step } else { Range { low: 0, ..step } })
    }
}

/// One entry for each two slots. Both lists are empty unless the program is signed.
pub struct Integers {
    bigs: Vec<IBig>,
    ranges: Vec<Range>,
}

impl Integers {
    pub fn new(code: &Code) -> Integers {
        let pairs = if code.is_signed { code.slot_count() / 2 } else { 0 };
        let first_range = |pair: usize| match code.kind(2 * pair as Slot) {
            Some(Kind::Memory) => Range::BYTE,
            _ => Range { low: 0, ..Range::HALF_WORD },
        };
        Integers { bigs: vec![IBig::ZERO; pairs], ranges: (0..pairs).map(first_range).collect() }
    }
}

/// The result, if it fits a machine word and is quick to find.
#[inline]
pub fn on_words(operation: IntegerOp, left: i64, right: i64) -> Option<i64> {
    match operation {
        IntegerOp::Add => left.checked_add(right),
        IntegerOp::Subtract => left.checked_sub(right),
        IntegerOp::Multiply => left.checked_mul(right),
        IntegerOp::LowProduct => Some(left.wrapping_mul(right) & ((1 << IntegerOp::LOW_BITS) - 1)),
        IntegerOp::Divide => left.checked_div(right),
        IntegerOp::Remainder => left.checked_rem(right),
        IntegerOp::And => Some(left & right),
        IntegerOp::Or => Some(left | right),
        IntegerOp::Xor => Some(left ^ right),
        IntegerOp::ShiftLeft if right > 63 => None,
        IntegerOp::ShiftLeft => (i128::from(left) << right.max(0)).try_into().ok(),
        IntegerOp::ShiftRight => Some(left >> right.clamp(0, 63)),
        IntegerOp::Max => Some(left.max(right)),
        IntegerOp::Less => Some((left < right).into()),
        IntegerOp::Equal => Some((left == right).into()),
    }
}

impl Machine {
    #[inline]
    pub fn is_signed(&self) -> bool {
        !self.integers.ranges.is_empty()
    }

    /// What a register, or any cell of a memory, has held so far.
    pub fn range(&self, slot: Slot) -> Range {
        self.integers.ranges[slot as usize / 2]
    }

    /// Makes the range of a register or a memory cover `value`.
    #[inline]
    pub fn admit(&mut self, slot: Slot, value: i64) {
        if !self.range(slot).covers(Range::only(value)) {
            self.grow_range(slot, Range::only(value));
        }
    }

    /// Notes that a register or a memory holds an integer that fits no machine word.
    pub(super) fn admit_big(&mut self, slot: Slot) {
        if !self.wide[slot as usize + 1] {
            self.widen(slot + 1);
            self.grow_range(slot, Range::WORD);
        }
    }

    #[cold]
    fn grow_range(&mut self, slot: Slot, needed: Range) {
        self.integers.ranges[slot as usize / 2] = self.range(slot).grown_to(needed);
        self.widened.push(slot);
        self.pause();
    }

    /// The integer in `slot`, if it fits a machine word.
    #[inline]
    pub(super) fn small_integer(&self, slot: Slot) -> Option<i64> {
        (self.get(slot + 1) == 0).then(|| self.get(slot))
    }

    #[inline]
    pub(super) fn set_small_integer(&mut self, slot: Slot, value: i64) {
        self.put(slot, value);
        self.put(slot + 1, 0);
        self.admit(slot, value);
    }

    pub(super) fn integer(&self, slot: Slot) -> Cow<'_, IBig> {
        match self.small_integer(slot) {
            Some(small) => Cow::Owned(small.into()),
            None => Cow::Borrowed(&self.integers.bigs[slot as usize / 2]),
        }
    }

    pub(super) fn set_integer(&mut self, slot: Slot, value: IBig) {
        if let Ok(small) = i64::try_from(&value) {
            return self.set_small_integer(slot, small);
        }
        self.integers.bigs[slot as usize / 2] = value;
        self.put(slot, i64::MAX);
        self.put(slot + 1, 1);
        self.admit_big(slot);
    }

    #[inline]
    pub(super) fn integer_arithmetic(
        &mut self,
        operation: IntegerOp,
        slots @ [target, left, right]: [Slot; 3],
        max_bytes: usize,
    ) -> Result<(), TooLarge> {
        let operands = self.small_integer(left).zip(self.small_integer(right));
        match operands.and_then(|(left, right)| on_words(operation, left, right)) {
            Some(result) => self.set_small_integer(target, result),
            None => self.big_integer_arithmetic(operation, slots, max_bytes)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn big_integer_arithmetic(
        &mut self,
        operation: IntegerOp,
        [target, left, right]: [Slot; 3],
        max_bytes: usize,
    ) -> Result<(), TooLarge> {
        use IntegerOp::*;
        operation.check_size(&self.integer(left), &self.integer(right), max_bytes)?;
        let words = |number: &IBig| number.as_sign_words().1.len() + 1;
        let sizes = [left, right].map(|slot| words(&self.integer(slot)));
        let a = self.integer(left);
        let b = self.integer(right);
        // Where it can, this avoids a copy of the left operand, which would cost more than the operation.
        let (result, effort) = match operation {
            Less => ((a < b).into(), 1 + sizes[0].min(sizes[1]) / 4),
            Equal => ((a == b).into(), 1 + sizes[0].min(sizes[1]) / 4),
            Remainder if !b.is_zero() => (&*a % &*b, sizes[0].saturating_mul(sizes[1])),
            And => (&*a & &*b, sizes[0] + sizes[1]),
            _ => {
                let is_replaced = target == left && left != right && self.small_integer(left).is_none();
                let operand = if is_replaced {
                    std::mem::take(&mut self.integers.bigs[left as usize / 2])
                } else {
                    a.into_owned()
                };
                let result = operation.apply(operand, &self.integer(right));
                let effort = match operation {
                    Add | Subtract | Max if is_replaced => sizes[1],
                    Multiply | Divide => sizes[0].saturating_mul(sizes[1]),
                    _ => sizes[0] + words(&result),
                };
                (result, effort)
            }
        };
        self.exert(effort);
        self.set_integer(target, result);
        Ok(())
    }
}
