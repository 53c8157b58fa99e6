//! Finds the first turn at which a polynomial in one variable is negative.
//!
//! For a line that is a division: 998 − 3k is first negative at k = 333. A curve is cut into monotone
//! stretches at the sign changes of its difference p(k + 1) − p(k), which has a lower degree, and the
//! stretch in which it falls below 0 is bisected. A polynomial is a list of coefficients, the constant first.

use dashu_base::BitTest;
use dashu_int::IBig;

/// A search stops once it knows this many leading bits. Another leap then takes the rest of the way,
/// which keeps each one short enough for the limits to be watched.
const PRECISION: usize = 64;

pub fn value(polynomial: &[IBig], turn: &IBig) -> IBig {
    polynomial.iter().rev().fold(IBig::ZERO, |sum, coefficient| sum * turn + coefficient)
}

/// A turn such that no value from `from` up to just before it is negative, or `None` if none ever is.
/// It is past `from` if it can be, and for a line it is the last such turn.
pub fn reach(polynomial: &[IBig], from: IBig) -> Option<IBig> {
    let len = polynomial.iter().rposition(|coefficient| !coefficient.is_zero())? + 1;
    match &polynomial[..len] {
        polynomial if value(polynomial, &from) < IBig::ZERO => Some(from),
        [constant, slope] if *slope < IBig::ZERO => Some(constant / -slope + 1),
        [_] | [_, _] => None,
        curve => reach_of_curve(curve, from),
    }
}

/// Goes from one monotone stretch to the next, which the difference tells apart.
fn reach_of_curve(curve: &[IBig], mut turn: IBig) -> Option<IBig> {
    let rise = difference(curve);
    let fall: Vec<IBig> = rise.iter().map(|coefficient| -coefficient).collect();
    for _ in 0..2 * curve.len() {
        if value(&rise, &turn) >= IBig::ZERO {
            turn = reach(&rise, turn)?;
            continue;
        }
        match reach(&fall, turn.clone()) {
            Some(end) if value(curve, &end) >= IBig::ZERO => turn = end,
            end => {
                let length = end.map(|end| end - &turn);
                turn += last_before_fall(|ahead| value(curve, &(ahead + &turn)) >= IBig::ZERO, length);
                break;
            }
        }
    }
    Some(turn + 1)
}

/// `holds` is true from 0 up to a threshold, and false from there to `end`. Returns a number at or just
/// below the threshold.
fn last_before_fall(holds: impl Fn(&IBig) -> bool, end: Option<IBig>) -> IBig {
    let mut low = IBig::ZERO;
    let mut high = end.unwrap_or_else(|| {
        let mut high = IBig::from(2);
        while holds(&high) {
            high = &high * &high;
        }
        high
    });
    while (&high - &low).bit_len() > low.bit_len().saturating_sub(PRECISION).max(1) {
        let middle = match high.bit_len() - low.bit_len() {
            0..=2 => (&low + &high) >> 1,
            gap => IBig::ONE << (low.bit_len() + gap / 2),
        };
        *(if holds(&middle) { &mut low } else { &mut high }) = middle.clone();
    }
    low
}

/// p(k + 1) − p(k), by Horner's scheme.
fn difference(polynomial: &[IBig]) -> Vec<IBig> {
    let mut shifted = polynomial.to_vec();
    for start in 0..shifted.len() {
        for at in (start..shifted.len() - 1).rev() {
            shifted[at] = &shifted[at] + &shifted[at + 1];
        }
    }
    shifted.into_iter().zip(polynomial).map(|(new, old)| new - old).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_first_negative_value() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let polynomial: Vec<IBig> = (0..rng.usize(1..6)).map(|_| rng.i32(-60..200).into()).collect();
            // No root is further out than the largest coefficient.
            let first = (0..202).map(IBig::from).find(|turn| value(&polynomial, turn) < IBig::ZERO);
            assert_eq!(reach(&polynomial, IBig::ZERO), first, "{polynomial:?}");
        }
    }

    #[test]
    fn closes_in_on_a_far_root() {
        let root = IBig::from(3).pow(200);
        let curve = [&root * &root, IBig::ZERO, IBig::NEG_ONE];
        let next = |turn: &IBig| reach(&curve, turn.clone());
        assert_eq!(std::iter::successors(Some(IBig::ZERO), next).nth(6), Some(root + 1));
    }
}
