//! The operations on naturals that take a loop.

use super::code::{Code, is_one, is_zero, known, nat};
use crate::ir::{Arithmetic, Comparison, Operand};
use crate::value::Nat;
use dashu_base::{BitTest, Gcd};

/// The most bits of a power that is worked out before the program runs.
const MAX_FOLDED_BITS: usize = 4096;

impl Code {
    /// Euclid's algorithm. `right` is not 0.
    pub fn gcd(&mut self, left: &Operand, right: &Operand) -> Operand {
        match (known(left), known(right)) {
            _ if is_one(left) || is_one(right) => return nat(1),
            (Some(left), Some(right)) if !right.is_zero() => return Operand::nat(left.gcd(right)),
            _ => {}
        }
        let a = self.copy(left);
        let b = self.copy(right);
        self.while_less(&nat(0), &b.into(), |code| {
            let rest = code.remainder(&a.into(), &b.into());
            code.assign_all(vec![(a, b.into()), (b, rest)]);
        });
        a.into()
    }

    /// By repeated squaring.
    pub fn power(&mut self, base: &Operand, exponent: &Operand) -> Operand {
        let small = known(exponent).and_then(|exponent| usize::try_from(exponent).ok());
        match (known(base), small) {
            _ if is_one(base) => return nat(1),
            (Some(base), Some(exponent)) if exponent.saturating_mul(base.bit_len()) <= MAX_FOLDED_BITS => {
                return Operand::nat(base.pow(exponent));
            }
            _ => {}
        }
        let product = self.copy(&nat(1));
        let square = self.copy(base);
        let rest = self.copy(exponent);
        self.while_less(&nat(0), &rest.into(), |code| {
            let odd = code.remainder(&rest.into(), &nat(2));
            code.when(&odd, |code| code.update(product, Arithmetic::Multiply, &square.into()));
            code.update(rest, Arithmetic::Divide, &nat(2));
            code.when(&rest.into(), |code| code.update(square, Arithmetic::Multiply, &square.into()));
        });
        product.into()
    }

    /// The bits that two naturals share.
    pub fn shared_bits(&mut self, left: &Operand, right: &Operand) -> Operand {
        let modulus =
            |mask: &Operand| known(mask).map(|mask| mask + 1u8).filter(|next: &Nat| next.count_ones() == 1);
        if let (Some(left), Some(right)) = (known(left), known(right)) {
            return Operand::nat(left & right);
        } else if is_zero(left) || is_zero(right) {
            return nat(0);
        } else if let Some(modulus) = modulus(right) {
            return self.remainder(left, &Operand::nat(modulus));
        }
        let a = self.copy(left);
        let b = self.copy(right);
        let sum = self.copy(&nat(0));
        let weight = self.copy(&nat(1));
        self.while_less(&nat(0), &b.into(), |code| {
            let low_a = code.remainder(&a.into(), &nat(2));
            let low_b = code.remainder(&b.into(), &nat(2));
            let both = code.multiply(&low_a, &low_b);
            code.when(&both, |code| code.update(sum, Arithmetic::Add, &weight.into()));
            code.update(weight, Arithmetic::Multiply, &nat(2));
            code.update(a, Arithmetic::Divide, &nat(2));
            code.update(b, Arithmetic::Divide, &nat(2));
        });
        sum.into()
    }

    /// Newton's method, rounding down. `number` is not 0.
    pub fn square_root(&mut self, number: &Operand) -> Operand {
        let above = self.add(number, &nat(1));
        let root = self.copy(&above);
        let next = self.copy(number);
        self.while_less(&next.into(), &root.into(), |code| {
            code.assign(root, &next.into());
            let quotient = code.divide(number, &root.into());
            code.update(next, Arithmetic::Add, &quotient);
            code.update(next, Arithmetic::Divide, &nat(2));
        });
        root.into()
    }

    /// Runs `then` unless `value` is 0.
    pub fn when(&mut self, value: &Operand, then: impl FnOnce(&mut Code)) {
        let [yes, done] = self.builder().blocks();
        self.branch(Comparison::Less, &nat(0), value, yes, done);
        self.builder().start(yes);
        then(self);
        self.builder().start(done);
    }
}
