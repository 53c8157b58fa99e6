//! Finds the loops whose number of turns is known on entry, which are what R can express.

use crate::ir::{Arithmetic, BlockId, Comparison, Exit, Expr, Op, Operand, Program, Reg, Test};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

/// Loops are examined one by one, so the search gives up on a program whose blocks lie in more
/// than this many on average.
const MAX_MEAN_DEPTH: usize = 64;

/// A loop that is entered and left only at its header, which does nothing but test the counter.
/// Every turn moves the counter by 1.
pub struct CountingLoop {
    pub counter: Reg,
    /// What the counter rises to. With `None` it falls to 0.
    pub limit: Option<Operand>,
    pub inside: BlockId,
    pub after: BlockId,
    pub body: FxHashSet<BlockId>,
    pub assigned: BTreeSet<Reg>,
}

pub type Loops = FxHashMap<BlockId, CountingLoop>;

/// Every loop by its header, if all of them count and nothing diverges. `order` is a postorder.
pub fn all_loops(program: &Program, order: &[BlockId]) -> Option<Loops> {
    let (mut loops, mut finished) = (Loops::default(), FxHashSet::default());
    let mut budget = MAX_MEAN_DEPTH * order.len();
    for &block in order {
        if matches!(program[block].exit, Exit::Diverge(_)) {
            return None;
        }
        for header in program[block].exit.successors().filter(|next| !finished.contains(next)) {
            if let std::collections::hash_map::Entry::Vacant(entry) = loops.entry(header) {
                budget = budget.checked_sub(entry.insert(counting_loop(program, header)?).body.len())?;
            }
            loops[&header].body.contains(&block).then_some(())?;
        }
        finished.insert(block);
    }
    Some(loops)
}

fn counting_loop(program: &Program, header: BlockId) -> Option<CountingLoop> {
    let Exit::Branch { test, then, otherwise } = &program[header].exit else { return None };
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
    let body = reachable(program, [inside], &[header]);
    let is_closed = |&block: &BlockId| {
        program[block].exit.successors().next().is_some()
            && program.predecessors(block).all(|before| before == header || body.contains(&before))
    };
    let escapes = body.contains(&program.entry()) || body.contains(&after);
    if escapes || !program[header].instructions.is_empty() || !body.iter().all(is_closed) {
        return None;
    }

    let ops = || {
        body.iter().flat_map(|&block| program[block].instructions.iter().map(move |each| (block, &each.op)))
    };
    let assigned: BTreeSet<Reg> = ops().map(|(_, op)| op.changes()).collect();
    let mut moves = ops().filter(|(_, op)| op.changes() == counter);
    let (Some((mover, op)), None) = (moves.next(), moves.next()) else { return None };
    let leads_to = |blocks: FxHashSet<BlockId>, target| {
        program.predecessors(target).any(|before| blocks.contains(&before))
    };
    let can_be_skipped = leads_to(reachable(program, [inside], &[header, mover]), header);
    let can_repeat = reachable(program, program[mover].exit.successors(), &[header]).contains(&mover);
    let limit_moves = limit.as_ref().and_then(Operand::as_reg).is_some_and(|limit| assigned.contains(&limit));
    let counts = moves_by_one(op, counter, limit.is_some()) && !can_be_skipped && !can_repeat && !limit_moves;
    counts.then_some(CountingLoop { counter, limit, inside, after, body, assigned })
}

fn moves_by_one(op: &Op, counter: Reg, rises: bool) -> bool {
    let (own, one) = (Operand::Reg(counter), Operand::nat(1u8));
    let forms = match rises {
        true => [Expr::Successor(own.clone()), Expr::Arithmetic(Arithmetic::Add, own, one)],
        false => [Expr::Predecessor(own.clone()), Expr::Arithmetic(Arithmetic::Subtract, own, one)],
    };
    matches!(op, Op::Assign(_, expr) if forms.contains(expr))
}

/// The blocks that `starts` lead to without entering a `barrier`.
fn reachable(
    program: &Program,
    starts: impl IntoIterator<Item = BlockId>,
    barriers: &[BlockId],
) -> FxHashSet<BlockId> {
    let (mut seen, mut pending) = (FxHashSet::default(), Vec::from_iter(starts));
    while let Some(block) = pending.pop() {
        if !barriers.contains(&block) && seen.insert(block) {
            pending.extend(program[block].exit.successors());
        }
    }
    seen
}
