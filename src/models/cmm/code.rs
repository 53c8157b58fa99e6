//! Instructions whose positions are not yet known: the thesis's preinstructions.

use super::image::{Action, Image};
use super::syntax::Place;
use crate::value::Nat;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// A position that may be referred to before it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(usize);

/// Position 1, with which all comparisons are made.
pub const FIRST: Slot = Slot(0);

/// What a cell that the macros keep for themselves is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reserved {
    /// Always holds the number of this position.
    Constant(Slot),
    /// Is always empty.
    Zero,
    /// Is empty between macros.
    Scratch(&'static str),
}

pub struct Code {
    /// An empty position refers to nothing.
    instructions: Vec<(Action, Option<Slot>)>,
    positions: Vec<Option<Nat>>,
    places: FxHashMap<Place, Slot>,
    /// The named cells, in the order of their first use.
    cells: Vec<Slot>,
    reserved: Vec<(Reserved, Slot)>,
    reserved_slots: FxHashMap<Reserved, Slot>,
    /// The position of `MEM[0]`, if it is used.
    free: Option<Slot>,
}

/// Code with every position known.
pub struct Layout {
    pub image: Image,
    pub places: FxHashMap<Place, Nat>,
    /// The cells that the macros keep for themselves.
    pub reserved: Range<usize>,
}

impl Code {
    pub fn new() -> Code {
        Code {
            instructions: Vec::new(),
            positions: vec![Some(Nat::ONE)],
            places: [(Place::FIRST, FIRST)].into_iter().collect(),
            cells: Vec::new(),
            reserved: Vec::new(),
            reserved_slots: FxHashMap::default(),
            free: None,
        }
    }

    pub fn next_position(&self) -> usize {
        self.instructions.len() + 1
    }

    pub fn label(&mut self) -> Slot {
        self.positions.push(None);
        Slot(self.positions.len() - 1)
    }

    pub fn labels<const N: usize>(&mut self) -> [Slot; N] {
        std::array::from_fn(|_| self.label())
    }

    /// Makes `label` stand for the next position.
    pub fn bind(&mut self, label: Slot) -> &mut Code {
        self.positions[label.0] = Some(self.next_position().into());
        self
    }

    pub fn slot(&mut self, place: &Place) -> Slot {
        if let Some(&slot) = self.places.get(place) {
            return slot;
        }
        let slot = self.label();
        match place {
            Place::Numbered(position) => self.positions[slot.0] = Some(position.clone()),
            Place::Cell(_) => self.cells.push(slot),
            Place::Label(_) => {}
        }
        self.places.insert(place.clone(), slot);
        slot
    }

    pub fn reserve(&mut self, purpose: Reserved) -> Slot {
        if let Some(&slot) = self.reserved_slots.get(&purpose) {
            return slot;
        }
        let slot = self.label();
        self.reserved.push((purpose, slot));
        self.reserved_slots.insert(purpose, slot);
        slot
    }

    pub fn free(&mut self) -> Slot {
        let slot = self.free.unwrap_or_else(|| self.label());
        *self.free.insert(slot)
    }

    pub fn write(&mut self, action: Action, slot: Slot) -> &mut Code {
        self.instructions.push((action, Some(slot)));
        self
    }

    pub fn empty(&mut self) -> &mut Code {
        self.instructions.push((Action::Mark, None));
        self
    }

    pub fn mark(&mut self, slot: Slot) -> &mut Code {
        self.write(Action::Mark, slot)
    }

    pub fn clear(&mut self, slot: Slot) -> &mut Code {
        self.write(Action::Clear, slot)
    }

    pub fn compare(&mut self, slot: Slot) -> &mut Code {
        self.write(Action::Compare, slot)
    }

    pub fn jump(&mut self, slot: Slot) -> &mut Code {
        self.write(Action::Jump, slot)
    }

    /// Position 1 equals itself, so the next position is always skipped.
    pub fn skip(&mut self) -> &mut Code {
        self.compare(FIRST)
    }

    /// Adds the cells after the code, behind an empty position that stops a run from falling into them.
    /// `inputs` are the named cells that follow all others. Every label must be bound.
    pub fn finish(mut self, inputs: &[Slot]) -> Layout {
        if !self.cells.is_empty() || !self.reserved.is_empty() {
            self.empty();
        }
        let is_input: rustc_hash::FxHashSet<Slot> = inputs.iter().copied().collect();
        for cell in std::mem::take(&mut self.cells).into_iter().filter(|cell| !is_input.contains(cell)) {
            self.bind(cell).empty();
        }
        let first_reserved = self.next_position();
        let reserved = std::mem::take(&mut self.reserved);
        for &(purpose, cell) in &reserved {
            match purpose {
                Reserved::Constant(value) => self.bind(cell).mark(value),
                Reserved::Zero | Reserved::Scratch(_) => self.bind(cell).empty(),
            };
        }
        let end = self.next_position();
        for (offset, slot) in inputs.iter().chain(&self.free).enumerate() {
            self.positions[slot.0] = Some((end + offset).into());
        }
        let position = |slot: Slot| self.positions[slot.0].clone().expect("every label is bound");
        let cells =
            self.instructions.iter().map(|&(action, slot)| (action, slot.map_or(Nat::ZERO, position)));
        Layout {
            image: Image(cells.collect()),
            places: self.places.into_iter().map(|(place, slot)| (place, position(slot))).collect(),
            reserved: first_reserved..end,
        }
    }
}
