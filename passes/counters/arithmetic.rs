//! The five operations as counting loops. The target may be one of the operands.
//!
//! With a small constant, a product or a quotient is a single loop, and so a single leap. That is the case
//! that matters, since a word or a tape is a number whose digits are pushed and popped.

use super::counting::{Counting, Source};
use crate::ir::{Arithmetic, BlockId, Comparison, Expr, Operand, Reg, Test};
use crate::passes::InstructionSet;
use crate::value::Nat;

/// The largest factor or divisor whose loop has an instruction for each of its units, and so no loop inside.
const MAX_UNROLLED: usize = 64;

/// Which result of a division is wanted.
#[derive(Clone, Copy, PartialEq)]
enum Wanted {
    Quotient,
    Remainder,
}

impl Counting<'_> {
    pub fn apply(&mut self, target: Reg, operation: Arithmetic, left: Source, right: Source) {
        let (mut left, mut right) = self.distinct(left, right);
        let commutes = matches!(operation, Arithmetic::Add | Arithmetic::Multiply);
        let adds_in_place = operation == Arithmetic::Add && right.reg() == Some(target);
        if commutes && (left.reg().is_none() || adds_in_place && left.reg().is_some()) {
            std::mem::swap(&mut left, &mut right);
        }
        let right = self.apart_from(target, right);
        match operation {
            Arithmetic::Add => self.add(target, left, right),
            Arithmetic::Subtract => self.subtract(target, left, right),
            Arithmetic::Multiply => self.multiply(target, left, right),
            Arithmetic::Divide => self.divide(target, Wanted::Quotient, left, right),
            Arithmetic::Remainder => self.divide(target, Wanted::Remainder, left, right),
        }
    }

    /// `target := left ± right` as one instruction, if there is one. Returns whether there is.
    fn offset(&mut self, target: Reg, operation: Arithmetic, left: &Source, right: &Source) -> bool {
        let (true, Source::Constant(amount)) = (self.set.has_offsets(), right) else { return false };
        let value = match left {
            Source::Constant(left) => Expr::Copy(Operand::nat(operation.apply(left, amount))),
            Source::Kept(left) | Source::Spent(left) => {
                Expr::Arithmetic(operation, (*left).into(), Operand::nat(amount.clone()))
            }
        };
        if !(amount.is_zero() && left.reg() == Some(target)) {
            self.builder.assign(target, value);
        }
        true
    }

    /// Here and below, `right` is in the register of neither `target` nor `left`.
    pub fn add(&mut self, target: Reg, left: Source, right: Source) {
        if self.offset(target, Arithmetic::Add, &left, &right) {
            return;
        }
        self.copy(target, left);
        match right.in_unary() {
            Some(units) => self.increment(target, units),
            None => self.repeat(right, |code| code.increment(target, 1)),
        }
    }

    pub fn subtract(&mut self, target: Reg, left: Source, right: Source) {
        if self.set == InstructionSet::CountingUp {
            return self.count_from_to(target, right, left);
        }
        if self.offset(target, Arithmetic::Subtract, &left, &right) {
            return;
        }
        self.copy(target, left);
        match right.in_unary() {
            Some(units) => self.decrement(target, units),
            None => self.repeat(right, |code| code.decrement(target, 1)),
        }
    }

    /// Subtraction with no decrement: goes through `to`, and counts the units after the first `from`.
    fn count_from_to(&mut self, target: Reg, from: Source, to: Source) {
        let to = self.apart_from(target, to);
        self.builder.clear(target);
        let cursor = self.open(to);
        let done = self.builder.block();
        match from.in_unary() {
            Some(units) => (0..units).for_each(|_| self.step(cursor, done)),
            None => self.repeat(from, |code| code.step(cursor, done)),
        }
        let again = self.builder.here();
        self.step(cursor, done);
        self.increment(target, 1);
        self.builder.jump(again);
        self.builder.start(done);
    }

    fn multiply(&mut self, target: Reg, left: Source, right: Source) {
        let left = self.apart_from(target, left);
        self.builder.clear(target);
        if right.reg().is_none() && self.set.has_offsets() {
            return self.repeat(left, |code| code.add(target, Source::Spent(target), right));
        }
        if let Some(factor) = right.constant_up_to(MAX_UNROLLED) {
            return self.repeat(left, |code| code.increment(target, factor));
        }
        let factor = Source::Kept(self.held(right));
        self.repeat(left, |code| code.add(target, Source::Spent(target), factor));
    }

    fn divide(&mut self, target: Reg, wanted: Wanted, dividend: Source, divisor: Source) {
        let dividend = self.apart_from(target, dividend);
        match (&divisor, divisor.constant_up_to(MAX_UNROLLED)) {
            (Source::Constant(divisor), _) if self.set.has_offsets() && !divisor.is_zero() => {
                self.divide_by_offsets(target, wanted, dividend, divisor)
            }
            (_, Some(divisor @ 1..)) => self.divide_unrolled(target, wanted, dividend, divisor),
            _ if self.set == InstructionSet::CountingUp => {
                self.divide_by_wrapping(target, wanted, dividend, divisor)
            }
            _ => self.divide_by_subtracting(target, wanted, dividend, divisor),
        }
    }

    /// x − (d − 1) stays above 0 for as long as d fits in x once more.
    fn divide_by_offsets(&mut self, target: Reg, wanted: Wanted, dividend: Source, divisor: &Nat) {
        let room = self.temporary();
        self.subtract(room, dividend.kept(), Source::Constant(divisor - 1u8));
        self.copy(target, if wanted == Wanted::Quotient { Source::Constant(Nat::ZERO) } else { dividend });
        let reduce =
            |code: &mut Self, reg| code.subtract(reg, Source::Spent(reg), Source::Constant(divisor.clone()));
        self.while_positive(room, |code| {
            reduce(code, room);
            match wanted {
                Wanted::Quotient => code.increment(target, 1),
                Wanted::Remainder => reduce(code, target),
            }
        });
    }

    /// Each turn passes `divisor` units. The place in the turn where they run out is the remainder.
    fn divide_unrolled(&mut self, target: Reg, wanted: Wanted, dividend: Source, divisor: usize) {
        self.builder.clear(target);
        let cursor = self.open(dividend);
        let done = self.builder.block();
        let end_for = |remainder| {
            if remainder > 0 && wanted == Wanted::Remainder { self.builder.block() } else { done }
        };
        let ends: Vec<BlockId> = (0..divisor).map(end_for).collect();
        let again = self.builder.here();
        ends.iter().for_each(|&end| self.step(cursor, end));
        self.increment(target, usize::from(wanted == Wanted::Quotient));
        self.builder.jump(again);
        // The end for a remainder r adds 1 and falls through to that for r − 1.
        for &end in ends.iter().rev().filter(|&&end| end != done) {
            self.builder.start(end);
            self.increment(target, 1);
        }
        self.builder.start(done);
        self.close(cursor);
    }

    /// The remainder counts up, and wraps around to 0 at the divisor. It never meets a divisor of 0.
    fn divide_by_wrapping(&mut self, target: Reg, wanted: Wanted, dividend: Source, divisor: Source) {
        let divisor = self.held(divisor);
        self.builder.clear(target);
        let remainder = if wanted == Wanted::Remainder { target } else { self.zeroed_temporary() };
        self.repeat(dividend, |code| {
            code.increment(remainder, 1);
            code.if_holds(Test::Compare(Comparison::Equal, remainder.into(), divisor.into()), |code| {
                code.builder.clear(remainder);
                code.increment(target, usize::from(wanted == Wanted::Quotient));
            });
        });
    }

    /// As with offsets, but d − 1 is in a register. Subtracting the 1 by itself makes the loop one with an
    /// evident bound.
    fn divide_by_subtracting(&mut self, target: Reg, wanted: Wanted, dividend: Source, divisor: Source) {
        let one_less = self.owned(divisor);
        let room = match wanted {
            Wanted::Quotient => self.owned(dividend),
            Wanted::Remainder => {
                self.copy(target, dividend);
                self.temporary_copy(Source::Kept(target))
            }
        };
        if wanted == Wanted::Quotient {
            self.builder.clear(target);
        }
        let reduce = |code: &mut Self, reg| {
            code.decrement(reg, 1);
            code.subtract(reg, Source::Spent(reg), Source::Kept(one_less));
        };
        self.if_holds(Test::NonEmpty(one_less), |code| {
            code.decrement(one_less, 1);
            code.subtract(room, Source::Spent(room), Source::Kept(one_less));
            code.while_positive(room, |code| {
                reduce(code, room);
                match wanted {
                    Wanted::Quotient => code.increment(target, 1),
                    Wanted::Remainder => reduce(code, target),
                }
            });
        });
    }
}
