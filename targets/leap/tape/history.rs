//! Notices when a tape has a shape that it had before, and decides whether a proof is worth trying.

use super::proof::STEP_WORK;

/// A shape takes the place of any other with the same slot. The table stays small enough for the cache.
const FIRST_SLOTS: usize = 1 << 8;
const MAX_SLOTS: usize = 1 << 12;

/// The work that each macro step earns for proofs, and the most that can be saved.
const CREDIT_PER_STEP: isize = 1;
const FIRST_CREDIT: isize = 1 << 8;
const MAX_CREDIT: isize = 1 << 17;

#[derive(Clone, Default)]
struct Visits {
    shape: u32,
    last: u32,
    count: u32,
    /// The count at which to try a proof. It doubles with each try.
    due: u32,
}

pub struct History {
    slots: Vec<Visits>,
    now: u32,
    credit: isize,
}

impl History {
    pub fn new() -> History {
        History { slots: vec![Visits::default(); FIRST_SLOTS], now: 0, credit: FIRST_CREDIT }
    }

    /// Records a macro step from a shape. If it is time for a proof, returns the steps since the last one.
    pub fn visit(&mut self, shape: u64) -> Option<usize> {
        if self.slots.len() < MAX_SLOTS && self.now as usize > 4 * self.slots.len() {
            // Each shape is then found in one of its two copies.
            self.slots.extend_from_within(..);
        }
        self.now = self.now.wrapping_add(1);
        self.credit = MAX_CREDIT.min(self.credit + CREDIT_PER_STEP);
        let slot = (shape >> 48) as usize & (self.slots.len() - 1);
        let visits = &mut self.slots[slot];
        let shape = (shape >> 16) as u32;
        if visits.shape != shape {
            *visits = Visits { shape, last: self.now, count: 1, due: 3 };
            return None;
        }
        let period = self.now.wrapping_sub(std::mem::replace(&mut visits.last, self.now)) as usize;
        visits.count = visits.count.wrapping_add(1);
        if visits.count < visits.due || self.credit < (period * STEP_WORK) as isize {
            return None;
        }
        visits.due = visits.count.saturating_mul(2);
        Some(period)
    }

    pub fn charge(&mut self, work: usize) {
        self.credit -= work as isize;
    }
}
