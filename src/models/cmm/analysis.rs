//! Which positions a run may execute, and which positions each of them may then refer to.
//!
//! # The idea
//!
//! A C-- program can *patch* itself: marking or clearing an instruction changes its operand. So neither its
//! control flow nor its data can be read off the text. This abstract interpretation finds an interval for
//! every operand. Where that is a single number, the instruction is lowered as ordinary code.
//!
//! It keeps two kinds of fact:
//!
//! - Flow-insensitive: which cells are ever marked, and which are ever cleared. A cell that is ever marked
//!   has no upper bound, and one that is ever cleared may fall to its least number.
//! - Flow-sensitive: for each position, the intervals of a few recently changed cells ([`Knowledge`]). These
//!   prove that a patched operand points past the code, or a patched jump into its table.
//!
//! A worklist of positions runs until neither kind changes.
//!
//! # Example
//!
//! ```text
//! 1:  1^2      marks position 2, which turns its operand from 3 into 4
//! 2:  *^3      flow-insensitively its operand is in [3, ∞), so it could jump anywhere from there on;
//! 3:  0^1      but the fact from position 1 says exactly 4, so position 3 is never run
//! 4:  -
//! ```
//!
//! The analysis stops where a changed position of the tail ([`Image::tail`]) is run. Only marks can be
//! executed from there on, so what they do to the code no longer matters.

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
    /// The interval of each position's number, which is its operand, when it is run; `None` if it never is.
    pub numbers: Vec<Option<Bounds>>,
    /// Whether a jump or a skip may lead there.
    pub entered: Vec<bool>,
    marked: Vec<bool>,
    cleared: Vec<bool>,
    /// An interval that covers all the far positions that may be written.
    pub far_writes: Option<Bounds>,
    /// Whether a run may read or execute a far position, so that one more input could make a difference.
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

    /// Whether `position` is in the tail and its number is not fixed. A general loop then interprets it.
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
    /// Every position from this one on has been made a jump target with nothing known, by a jump whose
    /// interval was too wide to go through.
    lost_from: usize,
    /// Likewise, every cell from the first of these on counts as marked, and from the second on as cleared.
    flagged_from: [usize; 2],
    /// How many more positions may be visited one by one for the intervals of operands. It starts in
    /// proportion to the program's length, which keeps the analysis linear.
    budget: usize,
}

impl Search<'_> {
    fn initial(&self, cell: usize) -> Bounds {
        if cell <= self.image.len() {
            Bounds::exactly(self.image.number(cell))
        } else {
            Bounds::at_least(Nat::ZERO)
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

    /// Records a fact, but only for a cell that can affect control: position 1, or one before the tail.
    fn learn(&self, known: &mut Knowledge, cell: usize, bounds: Bounds) {
        if cell == 1 || cell < self.found.tail {
            known.learn(cell, bounds);
        }
    }

    fn change(&mut self, position: usize, action: Action, referred: &Bounds, known: &mut Knowledge) {
        let image = self.image;
        let cells = referred.indices();
        let changed = |cell: usize, old: &Bounds| match action {
            Action::Mark => old.plus_one(),
            _ => Bounds::exactly(image.action(cell).floor()),
        };
        if referred.exact().is_some() {
            let old = self.value(cells.start, known, position);
            self.learn(known, cells.start, changed(cells.start, &old));
        } else {
            known.weak_update(&cells, changed);
        }
        known.touch(cells.start.max(2)..cells.end);
        if let Some(far) = referred.meet(&Bounds::at_least((self.found.last + 1).into())) {
            far.add_to(&mut self.found.far_writes);
        }
        let side = usize::from(action == Action::Clear);
        let cells = if self.affordable(&cells) {
            cells
        } else {
            let flagged_from = self.flagged_from[side];
            self.flagged_from[side] = flagged_from.min(cells.start);
            cells.start..flagged_from
        };
        for cell in cells.start..cells.end.min(self.found.last + 1) {
            let flags = if action == Action::Mark { &mut self.found.marked } else { &mut self.found.cleared };
            if !std::mem::replace(&mut flags[cell], true) {
                self.pending.extend(self.readers[cell].drain(..));
                self.pending.extend(self.states[cell].is_some().then_some(cell));
            }
        }
    }

    /// Whether the budget allows going through `cells` one by one, and if so charges it. If not, the caller
    /// widens them to all the cells from their start on.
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
        let mut equal = known.clone();
        let mut unequal = known;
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
