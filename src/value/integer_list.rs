//! A list of integers as one natural number, whose size is linear in that of the list.
//!
//! The empty list is 0. Any other is 1 more than a number in bijective base 3, which has the digits 1, 2 and 3.
//! From the least significant end, each item is its natural in bijective base 2, and a 3 parts it from the next.
//! The naturals for 1 and −2 are 2 and 3, with the digits `2` and `1 1`. So the list `1 -2` has the digits
//! `2 3 1 1`, and is 1 + 2 + 3·3 + 1·9 + 1·27 = 48. Every natural is exactly one list.

use super::{BadValue, Nat, Numeric, Symbol, TooLarge, Word, decimal_digits, from_digits, signed};
use dashu_base::BitTest;
use dashu_int::IBig;

const SEPARATOR: Symbol = Symbol(2);

/// Reads integers with spaces or commas between them, and perhaps brackets around them.
pub fn read_integers(text: &str) -> Result<Nat, BadValue> {
    let is_gap = |c: char| c.is_whitespace() || ",[]".contains(c);
    let mut digits = Vec::new();
    for item in text.split(is_gap).filter(|item| !item.is_empty()) {
        let offset = item.as_ptr().addr() - text.as_ptr().addr();
        let code = Numeric::Integer.read(item).map_err(|bad| bad.shifted(offset))? + 1u8;
        digits.extend((0..code.bit_len() - 1).map(|place| Symbol(code.bit(place).into())));
        digits.push(SEPARATOR);
    }
    Ok(digits.pop().map_or(Nat::ZERO, |_| Word::from_reversed(digits).ordinal(3) + 1u8))
}

pub fn integer_list(code: &Nat) -> Vec<IBig> {
    if code.is_zero() {
        return Vec::new();
    }
    let word = Word::at_ordinal(&(code - 1u8), 3).expect("only a word over one symbol can be too long");
    let item = |digits: &[Symbol]| signed(&(from_digits(digits, 2) + (Nat::ONE << digits.len()) - 1u8));
    word.reversed().split(|&digit| digit == SEPARATOR).map(item).collect()
}

pub fn print_integers(code: &Nat, max_len: usize) -> Result<String, TooLarge> {
    let too_large = || TooLarge::beyond(max_len, "characters");
    // A character of the text stands for less than two decimal digits of the code.
    if decimal_digits(code) / 2 > max_len {
        return Err(too_large());
    }
    let text = integer_list(code).iter().map(IBig::to_string).collect::<Vec<_>>().join(" ");
    if text.len() > max_len { Err(too_large()) } else { Ok(text) }
}
