//! Writes each fraction as powers of pairwise coprime numbers, whose exponents are the program's counters.
//!
//! The numbers are primes as far as trial division finds them. What is left is only split by common
//! divisors. That is enough: whether a power of such a number divides the state depends on no other.

use super::syntax::Fraction;
use crate::value::Nat;
use crate::value::primes::is_prime_word;
use dashu_base::Gcd;
use std::collections::{BTreeMap, BTreeSet};

/// Trial division goes this far. A program with 10^5 primes needs none above 1,300,000.
const LARGEST_DIVISOR: u64 = 1 << 21;

/// Elements of the basis with their exponents, in increasing order.
pub type Powers = Vec<(Nat, usize)>;

pub struct Basis {
    /// In increasing order.
    pub elements: Vec<Nat>,
    /// The numerator and the denominator of each fraction, in lowest terms.
    pub fractions: Vec<[Powers; 2]>,
}

impl Basis {
    pub fn of<'f>(fractions: impl Iterator<Item = &'f Fraction>) -> Basis {
        let lowest = |Fraction { numerator, denominator }: &Fraction| {
            let common = numerator.gcd(denominator);
            [numerator / &common, denominator / &common]
        };
        let mut factoring = Factoring::default();
        let split: Vec<[(Powers, Nat); 2]> =
            fractions.map(|fraction| lowest(fraction).map(|part| factoring.split(part))).collect();
        let mut elements: BTreeSet<Nat> =
            split.iter().flatten().flat_map(|(powers, _)| powers).map(|(prime, _)| prime.clone()).collect();
        let unfactored: BTreeSet<&Nat> =
            split.iter().flatten().map(|(_, rest)| rest).filter(|rest| !rest.is_one()).collect();
        let mut large = Vec::new();
        if !unfactored.is_empty() {
            let large_primes = elements.range(Nat::from(LARGEST_DIVISOR)..);
            large = coprime(unfactored.into_iter().chain(large_primes).cloned().collect());
            elements.extend(large.iter().cloned());
        }
        let complete = |(powers, mut rest): (Powers, Nat)| {
            let mut powers = BTreeMap::from_iter(powers);
            for element in &large {
                if let Some(exponent) = rest.remove(element).filter(|&exponent| exponent > 0) {
                    powers.insert(element.clone(), exponent);
                }
            }
            powers.into_iter().collect()
        };
        Basis {
            elements: elements.into_iter().collect(),
            fractions: split.into_iter().map(|parts| parts.map(complete)).collect(),
        }
    }
}

#[derive(Default)]
struct Factoring {
    /// The primes in order, as far as they have been needed.
    primes: Vec<u64>,
    /// The last large primes found. Neighbouring fractions of a generated program tend to share them.
    recent: Vec<u64>,
}

impl Factoring {
    const RECENT: usize = 8;

    fn prime(&mut self, index: usize) -> u64 {
        if index == self.primes.len() {
            let after = self.primes.last().map_or(2, |last| last + 1);
            self.primes.extend((after..).find(|&number| is_prime_word(number)));
        }
        self.primes[index]
    }

    /// The prime powers of a number, and the part of it that has no small prime factor and is not known to be prime.
    fn split(&mut self, mut rest: Nat) -> (Powers, Nat) {
        let mut powers = Powers::new();
        let mut divide = |rest: &mut Nat, prime: u64| {
            let divides = &*rest % prime == 0;
            if divides {
                powers.push((prime.into(), rest.remove(&prime.into()).expect("a number is positive")));
            }
            divides
        };
        for &prime in &self.recent {
            divide(&mut rest, prime);
        }
        let mut index = 0;
        while !rest.is_one() {
            let mut prime = u64::try_from(&rest).ok().filter(|&rest| is_prime_word(rest));
            while prime.is_none() && self.prime(index) <= LARGEST_DIVISOR {
                prime = Some(self.prime(index)).filter(|&prime| &rest % prime == 0);
                index += 1;
            }
            let Some(prime) = prime else { break };
            divide(&mut rest, prime);
            self.recent.insert(0, prime);
            self.recent.truncate(Factoring::RECENT);
        }
        (powers, rest)
    }
}

/// Pairwise coprime numbers, of whose powers each of `pending` is a product.
fn coprime(mut pending: Vec<Nat>) -> Vec<Nat> {
    let mut basis: Vec<Nat> = Vec::new();
    while let Some(number) = pending.pop() {
        if number.is_one() {
            continue;
        }
        match basis.iter().position(|element| !element.gcd(&number).is_one()) {
            None => basis.push(number),
            Some(index) => {
                let element = basis.swap_remove(index);
                let common = (&element).gcd(&number);
                pending.extend([element / &common, number / &common, common]);
            }
        }
    }
    basis
}
