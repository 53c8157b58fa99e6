//! The path condition of a symbolic execution. Each choice is made as the run at hand would make it, and
//! the inequality under which it goes that way is recorded.
//!
//! With x = 7 in the run, the test `x < 5` fails and records x − 5 ≥ 0. The subtraction x ∸ 2 does not
//! stop at 0, so it gives x − 2 and records x − 2 ≥ 0. The division x / 3 leaves the remainder 1, so it
//! gives (x − 1)/3 and records that this is an integer. Every value thus stays a polynomial.

use super::conditions::Conditions;
use super::polynomial::{Polynomial, TURN};
use dashu_base::DivRemEuclid;
use dashu_int::IBig;

/// A quotient is a polynomial only if the remainder or the quotient itself is assumed to stay as it is.
/// A remainder by a small divisor soon repeats, and the quotient by a large one seldom changes.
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

    /// The quotient and the remainder, as the IR defines them. A negative dividend is rounded down.
    pub fn divide(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Option<[Polynomial; 2]> {
        if !self.is_positive(divisor)? {
            return Some([Polynomial::ZERO, dividend.clone()]);
        }
        let modulus = self.value(divisor)?;
        let (quotient, remainder) = self.value(dividend)?.div_rem_euclid(&modulus);
        let remainder = IBig::from(remainder);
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
        let at_first = bound.at_turn(&Polynomial::ZERO)?;
        let at_last = bound.at_turn(last)?;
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
