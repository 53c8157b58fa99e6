//! The flow-sensitive state of [`super::analysis`]: what holds of the memory whenever a run is at one
//! position.

use super::bounds::Bounds;
use crate::value::Nat;
use std::ops::Range;

/// Only the latest facts are kept, which is sound and keeps the analysis linear. A few are enough, since a
/// patch is usually made just before its use.
const MAX_FACTS: usize = 4;

/// How often an interval may grow around a loop before it is widened, by dropping the bound that moves.
const WIDENING_DELAY: u8 = 2;

#[derive(Clone, Debug)]
struct Fact {
    cell: usize,
    bounds: Bounds,
    growths: u8,
}

#[derive(Clone, Debug)]
pub struct Knowledge {
    /// The oldest is first.
    facts: Vec<Fact>,
    /// The cells outside this, position 1 aside, still hold what the text put there.
    touched: Range<usize>,
}

impl Knowledge {
    pub const NONE: Knowledge = Knowledge { facts: Vec::new(), touched: 0..usize::MAX };

    pub fn at_start(first: Bounds) -> Knowledge {
        Knowledge { facts: vec![Fact { cell: 1, bounds: first, growths: 0 }], touched: 0..0 }
    }

    pub fn of(&self, cell: usize) -> Option<&Bounds> {
        self.facts.iter().find(|fact| fact.cell == cell).map(|fact| &fact.bounds)
    }

    pub fn is_untouched(&self, cell: usize) -> bool {
        cell != 1 && !self.touched.contains(&cell)
    }

    pub fn learn(&mut self, cell: usize, bounds: Bounds) {
        self.facts.retain(|fact| fact.cell != cell);
        if self.facts.len() == MAX_FACTS {
            self.facts.remove(0);
        }
        self.facts.push(Fact { cell, bounds, growths: 0 });
    }

    pub fn touch(&mut self, cells: Range<usize>) {
        if !cells.is_empty() {
            let start =
                if self.touched.is_empty() { cells.start } else { self.touched.start.min(cells.start) };
            self.touched = start..self.touched.end.max(cells.end);
        }
    }

    /// A weak update: `change` has been made to one of `cells`, but it is not known which.
    pub fn weak_update(&mut self, cells: &Range<usize>, change: impl Fn(usize, &Bounds) -> Bounds) {
        for fact in self.facts.iter_mut().filter(|fact| cells.contains(&fact.cell)) {
            fact.bounds = fact.bounds.hull(&change(fact.cell, &fact.bounds));
        }
    }

    /// The state of a position that is reached for the first time, from this one.
    pub fn handed_on(&self, backwards: bool) -> Knowledge {
        let facts = self.facts.iter().map(|fact| Fact { growths: 0, ..fact.clone() }).collect();
        Knowledge { facts, touched: if backwards { Knowledge::NONE.touched } else { self.touched.clone() } }
    }

    /// Joins `other` into this state, and says whether it changed. Every loop has a jump `backwards`, so
    /// widening there is enough to make the analysis end.
    pub fn join(&mut self, other: &Knowledge, backwards: bool) -> bool {
        let count = self.facts.len();
        let touched = self.touched.clone();
        self.touch(if backwards { Knowledge::NONE.touched } else { other.touched.clone() });
        let mut grew = false;
        self.facts.retain_mut(|fact| {
            let Some(theirs) = other.of(fact.cell) else { return false };
            let mut hull = fact.bounds.hull(theirs);
            if hull != fact.bounds {
                fact.growths = fact.growths.saturating_add(backwards.into());
                if backwards && fact.growths > WIDENING_DELAY {
                    hull.low = if hull.low == fact.bounds.low { hull.low } else { Nat::ZERO };
                    hull.high = hull.high.filter(|high| fact.bounds.high.as_ref() == Some(high));
                }
                (fact.bounds, grew) = (hull, true);
            }
            true
        });
        grew || count != self.facts.len() || touched != self.touched
    }
}
