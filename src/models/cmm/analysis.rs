//! Which positions a run may reach, and what each may refer to when it does.
//!
//! This is an abstract interpretation over intervals. For the whole run it records which cells are
//! ever marked or cleared, and for each position a few sharper facts, which are what prove that a
//! patched operand points past the code, or a patched jump into its table.
//!
//! It stops where a changed position of the tail is run. Nothing but marks can follow, so what
//! they do to the code no longer matters.

use super::bounds::Bounds;
use super::image::{Action, Image, saturated};
use super::knowledge::Knowledge;
use crate::value::Nat;
use std::collections::BTreeSet;
use std::ops::Range;

/// Vectors are indexed by position.
pub struct Analysis {
    /// The last position of the text and the inputs. Those after it are *far*.
    pub last: usize,
    pub tail: usize,
    /// The number that each position may have when it is run; `None` if it never is.
    pub numbers: Vec<Option<Bounds>>,
    /// Whether a jump or a skip may lead there.
    pub entered: Vec<bool>,
    marked: Vec<bool>,
    cleared: Vec<bool>,
    /// Holds all the far positions that may be written.
    pub far_writes: Option<Bounds>,
    /// Whether one more input could make a difference.
    pub sees_further: bool,
}

impl Analysis {
    pub fn of(image: &Image, arity: usize) -> Analysis {
        let last = image.len() + arity;
        let found = Analysis {
            last,
            tail: image.tail(),
            numbers: vec![None; last + 1],
            entered: vec![false; last + 1],
            marked: vec![false; last + 1],
            cleared: vec![false; last + 1],
            far_writes: None,
            sees_further: false,
        };
        let mut search = Search {
            image,
            found,
            states: vec![None; last + 1],
            readers: vec![Vec::new(); last + 1],
            pending: BTreeSet::new(),
            lost_from: last + 1,
            flagged_from: [last + 1; 2],
            budget: 64 * last,
        };
        search.flow(0, 1, &Knowledge::at_start(search.initial(1)));
        while let Some(position) = search.pending.pop_first() {
            search.run(position);
        }
        search.found
    }

    pub fn is_written(&self, position: usize) -> bool {
        self.marked[position] || self.cleared[position]
    }

    /// Whether a run at `position` is left to the loop that runs the tail.
    pub fn runs_as_data(&self, position: usize) -> bool {
        position >= self.tail
            && self.numbers[position].as_ref().is_some_and(|number| number.exact().is_none())
    }

    /// Each instruction that may be run, other than as data, with the positions that it may refer to.
    pub fn references(&self) -> impl Iterator<Item = (usize, Bounds)> {
        (1..=self.last)
            .filter(|&position| !self.runs_as_data(position))
            .filter_map(|position| Some((position, self.numbers[position].as_ref()?.referred()?)))
    }
}

struct Search<'i> {
    image: &'i Image,
    found: Analysis,
    states: Vec<Option<Knowledge>>,
    /// The positions to look at again when a cell is first marked or cleared.
    readers: Vec<Vec<usize>>,
    pending: BTreeSet<usize>,
    /// From here on, every position is taken to be entered with nothing known.
    lost_from: usize,
    /// From here on, every cell is marked, and cleared.
    flagged_from: [usize; 2],
    /// How many more positions may be visited one by one on behalf of an interval.
    budget: usize,
}

impl Search<'_> {
    fn initial(&self, cell: usize) -> Bounds {
        match cell <= self.image.len() {
            true => Bounds::exactly(self.image.number(cell)),
            false => Bounds::at_least(Nat::ZERO),
        }
    }

    fn value(&mut self, cell: usize, known: &Knowledge, reader: usize) -> Bounds {
        if let Some(bounds) = known.of(cell) {
            return bounds.clone();
        }
        let mut bounds = self.initial(cell);
        if cell > self.image.len() || known.is_untouched(cell) {
            return bounds;
        }
        if reader != cell && self.readers[cell].last() != Some(&reader) {
            self.readers[cell].push(reader);
        }
        if self.found.marked[cell] {
            bounds.high = None;
        }
        if self.found.cleared[cell] {
            bounds.low = self.image.action(cell).floor();
        }
        bounds
    }

    fn run(&mut self, position: usize) {
        let mut known = self.states[position].clone().expect("a pending position has been reached");
        let number = self.value(position, &known, position);
        let referred = number.referred();
        self.found.numbers[position] = Some(number);
        if self.found.runs_as_data(position) {
            self.found.sees_further = true;
            return;
        }
        let Some(referred) = referred else { return };
        match self.image.action(position) {
            Action::Compare => self.compare(position, &referred, known),
            Action::Jump => self.jump(position, &referred, &known),
            action => {
                self.change(position, action, &referred, &mut known);
                self.flow(position, position + 1, &known);
            }
        }
    }

    /// Facts are kept only where they can make an operand known.
    fn learn(&self, known: &mut Knowledge, cell: usize, bounds: Bounds) {
        if cell == 1 || cell < self.found.tail {
            known.learn(cell, bounds);
        }
    }

    fn change(&mut self, position: usize, action: Action, referred: &Bounds, known: &mut Knowledge) {
        let (image, cells) = (self.image, referred.indices());
        let changed = |cell: usize, old: &Bounds| match action {
            Action::Mark => old.plus_one(),
            _ => Bounds::exactly(image.action(cell).floor()),
        };
        if referred.exact().is_some() {
            let old = self.value(cells.start, known, position);
            self.learn(known, cells.start, changed(cells.start, &old));
        } else {
            known.blur(&cells, changed);
        }
        known.touch(cells.start.max(2)..cells.end);
        if let Some(far) = referred.meet(&Bounds::at_least((self.found.last + 1).into())) {
            far.add_to(&mut self.found.far_writes);
        }
        let side = usize::from(action == Action::Clear);
        let cells = match self.affordable(&cells) {
            true => cells,
            false => {
                let flagged_from = self.flagged_from[side];
                self.flagged_from[side] = flagged_from.min(cells.start);
                cells.start..flagged_from
            }
        };
        for cell in cells.start..cells.end.min(self.found.last + 1) {
            let flags = if action == Action::Mark { &mut self.found.marked } else { &mut self.found.cleared };
            if !std::mem::replace(&mut flags[cell], true) {
                self.pending.extend(self.readers[cell].drain(..));
                self.pending.extend(self.states[cell].is_some().then_some(cell));
            }
        }
    }

    /// Whether to go through `cells` one by one. If not, they are taken to have no end.
    fn affordable(&mut self, cells: &Range<usize>) -> bool {
        let left = self.budget.checked_sub(cells.len() - 1).filter(|_| cells.end <= self.found.last + 1);
        self.budget = left.unwrap_or(self.budget);
        left.is_some()
    }

    fn compare(&mut self, position: usize, referred: &Bounds, known: Knowledge) {
        self.found.sees_further |= referred.indices().end > self.found.last + 1;
        let Some(cell) = referred.exact().map(saturated) else {
            self.flow(position, position + 1, &known);
            return self.enter(position, position + 2, &known);
        };
        if cell == 1 {
            return self.enter(position, position + 2, &known);
        }
        let [first, other] = [1, cell].map(|cell| self.value(cell, &known, position));
        let (mut equal, mut unequal) = (known.clone(), known);
        if let Some(both) = first.meet(&other) {
            self.learn(&mut equal, cell, both.clone());
            equal.learn(1, both);
            self.enter(position, position + 2, &equal);
        }
        if let Some(first) = other.exact().map_or(Some(first.clone()), |limit| first.short_of(limit)) {
            unequal.learn(1, first);
            self.flow(position, position + 1, &unequal);
        }
    }

    fn jump(&mut self, position: usize, referred: &Bounds, known: &Knowledge) {
        let targets = referred.indices();
        self.found.sees_further |= targets.end > self.found.last + 1;
        if self.affordable(&targets) {
            return targets.for_each(|target| self.enter(position, target, known));
        }
        let lost_from = self.lost_from;
        self.lost_from = lost_from.min(targets.start);
        (targets.start..lost_from).for_each(|target| self.enter(position, target, &Knowledge::NONE));
    }

    fn enter(&mut self, from: usize, to: usize, known: &Knowledge) {
        if let Some(entered) = self.found.entered.get_mut(to) {
            *entered = true;
        }
        self.flow(from, to, known);
    }

    fn flow(&mut self, from: usize, to: usize, known: &Knowledge) {
        match self.states.get_mut(to) {
            None => self.found.sees_further = true,
            Some(Some(state)) => self.pending.extend(state.join(known, to <= from).then_some(to)),
            Some(state) => {
                *state = Some(known.handed_on(to <= from));
                self.pending.insert(to);
            }
        }
    }
}
