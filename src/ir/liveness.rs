//! Which registers hold a value that may still be read.

use super::{BlockId, Exit, Op, Program, Reg};
use crate::source::Span;
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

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
        let mut assigns = vec![None; program.block_count()];
        for (reg, mut pending) in program.declarations.regs().zip(readers) {
            writers[reg.index()].iter().for_each(|id| assigns[id.index()] = Some(reg));
            while let Some(id) = pending.pop() {
                if at_entry[id.index()].last() != Some(&reg) {
                    at_entry[id.index()].push(reg);
                    pending.extend(
                        program.predecessors(id).filter(|before| assigns[before.index()] != Some(reg)),
                    );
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
