//! What the operations on nats mean for numbers in either form, written out or symbolic.

use super::{Arithmetic, Comparison};
use crate::value::{Number, TooLarge};

impl Arithmetic {
    pub fn on_numbers(self, left: &Number, right: &Number, max_bits: usize) -> Result<Number, TooLarge> {
        match self {
            Arithmetic::Add => left.add(right, max_bits),
            Arithmetic::Subtract => left.subtract(right, max_bits),
            Arithmetic::Multiply => left.multiply(right, max_bits),
            Arithmetic::Divide => left.divide(right, max_bits),
            Arithmetic::Remainder => left.remainder(right, max_bits),
        }
    }
}

impl Comparison {
    pub fn on_numbers(self, left: &Number, right: &Number, max_bits: usize) -> Result<bool, TooLarge> {
        match self {
            Comparison::Equal => left.equals(right, max_bits),
            Comparison::Less => Ok(left.compare(right, max_bits)?.is_lt()),
        }
    }
}
