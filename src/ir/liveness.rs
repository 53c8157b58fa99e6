//! Which registers hold a value that may still be read.

use super::{BlockId, Exit, Op, Program, Reg};
use crate::source::Span;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;
use std::collections::BinaryHeap;

/// The live registers at the start of each block. The work is proportional to the size of the
/// answer, so a large program with many short-lived registers stays cheap.
pub struct Liveness {
    at_entry: Vec<Vec<Reg>>,
}

impl Liveness {
    pub fn of(program: &Program) -> Liveness {
        let count = program.declarations.registers.len();
        // For each register, the blocks that read it before assigning it, and those that assign it.
        let mut readers: Vec<Vec<BlockId>> = vec![Vec::new(); count];
        let mut writers: Vec<Vec<BlockId>> = vec![Vec::new(); count];
        for (id, block) in program.blocks() {
            let mut read = |reg: Reg, writers: &[Vec<BlockId>]| {
                if writers[reg.index()].last() != Some(&id) {
                    readers[reg.index()].push(id);
                }
            };
            for instruction in &block.instructions {
                instruction.op.reads().for_each(|reg| read(reg, &writers));
                if let Some(reg) = instruction.op.assigns() {
                    writers[reg.index()].push(id);
                }
            }
            exit_reads(program, &block.exit).for_each(|reg| read(reg, &writers));
        }

        let mut at_entry: Vec<Vec<Reg>> = vec![Vec::new(); program.block_count()];
        let mut batch = Batch { blocks: vec![Masks::default(); program.block_count()], touched: Vec::new() };
        for first in (0..count).step_by(Batch::SIZE) {
            let regs = first..count.min(first + Batch::SIZE);
            batch.solve(program, &readers[regs.clone()], &writers[regs]);
            for id in batch.touched.drain(..) {
                let mut live = std::mem::take(&mut batch.blocks[id.index()]).live;
                at_entry[id.index()].reserve(live.count_ones() as usize);
                while live != 0 {
                    at_entry[id.index()].push(Reg::at(first + live.trailing_zeros() as usize));
                    live &= live - 1;
                }
            }
        }
        Liveness { at_entry }
    }

    /// In increasing order.
    pub fn at_entry(&self, block: BlockId) -> impl Iterator<Item = Reg> {
        self.at_entry[block.index()].iter().copied()
    }

    pub fn is_live_at(&self, block: BlockId, reg: Reg) -> bool {
        self.at_entry[block.index()].binary_search(&reg).is_ok()
    }

    /// The registers live just before the exit of `block`, by index.
    pub fn before_exit(&self, program: &Program, block: BlockId) -> FixedBitSet {
        let exit = &program[block].exit;
        let mut live = FixedBitSet::with_capacity(program.declarations.registers.len());
        let later = exit.successors().flat_map(|next| self.at_entry(next));
        live.extend(later.chain(exit_reads(program, exit)).map(Reg::index));
        live
    }

    /// Turns the registers live after `op` into those live before it.
    pub fn step_back(live: &mut FixedBitSet, op: &Op) {
        if let Some(reg) = op.assigns() {
            live.remove(reg.index());
        }
        live.extend(op.reads().map(Reg::index));
    }
}

/// The analysis of up to 64 registers at once, with a bit for each.
struct Batch {
    blocks: Vec<Masks>,
    /// The blocks whose masks are not all 0, perhaps with repeats.
    touched: Vec<BlockId>,
}

#[derive(Clone, Copy, Default)]
struct Masks {
    live: u64,
    assigned: u64,
    /// The live registers that the block's predecessors have not been told of.
    new: u64,
}

impl Batch {
    const SIZE: usize = u64::BITS as usize;

    /// Sweeps backwards through the program, since most jumps go forwards and one visit then carries many
    /// registers. A block that is reached by a jump backwards waits for the next sweep.
    fn solve(&mut self, program: &Program, readers: &[Vec<BlockId>], writers: &[Vec<BlockId>]) {
        let mut next_sweep = BinaryHeap::new();
        for (bit, (readers, writers)) in readers.iter().zip(writers).enumerate() {
            writers.iter().for_each(|id| self.blocks[id.index()].assigned |= 1 << bit);
            self.touched.extend(writers);
            readers.iter().for_each(|&id| self.mark_live(id, 1 << bit, &mut next_sweep));
        }
        while !next_sweep.is_empty() {
            let mut sweep = std::mem::take(&mut next_sweep);
            while let Some(id) = sweep.pop() {
                let new = std::mem::take(&mut self.blocks[id.index()].new);
                for before in program.predecessors(id) {
                    let passing = new & !self.blocks[before.index()].assigned;
                    self.mark_live(before, passing, if before < id { &mut sweep } else { &mut next_sweep });
                }
            }
        }
    }

    fn mark_live(&mut self, id: BlockId, regs: u64, queue: &mut BinaryHeap<BlockId>) {
        let masks = &mut self.blocks[id.index()];
        let added = regs & !masks.live;
        if added == 0 {
            return;
        }
        if masks.live == 0 {
            self.touched.push(id);
        }
        if masks.new == 0 {
            queue.push(id);
        }
        masks.live |= added;
        masks.new |= added;
    }
}

fn exit_reads(program: &Program, exit: &Exit) -> impl Iterator<Item = Reg> + use<> {
    exit.reads().chain(matches!(exit, Exit::Halt { .. }).then_some(program.declarations.output))
}

impl Program {
    /// The registers that are read, or are the result, although they are no input and nothing assigns
    /// them. Each comes with the place of the first step that reads it.
    pub fn unassigned_reads(&self) -> Vec<(Reg, Span)> {
        let assigned = self.instructions().map(|instruction| instruction.op.changes());
        let mut known: FxHashSet<Reg> = assigned.chain(self.declarations.inputs.iter().copied()).collect();
        let mut reads = Vec::new();
        for (_, block) in self.blocks() {
            let in_steps =
                block.instructions.iter().flat_map(|step| step.op.reads().map(|reg| (reg, step.span)));
            let result = matches!(block.exit, Exit::Halt { .. }).then_some(self.declarations.output);
            let in_exit = block.exit.reads().chain(result).map(|reg| (reg, block.exit_span));
            reads.extend(in_steps.chain(in_exit).filter(|&(reg, _)| known.insert(reg)));
        }
        reads
    }
}
