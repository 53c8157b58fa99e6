//! Copying and arithmetic in four instructions. Only position 1 can be compared, so every loop counts in it.

use super::code::{Code, FIRST, Reserved, Slot};
use super::syntax::Place;
use crate::ir::Arithmetic;
use crate::value::Nat;

/// The largest constant that is written out as that many instructions.
const UNROLLED: usize = 32;

/// An operand other than position 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Cell(Slot),
    Number(Nat),
}

impl Source {
    fn constant(&self) -> Option<u64> {
        match self {
            Source::Number(number) => u64::try_from(number).ok(),
            Source::Cell(_) => None,
        }
    }

    pub fn small(&self) -> Option<usize> {
        self.constant().filter(|&number| number <= UNROLLED as u64).map(|number| number as usize)
    }
}

impl Code {
    pub fn scratch(&mut self, name: &'static str) -> Slot {
        self.reserve(Reserved::Scratch(name))
    }

    /// A position that holds `source`.
    pub fn cell(&mut self, source: &Source) -> Slot {
        match source {
            Source::Cell(slot) => *slot,
            Source::Number(number) if number.is_zero() => self.reserve(Reserved::Zero),
            Source::Number(number) => {
                let value = self.slot(&Place::Numbered(number.clone()));
                self.reserve(Reserved::Constant(value))
            }
        }
    }

    pub fn marks(&mut self, target: Slot, count: usize) -> &mut Code {
        (0..count).fold(self, |code, _| code.mark(target))
    }

    /// Jumps to `target` if position 1 equals `cell`.
    pub fn jump_if_equal(&mut self, cell: Slot, target: Slot) -> &mut Code {
        self.compare(cell).skip().jump(target)
    }

    /// `Z_1 = Z_source`
    pub fn fetch(&mut self, source: Slot) -> &mut Code {
        let again = self.label();
        self.clear(FIRST).skip().bind(again).mark(FIRST).compare(source).jump(again)
    }

    /// `Z_target = Z_1`. It compares as it goes, so it also sets the operand of an instruction.
    pub fn deposit(&mut self, target: Slot) -> &mut Code {
        let again = self.label();
        self.clear(target).skip().bind(again).mark(target).compare(target).jump(again)
    }

    /// Runs `body` each time that position 1 gains a mark on its way up to `limit`.
    fn count_on(&mut self, limit: Slot, body: impl FnOnce(&mut Code) -> &mut Code) -> &mut Code {
        let [again, test] = self.labels();
        body(self.jump(test).bind(again).mark(FIRST)).bind(test).compare(limit).jump(again)
    }

    /// Runs `body` as many times as `count` says.
    pub fn repeat(&mut self, count: Slot, body: impl FnOnce(&mut Code) -> &mut Code) -> &mut Code {
        self.clear(FIRST).count_on(count, body)
    }

    /// `Z_target += factor * source`, for a small factor.
    pub fn add_times(&mut self, target: Slot, factor: usize, source: &Source) -> &mut Code {
        match source.small().map(|number| number * factor) {
            _ if factor == 0 => self,
            Some(product) if product <= UNROLLED => self.marks(target, product),
            _ => {
                let count = self.cell(source);
                self.repeat(count, |code| code.marks(target, factor))
            }
        }
    }

    pub fn add(&mut self, target: Slot, source: &Source) -> &mut Code {
        self.add_times(target, 1, source)
    }

    /// Puts `left operation right` in `target`, which is empty and is neither of them.
    pub fn arithmetic(&mut self, target: Slot, operation: Arithmetic, left: &Source, right: &Source) {
        match operation {
            Arithmetic::Add => {
                self.add(target, left).add(target, right);
            }
            Arithmetic::Subtract => {
                let [left, right] = [left, right].map(|source| self.cell(source));
                let done = self.label();
                self.unless_less(right, left, done).count_on(left, |code| code.mark(target)).bind(done);
            }
            Arithmetic::Multiply => match (left.constant(), right.constant()) {
                (_, Some(factor)) => self.scale(target, factor, left),
                (Some(factor), _) => self.scale(target, factor, right),
                (None, None) => self.multiply(target, left, right),
            },
            Arithmetic::Divide | Arithmetic::Remainder => match right.small() {
                Some(divisor @ 1..) => self.divide_unrolled(target, operation, left, divisor),
                _ => self.divide(target, operation, left, right),
            },
        }
    }

    /// Counts up to the smaller of two cells, and jumps to `otherwise` unless that is `left` alone.
    pub fn unless_less(&mut self, left: Slot, right: Slot, otherwise: Slot) -> &mut Code {
        let again = self.label();
        self.clear(FIRST).skip().bind(again).mark(FIRST);
        self.jump_if_equal(right, otherwise).compare(left).jump(again)
    }

    /// Multiplies by a constant with Horner's rule, so that no loop is nested.
    fn scale(&mut self, target: Slot, factor: u64, source: &Source) {
        const BASE: u64 = 16;
        if factor <= UNROLLED as u64 {
            self.add_times(target, factor as usize, source);
            return;
        }
        let even = self.scratch("even");
        let high = if target == even { self.scratch("odd") } else { even };
        self.scale(high, factor / BASE, source);
        self.add_times(target, BASE as usize, &Source::Cell(high)).clear(high);
        self.add_times(target, (factor % BASE) as usize, source);
    }

    fn multiply(&mut self, target: Slot, left: &Source, right: &Source) {
        let turns = self.scratch("even");
        let limit = self.cell(right);
        let [again, test] = self.labels();
        self.jump(test).bind(again).add(target, left).mark(turns);
        self.bind(test).fetch(limit).compare(turns).jump(again).clear(turns);
    }

    /// Counts up to the dividend in a loop that is unrolled `divisor` times. The full turns are the quotient,
    /// and the exit that is taken gives the remainder.
    fn divide_unrolled(&mut self, target: Slot, operation: Arithmetic, dividend: &Source, divisor: usize) {
        let dividend = self.cell(dividend);
        let again = self.label();
        let exits: Vec<Slot> = (0..divisor).map(|_| self.label()).collect();
        self.clear(FIRST).bind(again);
        for &exit in &exits {
            self.jump_if_equal(dividend, exit).mark(FIRST);
        }
        self.marks(target, usize::from(operation == Arithmetic::Divide)).jump(again);
        for (remainder, &exit) in exits.iter().enumerate().rev() {
            self.bind(exit).marks(target, usize::from(operation == Arithmetic::Remainder && remainder > 0));
        }
    }

    /// Counts up to the dividend once, and notices each multiple of the divisor d on the way. One cell holds
    /// the next multiple, kd. The other starts at (k − 1)d and gains 2 for each 1 counted, so it holds (k +
    /// 1)d when the count reaches kd. Then the two swap roles.
    fn divide(&mut self, target: Slot, operation: Arithmetic, dividend: &Source, divisor: &Source) {
        let multiples = ["odd", "even"].map(|name| self.scratch(name));
        let limit = self.cell(dividend);
        let phases = self.labels::<2>();
        let [by_zero, done] = self.labels();
        let wants_remainder = operation == Arithmetic::Remainder;
        self.add(multiples[0], divisor).clear(FIRST).jump_if_equal(multiples[0], by_zero);
        for (now, next) in [(0, 1), (1, 0)] {
            self.bind(phases[now]).jump_if_equal(limit, done);
            self.mark(FIRST).marks(multiples[next], 2).marks(target, usize::from(wants_remainder));
            self.compare(multiples[now]).jump(phases[now]);
            if wants_remainder { self.clear(target) } else { self.mark(target) }.jump(phases[next]);
        }
        self.bind(by_zero).add_times(target, usize::from(wants_remainder), dividend);
        self.bind(done).clear(multiples[0]).clear(multiples[1]);
    }
}
