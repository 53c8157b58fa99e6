//! Finishes the native version: turns what is left of the operations on naturals into operations on integers.

use super::code::{known, nat};
use crate::ir::{
    Arithmetic, Block, Comparison, Exit, Expr, Instruction, IntegerOp, Liveness, Op, Operand, Program, Reg,
    Test,
};
use crate::value::Kind;
use dashu_base::BitTest;
use fixedbitset::FixedBitSet;
use std::cell::LazyCell;

/// `program` has plain naturals for constants. The result has codes, and is a signed program.
pub fn finish(program: Program) -> Program {
    let liveness = LazyCell::new(|| Liveness::of(&program));
    let has_mask = |block: &Block| block.instructions.iter().any(|instruction| is_low_mask(&instruction.op));
    let masking = program.blocks().filter(|(_, block)| has_mask(block));
    let live_at_exits: Vec<_> = masking.map(|(id, _)| (id, liveness.before_exit(&program, id))).collect();
    drop(liveness);
    let (mut declarations, mut blocks) = program.into_parts();
    for (id, live) in live_at_exits {
        shorten_products(&mut blocks[id.index()], live);
    }
    let flag = declarations.declare("flag", Kind::Nat);
    for block in &mut blocks {
        block.instructions =
            std::mem::take(&mut block.instructions).into_iter().flat_map(on_integers).collect();
        exit_on_integers(block, flag);
        for operand in block.instructions.iter_mut().flat_map(|instruction| instruction.op.operands_mut()) {
            if let Some(constant) = known(operand) {
                *operand = Operand::nat(constant * 2u8);
            }
        }
    }
    Program::new(declarations, blocks)
}

fn on_integers(mut instruction: Instruction) -> impl Iterator<Item = Instruction> {
    let mut clamp = None;
    if let Op::Assign(target, expr) = &mut instruction.op {
        let arithmetic = match expr.clone() {
            Expr::Successor(number) => Some((Arithmetic::Add, number, nat(1))),
            Expr::Predecessor(number) => Some((Arithmetic::Subtract, number, nat(1))),
            Expr::Arithmetic(operation, left, right) => Some((operation, left, right)),
            _ => None,
        };
        if let Some((operation, left, right)) = arithmetic {
            let operation = match operation {
                Arithmetic::Add => IntegerOp::Add,
                Arithmetic::Subtract => IntegerOp::Subtract,
                Arithmetic::Multiply => IntegerOp::Multiply,
                Arithmetic::Divide => IntegerOp::Divide,
                Arithmetic::Remainder => IntegerOp::Remainder,
            };
            *expr = Expr::Integer(operation, left, right);
            let op = Op::Assign(*target, Expr::Integer(IntegerOp::Max, (*target).into(), nat(0)));
            clamp = (operation == IntegerOp::Subtract).then_some(Instruction {
                op,
                cost: 0,
                span: instruction.span,
            });
        }
    }
    [instruction].into_iter().chain(clamp)
}

fn exit_on_integers(block: &mut Block, flag: Reg) {
    match &mut block.exit {
        Exit::Branch { test, .. } => {
            if let Test::Compare(comparison, left, right) = test.clone() {
                let operation =
                    if comparison == Comparison::Less { IntegerOp::Less } else { IntegerOp::Equal };
                let op = Op::Assign(flag, Expr::Integer(operation, left, right));
                let cost = std::mem::take(&mut block.exit_cost);
                block.instructions.push(Instruction { op, cost, span: block.exit_span });
                *test = Test::NonEmpty(flag);
            }
        }
        Exit::Table { targets, otherwise, .. } => {
            *targets = targets.iter().flat_map(|&target| [target, *otherwise]).collect();
        }
        _ => {}
    }
}

/// Whether `op` keeps only bits that a [`IntegerOp::LowProduct`] has.
fn is_low_mask(op: &Op) -> bool {
    matches!(op, Op::Assign(_, Expr::Integer(IntegerOp::And, _, mask))
        if known(mask).is_some_and(|mask| mask.bit_len() <= IntegerOp::LOW_BITS))
}

/// Drops the high bits of each product whose low bits alone are used, as in `(h * 2654435761 + 1) & 0xffffffff`,
/// so that a hash stays within a machine word. `whole` has the registers of which every bit may matter.
fn shorten_products(block: &mut Block, mut whole: FixedBitSet) {
    use IntegerOp::{And, LowProduct, Or, Subtract, Xor};
    for Instruction { op, .. } in block.instructions.iter_mut().rev() {
        let is_masked = is_low_mask(op);
        let is_low = !whole.contains(op.changes().index());
        match op {
            Op::Assign(target, _) if is_masked => whole.remove(target.index()),
            Op::Assign(target, Expr::Arithmetic(Arithmetic::Multiply, left, right)) if is_low => {
                *op = Op::Assign(*target, Expr::Integer(LowProduct, left.clone(), right.clone()));
            }
            // The low bits of these depend on the low bits of their operands alone.
            Op::Assign(
                _,
                Expr::Successor(_)
                | Expr::Arithmetic(Arithmetic::Add, ..)
                | Expr::Integer(Subtract | And | Or | Xor, ..),
            ) if is_low => {}
            _ => Liveness::step_back(&mut whole, op),
        }
    }
}
