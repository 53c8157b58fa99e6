//! Memory to numbers, as a zipper: one stack of bits holds the cells before a current position, and another
//! the cells from that position on. A stack is a number, with its top in the lowest bit.
//!
//! A cell is stored as its binary digits, each behind a marker bit 1, and then a closing 0. With the top on
//! the left, the cells 6, 0 and 1 ahead of the position are:
//!
//! ```text
//! 10 11 11 0    0    11 0          6 is 110 in binary, and its lowest digit comes first
//! ```
//!
//! An empty stack yields 0s for ever, which are cells that hold 0. Only doubling, halving and parity touch
//! the stacks, and on words and tapes those take constant time. So an access takes time in proportion to the
//! bits between its cell and that of the previous access.

use super::Passed;
use crate::ir::{Arithmetic, Builder, Expr, Op, Operand, Program, Reg, Test};
use crate::passes::rewrite::{Rewrite, rewrite};
use crate::passes::{Codec, Settings};
use crate::value::Kind;

pub fn run(program: Program, settings: &Settings) -> Passed {
    let mut builder = Builder::new(program.declarations.clone());
    let mut zippers = Vec::new();
    for reg in program.declarations.regs().filter(|&reg| program.declarations.kind(reg) == Kind::Memory) {
        builder.declarations.registers[reg.index()].kind = Kind::Nat;
        let [before, position, distance, bit, value] =
            ["Before", "Position", "Distance", "Bit", "Value"].map(|name| builder.declare(name, Kind::Nat));
        zippers.push(Zipper { before, ahead: reg, position, distance, bit, value });
    }
    Ok((rewrite(program, builder, &mut Zippers(zippers), settings.max_program_size)?, Codec::default()))
}

struct Zipper {
    /// The cells before `position`, nearest first, each with its 0 and then its highest digit on top.
    before: Reg,
    /// The cells from `position` on, each with its lowest digit on top.
    ahead: Reg,
    position: Reg,
    distance: Reg,
    bit: Reg,
    value: Reg,
}

fn by_two(builder: &mut Builder, target: Reg, operation: Arithmetic, number: Reg) {
    builder.assign(target, Expr::Arithmetic(operation, number.into(), Operand::nat(2u8)));
}

fn push(builder: &mut Builder, stack: Reg, bit: bool) {
    by_two(builder, stack, Arithmetic::Multiply, stack);
    if bit {
        builder.assign(stack, Expr::Successor(stack.into()));
    }
}

fn drop_bit(builder: &mut Builder, stack: Reg) {
    by_two(builder, stack, Arithmetic::Divide, stack);
}

impl Zipper {
    fn if_top_is_one(&self, builder: &mut Builder, stack: Reg, then: impl FnOnce(&mut Builder)) {
        by_two(builder, self.bit, Arithmetic::Remainder, stack);
        builder.if_then(Test::NonEmpty(self.bit), then);
    }

    /// Pops one bit off `from` and pushes it on each of `to`.
    fn move_bit(&self, builder: &mut Builder, from: Reg, to: &[Reg]) {
        to.iter().for_each(|&stack| push(builder, stack, false));
        self.if_top_is_one(builder, from, |builder| {
            to.iter().for_each(|&stack| builder.assign(stack, Expr::Successor(stack.into())));
        });
        drop_bit(builder, from);
    }

    /// Runs `each` with each digit of the top cell of `stack` on top in turn; `each` must pop it.
    fn for_digits(&self, builder: &mut Builder, stack: Reg, each: impl FnOnce(&mut Builder)) {
        let again = builder.here();
        self.if_top_is_one(builder, stack, |builder| {
            drop_bit(builder, stack);
            each(builder);
            builder.jump(again);
        });
    }

    /// Passes the 0 that ends a cell.
    fn close_cell(&self, builder: &mut Builder) {
        drop_bit(builder, self.ahead);
        push(builder, self.before, false);
    }

    fn step_forward(&self, builder: &mut Builder) {
        self.for_digits(builder, self.ahead, |builder| {
            self.move_bit(builder, self.ahead, &[self.before]);
            push(builder, self.before, true);
        });
        self.close_cell(builder);
    }

    /// Steps back over a cell, and appends its digits to `reading` if there is one.
    fn step_back(&self, builder: &mut Builder, reading: Option<Reg>) {
        drop_bit(builder, self.before);
        push(builder, self.ahead, false);
        let receivers: Vec<Reg> = [self.ahead].into_iter().chain(reading).collect();
        self.for_digits(builder, self.before, |builder| {
            self.move_bit(builder, self.before, &receivers);
            push(builder, self.ahead, true);
        });
    }

    /// Makes the cell at `address` the first of those ahead. The caller updates `position`.
    fn go_to(&self, builder: &mut Builder, address: &Operand) {
        let walk = |builder: &mut Builder, to: Operand, from: Operand, step: &dyn Fn(&mut Builder)| {
            builder.assign(self.distance, Expr::Arithmetic(Arithmetic::Subtract, to, from));
            builder.while_loop(Test::NonEmpty(self.distance), |builder| {
                step(builder);
                builder.assign(self.distance, Expr::Predecessor(self.distance.into()));
            });
        };
        walk(builder, address.clone(), self.position.into(), &|builder| self.step_forward(builder));
        walk(builder, self.position.into(), address.clone(), &|builder| self.step_back(builder, None));
    }

    /// A cell is read on the way back over it, when its highest digit comes first.
    fn load(&self, builder: &mut Builder, target: Reg, address: Operand) {
        builder.assign(self.value, Expr::Successor(address.clone()));
        self.go_to(builder, &self.value.into());
        builder.assign(self.position, Expr::Copy(address));
        builder.clear(target);
        self.step_back(builder, Some(target));
    }

    fn store(&self, builder: &mut Builder, address: Operand, value: Operand) {
        self.go_to(builder, &address);
        builder.assign(self.position, Expr::Successor(address));
        self.for_digits(builder, self.ahead, |builder| drop_bit(builder, self.ahead));
        builder.assign(self.value, Expr::Copy(value));
        builder.while_loop(Test::NonEmpty(self.value), |builder| {
            self.move_bit(builder, self.value, &[self.before]);
            push(builder, self.before, true);
        });
        self.close_cell(builder);
    }
}

struct Zippers(Vec<Zipper>);

impl Rewrite for Zippers {
    fn op(&mut self, builder: &mut Builder, op: Op) {
        let of = |memory: Reg| {
            self.0.iter().find(|zipper| zipper.ahead == memory).expect("each memory has a zipper")
        };
        match op {
            Op::Assign(target, Expr::Load(memory, address)) => of(memory).load(builder, target, address),
            Op::Store { memory, address, value } => of(memory).store(builder, address, value),
            op => builder.push(op),
        }
    }
}
