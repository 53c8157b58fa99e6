//! A conjunction of conditions on the variables: *bounds* p ≥ 0, and congruences, which are written
//! "p is whole" for a polynomial p with a denominator.

use super::polynomial::{Polynomial, Variable};
use dashu_int::IBig;
use std::collections::{BTreeMap, BTreeSet};

/// A condition that holds for all naturals by its coefficients alone, as x + 1 ≥ 0 does, is left out.
#[derive(Clone, Default)]
pub struct Conditions {
    /// Each bound without its constant, and the least constant seen with it: x − 2 ≥ 0 implies x − 1 ≥ 0.
    bounds: BTreeMap<Polynomial, IBig>,
    whole: BTreeSet<Polynomial>,
}

impl Conditions {
    pub fn require_natural(&mut self, polynomial: Polynomial) {
        if !polynomial.is_plainly_natural() {
            let (constant, rest) = polynomial.split_numerator();
            let least = self.bounds.entry(rest).or_insert_with(|| constant.clone());
            if constant < *least {
                *least = constant;
            }
        }
    }

    pub fn require_zero(&mut self, polynomial: Polynomial) {
        self.require_natural(-&polynomial);
        self.require_natural(polynomial);
    }

    pub fn require_whole(&mut self, polynomial: Polynomial) {
        if !polynomial.denominator().is_one() {
            self.whole.insert(polynomial.fractional_part());
        }
    }

    pub fn bounds(&self) -> impl Iterator<Item = Polynomial> {
        self.bounds.iter().map(|(rest, constant)| rest.plus(constant.clone()))
    }

    pub fn whole(&self) -> impl Iterator<Item = &Polynomial> {
        self.whole.iter()
    }

    /// Whether the conditions are an inductive invariant: values that meet them meet them again once
    /// replaced by `next`. This looks only at the signs of coefficients, so it may miss an invariant.
    pub fn are_kept_by<'p>(&self, next: impl Fn(Variable) -> Option<&'p Polynomial> + Copy) -> bool {
        // Counting each variable from its least value shows, say, that x² − x is natural if x ≥ 1.
        let from_least = |variable| {
            let variable = Polynomial::variable(variable);
            self.bounds.get(&variable).map(|constant| variable.plus(-constant))
        };
        let variables = self.bounds.keys().flat_map(Polynomial::variables);
        let raised: BTreeMap<Variable, Polynomial> =
            variables.filter_map(|variable| Some((variable, from_least(variable)?))).collect();
        let is_natural = |polynomial: &Polynomial| {
            polynomial.substitute(|variable| raised.get(&variable)).is_some_and(|it| it.is_plainly_natural())
        };
        let is_whole = |polynomial: &Polynomial| polynomial.denominator().is_one();
        let keeps = |before: &Polynomial, holds: &dyn Fn(&Polynomial) -> bool| {
            before.substitute(next).is_some_and(|after| holds(&after) || holds(&(&after - before)))
        };
        self.bounds().all(|bound| keeps(&bound, &is_natural)) && self.whole().all(|it| keeps(it, &is_whole))
    }
}
