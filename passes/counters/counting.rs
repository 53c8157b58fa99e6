//! The one loop that all arithmetic is written with: going through a number unit by unit.
//!
//! | Instruction set | One unit of x | Keeping x |
//! | --- | --- | --- |
//! | offsets | leave if x = 0, else `x := x - 1` | work on a copy |
//! | units | the same | tally the units, and add them back afterwards |
//! | counting up | leave if t = x, else `t := t + 1` | x is never changed |

use crate::ir::{BlockId, Builder, Comparison, Expr, Operand, Reg, Test};
use crate::passes::InstructionSet;
use crate::value::{Kind, Nat};

/// The largest constant that is written in unary. A larger one takes less code digit by digit.
const MAX_UNARY: usize = 16;

/// A number that an operation reads.
#[derive(Clone)]
pub enum Source {
    Constant(Nat),
    /// The register must have its value again afterwards.
    Kept(Reg),
    /// The register may be left with any value.
    Spent(Reg),
}

impl Source {
    pub fn reg(&self) -> Option<Reg> {
        match self {
            Source::Constant(_) => None,
            Source::Kept(reg) | Source::Spent(reg) => Some(*reg),
        }
    }

    /// For a use that is not the last.
    pub fn kept(&self) -> Source {
        self.reg().map_or_else(|| self.clone(), Source::Kept)
    }

    pub fn constant_up_to(&self, limit: usize) -> Option<usize> {
        let Source::Constant(number) = self else { return None };
        usize::try_from(number).ok().filter(|&small| small <= limit)
    }

    pub fn in_unary(&self) -> Option<usize> {
        self.constant_up_to(MAX_UNARY)
    }
}

/// The scratch registers, which all operations share. None has a known value when an operation starts.
#[derive(Default)]
pub struct Temporaries(Vec<Reg>);

/// A number that is being gone through.
#[derive(Clone, Copy)]
pub enum Cursor {
    Down { rest: Reg, tally: Option<Reg> },
    Up { reached: Reg, end: Reg },
}

/// Writes the code of one operation.
pub struct Counting<'b> {
    pub builder: &'b mut Builder,
    pub set: InstructionSet,
    temporaries: &'b mut Temporaries,
    /// How many of the temporaries this operation has taken.
    taken: usize,
}

impl<'b> Counting<'b> {
    pub fn new(
        builder: &'b mut Builder,
        set: InstructionSet,
        temporaries: &'b mut Temporaries,
    ) -> Counting<'b> {
        Counting { builder, set, temporaries, taken: 0 }
    }

    pub fn temporary(&mut self) -> Reg {
        if self.taken == self.temporaries.0.len() {
            self.temporaries.0.push(self.builder.declare(format!("Temp{}", self.taken + 1), Kind::Nat));
        }
        self.taken += 1;
        self.temporaries.0[self.taken - 1]
    }

    pub fn zeroed_temporary(&mut self) -> Reg {
        let temporary = self.temporary();
        self.builder.clear(temporary);
        temporary
    }

    /// Frees the temporaries that `write` takes.
    fn scoped(&mut self, write: impl FnOnce(&mut Self)) {
        let taken = self.taken;
        write(self);
        self.taken = taken;
    }

    pub fn increment(&mut self, reg: Reg, times: usize) {
        (0..times).for_each(|_| self.builder.assign(reg, Expr::Successor(reg.into())));
    }

    /// Stops at 0. The set that counts up does not have this.
    pub fn decrement(&mut self, reg: Reg, times: usize) {
        (0..times).for_each(|_| self.builder.assign(reg, Expr::Predecessor(reg.into())));
    }

    pub fn copy(&mut self, target: Reg, value: Source) {
        match value {
            _ if value.reg() == Some(target) => {}
            Source::Constant(number) => self.load(target, number),
            _ if self.set == InstructionSet::Units => {
                self.builder.clear(target);
                self.repeat(value, |code| code.increment(target, 1));
            }
            Source::Kept(source) | Source::Spent(source) => self.builder.assign(target, Expr::copy(source)),
        }
    }

    /// Without offsets, a large constant is built from its octal digits by Horner's rule. Each digit takes
    /// the number so far from one of two registers to the other.
    fn load(&mut self, target: Reg, number: Nat) {
        if self.set.has_offsets() {
            return self.builder.assign(target, Expr::Copy(Operand::nat(number)));
        }
        let digits: Vec<usize> = match usize::try_from(&number) {
            Ok(small @ ..=MAX_UNARY) => vec![small],
            _ => format!("{number:o}").bytes().map(|digit| usize::from(digit - b'0')).collect(),
        };
        self.scoped(|code| {
            let mut so_far = None;
            let other = if digits.len() > 1 { code.temporary() } else { target };
            for (position, &digit) in digits.iter().rev().enumerate().rev() {
                let next = if position % 2 == 0 { target } else { other };
                code.builder.clear(next);
                if let Some(so_far) = so_far.replace(next) {
                    code.repeat(Source::Spent(so_far), |code| code.increment(next, 8));
                }
                code.increment(next, digit);
            }
        });
    }

    pub fn temporary_copy(&mut self, value: Source) -> Reg {
        let copy = self.temporary();
        self.copy(copy, value);
        copy
    }

    /// A register with this value, which may be changed.
    pub fn owned(&mut self, value: Source) -> Reg {
        if let Source::Spent(reg) = value { reg } else { self.temporary_copy(value) }
    }

    /// A register with this value, which must keep it.
    pub fn held(&mut self, value: Source) -> Reg {
        value.reg().unwrap_or_else(|| self.temporary_copy(value))
    }

    /// The same number, in a register other than `reg`.
    pub fn apart_from(&mut self, reg: Reg, value: Source) -> Source {
        if value.reg() == Some(reg) { Source::Spent(self.temporary_copy(value)) } else { value }
    }

    /// Both operands, in registers that differ.
    pub fn distinct(&mut self, left: Source, right: Source) -> (Source, Source) {
        match left.reg() {
            Some(reg) if right.reg() == Some(reg) => (left, self.apart_from(reg, right.kept())),
            _ => (left, right),
        }
    }

    /// Until [`Counting::close`], nothing else may use the number's register.
    pub fn open(&mut self, number: Source) -> Cursor {
        match (self.set, number) {
            (InstructionSet::CountingUp, number) => {
                Cursor::Up { end: self.held(number), reached: self.zeroed_temporary() }
            }
            (InstructionSet::Units, Source::Kept(rest)) => {
                Cursor::Down { rest, tally: Some(self.zeroed_temporary()) }
            }
            (_, number) => Cursor::Down { rest: self.owned(number), tally: None },
        }
    }

    /// Passes one unit, or jumps to `at_end` if there is none left.
    pub fn step(&mut self, cursor: Cursor, at_end: BlockId) {
        let more = self.builder.block();
        match cursor {
            Cursor::Down { rest, tally } => {
                self.builder.branch(Test::NonEmpty(rest), more, at_end);
                self.builder.start(more);
                self.decrement(rest, 1);
                tally.into_iter().for_each(|tally| self.increment(tally, 1));
            }
            Cursor::Up { reached, end } => {
                self.builder.branch(
                    Test::Compare(Comparison::Equal, reached.into(), end.into()),
                    at_end,
                    more,
                );
                self.builder.start(more);
                self.increment(reached, 1);
            }
        }
    }

    pub fn close(&mut self, cursor: Cursor) {
        if let Cursor::Down { rest, tally: Some(tally) } = cursor {
            self.repeat(Source::Spent(tally), |code| code.increment(rest, 1));
        }
    }

    /// Runs `body`, which must not use the register of `times`, that many times.
    pub fn repeat(&mut self, times: Source, body: impl FnOnce(&mut Self)) {
        self.scoped(|code| {
            let cursor = code.open(times);
            let header = code.builder.here();
            let done = code.builder.block();
            code.step(cursor, done);
            body(code);
            code.builder.jump(header);
            code.builder.start(done);
            code.close(cursor);
        });
    }

    /// Runs `body` for as long as `reg` is not 0.
    pub fn while_positive(&mut self, reg: Reg, body: impl FnOnce(&mut Self)) {
        let header = self.builder.here();
        self.if_holds(Test::NonEmpty(reg), |code| {
            body(code);
            code.builder.jump(header);
        });
    }

    pub fn if_holds(&mut self, test: Test, body: impl FnOnce(&mut Self)) {
        let [then, done] = self.builder.blocks();
        self.builder.branch(test, then, done);
        self.builder.start(then);
        self.scoped(body);
        self.builder.start(done);
    }
}
