//! Words: a packed front, and behind it a shared list of full fronts.

use super::{Machine, fronts};
use crate::ir::WordOp;
use crate::targets::jit::code::Slot;
use crate::value::{Nat, Symbol, TooLarge, Word};

/// How symbols are packed into a front. Each is a digit other than 0, the first symbol lowest, so ε is 0,
/// the first symbol is a mask away and the rest a shift. Only ε has an empty front.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    pub bits: u32,
    pub mask: i64,
    /// The least front that has no room for another digit.
    pub full: i64,
}

impl Packing {
    pub fn new(symbols: usize) -> Packing {
        let bits = symbols.max(1).ilog2() + 1;
        let capacity = super::NARROW_BITS / bits;
        Packing { bits, mask: (1 << bits) - 1, full: 1 << (bits * (capacity - 1)) }
    }

    pub fn digit(symbol: Symbol) -> u16 {
        symbol.0 + 1
    }

    fn digits(self, front: i64) -> impl Iterator<Item = i64> {
        let fronts = std::iter::successors(Some(front), move |front| Some(front >> self.bits));
        fronts.take_while(|&front| front != 0).map(move |front| front & self.mask)
    }
}

/// A front and the list behind it.
type Packed = (i64, i64);

impl Machine {
    #[inline]
    pub(super) fn packed(&self, slot: Slot) -> Packed {
        (self.get(slot), self.get(slot + 1))
    }

    #[inline]
    pub(super) fn set_packed(&mut self, slot: Slot, (front, behind): Packed) {
        self.put(slot, front);
        self.set(slot + 1, behind);
    }

    #[inline]
    pub(super) fn prepend(&mut self, digit: u16, (front, behind): Packed) -> Packed {
        if front < self.packing.full {
            (front << self.packing.bits | i64::from(digit), behind)
        } else {
            (digit.into(), self.heap.allocate(front, behind))
        }
    }

    #[inline]
    pub(super) fn rest(&self, (front, behind): Packed) -> Packed {
        match front >> self.packing.bits {
            0 if behind != 0 => self.heap.halves(behind),
            front => (front, behind),
        }
    }

    fn digits(&self, word: Slot) -> impl Iterator<Item = i64> {
        let next = |&(_, behind): &Packed| (behind != 0).then(|| self.heap.halves(behind));
        let fronts = std::iter::successors(Some(self.packed(word)), next);
        fronts.flat_map(|(front, _)| self.packing.digits(front))
    }

    pub(super) fn word(&mut self, slot: Slot) -> Word {
        let word: Word = self.digits(slot).map(|digit| Symbol(digit as u16 - 1)).collect();
        self.exert(word.len());
        word
    }

    pub(super) fn set_word(&mut self, slot: Slot, word: &Word) {
        let symbols = word.reversed().iter();
        let packed = symbols.fold((0, 0), |rest, &symbol| self.prepend(Packing::digit(symbol), rest));
        self.set_packed(slot, packed);
        self.exert(word.len());
    }

    /// The front of a word, if that is all of it.
    fn whole_front(&self, word: Slot) -> Option<i64> {
        let (front @ 0.., 0) = self.packed(word) else { return None };
        Some(front)
    }

    fn short_ordinal(&self, word: Slot, symbols: usize) -> Option<i64> {
        self.whole_front(word).map(|front| fronts::ordinal(front, 0, symbols as i64))
    }

    /// The ordinal of a word, if it fits 64 bits and is not the length of a long word.
    pub(super) fn small_ordinal(&self, word: Slot, symbols: usize) -> Option<u64> {
        let (front, mut behind) = self.packed(word);
        if symbols < 2 || front < 0 || behind == 0 {
            return self.short_ordinal(word, symbols).map(|ordinal| ordinal as u64);
        }
        let ordinal_of = |front| fronts::ordinal(front, 0, symbols as i64) as u64;
        let full_front = (symbols as u64).pow(super::NARROW_BITS / self.packing.bits);
        let mut ordinal = ordinal_of(front);
        while behind != 0 {
            let front;
            (front, behind) = self.heap.halves(behind);
            ordinal = ordinal.checked_mul(full_front)?.checked_add(ordinal_of(front))?;
        }
        Some(ordinal)
    }

    pub(super) fn attempt(&mut self, op: WordOp, [target, left, right]: [Slot; 3], symbols: usize) {
        let marked = match (self.packed(left), self.packed(right)) {
            ((left @ 0.., 0), (right @ 0.., 0)) => fronts::attempt(op)(left, right, symbols as i64),
            ((0.., 0), (0.., _)) => fronts::attempt_on_unequal_lengths(op, true, symbols as i64),
            ((0.., _), (0.., 0)) => fronts::attempt_on_unequal_lengths(op, false, symbols as i64),
            _ => 0,
        };
        self.set_packed(target, (marked, 0));
    }

    pub(super) fn ordinal(&mut self, target: Slot, word: Slot, symbols: usize) {
        if let Some(ordinal) = self.short_ordinal(word, symbols) {
            return self.set(target, ordinal);
        }
        let ordinal = self.word(word).ordinal(symbols);
        self.set_nat(target, ordinal);
    }

    pub(super) fn word_at(&mut self, target: Slot, ordinal: Slot, symbols: usize) -> Result<(), TooLarge> {
        match u64::try_from(self.get(ordinal)) {
            Ok(small) => self.set_word_at(target, small, symbols),
            Err(_) => {
                let ordinal = self.nat(ordinal).into_owned();
                self.set_long_word_at(target, &ordinal, symbols)
            }
        }
    }

    pub(super) fn set_word_at(&mut self, target: Slot, ordinal: u64, symbols: usize) -> Result<(), TooLarge> {
        let front = fronts::word_at(ordinal as i64, 0, symbols as i64);
        if front < 0 {
            return self.set_long_word_at(target, &ordinal.into(), symbols);
        }
        self.set_packed(target, (front, 0));
        Ok(())
    }

    fn set_long_word_at(&mut self, target: Slot, ordinal: &Nat, symbols: usize) -> Result<(), TooLarge> {
        let word = Word::at_ordinal(ordinal, symbols)?;
        self.allocating(|machine| machine.set_word(target, &word));
        Ok(())
    }
}
