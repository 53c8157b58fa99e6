//! Exact values as linear forms, with which [`ranking`](super::ranking) follows signed numbers through a turn.
//!
//! An integer is held as two naturals, p − m, and adding 1 to it is `p, m := (p + 1) ∸ m, m ∸ (p + 1)`. Neither
//! is linear. But with e⁺ for max(e, 0), they are e⁺ and (−e)⁺ for e = p + 1 − m, and (−e)⁺ is e⁺ − e. So if e⁺
//! is a term of its own, their difference comes out as e.

use super::facts::{Argument, Fact};
use crate::ir::{Arithmetic, Reg};
use crate::value::Nat;
use std::collections::BTreeMap;

/// A form with more terms than this, counting those inside positive parts, is forgotten.
const MAX_TERMS: usize = 32;

/// Every term is a natural.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Term {
    /// The value of a register at the start of the turn.
    Start(Reg),
    /// That of a form whose first coefficient is positive.
    PositivePart(Linear),
    One,
}

/// The coefficient of each term. None is 0. An operation gives `None` if a coefficient overflows.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear(pub BTreeMap<Term, i64>);

impl Linear {
    pub fn of(term: Term) -> Linear {
        Linear(BTreeMap::from([(term, 1)]))
    }

    /// `self + factor · other`.
    pub fn plus(mut self, factor: i64, other: &Linear) -> Option<Linear> {
        for (term, coefficient) in &other.0 {
            let sum = self.0.entry(term.clone()).or_default();
            *sum = sum.checked_add(factor.checked_mul(*coefficient)?)?;
        }
        self.0.retain(|_, coefficient| *coefficient != 0);
        Some(self)
    }

    fn constant(&self) -> Option<i64> {
        self.0.keys().all(|term| *term == Term::One).then(|| self.0.values().sum())
    }

    /// Whether it is below 0 whatever its terms are.
    pub fn is_negative(&self) -> bool {
        self.0.contains_key(&Term::One) && self.0.values().all(|&coefficient| coefficient < 0)
    }

    fn size(&self) -> usize {
        self.0.keys().map(|term| if let Term::PositivePart(inner) = term { inner.size() } else { 1 }).sum()
    }

    fn positive_part(self) -> Option<Linear> {
        if self.0.values().all(|&coefficient| coefficient > 0) {
            return Some(self);
        }
        if self.0.values().next().is_some_and(|&first| first > 0) {
            return Some(Linear::of(Term::PositivePart(self)));
        }
        Linear::default().plus(-1, &self)?.positive_part()?.plus(1, &self)
    }
}

impl Fact for Linear {
    fn of_constant(number: &Nat) -> Option<Linear> {
        Linear::default().plus(number.try_into().ok()?, &Linear::of(Term::One))
    }

    fn of_operation(
        operation: Arithmetic,
        left: Argument<Linear>,
        right: Argument<Linear>,
    ) -> Option<Linear> {
        let left = left.fact?;
        let right = right.fact?;
        let value = match operation {
            Arithmetic::Add => left.plus(1, &right),
            Arithmetic::Subtract => left.plus(-1, &right)?.positive_part(),
            Arithmetic::Multiply if let Some(factor) = left.constant() => {
                Linear::default().plus(factor, &right)
            }
            Arithmetic::Multiply => Linear::default().plus(right.constant()?, &left),
            Arithmetic::Divide | Arithmetic::Remainder => None,
        };
        value.filter(|value| value.size() <= MAX_TERMS)
    }

    fn join(&self, other: &Linear) -> Option<Linear> {
        (self == other).then(|| self.clone())
    }
}
