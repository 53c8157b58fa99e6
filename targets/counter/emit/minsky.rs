//! A register machine, from a program that only adds 1, subtracts 1, clears, and tests for 0.
//!
//! The machine's decrement is also its test. So a test that is followed by a decrement of the same register
//! is one instruction, and any other test adds the 1 back.

use super::numbering::{Legend, Numbering};
use crate::ir::{BlockId, Exit, Expr, Op, Program, Reg, Test};
use crate::models::counter::minsky::syntax::Instruction::{self, Decrement, Halt, Increment};
use crate::models::counter::{Line, Position};
use crate::passes::cleanup::simplify_flow;
use crate::source::Span;
use std::collections::BTreeSet;

/// The last line is the only `HALT`.
pub fn lines(program: Program) -> Vec<Line<Instruction>> {
    let program = &decrements_first(simplify_flow(program));
    let draft = Draft::new(program);
    let slots: Vec<(Instruction, Reg, Span)> = program.blocks().flat_map(|(id, _)| draft.block(id)).collect();
    let start = draft.start(program.entry());

    let mut reached = BTreeSet::from([draft.halt]);
    let mut pending = vec![start];
    while let Some(slot) = pending.pop() {
        if reached.insert(slot) {
            retarget(slots[slot].0, |target| {
                pending.push(target);
                target
            });
        }
    }
    let order: Vec<usize> =
        [start].into_iter().chain(reached.into_iter().filter(|&slot| slot != start)).collect();
    let mut positions = vec![0; draft.halt + 1];
    order.iter().enumerate().for_each(|(position, &slot)| positions[slot] = position);

    let mut legend = Legend::new(&program.declarations);
    let line = |slot: usize| {
        let Some(&(instruction, reg, span)) = slots.get(slot) else { return Line::new(Halt, Span::NONE) };
        legend.mention(reg, format_args!("R{}", draft.numbering.of(reg)));
        Line {
            instruction: retarget(instruction, |target| positions[target]),
            span,
            note: legend.take_note(),
        }
    };
    order.into_iter().map(line).collect()
}

/// Moves the decrement of a register that has just been tested to the start of its block, where it joins the
/// test. Each instruction touches only its own register, so it may pass those of others.
fn decrements_first(program: Program) -> Program {
    let (declarations, mut blocks) = program.into_parts();
    for tester in 0..blocks.len() {
        let Exit::Branch { test: Test::NonEmpty(reg), then, .. } = blocks[tester].exit else { continue };
        let instructions = &mut blocks[then.index()].instructions;
        let first = instructions.iter().position(|instruction| instruction.op.changes() == reg);
        if let Some(first) = first.filter(|&first| instructions[first].op == decrement(reg)) {
            instructions[..=first].rotate_right(1);
        }
    }
    Program::new(declarations, blocks)
}

fn decrement(reg: Reg) -> Op {
    Op::Assign(reg, Expr::Predecessor(reg.into()))
}

fn retarget(instruction: Instruction, mut new: impl FnMut(Position) -> Position) -> Instruction {
    match instruction {
        Increment { register, next } => Increment { register, next: new(next) },
        Decrement { register, positive, zero } => {
            Decrement { register, positive: new(positive), zero: new(zero) }
        }
        Halt => Halt,
    }
}

/// The numbers of the registers that a machine uses.
pub fn registers(lines: &[Line<Instruction>]) -> BTreeSet<usize> {
    let register = |line: &Line<Instruction>| match line.instruction {
        Increment { register, .. } | Decrement { register, .. } => Some(register),
        Halt => None,
    };
    lines.iter().filter_map(register).collect()
}

/// A machine with a *slot* for each instruction of the program and two for each exit, of which many are
/// never reached. Its jumps go to slots.
struct Draft<'p> {
    program: &'p Program,
    numbering: Numbering,
    /// The first slot of each block.
    first: Vec<usize>,
    /// The slot after those of all blocks.
    halt: usize,
}

impl<'p> Draft<'p> {
    fn new(program: &'p Program) -> Draft<'p> {
        let mut halt = 0;
        let reserve = |(_, block): (_, &crate::ir::Block)| {
            let first = halt;
            halt += block.instructions.len() + 2;
            first
        };
        let first = program.blocks().map(reserve).collect();
        Draft { program, numbering: Numbering::from_result(&program.declarations, "R"), first, halt }
    }

    fn start(&self, id: BlockId) -> usize {
        self.slot(id, 0)
    }

    /// Where the run goes to execute what is at `index` in a block. Empty blocks have been skipped, so the only
    /// one that a jump leads to is one that jumps to itself.
    fn slot(&self, id: BlockId, index: usize) -> usize {
        let block = &self.program[id];
        match block.exit {
            Exit::Halt { .. } if index == block.instructions.len() => self.halt,
            Exit::Jump(next) if index == block.instructions.len() && (index > 0 || next != id) => {
                self.start(next)
            }
            _ => self.first[id.index()] + index,
        }
    }

    fn block(&self, id: BlockId) -> Vec<(Instruction, Reg, Span)> {
        let block = &self.program[id];
        let first = self.first[id.index()];
        let mut slots = Vec::with_capacity(block.instructions.len() + 2);
        for (index, instruction) in block.instructions.iter().enumerate() {
            let reg = instruction.op.changes();
            let register = self.numbering.of(reg);
            let next = self.slot(id, index + 1);
            let own = match instruction.op {
                Op::Assign(_, Expr::Successor(_)) => Increment { register, next },
                Op::Assign(_, Expr::Predecessor(_)) => Decrement { register, positive: next, zero: next },
                _ => Decrement { register, positive: first + index, zero: next },
            };
            slots.push((own, reg, instruction.span));
        }
        let exit = first + block.instructions.len();
        let (reg, pair) = match block.exit {
            Exit::Branch { test: Test::NonEmpty(reg), then, otherwise } => {
                let register = self.numbering.of(reg);
                let is_fused =
                    self.program[then].instructions.first().is_some_and(|first| first.op == decrement(reg));
                let positive = if is_fused { self.slot(then, 1) } else { exit + 1 };
                let test = Decrement { register, positive, zero: self.start(otherwise) };
                (reg, [test, Increment { register, next: self.start(then) }])
            }
            // The slot of any other exit is reached only where the program loops for ever.
            _ => (
                self.program.declarations.output,
                [Decrement { register: 0, positive: exit, zero: exit }, Halt],
            ),
        };
        slots.extend(pair.map(|instruction| (instruction, reg, block.exit_span)));
        slots
    }
}
