//! Remainders by written numbers, from the remainders of the parts.

use super::{Form, Node, Number, Symbolic};
use crate::value::Nat;
use crate::value::cantor;
use crate::value::primes::factor;
use dashu_base::{BitTest, RemEuclid};
use dashu_int::IBig;
use dashu_int::fast_div::ConstDivisor;
use rustc_hash::FxHashMap;

/// The largest modulus. An even one doubles at each level of pairs, so this also limits their depth.
const MAX_MODULUS_BITS: usize = 1 << 12;

/// How many remainders of parts are worked out before giving up.
const MAX_REMAINDERS: usize = 1 << 21;

/// The remainders of forms, without their offsets.
#[derive(Default)]
struct Known(FxHashMap<(*const Node, Nat), Nat>);

impl Symbolic {
    /// `modulus` is not 0.
    pub(super) fn modulo(&self, modulus: &Nat) -> Option<Nat> {
        let mut known = Known::default();
        let mut pending = vec![(self, modulus.clone())];
        while let Some((number, modulus)) = pending.pop() {
            if modulus.bit_len() > MAX_MODULUS_BITS || known.0.len() > MAX_REMAINDERS {
                return None;
            } else if known.symbolic(number, &modulus).is_some() {
                continue;
            }
            let mut missing = Vec::new();
            let mut part = |part, modulus: &Nat| known.part(part, modulus, &mut missing);
            let form = match &number.node.form {
                // Pairing divides by 2, so modulo an even m it needs its parts modulo 2m.
                Form::Pair(row, column) => {
                    let finer = if modulus.bit(0) { modulus.clone() } else { &modulus << 1 };
                    cantor::pair(&part(row, &finer), &part(column, &finer)) % &modulus
                }
                Form::Product(powers) => product_modulo(powers, &modulus, part)?,
            };
            if missing.is_empty() {
                known.0.insert((number.address(), modulus), form);
            } else {
                pending.push((number, modulus));
                pending.append(&mut missing);
            }
        }
        known.symbolic(self, modulus)
    }
}

impl Known {
    fn symbolic(&self, number: &Symbolic, modulus: &Nat) -> Option<Nat> {
        if modulus.is_one() {
            return Some(Nat::ZERO);
        }
        let form = self.0.get(&(number.address(), modulus.clone()))?;
        Some((number.offset() + form).rem_euclid(IBig::from(modulus.clone())))
    }

    /// Where the remainder is not known yet, this notes the part as missing and gives 0.
    fn part<'n>(&self, part: &'n Number, modulus: &Nat, missing: &mut Vec<(&'n Symbolic, Nat)>) -> Nat {
        match part {
            Number::Written(number) => number % modulus,
            Number::Symbolic(number) => self.symbolic(number, modulus).unwrap_or_else(|| {
                missing.push((number, modulus.clone()));
                Nat::ZERO
            }),
        }
    }
}

/// From the exponent log2(m) on, the powers of any number modulo m repeat with the period φ(m).
fn product_modulo<'n>(
    powers: &'n [(u64, Number)],
    modulus: &Nat,
    mut part: impl FnMut(&'n Number, &Nat) -> Nat,
) -> Option<Nat> {
    let ring = ConstDivisor::new(modulus.clone());
    let mut product = ring.reduce(1u8);
    let mut period = None;
    for (prime, exponent) in powers {
        let exponent = match exponent {
            Number::Written(exponent) => exponent.clone(),
            Number::Symbolic(_) => {
                let period: &Nat = period.get_or_insert_with(|| totient(modulus)).as_ref()?;
                part(exponent, period) + period * modulus.bit_len()
            }
        };
        product *= ring.reduce(*prime).pow(&exponent);
    }
    Some(product.residue())
}

fn totient(number: &Nat) -> Option<Nat> {
    let powers = factor(number, 1 << 16)?;
    Some(powers.into_iter().fold(number.clone(), |count, (prime, _)| count / prime * (prime - 1)))
}
