//! The choices along a path. Each is made as the run would make it, and noted as a condition.

use super::conditions::Conditions;
use super::polynomial::{Polynomial, TURN};
use dashu_base::DivRem;
use dashu_int::IBig;

/// Up to this divisor, it is a remainder that is taken to be constant, and past it the quotient.
pub const MAX_MODULUS: usize = 64;

/// A proof gives up rather than multiply numbers into more bits than this.
const MAX_PRODUCT_BITS: usize = 1 << 22;

/// Every method gives `None` if the proof cannot go on.
pub struct Path {
    /// What each variable is in the run at hand.
    pub values: Vec<IBig>,
    pub conditions: Conditions,
}

impl Path {
    pub fn new() -> Path {
        Path { values: vec![IBig::ZERO; TURN as usize + 1], conditions: Conditions::default() }
    }

    pub fn value(&self, number: &Polynomial) -> Option<IBig> {
        let is_cheap = number.is_linear() || number.bits_at(&self.values) <= MAX_PRODUCT_BITS;
        is_cheap.then(|| number.value_at(&self.values))
    }

    pub fn require_natural(&mut self, number: Polynomial) -> Option<()> {
        (self.value(&number)? >= IBig::ZERO).then(|| self.conditions.require_natural(number))
    }

    /// Confines the path to the value that `number` has now.
    pub fn pin(&mut self, number: &Polynomial) -> Option<IBig> {
        let value = self.value(number)?;
        self.conditions.require_zero(number.plus(-&value));
        Some(value)
    }

    pub fn is_less(&mut self, left: &Polynomial, right: &Polynomial) -> Option<bool> {
        let excess = left - right;
        let is_less = self.value(&excess)? < IBig::ZERO;
        self.conditions.require_natural(if is_less { -&excess.plus(1) } else { excess });
        Some(is_less)
    }

    /// Unequal numbers are confined to the order that they are in now.
    pub fn is_equal(&mut self, left: &Polynomial, right: &Polynomial) -> Option<bool> {
        Some(!self.is_less(left, right)? && !self.is_less(right, left)?)
    }

    pub fn is_positive(&mut self, number: &Polynomial) -> Option<bool> {
        self.is_less(&Polynomial::ZERO, number)
    }

    /// Stops at 0.
    pub fn subtract(&mut self, left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
        let difference = left - right;
        let stops = self.value(&difference)? < IBig::ZERO;
        self.conditions.require_natural(if stops { -&difference } else { difference.clone() });
        Some(if stops { Polynomial::ZERO } else { difference })
    }

    /// The quotient and the remainder, as the IR defines them.
    pub fn divide(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Option<[Polynomial; 2]> {
        if !self.is_positive(divisor)? {
            return Some([Polynomial::ZERO, dividend.clone()]);
        }
        let modulus = self.value(divisor)?;
        let (quotient, remainder) = self.value(dividend)?.div_rem(&modulus);
        let exact = dividend.plus(-&remainder).over(&modulus);
        if modulus <= MAX_MODULUS.into() || (exact.denominator().is_one() && exact.size() > 0) {
            self.pin(divisor)?;
            self.conditions.require_whole(exact.clone());
            return Some([exact, Polynomial::constant(remainder)]);
        }
        let quotient = Polynomial::constant(quotient);
        let remainder = dividend - &quotient.times(divisor)?;
        self.conditions.require_natural((divisor - &remainder).plus(-1));
        self.conditions.require_natural(remainder.clone());
        Some([quotient, remainder])
    }

    /// Requires `bound` to be natural at every turn from 0 to `last`.
    pub fn require_throughout(&mut self, bound: &Polynomial, last: &Polynomial) -> Option<()> {
        if bound.is_plainly_natural() {
            return Some(());
        }
        let (at_first, at_last) = (bound.at_turn(&Polynomial::ZERO)?, bound.at_turn(last)?);
        if bound.degree_in_turn() > 1 {
            // A curve is least at one of its ends if it rises, falls or is concave throughout.
            let rise = bound.difference()?;
            let rises_at = |turn| Some(self.value(&rise.at_turn(turn)?)? >= IBig::ZERO);
            let shape = match (rises_at(&Polynomial::ZERO)?, rises_at(last)?) {
                (true, true) => rise,
                (false, false) => -&rise,
                _ => -&rise.difference()?,
            };
            self.require_throughout(&shape, last)?;
        }
        self.require_natural(at_first)?;
        self.require_natural(at_last)
    }
}
