//! What each macro stands for.
//!
//! A macro leaves its scratch cells empty and the instructions that it patches as it found them, so
//! all that it changes is its target and position 1.

use super::code::{Code, FIRST, Reserved, Slot};
use super::counting::Source;
use super::syntax::{Macro, Place, Relation, Term};
use crate::ir::{Arithmetic, Comparison};

pub fn expand(code: &mut Code, written: &Macro) {
    let mut expansion = Expansion { code, saved: None };
    match written {
        Macro::Increment(target) => {
            let target = expansion.code.slot(target);
            expansion.code.mark(target);
        }
        Macro::Assign(target, value) => expansion.assign(target, value),
        Macro::Compute(target, operation, left, right) => expansion.compute(target, *operation, left, right),
        Macro::Relate(target, relation, left, right) => expansion.relate(target, *relation, left, right),
        Macro::Load(target, index) => expansion.load(target, index),
        Macro::Store { index, value } => expansion.store(index, value),
        Macro::If { relation, left, right, target } => expansion.branch(*relation, left, right, target),
        Macro::Switch { on, targets, otherwise } => expansion.switch(on, targets, otherwise),
        Macro::Return(value) => {
            expansion.assign(&Place::FIRST, value);
            expansion.code.empty();
        }
    }
}

struct Expansion<'c> {
    code: &'c mut Code,
    /// The copy of position 1, if that is an operand.
    saved: Option<Slot>,
}

impl Expansion<'_> {
    /// Call this before anything is counted, since counting overwrites position 1.
    fn source(&mut self, term: &Term) -> Source {
        match term {
            Term::Number(number) => Source::Number(number.clone()),
            Term::Content(place) if *place == Place::FIRST => Source::Cell(self.save_first()),
            Term::Content(place) => Source::Cell(self.code.slot(place)),
            Term::Address(place) => {
                let position = self.code.slot(place);
                Source::Cell(self.code.reserve(Reserved::Constant(position)))
            }
        }
    }

    fn save_first(&mut self) -> Slot {
        let saved = self.code.scratch("saved");
        if self.saved.replace(saved).is_none() {
            self.code.deposit(saved);
        }
        saved
    }

    fn forget_saved(&mut self) -> &mut Code {
        self.saved.into_iter().fold(&mut *self.code, |code, saved| code.clear(saved))
    }

    fn tidy(&mut self) -> &mut Code {
        self.forget_saved().clear(FIRST)
    }

    fn assign(&mut self, place: &Place, value: &Term) {
        let target = self.code.slot(place);
        match value {
            Term::Content(source) if source == place => {}
            Term::Content(source) if *source == Place::FIRST => {
                self.code.deposit(target);
            }
            _ => match self.source(value) {
                source if source.small().is_some() => {
                    self.code.clear(target).add(target, &source);
                }
                source if target == FIRST => {
                    let source = self.code.cell(&source);
                    self.code.fetch(source);
                }
                Source::Cell(source) => {
                    self.code.fetch(source).deposit(target);
                }
                // The thesis builds a constant from marks alone, which leaves position 1 as it is. This one
                // needs counting, so position 1 is saved and restored.
                source => {
                    let saved = self.save_first();
                    self.code.clear(target).add(target, &source).fetch(saved).clear(saved);
                }
            },
        }
    }

    fn compute(&mut self, target: &Place, operation: Arithmetic, left: &Term, right: &Term) {
        let target = self.code.slot(target);
        let [left, right] = [left, right].map(|term| self.source(term));
        match (operation, left == Source::Cell(target), right == Source::Cell(target)) {
            (_, false, false) if target != FIRST => {
                self.code.clear(target).arithmetic(target, operation, &left, &right)
            }
            (Arithmetic::Add, is_left, is_right) if is_left != is_right => {
                self.code.add(target, if is_left { &right } else { &left });
            }
            _ => {
                let result = self.code.scratch("result");
                self.code.arithmetic(result, operation, &left, &right);
                if target == FIRST {
                    self.forget_saved().fetch(result).clear(result);
                    return;
                }
                self.code.clear(target).add(target, &Source::Cell(result)).clear(result);
            }
        }
        self.tidy();
    }

    fn relate(&mut self, target: &Place, relation: Relation, left: &Term, right: &Term) {
        let target = self.code.slot(target);
        let (comparison, operands, holds) = relation.as_comparison(self.source(left), self.source(right));
        let [left, right] = operands.map(|source| self.code.cell(&source));
        let [otherwise, done] = self.code.labels();
        match comparison {
            Comparison::Equal => self.code.fetch(right).compare(left).jump(otherwise),
            Comparison::Less => self.code.unless_less(left, right, otherwise),
        };
        self.tidy().clear(target).marks(target, holds.into()).jump(done).bind(otherwise);
        self.tidy().clear(target).marks(target, (!holds).into()).bind(done);
    }

    /// Patches each of `instructions` to refer to `MEM[index]`.
    fn aim(&mut self, instructions: &[Slot], index: &Source) {
        let free = self.code.free();
        let base = self.code.reserve(Reserved::Constant(free));
        self.code.fetch(base);
        for &instruction in instructions {
            self.code.deposit(instruction);
        }
        let index = self.code.cell(index);
        self.code.repeat(index, |code| instructions.iter().fold(code, |code, &patched| code.mark(patched)));
    }

    fn load(&mut self, target: &Place, index: &Term) {
        let target = self.code.slot(target);
        let index = self.source(index);
        let [again, compare] = self.code.labels();
        self.aim(&[compare], &index);
        self.code.clear(FIRST).skip().bind(again).mark(FIRST).bind(compare).compare(FIRST).jump(again);
        self.forget_saved().clear(compare);
        if target != FIRST {
            self.code.deposit(target);
        }
    }

    fn store(&mut self, index: &Term, value: &Term) {
        let [index, value] = [index, value].map(|term| self.source(term));
        let value = self.code.cell(&value);
        let [clear, mark] = self.code.labels();
        self.aim(&[clear, mark], &index);
        self.code.bind(clear).clear(FIRST).repeat(value, |code| code.bind(mark).empty());
        self.tidy().clear(clear).clear(mark);
    }

    fn branch(&mut self, relation: Relation, left: &Term, right: &Term, target: &Place) {
        let target = self.code.slot(target);
        let (comparison, [left, right], holds) =
            relation.as_comparison(self.source(left), self.source(right));
        if comparison == Comparison::Equal && right.small() == Some(0) && self.saved.is_none() {
            let tested = self.code.cell(&left);
            self.code.clear(FIRST).compare(tested);
            if holds { self.code.skip() } else { &mut *self.code }.jump(target);
            return;
        }
        let [left, right] = [left, right].map(|source| self.code.cell(&source));
        let [fails, stay] = self.code.labels();
        let otherwise = if holds { stay } else { fails };
        match comparison {
            Comparison::Equal => self.code.fetch(right).compare(left).jump(otherwise),
            Comparison::Less => self.code.unless_less(left, right, otherwise),
        };
        if !holds {
            self.code.jump(stay);
        }
        self.code.bind(fails);
        self.tidy().jump(target).bind(stay);
        self.tidy();
    }

    /// Patches a jump to land in a table. Each row has two positions: it restores the jump and goes on.
    fn switch(&mut self, on: &Term, targets: &[Place], otherwise: &Place) {
        let on = self.source(on);
        let [again, found, jump, first_row, last_row] = self.code.labels();
        let [first, last] = [first_row, last_row].map(|row| self.code.reserve(Reserved::Constant(row)));
        let row = self.code.scratch("result");
        // The last addition leaves position 1 at the first row. It counts on to the chosen one, or the last.
        self.code.add_times(row, 2, &on).add(row, &Source::Cell(first));
        self.code.skip().bind(again).mark(FIRST).jump_if_equal(row, found).compare(last).jump(again);
        self.code.bind(found).deposit(jump).clear(row);
        self.tidy().bind(jump).jump(FIRST).bind(first_row);
        for target in targets.iter().chain([otherwise]) {
            let target = self.code.slot(target);
            self.code.bind(last_row).clear(jump).jump(target);
        }
    }
}
