//! The five operations. Subtraction stops at 0, `x / 0` is 0 and `x % 0` is x.

use super::Number::{Symbolic, Written};
use super::{Number, product};
use crate::value::{Nat, TooLarge};
use dashu_base::{BitTest, DivRemEuclid, Signed};
use dashu_int::IBig;

type Answer = Result<Number, TooLarge>;

impl Number {
    pub fn successor(&self) -> Number {
        self.shifted(&IBig::ONE)
    }

    pub fn predecessor(&self) -> Number {
        self.shifted(&IBig::NEG_ONE)
    }

    pub fn add(&self, other: &Number, max_bits: usize) -> Answer {
        match (self, other) {
            (number, Written(term)) | (Written(term), number) => Ok(number.shifted(&term.clone().into())),
            (Symbolic(left), Symbolic(right)) => {
                if let (Some(_), Some(gap)) = (left.powers(), other.difference(self)) {
                    return Ok(self.multiply(&2u8.into(), max_bits)?.shifted(&gap));
                }
                let is_left_small = left.node.bounds.max_bits() < right.node.bounds.max_bits();
                let (small, large) = if is_left_small { (left, right) } else { (right, left) };
                let term = small.write_out(max_bits).map_err(|_| large.size(10, "digits"))?;
                Ok(Symbolic(large.clone()).shifted(&term.into()))
            }
        }
    }

    pub fn subtract(&self, other: &Number, max_bits: usize) -> Answer {
        if let Written(term) = other {
            return Ok(self.shifted(&-IBig::from(term.clone())));
        }
        if let Some(gap) = self.difference(other) {
            return Ok(Number::ZERO.shifted(&gap));
        }
        if self.compare(other, max_bits)?.is_le() {
            Ok(Number::ZERO)
        } else {
            Ok(self.shifted(&-IBig::from(other.write_out(max_bits)?.into_owned())))
        }
    }

    pub fn multiply(&self, other: &Number, max_bits: usize) -> Answer {
        let symbolic = match (self, other) {
            (Written(left), Written(right)) => {
                let bits = left.bit_len() + right.bit_len();
                let fits = bits <= max_bits.max(2 * super::HOLD_BITS) || left.is_one() || right.is_one();
                return if fits {
                    Ok((left * right).into())
                } else {
                    Err(TooLarge::new(&bits.into(), "bits"))
                };
            }
            (Symbolic(number), Written(factor)) | (Written(factor), Symbolic(number)) => {
                match u8::try_from(factor) {
                    Ok(0) => Some(Number::ZERO),
                    Ok(1) => Some(Symbolic(number.clone())),
                    _ => number.powers().and_then(|powers| {
                        let factors = Written(factor.clone());
                        let factors = factors.factors(number.node.bounds.max_bits())?;
                        Some(product::times(powers, &factors, max_bits)?.shifted(&(number.offset() * factor)))
                    }),
                }
            }
            _ => (self.factors(0).zip(other.factors(0))).and_then(|(a, b)| product::times(&a, &b, max_bits)),
        };
        symbolic.map_or_else(|| self.write_both(other, max_bits).map(|[a, b]| (a * b).into()), Ok)
    }

    pub fn divide(&self, divisor: &Number, max_bits: usize) -> Answer {
        match self.divided_by_form(divisor, max_bits) {
            Some((quotient, _)) => Ok(quotient),
            None => self.write_both(divisor, max_bits).map(|[a, b]| (a / b).into()),
        }
    }

    pub fn remainder(&self, divisor: &Number, max_bits: usize) -> Answer {
        let by_residues = || match (self, divisor) {
            (Symbolic(number), Written(divisor)) => number.modulo(divisor).map(Written),
            _ => None,
        };
        match self.divided_by_form(divisor, max_bits).map(|(_, remainder)| remainder).or_else(by_residues) {
            Some(remainder) => Ok(remainder),
            None => self.write_both(divisor, max_bits).map(|[a, b]| (a % b).into()),
        }
    }

    /// The quotient and the remainder, where the divisor is trivial, is no smaller, or divides the form.
    fn divided_by_form(&self, divisor: &Number, max_bits: usize) -> Option<(Number, Number)> {
        if divisor.as_written().is_some_and(Nat::is_one) {
            return Some((self.clone(), Number::ZERO));
        }
        let order = self.compare(divisor, 0).ok();
        if divisor.is_zero() || order.is_some_and(|order| order.is_lt()) {
            return Some((Number::ZERO, self.clone()));
        } else if order.is_some_and(|order| order.is_eq()) {
            return Some((1u8.into(), Number::ZERO));
        }
        let Symbolic(number) = self else { return None };
        let powers = number.powers()?;
        let offset = number.offset();
        let factors = divisor.factors(number.node.bounds.max_bits())?;
        let quotient = product::exact_quotient(powers, &factors, max_bits)?;
        Some(match divisor.below(&(Nat::ONE << (offset.bit_len() + 1))) {
            Some(divisor) => {
                let (whole, left) = offset.div_rem_euclid(IBig::from(divisor));
                (quotient.shifted(&whole), left.into())
            }
            None if offset.is_negative() => (quotient.predecessor(), divisor.shifted(offset)),
            None => (quotient, Number::ZERO.shifted(offset)),
        })
    }
}
