//! Interval arithmetic: what an operation on integers can give, from the ranges of its operands.

use crate::ir::IntegerOp;
use crate::targets::jit::machine::{Range, on_words};

/// A range that may reach past a machine word.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub low: i128,
    pub high: i128,
}

impl Bounds {
    pub fn of(operation: IntegerOp, a: Range, b: Range) -> Bounds {
        use IntegerOp::*;
        if let Some(value) =
            (a.low == a.high && b.low == b.high).then(|| on_words(operation, a.low, b.low)).flatten()
        {
            return Range::only(value).into();
        }
        let x = Bounds::from(a);
        let y = Bounds::from(b);
        let between = |low, high| Bounds { low, high };
        match operation {
            Add => x.corners(y, |x, y| x + y),
            Subtract => x.corners(y, |x, y| x - y),
            Multiply => x.corners(y, |x, y| x * y),
            LowProduct => between(0, (1 << IntegerOp::LOW_BITS) - 1),
            Divide if y.low > 0 => x.corners(y, |x, y| x / y),
            Divide if y.low == 0 => between(x.low.min(0), x.high.max(0)),
            Divide => between(-x.magnitude(), x.magnitude()),
            Remainder => {
                let may_be_zero = y.low <= 0 && y.high >= 0;
                let most = if may_be_zero { x.magnitude() } else { y.magnitude() - 1 };
                between(x.low.clamp(-most, 0), x.high.clamp(0, most))
            }
            And if x.low >= 0 && y.low >= 0 => between(0, x.high.min(y.high)),
            And if x.low >= 0 => between(0, x.high),
            And if y.low >= 0 => between(0, y.high),
            And | Or | Xor => {
                let both = Bounds::from(a.union(b));
                let limit = ((both.high + 1).max(-both.low) as u128).next_power_of_two() as i128;
                between(if both.low < 0 { -limit } else { 0 }, limit - 1)
            }
            // Any number but 0 leaves the machine word by 64 places, as it does by more.
            ShiftLeft => x.corners(y, |x, count| x.saturating_mul(1 << count.clamp(0, 64))),
            ShiftRight => x.corners(y, |x, count| x >> count.clamp(0, 63)),
            Max => x.corners(y, i128::max),
            Less => x.corners(y, |x, y| (x < y).into()),
            Equal => between(0, (x.low <= y.high && y.low <= x.high).into()),
        }
    }

    /// The bounds of a function that is monotonic in each argument.
    fn corners(self, other: Bounds, apply: impl Fn(i128, i128) -> i128) -> Bounds {
        let mut values = [self.low, self.high].map(|x| [apply(x, other.low), apply(x, other.high)]);
        let values = values.as_flattened_mut();
        values.sort_unstable();
        Bounds { low: values[0], high: values[3] }
    }

    fn magnitude(self) -> i128 {
        self.high.max(-self.low)
    }

    /// The same range, if no value in it overflows a machine word.
    pub fn exact(self) -> Option<Range> {
        Some(Range { low: self.low.try_into().ok()?, high: self.high.try_into().ok()? })
    }

    /// The values that do not overflow.
    pub fn clamped(self) -> Range {
        let clamp = |bound: i128| bound.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        Range { low: clamp(self.low), high: clamp(self.high) }
    }
}

impl From<Range> for Bounds {
    fn from(range: Range) -> Bounds {
        Bounds { low: range.low.into(), high: range.high.into() }
    }
}

/// What is left of two ranges once it is known whether `a < b`.
pub fn after_less(a: Range, b: Range, holds: bool) -> [Range; 2] {
    if holds {
        [
            Range { high: a.high.min(b.high.saturating_sub(1)), ..a },
            Range { low: b.low.max(a.low.saturating_add(1)), ..b },
        ]
    } else {
        [Range { low: a.low.max(b.low), ..a }, Range { high: b.high.min(a.high), ..b }]
    }
}
