//! Finds the registers that are certainly 0. Most counting loops leave their counter so, and clearing a
//! register costs a counter machine a loop of its own.

use crate::ir::{BlockId, Exit, Expr, Op, Operand, Program, Test};
use fixedbitset::FixedBitSet;
use std::collections::BTreeSet;

/// The analysis keeps a bit for each block and register, and is left out where that would be more than this.
const MAX_BITS: usize = 1 << 30;

/// The registers that are 0 at the start of each block, whichever way it is reached.
pub struct Zeros(Vec<Option<FixedBitSet>>);

impl Zeros {
    pub fn of(program: &Program) -> Zeros {
        let count = program.declarations.registers.len();
        let mut at_entry: Vec<Option<FixedBitSet>> = vec![None; program.block_count()];
        if count.saturating_mul(program.block_count()) > MAX_BITS {
            return Zeros(at_entry);
        }
        let mut initial = FixedBitSet::with_capacity(count);
        initial.insert_range(..);
        program.declarations.inputs.iter().for_each(|input| initial.remove(input.index()));
        at_entry[0] = Some(initial);
        let mut zeros = Zeros(at_entry);
        // Sweeping forwards, and starting again only at the end, lets one sweep carry many changes.
        let mut pending = BTreeSet::from([program.entry()]);
        let mut current = program.entry();
        while let Some(&next) = pending.range(current..).next().or(pending.first()) {
            current = next;
            pending.remove(&current);
            for (target, arriving) in zeros.on_edges(program, current) {
                match &mut zeros.0[target.index()] {
                    Some(known) if known.is_subset(&arriving) => continue,
                    Some(known) => known.intersect_with(&arriving),
                    unreached => *unreached = Some(arriving),
                }
                pending.insert(target);
            }
        }
        zeros
    }

    /// Each successor of a block, with the registers that are 0 on the way there.
    pub fn on_edges(&self, program: &Program, id: BlockId) -> Vec<(BlockId, FixedBitSet)> {
        let Some(mut zeros) = self.0[id.index()].clone() else { return Vec::new() };
        let block = &program[id];
        block.instructions.iter().for_each(|instruction| step(&mut zeros, &instruction.op));
        let mut edges: Vec<_> = block.exit.successors().map(|next| (next, zeros.clone())).collect();
        if let Exit::Branch { test: Test::NonEmpty(tested), .. } = block.exit {
            edges[1].1.insert(tested.index());
        }
        edges
    }
}

fn gives_zero(zeros: &FixedBitSet, op: &Op) -> bool {
    match op {
        Op::Assign(_, Expr::Copy(Operand::Const(value))) => value.is_empty(),
        Op::Assign(_, Expr::Copy(Operand::Reg(source))) => zeros.contains(source.index()),
        _ => false,
    }
}

fn step(zeros: &mut FixedBitSet, op: &Op) {
    zeros.set(op.changes().index(), gives_zero(zeros, op));
}

pub fn drop_needless_clears(program: Program) -> Program {
    let Zeros(at_entry) = Zeros::of(&program);
    let (declarations, mut blocks) = program.into_parts();
    for (block, zeros) in blocks.iter_mut().zip(at_entry) {
        let Some(mut zeros) = zeros else { continue };
        block.instructions.retain(|instruction| {
            let is_needless =
                zeros.contains(instruction.op.changes().index()) && gives_zero(&zeros, &instruction.op);
            step(&mut zeros, &instruction.op);
            !is_needless
        });
    }
    Program::new(declarations, blocks)
}
