//! Memories: an array for the low addresses, and a map for the rest.
//!
//! In a signed program the array is indexed by integers and holds integers. The map, and every method that
//! takes or gives a [`Nat`], have their codes.

use super::Machine;
use super::array::Array;
use crate::ir::{code_of, integer_of};
use crate::targets::jit::code::Slot;
use crate::value::{Memory, Nat};
use rustc_hash::FxHashMap;

/// In the array, stands for a value that is in the map, if the map has one at that address.
pub const APART: i64 = i64::MIN;

/// The array has this many cells past the length that machine code is told, so that one bounds check does for
/// the neighbours of an address too.
pub const MARGIN: usize = 256;

/// The array reaches this far for a single access.
const ALWAYS_NEAR: usize = 1 << 16;

/// Up to this address, it grows by so many cells for each access that had to go to the map. A few cells in
/// constant use, such as a stack behind a large array, are thus soon in it, at the cost of their pages only.
const MAX_SPARSE: usize = 1 << 25;
const CELLS_PER_MISS: usize = 1024;

/// Beyond that, it grows only where the cells are this dense.
const CELLS_PER_USED_CELL: usize = 16;

/// An array of up to this many cells is kept from one run to the next: clearing it is quicker than a new one.
const KEPT: usize = 1024 + MARGIN;

pub struct Cells {
    is_signed: bool,
    near: Array,
    /// The cells past the array, and those in it that fit no machine word. None is 0.
    apart: FxHashMap<Nat, Nat>,
    /// The accesses past the array since it last grew.
    misses: usize,
    /// The size of `apart` at which to see whether the cells are dense.
    review_at: usize,
}

impl Cells {
    fn new(is_signed: bool) -> Cells {
        let near = if is_signed { Array::Bytes(Vec::new()) } else { Array::Words(Vec::new()) };
        Cells { is_signed, near, apart: FxHashMap::default(), misses: 0, review_at: 0 }
    }

    pub fn fits(&self, words: usize) -> bool {
        let mut sizes =
            self.apart.iter().map(|(address, value)| address.as_words().len() + value.as_words().len());
        words.checked_sub(self.near.len()).and_then(|left| sizes.try_fold(left, usize::checked_sub)).is_some()
    }

    /// The machine word for an address or a value, if there is one.
    fn word(&self, number: &Nat) -> Option<i64> {
        let code = u64::try_from(number).ok()?;
        if self.is_signed { integer_of(number).try_into().ok() } else { code.try_into().ok() }
    }

    fn number(&self, word: i64) -> Nat {
        if self.is_signed { code_of(&word.into()) } else { Nat::from(word as u64) }
    }

    /// Where an address would be in an array that is long enough.
    fn index(&self, address: &Nat) -> usize {
        self.word(address).and_then(|word| word.try_into().ok()).unwrap_or(usize::MAX)
    }

    fn load(&self, address: &Nat) -> Nat {
        match self.near.get(self.index(address)) {
            Some(APART) if let Some(big) = self.apart.get(address) => big.clone(),
            Some(small) => self.number(small),
            None => self.apart.get(address).cloned().unwrap_or_default(),
        }
    }

    /// The array's cells are wide enough for `value`.
    fn store(&mut self, address: Nat, value: Nat) {
        let at = self.index(&address);
        let word = self.word(&value);
        self.note_access(at);
        let is_near = at < self.near.len();
        if is_near {
            self.near.set(at, word.unwrap_or(APART));
        }
        if (is_near && word.is_some()) || value.is_zero() {
            self.apart.remove(&address);
        } else {
            self.apart.insert(address, value);
        }
        if self.apart.len() > self.review_at {
            self.review();
        }
    }

    fn checked_len(&self) -> usize {
        self.near.len().saturating_sub(MARGIN)
    }

    fn note_access(&mut self, at: usize) {
        if at >= self.checked_len() {
            self.misses += 1;
            let earned = self.misses.saturating_mul(CELLS_PER_MISS).clamp(ALWAYS_NEAR, MAX_SPARSE);
            if at < earned || at < self.near.len() {
                self.reach(at);
            }
        }
    }

    fn review(&mut self) {
        let used = self.near.used().count() + self.apart.len();
        let indices = self.apart.keys().map(|address| self.index(address));
        let last = indices.filter(|&at| at < CELLS_PER_USED_CELL * used).max();
        if let Some(last) = last.filter(|&last| last >= self.near.len()) {
            self.reach(last);
        }
        self.review_at = 2 * self.apart.len() + self.near.len() / 64;
    }

    /// Lengthens the array past `last`, and moves the cells that it now covers out of the map.
    fn reach(&mut self, last: usize) {
        const SHORTEST: usize = 64;
        let added = self.near.len()..(last + 1).next_power_of_two().max(SHORTEST) + MARGIN;
        self.near.lengthen(added.end);
        self.misses = 0;
        let mut apart = std::mem::take(&mut self.apart);
        apart.retain(|address, value| {
            let at = self.index(address);
            let word = self.word(value);
            if added.contains(&at) {
                self.near.set(at, word.unwrap_or(APART));
            }
            !added.contains(&at) || word.is_none()
        });
        self.apart = apart;
    }
}

impl Machine {
    fn cells(&mut self, memory: Slot) -> &mut Cells {
        let is_signed = self.is_signed();
        self.memories.entry(memory).or_insert_with(|| Cells::new(is_signed))
    }

    /// Whether the run has lately needed the map of a memory.
    pub fn is_sparse(&self, memory: Slot) -> bool {
        self.memories[&memory].misses > 0
    }

    /// The cell at the address in `address`, if it is in the array and so is its value.
    fn small_cell(&self, memory: Slot, address: Slot) -> Option<i64> {
        let at = Some(self.get(address) as usize).filter(|&at| at < self.get(memory + 1) as usize)?;
        self.memories[&memory].near.get(at).filter(|&cell| cell != APART)
    }

    pub(super) fn load(&mut self, target: Slot, memory: Slot, address: Slot) {
        match self.small_cell(memory, address) {
            Some(small) if self.is_signed() => self.set_small_integer(target, small),
            Some(small) => self.set(target, small),
            None => {
                let at = self.get(address) as usize;
                self.cells(memory).note_access(at);
                self.publish(memory);
                let value = self.cell(memory, &self.nat(address));
                self.exert(value.as_words().len() + self.nat(address).as_words().len());
                self.set_nat(target, value);
            }
        }
    }

    pub(super) fn store(&mut self, memory: Slot, address: Slot, value: Slot) {
        let new = self.get(value);
        let fits = if self.is_signed() {
            self.small_integer(value).is_some() && self.range(memory).covers(super::Range::only(new))
        } else {
            new >= 0
        };
        if fits && new != APART && self.small_cell(memory, address).is_some() {
            let at = self.get(address) as usize;
            return self.cells(memory).near.set(at, new);
        }
        let address = self.nat(address).into_owned();
        let value = self.nat(value).into_owned();
        self.exert(value.as_words().len() + address.as_words().len());
        self.set_cell(memory, address, value);
    }

    pub fn cell(&self, memory: Slot, address: &Nat) -> Nat {
        self.memories[&memory].load(address)
    }

    pub fn set_cell(&mut self, memory: Slot, address: Nat, value: Nat) {
        if self.is_signed() {
            match self.cells(memory).word(&value) {
                Some(small) => self.admit(memory, small),
                None => self.admit_big(memory),
            }
            let range = self.range(memory);
            self.cells(memory).near.widen(range);
        }
        self.cells(memory).store(address, value);
        self.publish(memory);
    }

    /// Tells machine code where the array is.
    fn publish(&mut self, memory: Slot) {
        let cells = self.cells(memory);
        let address = cells.near.address();
        let len = cells.checked_len() as i64;
        if (address, len) != (self.get(memory), self.get(memory + 1)) {
            self.put(memory, address);
            self.put(memory + 1, len);
            self.pause();
        }
    }

    pub(super) fn set_memory(&mut self, slot: Slot, memory: &Memory) {
        let cells = self.cells(slot);
        cells.near.clear(KEPT);
        cells.apart = FxHashMap::default();
        cells.misses = 0;
        cells.review_at = 0;
        memory.cells().for_each(|(address, value)| self.set_cell(slot, address.clone(), value.clone()));
        self.publish(slot);
    }

    pub(super) fn memory(&self, slot: Slot) -> Memory {
        let cells = &self.memories[&slot];
        let mut memory = Memory::default();
        for address in cells.near.used().map(|(at, _)| cells.number(at as i64)) {
            memory.store(address.clone(), cells.load(&address));
        }
        // Machine code may have written over a big value, which stays in the map.
        let far = cells.apart.iter().filter(|(address, _)| cells.index(address) >= cells.near.len());
        far.for_each(|(address, value)| memory.store(address.clone(), value.clone()));
        memory
    }
}
