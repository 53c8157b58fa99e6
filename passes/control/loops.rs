//! The natural loops of a program, and those among them whose number of turns is known on entry.

use crate::ir::{
    Arithmetic, BlockId, Comparison, Exit, Expr, Hierarchy, Op, Operand, Program, Reg, Test, dominator_tree,
};
use crate::source::Span;
use petgraph::algo::toposort;
use petgraph::visit::{EdgeFiltered, EdgeRef};
use std::collections::BTreeSet;

/// Each loop lists its blocks, which takes the square of the depth of nesting. So the search gives up if a
/// block lies in more loops than this on average.
const MAX_MEAN_DEPTH: usize = 64;

/// A header, and the blocks that lead back to it without passing it. It is entered only at the header.
pub struct Loop {
    pub header: BlockId,
    /// The header is one of them.
    pub blocks: BTreeSet<BlockId>,
}

pub struct Loops {
    /// In the order of their headers. Two loops are disjoint, or one lies in the other.
    pub all: Vec<Loop>,
    dominators: Hierarchy,
}

/// A loop that is left only at its header, which does nothing but test the counter. Every turn moves the
/// counter by 1.
pub struct CountingLoop {
    pub counter: Reg,
    /// What the counter rises to, which the loop does not change. With `None` it falls to 0.
    pub limit: Option<Operand>,
    pub inside: BlockId,
    pub after: BlockId,
}

/// Why a program's cycles could not be analysed as natural loops.
pub enum Tangle {
    /// This block is in a cycle that can be entered at two places.
    Irreducible(BlockId),
    TooDeep,
}

impl Loops {
    /// Every block of `program` is reachable.
    pub fn of(program: &Program) -> Result<Loops, Tangle> {
        let successors: Vec<Vec<usize>> = program
            .blocks()
            .map(|(_, block)| block.exit.successors().map(BlockId::index).collect())
            .collect();
        let dominators = dominator_tree(&successors);
        let leads_back = |from: BlockId, to: BlockId| dominators.contains(to.index(), from.index());
        let forward =
            EdgeFiltered::from_fn(program.graph(), |edge| !leads_back(edge.source(), edge.target()));
        toposort(&forward, None).map_err(|cycle| Tangle::Irreducible(cycle.node_id()))?;
        let mut budget = MAX_MEAN_DEPTH * program.block_count();
        let mut all = Vec::new();
        for (header, _) in program.blocks() {
            let mut pending: Vec<BlockId> =
                program.predecessors(header).filter(|&before| leads_back(before, header)).collect();
            if pending.is_empty() {
                continue;
            }
            let mut blocks = BTreeSet::from([header]);
            while let Some(block) = pending.pop() {
                if blocks.insert(block) {
                    pending.extend(program.predecessors(block));
                }
            }
            budget = budget.checked_sub(blocks.len()).ok_or(Tangle::TooDeep)?;
            all.push(Loop { header, blocks });
        }
        Ok(Loops { all, dominators })
    }

    pub fn counting(&self, program: &Program, cycle: &Loop) -> Option<CountingLoop> {
        let Exit::Branch { test, then, otherwise } = &program[cycle.header].exit else { return None };
        let is_zero = |operand: &Operand| operand.as_const().is_some_and(|value| value.is_empty());
        let (counter, limit, inside, after) = match test {
            Test::NonEmpty(counter) => (*counter, None, *then, *otherwise),
            Test::Compare(Comparison::Less, zero, Operand::Reg(counter)) if is_zero(zero) => {
                (*counter, None, *then, *otherwise)
            }
            Test::Compare(Comparison::Equal, Operand::Reg(counter), zero) if is_zero(zero) => {
                (*counter, None, *otherwise, *then)
            }
            Test::Compare(Comparison::Less, Operand::Reg(counter), limit) => {
                (*counter, Some(limit.clone()), *then, *otherwise)
            }
            Test::Compare(..) => return None,
        };
        let direction = if limit.is_some() { Arithmetic::Add } else { Arithmetic::Subtract };
        let limit_reg = limit.as_ref().and_then(Operand::as_reg);
        let counts = !cycle.blocks.contains(&after)
            && cycle.tests_first(program)
            && cycle.assignments(program).all(|(reg, _)| Some(reg) != limit_reg)
            && self.moves_by_one(program, cycle, counter, direction);
        counts.then_some(CountingLoop { counter, limit, inside, after })
    }

    /// Whether each turn of `cycle` changes `reg` exactly once, by adding or subtracting 1.
    pub fn moves_by_one(&self, program: &Program, cycle: &Loop, reg: Reg, direction: Arithmetic) -> bool {
        let mut changes = cycle.assignments(program).filter(|&(changed, _)| changed == reg);
        let (Some((_, block)), None) = (changes.next(), changes.next()) else { return false };
        let by_unit = if direction == Arithmetic::Add { Expr::Successor } else { Expr::Predecessor };
        let forms = [by_unit(reg.into()), Expr::Arithmetic(direction, reg.into(), Operand::nat(1u8))];
        let is_move =
            |op: &Op| matches!(op, Op::Assign(target, expr) if *target == reg && forms.contains(expr));
        program[block].instructions.iter().any(|instruction| is_move(&instruction.op))
            && self.is_on_every_turn(program, cycle, block)
            && !self.inside(cycle).any(|inner| inner.blocks.contains(&block))
    }

    pub fn is_on_every_turn(&self, program: &Program, cycle: &Loop, block: BlockId) -> bool {
        cycle.latches(program).all(|latch| self.dominators.contains(block.index(), latch.index()))
    }

    /// The other loops that lie in `cycle`, at any depth.
    pub fn inside(&self, cycle: &Loop) -> impl Iterator<Item = &Loop> {
        let others = cycle.blocks.iter().filter(|&&block| block != cycle.header);
        others.filter_map(|block| {
            Some(&self.all[self.all.binary_search_by_key(block, |other| other.header).ok()?])
        })
    }
}

impl Loop {
    /// The blocks that can leave the loop.
    pub fn exiting(&self, program: &Program) -> impl Iterator<Item = BlockId> {
        let leaves =
            |block: &BlockId| program[*block].exit.successors().any(|next| !self.blocks.contains(&next));
        self.blocks.iter().copied().filter(leaves)
    }

    /// The blocks that jump back to the header.
    fn latches(&self, program: &Program) -> impl Iterator<Item = BlockId> {
        program.predecessors(self.header).filter(|before| self.blocks.contains(before))
    }

    /// Whether it is a plain `while`: left only by a test at its top, with nothing before that test.
    pub fn tests_first(&self, program: &Program) -> bool {
        program[self.header].instructions.is_empty()
            && self.exiting(program).all(|block| block == self.header)
    }

    /// The register that each of its instructions changes, with that instruction's block.
    pub fn assignments(&self, program: &Program) -> impl Iterator<Item = (Reg, BlockId)> {
        let of = |&id: &BlockId| program[id].instructions.iter().map(move |each| (each.op.changes(), id));
        self.blocks.iter().flat_map(of)
    }

    /// The registers that its instructions and exits read, with repeats.
    pub fn reads(&self, program: &Program) -> impl Iterator<Item = Reg> {
        self.blocks.iter().flat_map(|&id| {
            let block = &program[id];
            block.instructions.iter().flat_map(|instruction| instruction.op.reads()).chain(block.exit.reads())
        })
    }

    /// Its place in the source: that of its first test, or failing that of any of its code.
    pub fn span(&self, program: &Program) -> Span {
        let blocks = [self.header].into_iter().chain(self.blocks.iter().copied()).map(|id| &program[id]);
        blocks.fold(Span::NONE, |found, block| found.or(block.exit_span).or(block.span_at(0)))
    }
}
