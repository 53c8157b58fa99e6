//! The numbering of register machines that is taught at Cambridge and Imperial.
//!
//! With P(x, y) = 2^x(2y + 1), `HALT` is 0, `Rr+ -> l` is P(2r, l), and `Rr- -> l, m` is P(2r + 1, P(l, m) − 1).
//! The empty list is 0, and x followed by xs is P(x, xs). In binary, a list is therefore each of its items as
//! that many 0s and then a 1, from the right: [2, 0, 1] is 101100.

use super::{check_size, pair, small, text, unpair};
use crate::error::Error;
use crate::models::counter::minsky::syntax::Instruction;
use crate::models::counter::{Line, Listing, MAX_INDEX};
use crate::models::{LoadOptions, Model};
use crate::source::Span;
use crate::value::symbolic::{DEFAULT_MAX_BITS, PRINT_BITS};
use crate::value::{Nat, Notation, TooLarge, read_nat};
use dashu_base::BitTest;

/// The number in decimal or, if that is too long, as a sum of powers of 2.
pub fn encode(lines: &[Line<Instruction>], options: &LoadOptions) -> Result<String, Error> {
    let unprintable =
        || Error::unprintable("the code", TooLarge::beyond(options.max_print_size, "characters"));
    let mut ones: Vec<Nat> = Vec::new();
    let mut bits = 0;
    for line in lines {
        let last = ones.last();
        bits += last.map_or(0, Nat::bit_len).max(least_bits(line.instruction));
        if bits / 4 > options.max_print_size {
            return Err(unprintable());
        }
        ones.push(code_of(line.instruction) + last.map_or(Nat::ZERO, |last| last + 1u8));
    }
    let places: Option<Vec<usize>> =
        ones.iter().map(|one| usize::try_from(one).ok().filter(|&place| place < PRINT_BITS)).collect();
    let code = match places {
        Some(places) => {
            let mut code = Nat::ZERO;
            places.into_iter().for_each(|place| code.set_bit(place));
            code.to_string()
        }
        None => ones.iter().map(|one| format!("2^{one}")).collect::<Vec<_>>().join(" + "),
    };
    if code.len() > options.max_print_size { Err(unprintable()) } else { Ok(code) }
}

/// A lower bound on the size of an instruction's code.
fn least_bits(instruction: Instruction) -> usize {
    match instruction {
        Instruction::Halt => 0,
        Instruction::Increment { register, .. } => 2 * register,
        Instruction::Decrement { register, positive, .. } => 2 * register + positive,
    }
}

fn code_of(instruction: Instruction) -> Nat {
    match instruction {
        Instruction::Halt => Nat::ZERO,
        Instruction::Increment { register, next } => pair(2 * register, &next.into()),
        Instruction::Decrement { register, positive, zero } => {
            pair(2 * register + 1, &(pair(positive, &zero.into()) - 1u8))
        }
    }
}

pub fn decode(code: &str, options: &LoadOptions) -> Result<String, Error> {
    let items = match listed(code).or_else(|| sum_of_powers(code).map(gaps)) {
        Some(items) => items,
        None => {
            let value = Notation::NATURAL.read(code, &options.presentation());
            let value =
                value.map_err(|bad| Error::bad_value("code", code, bad))?.written_out(DEFAULT_MAX_BITS);
            let value = value.map_err(|size| Error::codec("decode the program", size.into()))?;
            check_size(value.nat().count_ones(), options)?;
            gaps((0..value.nat().bit_len()).filter(|&place| value.nat().bit(place)).map(Nat::from).collect())
        }
    };
    check_size(items.len(), options)?;
    let lines = items.iter().map(|code| Ok(Line::new(instruction(code)?, Span::NONE)));
    Ok(text(Model::Minsky, &Listing::Minsky(lines.collect::<Result<_, Error>>()?), options))
}

/// The items of `[46, 0, 1]`.
fn listed(code: &str) -> Option<Vec<Nat>> {
    let inside = code.trim().strip_prefix('[')?.strip_suffix(']')?;
    inside.split_terminator(',').map(|item| item.trim().parse().ok()).collect()
}

/// The exponents of `2^a + 2^b + …`, if they increase.
fn sum_of_powers(code: &str) -> Option<Vec<Nat>> {
    let exponent = |term: &str| {
        term.trim()
            .strip_prefix("2^")
            .filter(|digits| !digits.is_empty())
            .and_then(|digits| read_nat(digits).ok())
    };
    code.split('+').map(exponent).collect::<Option<Vec<_>>>().filter(|ones| ones.is_sorted_by(|a, b| a < b))
}

/// The number of 0s before each 1, given the places of the 1s.
fn gaps(ones: Vec<Nat>) -> Vec<Nat> {
    let mut next = Nat::ZERO;
    ones.into_iter().map(|one| &one - std::mem::replace(&mut next, &one + 1u8)).collect()
}

fn instruction(code: &Nat) -> Result<Instruction, Error> {
    if code.is_zero() {
        return Ok(Instruction::Halt);
    }
    let (doubled, rest) = unpair(code);
    let register = doubled / 2;
    if doubled % 2 == 0 {
        return Ok(Instruction::Increment { register, next: small(&rest, MAX_INDEX)? });
    }
    let (positive, zero) = unpair(&(rest + 1u8));
    Ok(Instruction::Decrement { register, positive, zero: small(&zero, MAX_INDEX)? })
}
