//! Multiplies long numbers in linear time where each is nearly a simple fraction of one whose square is known.
//!
//! The counts of a machine like Collatz's all stem from one number by steps such as `x → (3x + 1) / 2`, and
//! its rules take a product of two of them in steps. With `x = (p·m + r) / q` and `y = (p′·m + r′) / q′`,
//! `x·y = (p·p′·m² + (p·r′ + p′·r)·m + r·r′) / (q·q′)`. That holds for any `p` and `q`: a good guess only
//! makes `r` short.

use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

/// Shorter numbers are multiplied faster in the usual way.
const MIN_BITS: usize = 2048;

/// The largest numerator or denominator that is looked for. Past `STALE`, the known square is replaced.
const MAX_TERM: u128 = 1 << 48;
const STALE: u64 = 1 << 24;

#[derive(Default)]
pub struct Multiplier {
    base: IBig,
    square: IBig,
}

/// The number `(numerator · base + rest) / denominator`.
struct Multiple {
    numerator: u64,
    denominator: u64,
    rest: IBig,
}

impl Multiplier {
    pub fn product(&mut self, x: &IBig, y: &IBig) -> IBig {
        let is_long = |number: &IBig| *number > IBig::ZERO && number.bit_len() >= MIN_BITS;
        if !is_long(x) || !is_long(y) || ratio(x, y).is_none() {
            return x * y;
        }
        let first = match self.multiple(x) {
            Some(first) if first.numerator.max(first.denominator) < STALE => first,
            stale => {
                self.square = stale.map_or_else(|| x.sqr().into(), |x| self.expand(&x, &x));
                self.base = x.clone();
                Multiple { numerator: 1, denominator: 1, rest: IBig::ZERO }
            }
        };
        self.multiple(y).map_or_else(|| x * y, |second| self.expand(&first, &second))
    }

    fn multiple(&self, number: &IBig) -> Option<Multiple> {
        let (numerator, denominator) = ratio(number, &self.base)?;
        let rest = number * denominator - &self.base * numerator;
        (rest.bit_len() < number.bit_len() / 4).then_some(Multiple { numerator, denominator, rest })
    }

    fn expand(&self, x: &Multiple, y: &Multiple) -> IBig {
        let wide = |one: u64, other: u64| u128::from(one) * u128::from(other);
        let linear = &self.base * (&y.rest * x.numerator + &x.rest * y.numerator) + &x.rest * &y.rest;
        (&self.square * wide(x.numerator, y.numerator) + linear) / wide(x.denominator, y.denominator)
    }
}

/// A simple fraction that agrees with `x / y` in the leading bits: a convergent of its continued fraction.
fn ratio(x: &IBig, y: &IBig) -> Option<(u64, u64)> {
    let shift = x.bit_len().max(y.bit_len()).saturating_sub(126);
    let leading = |number: &IBig| u128::try_from((number >> shift).unsigned_abs()).ok();
    let mut dividend = leading(x)?;
    let mut divisor = leading(y)?;
    let mut earlier = (0, 1);
    let mut fraction = (1, 0);
    // What is left below the sum of the terms is only the bits that were cut off.
    while divisor > fraction.0 + fraction.1 {
        let quotient = Some(dividend / divisor).filter(|&quotient| quotient <= MAX_TERM)?;
        (dividend, divisor) = (divisor, dividend % divisor);
        (earlier, fraction) =
            (fraction, (earlier.0 + quotient * fraction.0, earlier.1 + quotient * fraction.1));
        if fraction.0.max(fraction.1) > MAX_TERM {
            return None;
        }
    }
    (fraction.0 > 0 && fraction.1 > 0).then_some((fraction.0 as u64, fraction.1 as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_are_exact_whether_or_not_the_factors_are_related() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut multiplier = Multiplier::default();
        let mut x = IBig::from(7).pow(1000);
        let mut recognised = 0;
        for turn in 0..500 {
            x = (x * rng.u8(1..9) + rng.i8(..)) / rng.u8(1..7);
            let y = match turn % 10 {
                0 => IBig::from(3).pow(1770),
                1 => -&x,
                2 => &x + (&x >> 200),
                _ => &x * rng.u32(1..1000) / rng.u8(1..30) - rng.u32(..),
            };
            recognised += usize::from(multiplier.multiple(&x).is_some() && multiplier.multiple(&y).is_some());
            assert_eq!(multiplier.product(&x, &y), &x * &y);
        }
        assert!(recognised > 300, "{recognised}");
    }
}
