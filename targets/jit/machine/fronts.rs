//! Functions on words that fit their fronts (see [`super::Packing`]), which both tiers call directly.
//!
//! Over `ab`, a digit has two bits and the first symbol is lowest, so `abb` is `10 10 01`. Its *width* is 6 bits.
//! To put `ba` (`01 10`) after it is then a shift by that width: `01 10 10 10 01`.

use super::NARROW_BITS;
use crate::ir::WordOp;

/// Takes two operands and the size of the alphabet.
pub type OnFronts = extern "C" fn(i64, i64, i64) -> i64;

/// What [`word_at`] gives for a word that does not fit a front.
const TOO_LONG: i64 = -1;

/// What an attempt gives if its result does not fit: ε.
const FAILED: i64 = 0;

/// The lower bit of each digit of two bits.
const LOW_BITS: u64 = 0x5555_5555_5555_5555;

/// The size of a digit.
pub fn bits(symbols: i64) -> u32 {
    (symbols | 1).ilog2() + 1
}

fn width(front: i64, symbols: i64) -> u32 {
    let significant = i64::BITS - front.leading_zeros();
    match bits(symbols) {
        // Most alphabets have two or three symbols, and this needs no division.
        2 => (significant + 1) & !1,
        bits => significant.next_multiple_of(bits),
    }
}

fn mask(width: u32) -> i64 {
    (1 << width) - 1
}

/// The digits spell the ordinal in bijective base `symbols`.
pub extern "C" fn ordinal(mut front: i64, _: i64, symbols: i64) -> i64 {
    if symbols == 2 {
        // Over two symbols, the ordinal plus 1 is a one followed by a bit for each symbol.
        let len = width(front, 2) / 2;
        let last_first = gather(front as u64 >> 1).reverse_bits();
        return (1 << len | i64::from(last_first) >> (32 - len)) - 1;
    }
    let bits = bits(symbols);
    let mut ordinal = 0;
    while front != 0 {
        ordinal = ordinal * symbols + (front & mask(bits));
        front >>= bits;
    }
    ordinal
}

/// The inverse. It is negative if the ordinal is, or if the word does not fit.
pub extern "C" fn word_at(ordinal: i64, _: i64, symbols: i64) -> i64 {
    let Ok(ordinal) = u64::try_from(ordinal) else { return TOO_LONG };
    match symbols {
        2 => {
            let Ok(marked) = u32::try_from(ordinal + 1) else { return TOO_LONG };
            let len = marked.ilog2();
            let first_lowest = u64::from(marked.reverse_bits()) >> (32 - len);
            spread(first_lowest) as i64 + (LOW_BITS as i64 & mask(2 * len))
        }
        // A constant base is divided by with a multiplication.
        3 => spell(ordinal, 3),
        _ => spell(ordinal, symbols.max(1)),
    }
}

#[inline(always)]
fn spell(mut ordinal: u64, symbols: i64) -> i64 {
    let bits = bits(symbols);
    let mut front = 0;
    let mut width = 0;
    while let Some(rest) = ordinal.checked_sub(1) {
        width += bits;
        if width > NARROW_BITS {
            return TOO_LONG;
        }
        ordinal = rest / symbols as u64;
        front = front << bits | (rest % symbols as u64 + 1) as i64;
    }
    front
}

/// The lower half of each group of 2, 4, 8, … bits.
const HALVES: [u64; 6] = [
    LOW_BITS,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
    0x0000_0000_ffff_ffff,
];

/// Moves each bit i of the lower half to 2i.
fn spread(bits: u64) -> u64 {
    (0..5).rev().fold(bits, |bits, level| (bits | bits << (1 << level)) & HALVES[level])
}

/// Moves each bit 2i to i.
fn gather(bits: u64) -> u32 {
    (0..5).fold(bits & LOW_BITS, |bits, level| (bits | bits >> (1 << level)) & HALVES[level + 1]) as u32
}

/// The function for a [`crate::ir::Native::Attempt`] on words that fit their fronts.
pub fn attempt(op: WordOp) -> OnFronts {
    match op {
        WordOp::Reverse => reverse,
        WordOp::Length => length,
        WordOp::Next => next,
        WordOp::Previous => previous,
        WordOp::Concatenate => concatenate,
        WordOp::Equal => equal,
        WordOp::Less => less,
        WordOp::Prefix => prefix,
        WordOp::Suffix => suffix,
    }
}

/// What an attempt gives where just one of its words fits a front. The fronts behind the first are full, so the
/// other word is the longer one.
pub fn attempt_on_unequal_lengths(op: WordOp, left_is_shorter: bool, symbols: i64) -> i64 {
    match op {
        WordOp::Equal => verdict(false, symbols),
        WordOp::Less => verdict(left_is_shorter, symbols),
        _ => FAILED,
    }
}

/// What an attempt gives for this result: the first symbol is put in front, if there is room.
fn succeed(front: i64, symbols: i64) -> i64 {
    let bits = bits(symbols);
    if front < 0 || width(front, symbols) + bits > NARROW_BITS { FAILED } else { front << bits | 1 }
}

fn verdict(holds: bool, symbols: i64) -> i64 {
    i64::from(holds) << bits(symbols) | 1
}

extern "C" fn reverse(mut front: i64, _: i64, symbols: i64) -> i64 {
    let bits = bits(symbols);
    if bits == 2 && front != 0 {
        let mirrored = (front as u64).reverse_bits() >> (u64::BITS - width(front, symbols));
        return succeed((mirrored >> 1 & LOW_BITS | (mirrored & LOW_BITS) << 1) as i64, symbols);
    }
    let mut reversed = 0;
    while front != 0 {
        reversed = reversed << bits | front & mask(bits);
        front >>= bits;
    }
    succeed(reversed, symbols)
}

extern "C" fn length(front: i64, _: i64, symbols: i64) -> i64 {
    succeed(word_at((width(front, symbols) / bits(symbols)).into(), 0, symbols), symbols)
}

extern "C" fn next(front: i64, _: i64, symbols: i64) -> i64 {
    succeed(word_at(ordinal(front, 0, symbols) + 1, 0, symbols), symbols)
}

extern "C" fn previous(front: i64, _: i64, symbols: i64) -> i64 {
    succeed(word_at((ordinal(front, 0, symbols) - 1).max(0), 0, symbols), symbols)
}

extern "C" fn concatenate(left: i64, right: i64, symbols: i64) -> i64 {
    let shift = width(left, symbols);
    let bits = bits(symbols);
    let fits = bits + shift + width(right, symbols) <= NARROW_BITS;
    if fits { (right << shift | left) << bits | 1 } else { FAILED }
}

extern "C" fn equal(left: i64, right: i64, symbols: i64) -> i64 {
    verdict(left == right, symbols)
}

/// The lengths decide, and then the first digits that differ.
extern "C" fn less(left: i64, right: i64, symbols: i64) -> i64 {
    let key = |front: i64| {
        let up_to_difference = ((left ^ right).trailing_zeros() + 1).next_multiple_of(bits(symbols));
        (width(front, symbols), front & mask(up_to_difference.min(NARROW_BITS)))
    };
    verdict(key(left) < key(right), symbols)
}

extern "C" fn prefix(start: i64, whole: i64, symbols: i64) -> i64 {
    verdict(whole & mask(width(start, symbols)) == start, symbols)
}

extern "C" fn suffix(end: i64, whole: i64, symbols: i64) -> i64 {
    let before = width(whole, symbols).checked_sub(width(end, symbols));
    verdict(before.is_some_and(|before| whole >> before == end), symbols)
}
