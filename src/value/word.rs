//! Words over an ordered alphabet, and their ordinals.

use super::{Nat, Symbol, TooLarge};
use dashu_base::{BitTest, DivRem};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// A word. Copying and dropping the first symbol are O(1), and so is prepending to an unshared word.
#[derive(Clone, Debug, Default)]
pub struct Word {
    /// The last symbol comes first. Symbols past `len` belong to other words that share the vector.
    reversed: Arc<Vec<Symbol>>,
    len: usize,
}

/// Below this many digits, a plain loop converts between digits and a number faster than halving.
const SHORT: usize = 32;

impl Word {
    /// The longest word that is written out from a number or a tree.
    pub const MAX_LEN: usize = 1 << 28;

    /// The word whose symbols, from last to first, are `reversed`.
    pub fn from_reversed(reversed: Vec<Symbol>) -> Word {
        Word { len: reversed.len(), reversed: Arc::new(reversed) }
    }

    /// The symbols from last to first.
    pub fn reversed(&self) -> &[Symbol] {
        &self.reversed[..self.len]
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + Clone {
        self.reversed().iter().rev().copied()
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn first(&self) -> Option<Symbol> {
        self.reversed().last().copied()
    }

    pub fn prepend(&mut self, symbol: Symbol) {
        if self.reversed.get(self.len) != Some(&symbol) {
            match Arc::get_mut(&mut self.reversed) {
                Some(own) => own.truncate(self.len),
                None => self.reversed = Arc::new(self.reversed().to_vec()),
            }
            Arc::make_mut(&mut self.reversed).push(symbol);
        }
        self.len += 1;
    }

    /// Drops the first symbol; ε stays ε.
    pub fn drop_first(&mut self) {
        self.len = self.len.saturating_sub(1);
    }

    /// The word's place among the words over `base` symbols, by length and then alphabetically.
    pub fn ordinal(&self, base: usize) -> Nat {
        if base == 1 {
            return self.len.into();
        }
        words_shorter_than(self.len, base) + from_digits(self.reversed(), base)
    }

    /// The inverse of [`Word::ordinal`].
    pub fn at_ordinal(ordinal: &Nat, base: usize) -> Result<Word, TooLarge> {
        if base == 1 {
            let len = usize::try_from(ordinal).ok().filter(|&len| len <= Word::MAX_LEN);
            let len = len.ok_or_else(|| TooLarge::new(ordinal, "symbols"))?;
            return Ok(Word::from_reversed(vec![Symbol(0); len]));
        }
        // The length is the logarithm of this, rounded down. Start just below it.
        let scaled = ordinal * (base - 1) + 1u8;
        let mut len = ((scaled.bit_len() - 1) as f64 / (base as f64).log2()) as usize;
        len = len.saturating_sub(1);
        let mut power = Nat::from(base).pow(len);
        while &power * base <= scaled {
            power *= base;
            len += 1;
        }
        let mut reversed = vec![Symbol(0); len];
        fill_digits(ordinal - (power - 1u8) / (base - 1), base, &mut reversed);
        Ok(Word::from_reversed(reversed))
    }
}

fn words_shorter_than(len: usize, base: usize) -> Nat {
    (Nat::from(base).pow(len) - 1u8) / (base - 1)
}

/// Reads digits that come least significant first.
pub fn from_digits(digits: &[Symbol], base: usize) -> Nat {
    if digits.len() <= SHORT {
        return (digits.iter().rev()).fold(Nat::ZERO, |sum, digit| sum * base + digit.index());
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    from_digits(high, base) * Nat::from(base).pow(low.len()) + from_digits(low, base)
}

/// The digits of `number`, least significant first, with no zeros at the end.
pub fn to_digits(number: &Nat, base: usize) -> Vec<Symbol> {
    let mut digits = vec![Symbol(0); (number.bit_len() as f64 / (base as f64).log2()) as usize + 2];
    fill_digits(number.clone(), base, &mut digits);
    digits.truncate(digits.iter().rposition(|digit| digit.0 != 0).map_or(0, |last| last + 1));
    digits
}

fn fill_digits(mut number: Nat, base: usize, digits: &mut [Symbol]) {
    if digits.len() <= SHORT {
        for digit in digits {
            let (quotient, remainder) = number.div_rem(base);
            (number, *digit) = (quotient, Symbol::at(remainder));
        }
        return;
    }
    let (low, high) = digits.split_at_mut(digits.len() / 2);
    let (quotient, remainder) = number.div_rem(Nat::from(base).pow(low.len()));
    fill_digits(remainder, base, low);
    fill_digits(quotient, base, high);
}

impl FromIterator<Symbol> for Word {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Word {
        let mut reversed: Vec<Symbol> = symbols.into_iter().collect();
        reversed.reverse();
        Word::from_reversed(reversed)
    }
}

impl PartialEq for Word {
    fn eq(&self, other: &Word) -> bool {
        self.reversed() == other.reversed()
    }
}

impl Eq for Word {}

impl Hash for Word {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.reversed().hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ordinals_count_words_by_length_then_alphabetically() {
        let spell = |n: u8| -> Vec<u16> {
            let word = Word::at_ordinal(&n.into(), 2).unwrap();
            word.symbols().map(|symbol| symbol.0).collect()
        };
        let expected: [&[u16]; 6] = [&[], &[0], &[1], &[0, 0], &[0, 1], &[1, 0]];
        assert_eq!((0..6).map(spell).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn ordinals_round_trip() {
        let mut rng = fastrand::Rng::with_seed(1);
        for base in [1, 2, 3, 26] {
            for len in 0..150 {
                let uniform = [0, base - 1].map(|digit| vec![Symbol::at(digit); len]);
                let random = (0..len).map(|_| Symbol::at(rng.usize(..base))).collect();
                for symbols in uniform.into_iter().chain([random]) {
                    let word = Word::from_reversed(symbols);
                    assert_eq!(Word::at_ordinal(&word.ordinal(base), base).unwrap(), word);
                }
            }
        }
    }
}
