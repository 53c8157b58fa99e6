//! Integers, for the programs that only the engines run.
//!
//! A nat stands for an integer by its *code*: 0, 1, 2, 3, 4, … stand for 0, −1, 1, −2, 2, … An
//! [`Expr::Integer`](super::Expr::Integer) takes and gives codes, so `Add` makes 3 of 4 and 7, since
//! 2 + −4 = −2. Copies, loads, stores, tables and the test for 0 mean what they always do, on the codes.
//!
//! A program with such an expression is *signed*. It has no other arithmetic and no comparison of nats, and
//! its tables list only integers from 0 up, so an engine may hold all its numbers decoded.

use crate::value::{Nat, TooLarge};
use dashu_base::{BitTest, UnsignedAbs};
use dashu_int::IBig;

/// The bitwise operations work in two's complement of unbounded width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntegerOp {
    Add,
    Subtract,
    Multiply,
    /// The product modulo 2 to the power [`IntegerOp::LOW_BITS`], from 0 up.
    LowProduct,
    /// Rounds towards 0; `x / 0` is 0.
    Divide,
    /// Has the sign of the dividend; `x % 0` is x.
    Remainder,
    And,
    Or,
    Xor,
    /// A negative count is taken as 0, as for `ShiftRight`.
    ShiftLeft,
    /// Rounds down.
    ShiftRight,
    Max,
    /// 1 or 0, as for `Equal`.
    Less,
    Equal,
}

pub fn integer_of(code: &Nat) -> IBig {
    let half = IBig::from(code >> 1);
    if code.bit(0) { !half } else { half }
}

pub fn code_of(integer: &IBig) -> Nat {
    (integer.unsigned_abs() << 1) - u8::from(*integer < IBig::ZERO)
}

impl IntegerOp {
    pub const LOW_BITS: usize = 62;

    /// Refuses a result of more than `max_bytes`, before it is computed.
    pub fn check_size(self, left: &IBig, right: &IBig, max_bytes: usize) -> Result<(), TooLarge> {
        let bits = match self {
            IntegerOp::Multiply => Nat::from(left.bit_len() + right.bit_len()),
            IntegerOp::ShiftLeft if !left.is_zero() && *right > IBig::ZERO => {
                right.unsigned_abs() + left.bit_len()
            }
            _ => return Ok(()),
        };
        if &bits >> 3 > Nat::from(max_bytes) { Err(TooLarge::new(&bits, "bits")) } else { Ok(()) }
    }

    /// The operands have passed [`IntegerOp::check_size`]. The result reuses the room of `left` if it can.
    pub fn apply(self, left: IBig, right: &IBig) -> IBig {
        let count = || usize::try_from(right).unwrap_or(if *right < IBig::ZERO { 0 } else { usize::MAX });
        let low = |number: &IBig| number & ((IBig::ONE << IntegerOp::LOW_BITS) - 1u8);
        match self {
            IntegerOp::Add => left + right,
            IntegerOp::Subtract => left - right,
            IntegerOp::Multiply => product(left, right),
            IntegerOp::LowProduct => low(&(low(&left) * low(right))),
            IntegerOp::Divide if right.is_zero() => IBig::ZERO,
            IntegerOp::Divide => left / right,
            IntegerOp::Remainder if right.is_zero() => left,
            IntegerOp::Remainder => left % right,
            IntegerOp::And => left & right,
            IntegerOp::Or => left | right,
            IntegerOp::Xor => left ^ right,
            IntegerOp::ShiftLeft if left.is_zero() => left,
            IntegerOp::ShiftLeft => left << count(),
            IntegerOp::ShiftRight if left < IBig::ZERO => !(!left >> count()),
            IntegerOp::ShiftRight => left >> count(),
            IntegerOp::Max if left < *right => right.clone(),
            IntegerOp::Max => left,
            IntegerOp::Less => (left < *right).into(),
            IntegerOp::Equal => (left == *right).into(),
        }
    }
}

/// Leaves the factors of two out of a long multiplication, so that a power of two costs only a shift.
fn product(left: IBig, right: &IBig) -> IBig {
    match (left.trailing_zeros(), right.trailing_zeros()) {
        (Some(a), Some(b)) if a + b >= super::instruction::WORTHWHILE_ZEROS => {
            ((left >> a) * (right >> b)) << (a + b)
        }
        _ => left * right,
    }
}
