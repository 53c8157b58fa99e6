//! The core syntax of FRACTRAN.

use crate::value::Nat;

/// Both parts are positive, and they need not be in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub numerator: Nat,
    pub denominator: Nat,
}
