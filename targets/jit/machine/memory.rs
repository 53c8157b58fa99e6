//! Memories: an array for the low addresses, and a map for the rest.

use super::{BIG, Machine};
use crate::targets::jit::code::Slot;
use crate::value::{Memory, Nat};
use rustc_hash::FxHashMap;

/// The array reaches this far for a single cell. Beyond, it grows only where the cells are dense.
const ALWAYS_NEAR: usize = 1 << 16;
const CELLS_PER_USED_CELL: usize = 16;

#[derive(Default)]
pub struct Cells {
    near: Vec<i64>,
    /// The cells past the array, and those in it that are [`BIG`]. None is 0.
    apart: FxHashMap<Nat, Nat>,
    /// The size of `apart` at which to see whether the array should grow.
    review_at: usize,
}

impl Cells {
    pub fn fits(&self, words: usize) -> bool {
        let mut sizes =
            self.apart.iter().map(|(address, value)| address.as_words().len() + value.as_words().len());
        words.checked_sub(self.near.len()).and_then(|left| sizes.try_fold(left, usize::checked_sub)).is_some()
    }

    fn load(&self, address: &Nat) -> Nat {
        match usize::try_from(address).ok().and_then(|at| self.near.get(at)) {
            Some(&small @ 0..) => Nat::from(small as u64),
            _ => self.apart.get(address).cloned().unwrap_or_default(),
        }
    }

    fn store(&mut self, address: Nat, value: Nat) {
        let at = usize::try_from(&address).unwrap_or(usize::MAX);
        if (self.near.len()..ALWAYS_NEAR).contains(&at) {
            self.near.resize((at + 1).next_power_of_two(), 0);
        }
        let in_array = self.near.get_mut(at).is_some_and(|cell| {
            *cell = i64::try_from(&value).unwrap_or(BIG);
            *cell != BIG
        });
        if in_array || value.is_zero() {
            self.apart.remove(&address);
        } else {
            self.apart.insert(address, value);
        }
        if self.apart.len() > self.review_at {
            self.review();
        }
    }

    fn review(&mut self) {
        let used = self.near.iter().filter(|&&cell| cell > 0).count() + self.apart.len();
        let addresses = self.apart.keys().filter_map(|address| usize::try_from(address).ok());
        let last = addresses.filter(|&at| at < CELLS_PER_USED_CELL * used).max();
        if let Some(last) = last.filter(|&last| last >= self.near.len()) {
            self.near.resize((last + 1).next_power_of_two(), 0);
            self.apart.retain(|address, value| {
                usize::try_from(address).ok().and_then(|at| self.near.get_mut(at)).is_none_or(|cell| {
                    *cell = i64::try_from(&*value).unwrap_or(BIG);
                    *cell == BIG
                })
            });
        }
        self.review_at = 2 * self.apart.len() + self.near.len() / 64;
    }
}

impl Machine {
    fn cells(&mut self, memory: Slot) -> &mut Cells {
        self.memories.entry(memory).or_default()
    }

    /// The cell in the array at the address in `address`, unless it is big.
    fn small_cell(&mut self, memory: Slot, address: Slot) -> Option<&mut i64> {
        let at = self.get(address) as usize;
        self.cells(memory).near.get_mut(at).filter(|cell| **cell != BIG)
    }

    pub(super) fn load(&mut self, target: Slot, memory: Slot, address: Slot) {
        if let Some(&mut small) = self.small_cell(memory, address) {
            return self.set(target, small);
        }
        let value = self.memories[&memory].load(&self.nat(address));
        self.exert(value.as_words().len() + self.nat(address).as_words().len());
        self.set_nat(target, value);
    }

    pub(super) fn store(&mut self, memory: Slot, address: Slot, value: Slot) {
        if let (small @ 0.., Some(cell)) = (self.get(value), self.small_cell(memory, address)) {
            return *cell = small;
        }
        let (address, value) = (self.nat(address).into_owned(), self.nat(value).into_owned());
        self.exert(value.as_words().len() + address.as_words().len());
        self.set_cell(memory, address, value);
    }

    pub fn cell(&self, memory: Slot, address: &Nat) -> Nat {
        self.memories[&memory].load(address)
    }

    pub fn set_cell(&mut self, memory: Slot, address: Nat, value: Nat) {
        self.cells(memory).store(address, value);
        self.publish(memory);
    }

    /// Tells machine code where the array is.
    fn publish(&mut self, memory: Slot) {
        let near = &mut self.cells(memory).near;
        let (address, len) = (near.as_mut_ptr().expose_provenance() as i64, near.len() as i64);
        if (address, len) != (self.get(memory), self.get(memory + 1)) {
            self.put(memory, address);
            self.put(memory + 1, len);
            self.pause();
        }
    }

    pub(super) fn set_memory(&mut self, slot: Slot, memory: &Memory) {
        let cells = self.cells(slot);
        *cells = Cells::default();
        memory.cells().for_each(|(address, value)| cells.store(address.clone(), value.clone()));
        self.publish(slot);
    }

    pub(super) fn memory(&self, slot: Slot) -> Memory {
        let (cells, mut memory) = (&self.memories[&slot], Memory::default());
        for (address, &value) in cells.near.iter().enumerate().filter(|cell| *cell.1 > 0) {
            memory.store(address.into(), Nat::from(value as u64));
        }
        cells.apart.iter().for_each(|(address, value)| memory.store(address.clone(), value.clone()));
        memory
    }
}
