//! Intervals of naturals.

use super::image::saturated;
use crate::value::Nat;
use std::ops::Range;

/// The numbers from `low` to `high`, or without end. It is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: Nat,
    pub high: Option<Nat>,
}

impl Bounds {
    pub fn exactly(number: Nat) -> Bounds {
        Bounds { high: Some(number.clone()), low: number }
    }

    pub const fn at_least(low: Nat) -> Bounds {
        Bounds { low, high: None }
    }

    pub fn exact(&self) -> Option<&Nat> {
        self.high.as_ref().filter(|&high| *high == self.low)
    }

    pub fn contains(&self, number: &Nat) -> bool {
        self.low <= *number && self.high.as_ref().is_none_or(|high| number <= high)
    }

    pub fn indices(&self) -> Range<usize> {
        saturated(&self.low)..self.high.as_ref().map_or(usize::MAX, |high| saturated(high) + 1)
    }

    pub fn plus_one(&self) -> Bounds {
        Bounds { low: &self.low + 1u8, high: self.high.as_ref().map(|high| high + 1u8) }
    }

    pub fn hull(&self, other: &Bounds) -> Bounds {
        let high = self.high.as_ref().zip(other.high.as_ref()).map(|(a, b)| a.max(b).clone());
        Bounds { low: (&self.low).min(&other.low).clone(), high }
    }

    /// Widens `hull` to take these in.
    pub fn add_to(&self, hull: &mut Option<Bounds>) {
        *hull = Some(hull.as_ref().map_or_else(|| self.clone(), |hull| hull.hull(self)));
    }

    pub fn meet(&self, other: &Bounds) -> Option<Bounds> {
        let low = (&self.low).max(&other.low).clone();
        let high = self.high.iter().chain(&other.high).min().cloned();
        high.as_ref().is_none_or(|high| low <= *high).then_some(Bounds { low, high })
    }

    /// The positions that an instruction with this number may refer to, if it can be other than empty.
    pub fn referred(&self) -> Option<Bounds> {
        self.meet(&Bounds::at_least(Nat::ONE))
    }

    /// Narrows these bounds by the test `≠ limit`; `None` if it cannot hold. A counter below the limit is at
    /// once given the whole range up to `limit - 1`. Otherwise it would grow turn by turn, and widening would
    /// drop the loop's bound.
    pub fn short_of(&self, limit: &Nat) -> Option<Bounds> {
        match &self.high {
            _ if self.exact() == Some(limit) => None,
            Some(high) if high <= limit => Some(Bounds { low: self.low.clone(), high: Some(limit - 1u8) }),
            _ if self.low == *limit => Some(Bounds { low: limit + 1u8, high: self.high.clone() }),
            _ => Some(self.clone()),
        }
    }
}
