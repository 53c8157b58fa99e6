//! The operations on integers, as polynomials along a path.

use super::path::{MAX_MODULUS, Path};
use super::polynomial::Polynomial;
use crate::ir::IntegerOp;
use dashu_base::{AbsOrd, BitTest, Sign};
use dashu_int::IBig;

/// A proof gives up on a shift by more places than this.
const MAX_SHIFT: usize = 1 << 16;

/// It also gives up on a mask whose bits change more often than this. That is a hash, which has no closed form.
const MAX_MASK_EDGES: usize = 6;

pub fn signed(number: &Polynomial, sign: Sign) -> Polynomial {
    if sign == Sign::Negative { -number } else { number.clone() }
}

fn power_of_two(exponent: usize) -> Polynomial {
    Polynomial::constant(IBig::ONE << exponent)
}

impl Path {
    pub fn integer(
        &mut self,
        operation: IntegerOp,
        left: &Polynomial,
        right: &Polynomial,
    ) -> Option<Polynomial> {
        Some(match operation {
            IntegerOp::Add => left + right,
            IntegerOp::Subtract => left - right,
            IntegerOp::Multiply => left.times(right)?,
            IntegerOp::LowProduct => self.low_bits(&left.times(right)?, IntegerOp::LOW_BITS)?,
            IntegerOp::Divide | IntegerOp::Remainder => {
                let above = self.sign(left)?;
                let below = self.sign(right)?;
                let [quotient, remainder] = self.divide(&signed(left, above), &signed(right, below))?;
                match operation {
                    IntegerOp::Divide => signed(&quotient, above * below),
                    _ => signed(&remainder, above),
                }
            }
            IntegerOp::And => self.shared_bits(left, right)?,
            // A sum counts the shared bits twice.
            IntegerOp::Or => &(left + right) - &self.shared_bits(left, right)?,
            IntegerOp::Xor => {
                let shared = self.shared_bits(left, right)?;
                &(left + right) - &(&shared + &shared)
            }
            IntegerOp::ShiftLeft | IntegerOp::ShiftRight => {
                let count = usize::try_from(self.pin(right)?).ok().filter(|&count| count <= MAX_SHIFT)?;
                match operation {
                    IntegerOp::ShiftLeft => left.times(&power_of_two(count))?,
                    _ => self.divide(left, &power_of_two(count)).map(|[quotient, _]| quotient)?,
                }
            }
            IntegerOp::Max => right + &self.subtract(left, right)?,
            IntegerOp::Less => Polynomial::constant(self.is_less(left, right)?),
            IntegerOp::Equal => Polynomial::constant(self.is_equal(left, right)?),
        })
    }

    /// Confines the path to numbers that have the sign that `number` has now, or are 0.
    fn sign(&mut self, number: &Polynomial) -> Option<Sign> {
        let sign = self.value(number)?.sign();
        self.require_natural(signed(number, sign)).map(|()| sign)
    }

    fn low_bits(&mut self, number: &Polynomial, count: usize) -> Option<Polynomial> {
        self.divide(number, &power_of_two(count)).map(|[_, remainder]| remainder)
    }

    /// One operand is taken as a fixed mask: a constant, or else one that is small. Each run of ones in it, from bit i
    /// up to bit j, keeps `x mod 2^j − x mod 2^i` of the other. The last run of a negative mask has no end.
    fn shared_bits(&mut self, left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
        let is_constant = |number: &Polynomial| number.variables().next().is_none();
        let is_smaller = self.value(left)?.abs_cmp(&self.value(right)?).is_lt();
        let masks_by_left = !is_constant(right) && (is_constant(left) || is_smaller);
        let [number, mask] = if masks_by_left { [right, left] } else { [left, right] };
        let max_bits = if is_constant(mask) { MAX_SHIFT } else { MAX_MODULUS.ilog2() as usize };
        let mask = self.pin(mask).filter(|mask| mask.bit_len() <= max_bits)?;
        let ends: Vec<usize> =
            (1..=mask.bit_len()).filter(|&bit| mask.bit(bit) != mask.bit(bit - 1)).collect();
        if ends.len() > MAX_MASK_EDGES {
            return None;
        }
        let mut shared = if mask < IBig::ZERO { number.clone() } else { Polynomial::ZERO };
        for bit in ends {
            let low = self.low_bits(number, bit)?;
            shared = if mask.bit(bit) { &shared - &low } else { &shared + &low };
        }
        Some(shared)
    }
}
