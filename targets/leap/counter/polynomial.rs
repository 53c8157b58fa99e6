//! Polynomials with rational coefficients, in variables that stand for naturals.

use dashu_base::{BitTest, Gcd, UnsignedAbs};
use dashu_int::IBig;
use std::ops::{Add, Neg, Sub};

/// An index into a list of values. 0 is no variable.
pub type Variable = u8;

/// The number of turns that a loop has taken.
pub const TURN: Variable = 1;

const MAX_DEGREE: usize = 8;
const MAX_TERMS: usize = 256;

/// Its factors in decreasing order, and then zeros.
type Monomial = [Variable; MAX_DEGREE];

const UNIT: Monomial = [0; MAX_DEGREE];

fn factors(monomial: &Monomial) -> impl Iterator<Item = Variable> + use<> {
    (*monomial).into_iter().take_while(|&factor| factor != 0)
}

fn product(left: &Monomial, right: &Monomial) -> Option<Monomial> {
    let mut product = UNIT;
    for (at, factor) in factors(left).chain(factors(right)).enumerate() {
        *product.get_mut(at)? = factor;
    }
    product.sort_unstable_by(|a, b| b.cmp(a));
    Some(product)
}

/// Equal polynomials are held alike. An operation gives `None` if its result would be too large.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Polynomial {
    /// In order, so that a constant comes first. No coefficient is 0.
    terms: Vec<(Monomial, IBig)>,
    /// Positive, and as small as it can be.
    denominator: IBig,
}

impl Polynomial {
    pub const ZERO: Polynomial = Polynomial { terms: Vec::new(), denominator: IBig::ONE };

    fn new(mut terms: Vec<(Monomial, IBig)>, mut denominator: IBig) -> Polynomial {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, earlier| {
            let alike = later.0 == earlier.0;
            if alike {
                earlier.1 += &later.1;
            }
            alike
        });
        terms.retain(|term| !term.1.is_zero());
        if !denominator.is_one() {
            let common = terms.iter().fold(denominator.clone(), |common, term| common.gcd(&term.1).into());
            terms.iter_mut().for_each(|term| term.1 /= &common);
            denominator /= common;
        }
        Polynomial { terms, denominator }
    }

    pub fn constant(number: impl Into<IBig>) -> Polynomial {
        Polynomial::new(vec![(UNIT, number.into())], IBig::ONE)
    }

    pub fn variable(variable: Variable) -> Polynomial {
        let mut monomial = UNIT;
        monomial[0] = variable;
        Polynomial { terms: vec![(monomial, IBig::ONE)], denominator: IBig::ONE }
    }

    pub fn plus(&self, number: impl Into<IBig>) -> Polynomial {
        self + &Polynomial::constant(number)
    }

    pub fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        if self.size() * other.size() > 4 * MAX_TERMS {
            return None;
        }
        let mut terms = Vec::with_capacity(self.size() * other.size());
        for (left, a) in &self.terms {
            for (right, b) in &other.terms {
                terms.push((product(left, right)?, a * b));
            }
        }
        Some(Polynomial::new(terms, &self.denominator * &other.denominator))
    }

    /// `divisor` is positive.
    pub fn over(self, divisor: &IBig) -> Polynomial {
        Polynomial::new(self.terms, self.denominator * divisor)
    }

    /// The terms and the denominator, both multiplied by `factor`.
    fn expanded(&self, factor: &IBig) -> (impl Iterator<Item = (Monomial, IBig)>, IBig) {
        let terms = self.terms.iter().map(move |(monomial, coefficient)| (*monomial, coefficient * factor));
        (terms, &self.denominator * factor)
    }

    pub fn size(&self) -> usize {
        self.terms.len()
    }

    pub fn denominator(&self) -> &IBig {
        &self.denominator
    }

    /// With repeats.
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.terms.iter().flat_map(|term| factors(&term.0))
    }

    pub fn is_linear(&self) -> bool {
        self.terms.iter().all(|term| term.0[1] == 0)
    }

    pub fn degree_in_turn(&self) -> usize {
        let degree = |monomial| factors(monomial).filter(|&factor| factor == TURN).count();
        self.terms.iter().map(|term| degree(&term.0)).max().unwrap_or(0)
    }

    /// Whether no coefficient is negative, so that no value is.
    pub fn is_plainly_natural(&self) -> bool {
        self.terms.iter().all(|term| term.1 > IBig::ZERO)
    }

    /// The numerator, as its constant and the rest.
    pub fn split_numerator(mut self) -> (IBig, Polynomial) {
        let has_constant = self.terms.first().is_some_and(|term| term.0 == UNIT);
        let constant = if has_constant { self.terms.remove(0).1 } else { IBig::ZERO };
        (constant, Polynomial { terms: self.terms, denominator: IBig::ONE })
    }

    /// Drops the whole part of each coefficient, which has no say in whether a value is whole.
    pub fn fractional_part(mut self) -> Polynomial {
        let modulus = &self.denominator;
        self.terms.iter_mut().for_each(|term| term.1 = (&term.1 % modulus + modulus) % modulus);
        Polynomial::new(self.terms, self.denominator)
    }

    /// Replaces at once each variable for which `replacement` has something.
    pub fn substitute<'p>(
        &self,
        replacement: impl Fn(Variable) -> Option<&'p Polynomial>,
    ) -> Option<Polynomial> {
        let mut sum = Polynomial::ZERO;
        for (monomial, coefficient) in &self.terms {
            let mut kept = UNIT;
            let keeps = factors(monomial).filter(|&factor| replacement(factor).is_none());
            kept.iter_mut().zip(keeps).for_each(|(place, factor)| *place = factor);
            let term = Polynomial { terms: vec![(kept, coefficient.clone())], denominator: IBig::ONE };
            let mut replacements = factors(monomial).filter_map(&replacement);
            sum = &sum + &replacements.try_fold(term, |term, factor| term.times(factor))?;
        }
        (sum.size() <= MAX_TERMS).then(|| sum.over(&self.denominator))
    }

    pub fn at_turn(&self, turn: &Polynomial) -> Option<Polynomial> {
        self.substitute(|variable| (variable == TURN).then_some(turn))
    }

    pub fn shifted(&self, turns: i8) -> Option<Polynomial> {
        self.at_turn(&Polynomial::variable(TURN).plus(turns))
    }

    /// The change from one turn to the next.
    pub fn difference(&self) -> Option<Polynomial> {
        Some(&self.shifted(1)? - self)
    }

    /// The sum over all turns before `TURN`, by Newton's series: that of Δⁱp(0) · C(TURN, i + 1).
    pub fn sum(&self) -> Option<Polynomial> {
        let mut sum = Polynomial::ZERO;
        let mut binomial = Polynomial::constant(1);
        let mut difference = self.clone();
        for order in 0..=self.degree_in_turn() as i8 {
            binomial = binomial.times(&Polynomial::variable(TURN).plus(-order))?.over(&(order + 1).into());
            sum = &sum + &difference.at_turn(&Polynomial::ZERO)?.times(&binomial)?;
            difference = difference.difference()?;
        }
        Some(sum)
    }

    pub fn numerator_at(&self, values: &[IBig]) -> IBig {
        self.terms.iter().fold(IBig::ZERO, |sum, (monomial, coefficient)| {
            sum + factors(monomial).fold(coefficient.clone(), |term, factor| term * &values[factor as usize])
        })
    }

    /// The value, which must be whole.
    pub fn value_at(&self, values: &[IBig]) -> IBig {
        let numerator = self.numerator_at(values);
        if self.denominator.is_one() { numerator } else { numerator / &self.denominator }
    }

    /// The numerator as a polynomial in `TURN` alone: its coefficients, the constant first.
    pub fn numerator_in_turn(&self, values: &[IBig]) -> Vec<IBig> {
        let mut coefficients = vec![IBig::ZERO; self.degree_in_turn() + 1];
        for (monomial, coefficient) in &self.terms {
            let mut power = 0;
            let mut term = coefficient.clone();
            for factor in factors(monomial) {
                match factor {
                    TURN => power += 1,
                    _ => term *= &values[factor as usize],
                }
            }
            coefficients[power] += term;
        }
        coefficients
    }

    /// About the length of the longest term, without computing it.
    pub fn bits_at(&self, values: &[IBig]) -> usize {
        let bits = |(monomial, coefficient): &(Monomial, IBig)| {
            coefficient.bit_len() + factors(monomial).map(|at| values[at as usize].bit_len()).sum::<usize>()
        };
        self.terms.iter().map(bits).max().unwrap_or(0)
    }

    /// How many turns at a time keep a value that is whole at turn 0 whole, at least to first order.
    pub fn period_at(&self, values: &[IBig]) -> Option<usize> {
        let coefficients = self.numerator_in_turn(values);
        let common =
            coefficients[1..].iter().fold(self.denominator.clone(), |common, c| common.gcd(c).into());
        usize::try_from((&self.denominator / common).unsigned_abs()).ok()
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: &Polynomial) -> Polynomial {
        let (left, denominator) = self.expanded(&other.denominator);
        let (right, _) = other.expanded(&self.denominator);
        Polynomial::new(left.chain(right).collect(), denominator)
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        let terms = self.terms.iter().map(|(monomial, coefficient)| (*monomial, -coefficient)).collect();
        Polynomial { terms, denominator: self.denominator.clone() }
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: &Polynomial) -> Polynomial {
        self + &-other
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_powers() {
        let base = &Polynomial::variable(TURN) - &Polynomial::variable(2);
        let mut power = Polynomial::constant(1);
        for exponent in 0..MAX_DEGREE as u32 {
            let expected: i64 = (0..20i64).map(|turn| (turn - 7).pow(exponent)).sum();
            assert_eq!(power.sum().unwrap().value_at(&[0, 20, 7].map(IBig::from)), expected.into());
            power = power.times(&base).unwrap();
        }
        assert_eq!(power.sum(), None);
    }
}
