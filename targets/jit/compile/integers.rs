//! The usual cases of the operations on integers, with only the tests that their ranges leave open.
//!
//! With `i` in 0..2^31, `a[i + 1] / 4` needs no test for overflow, its `+ 1` becomes a part of the address,
//! and if the memory has never held a negative number, the division is one shift.

use super::facts::Fact;
use super::flow::{Goal, Translator};
use super::instructions::{Rare, Results};
use super::ranges::Bounds;
use super::sums::Sum;
use crate::ir::IntegerOp;
use crate::targets::jit::code::{Inst, Label, Node, Slot};
use crate::targets::jit::machine::Range;
use crate::value::Kind;
use cranelift_codegen::ir::condcodes::CondCode;
use cranelift_codegen::ir::condcodes::IntCC::*;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

/// A machine word, and what it may be.
#[derive(Clone, Copy)]
pub struct Integer {
    pub value: Value,
    /// The same value, before its constant is added.
    pub sum: Sum,
    pub range: Range,
}

impl Integer {
    fn constant(self) -> Option<i64> {
        (self.range.low == self.range.high).then_some(self.range.low)
    }
}

const SHIFT_COUNTS: Range = Range { low: 0, high: 63 };

impl Translator<'_, '_> {
    /// Loads what `inst` reads before any of its tests, so that it is there on both sides of them.
    pub fn hold_operands(&mut self, inst: Inst) {
        let [first, second, third] = inst.slots();
        let memory = matches!(inst, Inst::Store(..)).then_some(first);
        for slot in [second, third].into_iter().chain(memory) {
            self.sum_in(slot);
            if self.plan.code.kind(slot) == Some(Kind::Nat)
                && self.path.facts.range(self.plan, slot).is_none()
            {
                self.read(slot + 1);
            }
        }
    }

    /// Forgets what `inst` was the last to read, in a block that goes on at `next`. Else each later guard would
    /// keep the temporaries of a long expression in the processor's registers, only to store them when it fails.
    pub fn drop_dead_integers(&mut self, inst: Inst, node: &Node, next: u32) {
        let plan = self.plan;
        for slot in inst.slots().into_iter().filter(|&slot| plan.is_integer(slot)) {
            let rest = &plan.code.insts[next as usize..node.end as usize];
            // This looks only so far ahead, to stay linear.
            let is_read = rest.len() > 64 || rest.iter().any(|later| later.slots()[1..].contains(&slot));
            if !is_read && !plan.is_live_at_exit(node, slot) {
                [slot, slot + 1].into_iter().for_each(|half| self.forget(half));
            }
        }
    }

    /// Requires that `slot` holds no big number.
    pub fn integer(&mut self, slot: Slot, rare: &mut Rare) -> Integer {
        let range = self.path.facts.range(self.plan, slot).unwrap_or_else(|| {
            let is_big = self.read(slot + 1);
            self.require_that(Equal, is_big, 0, rare);
            Range::WORD
        });
        let sum = self.sum_in(slot);
        Integer { value: self.value_of(sum), sum, range }
    }

    pub fn integer_results(&mut self, target: Slot, value: Value) -> Results {
        let is_big = self.constant(0);
        self.word_results(target, value, is_big)
    }

    pub fn require_within(&mut self, number: Integer, wanted: Range, rare: &mut Rare) {
        let Integer { value, range, .. } = number;
        if wanted.covers(range) {
            return;
        }
        let holds = if range.high <= wanted.high {
            self.test_sum(SignedGreaterThanOrEqual, number, wanted.low)
        } else if range.low >= wanted.low {
            self.test_sum(SignedLessThanOrEqual, number, wanted.high)
        } else if wanted == Range::HALF_WORD {
            let half = self.builder.ins().ireduce(I32, value);
            let extended = self.builder.ins().sextend(I64, half);
            self.builder.ins().icmp(Equal, extended, value)
        } else {
            let distance = self.add_constant(value, wanted.low.wrapping_neg());
            self.test(UnsignedLessThanOrEqual, distance, wanted.high.wrapping_sub(wanted.low))
        };
        self.require(holds, rare);
    }

    /// Where `inst` raises to 0 a number that has never been below it, such as an address, this requires that it
    /// is not now either. The instruction is then a copy.
    pub fn expect_natural(&mut self, inst: Inst, block: Label, at: u32) {
        if let Some(slot) = self.plan.expected_natural(inst)
            && let Some(range) =
                self.path.facts.range(self.plan, slot).filter(|it| it.low < 0 && it.high >= 0)
        {
            let mut rare = None;
            let number = self.integer(slot, &mut rare);
            let natural = Range { low: 0, ..range };
            self.require_within(number, natural, &mut rare);
            self.branches.extend(rare.map(|rare| (rare, Goal::Resume(block, at), self.path.clone())));
            self.path.facts.set(slot, Some(Fact::Within(natural)));
        }
    }

    pub fn integer_arithmetic(
        &mut self,
        operation: IntegerOp,
        [target, left, right]: [Slot; 3],
        rare: &mut Rare,
    ) -> Results {
        let a = self.integer(left, rare);
        let b = self.integer(right, rare);
        let bounds = Bounds::of(operation, a.range, b.range);
        let value = match operation {
            IntegerOp::Add | IntegerOp::Subtract | IntegerOp::Multiply => {
                self.checked(operation, a, b, bounds, rare)
            }
            IntegerOp::LowProduct => {
                let product = self.builder.ins().imul(a.value, b.value);
                self.builder.ins().band_imm_s(product, (1 << IntegerOp::LOW_BITS) - 1)
            }
            IntegerOp::Divide | IntegerOp::Remainder => match b.constant() {
                Some(divisor @ 1..) => self.by_constant(operation, a, divisor),
                _ => self.by_variable(operation, a, b, rare),
            },
            IntegerOp::And => self.builder.ins().band(a.value, b.value),
            IntegerOp::Or => self.builder.ins().bor(a.value, b.value),
            IntegerOp::Xor => self.builder.ins().bxor(a.value, b.value),
            IntegerOp::ShiftLeft => {
                self.require_within(b, SHIFT_COUNTS, rare);
                let shifted = self.builder.ins().ishl(a.value, b.value);
                if bounds.exact().is_none() {
                    let back = self.builder.ins().sshr(shifted, b.value);
                    let loses_nothing = self.builder.ins().icmp(Equal, back, a.value);
                    self.require(loses_nothing, rare);
                }
                shifted
            }
            IntegerOp::ShiftRight => {
                self.require_within(b, SHIFT_COUNTS, rare);
                self.builder.ins().sshr(a.value, b.value)
            }
            IntegerOp::Max => self.builder.ins().smax(a.value, b.value),
            IntegerOp::Less | IntegerOp::Equal => {
                let condition = if operation == IntegerOp::Less { SignedLessThan } else { Equal };
                let holds = match (a.constant(), b.constant()) {
                    (_, Some(constant)) => self.test_sum(condition, a, constant),
                    (Some(constant), _) => self.test_sum(condition.swap_args(), b, constant),
                    _ => self.builder.ins().icmp(condition, a.value, b.value),
                };
                self.builder.ins().uextend(I64, holds)
            }
        };
        self.integer_results(target, value)
    }

    /// A sum, a difference or a product. Cranelift's own test for overflow takes three instructions, so it comes last.
    fn checked(
        &mut self,
        operation: IntegerOp,
        a: Integer,
        b: Integer,
        bounds: Bounds,
        rare: &mut Rare,
    ) -> Value {
        let factor =
            |(number, factor): (Integer, Integer)| Some((number, factor.constant().filter(|&it| it > 0)?));
        if operation == IntegerOp::Multiply
            && let Some((number, factor)) = factor((a, b)).or(factor((b, a)))
        {
            self.require_within(number, Range { low: i64::MIN / factor, high: i64::MAX / factor }, rare);
            return self.scaled(number.value, factor);
        }
        let overflow_shows_in_sign = bounds.low >= 0 && bounds.high <= u64::MAX.into();
        if bounds.exact().is_some() || overflow_shows_in_sign {
            let result = match operation {
                IntegerOp::Add => self.builder.ins().iadd(a.value, b.value),
                IntegerOp::Subtract => self.builder.ins().isub(a.value, b.value),
                _ => self.builder.ins().imul(a.value, b.value),
            };
            if bounds.exact().is_none() {
                self.require_that(SignedGreaterThanOrEqual, result, 0, rare);
            }
            return result;
        }
        let (result, overflows) = match operation {
            IntegerOp::Add => self.builder.ins().sadd_overflow(a.value, b.value),
            IntegerOp::Subtract => self.builder.ins().ssub_overflow(a.value, b.value),
            _ => self.builder.ins().smul_overflow(a.value, b.value),
        };
        self.require_that(Equal, overflows, 0, rare);
        result
    }

    /// Multiplies by a positive constant, with a shift and an addition where those are enough.
    pub fn scaled(&mut self, value: Value, factor: i64) -> Value {
        match factor {
            1 => value,
            3 | 5 | 9 => {
                let shifted = self.builder.ins().ishl_imm_u(value, i64::from(factor.ilog2()));
                self.builder.ins().iadd(value, shifted)
            }
            _ if factor.count_ones() == 1 => self.builder.ins().ishl_imm_u(value, i64::from(factor.ilog2())),
            _ => {
                let factor = self.constant(factor);
                self.builder.ins().imul(value, factor)
            }
        }
    }

    fn by_constant(&mut self, operation: IntegerOp, dividend: Integer, constant: i64) -> Value {
        let divisor = self.constant(constant);
        if dividend.range.low >= 0 || constant == 1 {
            return match operation {
                IntegerOp::Divide => self.quotient(dividend.value, divisor, Some(constant)),
                _ => self.remainder(dividend.value, divisor, Some(constant)),
            };
        }
        let quotient = self.signed_quotient(dividend.value, constant);
        if operation == IntegerOp::Divide {
            return quotient;
        }
        let whole = self.scaled(quotient, constant);
        self.builder.ins().isub(dividend.value, whole)
    }

    /// Divides by a constant above 1, rounding towards 0 (Granlund and Montgomery, 1994).
    fn signed_quotient(&mut self, dividend: Value, divisor: i64) -> Value {
        let bits = i64::from((divisor - 1).ilog2() + 1);
        // This is −1 for a negative dividend, and otherwise 0.
        let sign = self.builder.ins().sshr_imm_u(dividend, 63);
        if divisor.count_ones() == 1 {
            let bias = self.builder.ins().ushr_imm_u(sign, 64 - bits);
            let raised = self.builder.ins().iadd(dividend, bias);
            return self.builder.ins().sshr_imm_u(raised, bits);
        }
        let reciprocal = self.constant(((1u128 << (63 + bits)) / divisor as u128 + 1) as i64);
        let high = self.builder.ins().smulhi(dividend, reciprocal);
        let scaled = self.builder.ins().iadd(high, dividend);
        let rounded_down = self.builder.ins().sshr_imm_u(scaled, bits - 1);
        self.builder.ins().isub(rounded_down, sign)
    }

    fn by_variable(&mut self, operation: IntegerOp, a: Integer, b: Integer, rare: &mut Rare) -> Value {
        // The processor traps on a divisor of 0, and on −1 with the least dividend.
        if b.range.low < 0 {
            let next = self.add_constant(b.value, 1);
            self.require_that(UnsignedGreaterThan, next, 1, rare);
        } else if b.range.low == 0 {
            self.require_that(NotEqual, b.value, 0, rare);
        }
        let both = a.range.union(b.range);
        // Many processors divide half words much faster.
        let in_half_words = both.low >= 0 && Range::HALF_WORD.covers(both);
        let [a, b] = [a.value, b.value]
            .map(|value| if in_half_words { self.builder.ins().ireduce(I32, value) } else { value });
        let result = match operation {
            IntegerOp::Divide if both.low >= 0 => self.builder.ins().udiv(a, b),
            IntegerOp::Divide => self.builder.ins().sdiv(a, b),
            _ if both.low >= 0 => self.builder.ins().urem(a, b),
            _ => self.builder.ins().srem(a, b),
        };
        if in_half_words { self.builder.ins().uextend(I64, result) } else { result }
    }
}
