//! Intervals for the values of integer expressions. They tell where a conversion cannot change a value.

use super::syntax::Operator;
use super::types::{Sign, Type};
use crate::value::Nat;

/// Above every limit of a C type. A bound beyond it is widened, so that sums of bounds never overflow.
const LARGE: i128 = 1 << 70;

const INFINITE: i128 = 1 << 120;

/// Both ends are included.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: i128,
    pub high: i128,
}

impl Bounds {
    pub const ANY: Bounds = Bounds { low: -INFINITE, high: INFINITE };
    pub const NATURAL: Bounds = Bounds { low: 0, high: INFINITE };
    pub const TRUTH: Bounds = Bounds { low: 0, high: 1 };

    pub fn new(low: i128, high: i128) -> Bounds {
        Bounds {
            low: if low < -LARGE { -INFINITE } else { low.min(LARGE) },
            high: if high > LARGE { INFINITE } else { high.max(-LARGE) },
        }
    }

    pub fn exactly(number: &Nat) -> Bounds {
        let number = i128::try_from(number).unwrap_or(INFINITE);
        Bounds::new(number, number)
    }

    pub fn of(ty: &Type) -> Bounds {
        match ty.integer() {
            Some(integer) if integer.is_narrow() => Bounds::new(integer.limits().0, integer.limits().1),
            Some(integer) if integer.sign == Sign::Unsigned => Bounds::NATURAL,
            _ => Bounds::ANY,
        }
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn single(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The bounds once what is below 0 has become 0.
    pub fn saturated(self) -> Bounds {
        Bounds::new(self.low.max(0), self.high.max(0))
    }

    fn magnitude(self) -> i128 {
        self.high.max(-self.low)
    }

    /// The bounds of the exact result.
    pub fn apply(self, operator: Operator, right: Bounds) -> Bounds {
        let are_natural = self.is_natural() && right.is_natural();
        let up_to = |most: i128| Bounds::new(if are_natural { 0 } else { -most }, most);
        match operator {
            Operator::Add => Bounds::new(self.low + right.low, self.high + right.high),
            Operator::Subtract => Bounds::new(self.low - right.high, self.high - right.low),
            Operator::Multiply => {
                let corners = [self.low, self.high].into_iter();
                let corners = corners.flat_map(|a| [right.low, right.high].map(|b| a.saturating_mul(b)));
                corners.map(|corner| Bounds::new(corner, corner)).reduce(Bounds::union).unwrap_or(Bounds::ANY)
            }
            Operator::Divide | Operator::ShiftRight => up_to(self.magnitude()),
            Operator::Remainder => up_to(self.magnitude().min((right.magnitude() - 1).max(0))),
            Operator::BitAnd => {
                let masks = [self, right].into_iter().filter(|side| side.is_natural());
                masks.map(|mask| mask.high).min().map_or(Bounds::ANY, |most| Bounds::new(0, most))
            }
            Operator::BitOr | Operator::BitXor if are_natural => Bounds::new(0, self.high + right.high),
            Operator::ShiftLeft | Operator::Power if self.is_natural() => Bounds::NATURAL,
            Operator::BitOr | Operator::BitXor | Operator::ShiftLeft | Operator::Power => Bounds::ANY,
            Operator::Compare(_) => Bounds::TRUTH,
        }
    }
}
