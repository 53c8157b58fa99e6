//! Arithmetic, on machine words and past them.

use super::{BIG, Machine};
use crate::ir::{Arithmetic, Comparison, code_of, integer_of};
use crate::targets::jit::code::Slot;
use crate::value::{Nat, TooLarge};
use dashu_base::BitTest;
use std::borrow::Cow;

/// The result, if it and both operands are below 2^63.
#[inline]
pub fn small(operation: Arithmetic, left: i64, right: i64) -> Option<i64> {
    match operation {
        _ if left | right < 0 => None,
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => Some((left - right).max(0)),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Divide => Some(left.checked_div(right).unwrap_or(0)),
        Arithmetic::Remainder => Some(left.checked_rem(right).unwrap_or(left)),
    }
}

impl Machine {
    /// In a signed program this is the code of an integer, as for [`Machine::set_nat`].
    pub fn nat(&self, slot: Slot) -> Cow<'_, Nat> {
        if self.is_signed() {
            return Cow::Owned(code_of(&self.integer(slot)));
        }
        match u64::try_from(self.get(slot)) {
            Ok(small) => Cow::Owned(small.into()),
            Err(_) => Cow::Borrowed(&self.bigs[slot as usize / 2]),
        }
    }

    pub fn set_nat(&mut self, slot: Slot, number: Nat) {
        if self.is_signed() {
            return self.set_integer(slot, integer_of(&number));
        }
        self.bigs[slot as usize / 2] = number;
        self.settle(slot);
    }

    /// Makes the slot stand for what has been put in its big number.
    fn settle(&mut self, slot: Slot) {
        let value = match *self.bigs[slot as usize / 2].as_words() {
            [] => 0,
            [word] => i64::try_from(word).unwrap_or(BIG),
            _ => BIG,
        };
        self.set(slot, value);
    }

    /// Copies into the buffer that `target` already has.
    pub(super) fn copy_big(&mut self, target: Slot, source: Slot) {
        if let Ok([to, from]) = self.bigs.get_disjoint_mut([target as usize / 2, source as usize / 2]) {
            to.clone_from(from);
            let words = to.as_words().len();
            self.exert(words / 4);
        }
        self.set(target, BIG);
    }

    #[inline]
    pub fn compare(&mut self, comparison: Comparison, left: Slot, right: Slot) -> bool {
        // Read without its sign, `BIG` is above every small number.
        let a = self.get(left);
        let b = self.get(right);
        match comparison {
            _ if a & b == BIG => self.compare_big(comparison, left, right),
            Comparison::Equal => a == b,
            Comparison::Less => (a as u64) < b as u64,
        }
    }

    fn compare_big(&mut self, comparison: Comparison, left: Slot, right: Slot) -> bool {
        self.exert(self.nat(left).as_words().len() / 4);
        comparison.holds(&self.nat(left), &self.nat(right))
    }

    #[inline(never)]
    pub(super) fn big_arithmetic(
        &mut self,
        operation: Arithmetic,
        [target, mut left, mut right]: [Slot; 3],
        max_bytes: usize,
    ) -> Result<(), TooLarge> {
        use Arithmetic::*;
        if operation == Multiply {
            let bits = self.nat(left).bit_len() + self.nat(right).bit_len();
            if bits / 8 > max_bytes {
                return Err(TooLarge::new(&bits.into(), "bits"));
            }
        }
        if matches!(operation, Add | Multiply) && self.get(left) != BIG {
            (left, right) = (right, left);
        }
        let [left_words, right_words] = [left, right].map(|slot| self.nat(slot).as_words().len());
        match (operation, self.get(left), u64::try_from(self.get(right))) {
            (Remainder, BIG, Ok(divisor @ 1..)) => {
                let big = &self.bigs[left as usize / 2];
                let (remainder, effort) = if divisor.is_power_of_two() {
                    (big.as_words()[0] & (divisor - 1), 1)
                } else {
                    (big % divisor, left_words)
                };
                self.set(target, remainder as i64);
                self.exert(effort);
            }
            (_, BIG, Ok(small @ 1..)) => {
                self.copy_big(target, left);
                let big = &mut self.bigs[target as usize / 2];
                match operation {
                    Add => *big += small,
                    Subtract => *big -= small,
                    Multiply => *big *= small,
                    _ => *big /= small,
                }
                self.settle(target);
                self.exert(if matches!(operation, Add | Subtract) { 1 } else { left_words });
            }
            _ => {
                self.set_nat(target, operation.apply(&self.nat(left), &self.nat(right)));
                self.exert(match operation {
                    Add | Subtract => left_words + right_words,
                    _ => (left_words + 1).saturating_mul(right_words + 1),
                });
            }
        }
        Ok(())
    }
}
