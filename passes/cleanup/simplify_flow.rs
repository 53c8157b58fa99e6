//! Simplifies the control-flow graph: skips empty blocks, merges straight runs of blocks and drops
//! unreachable ones.

use crate::ir::{Block, BlockId, Exit, Program};
use rustc_hash::FxHashSet;

pub fn simplify_flow(program: Program) -> Program {
    let (declarations, mut blocks) = program.into_parts();
    skip_empty_blocks(&mut blocks);
    // A chain of tests is usually laid out forwards, so going backwards joins it in one sweep.
    for index in (0..blocks.len()).rev() {
        join_switches(&mut blocks, index);
        drop_needless_choice(&mut blocks[index].exit);
    }
    skip_empty_blocks(&mut blocks);
    let reached = reached_from_entry(&blocks);
    let order = join_straight_runs(&mut blocks, &reached);
    Program::arranged(declarations, blocks, &order)
}

fn skip_empty_blocks(blocks: &mut [Block]) {
    let mut destination: Vec<Option<BlockId>> = vec![None; blocks.len()];
    let mut path = Vec::new();
    for start in 0..blocks.len() {
        let mut current = BlockId::new(start);
        let end = loop {
            if let Some(end) = destination[current.index()] {
                break end;
            }
            // If the path comes back here it is an empty loop, and this block stays as that loop.
            destination[current.index()] = Some(current);
            path.push(current);
            match &blocks[current.index()] {
                Block { instructions, exit: Exit::Jump(next), .. } if instructions.is_empty() => {
                    current = *next
                }
                _ => break current,
            }
        };
        path.drain(..).for_each(|block| destination[block.index()] = Some(end));
    }
    for block in blocks {
        block.exit.retarget(|target| destination[target.index()].unwrap_or(target));
    }
}

/// Where a switch leads straight to another switch on the same register, folds the second into the first.
fn join_switches(blocks: &mut [Block], index: usize) {
    let Exit::Switch { on, cases, otherwise } = &blocks[index].exit else { return };
    let inner = |target: BlockId| match &blocks[target.index()] {
        Block { instructions, exit: Exit::Switch { on: same, cases, otherwise }, .. }
            if instructions.is_empty() && same == on =>
        {
            Some((cases, *otherwise))
        }
        _ => None,
    };
    let through = |&(symbol, target): &(_, BlockId)| {
        (symbol, inner(target).map_or(target, |(cases, otherwise)| Exit::case_for(cases, otherwise, symbol)))
    };
    let (mut joined, mut last): (Vec<_>, _) = (cases.iter().map(through).collect(), *otherwise);
    if let Some((more, otherwise)) = inner(last) {
        let taken: FxHashSet<_> = cases.iter().map(|case| case.0).collect();
        joined.extend(more.iter().filter(|case| !taken.contains(&case.0)));
        last = otherwise;
    }
    blocks[index].exit = Exit::Switch { on: *on, cases: joined, otherwise: last };
}

fn drop_needless_choice(exit: &mut Exit) {
    if let Exit::Switch { cases, otherwise, .. } = exit {
        cases.retain(|case| case.1 != *otherwise);
    }
    let first = exit.successors().next();
    if let Some(only) = first.filter(|&first| exit.successors().all(|target| target == first)) {
        *exit = Exit::Jump(only);
    }
}

/// For each block, the number of edges into it from reachable blocks. The entry gets one more.
fn reached_from_entry(blocks: &[Block]) -> Vec<usize> {
    let mut arrivals = vec![0; blocks.len()];
    let mut pending = vec![BlockId::new(0)];
    while let Some(block) = pending.pop() {
        arrivals[block.index()] += 1;
        if arrivals[block.index()] == 1 {
            pending.extend(blocks[block.index()].exit.successors());
        }
    }
    arrivals
}

/// Appends to each block those that only it jumps to, and lists the blocks that are left.
fn join_straight_runs(blocks: &mut [Block], arrivals: &[usize]) -> Vec<BlockId> {
    let sole_successor = |block: &Block| match block.exit {
        Exit::Jump(next) if arrivals[next.index()] == 1 => Some(next.index()),
        _ => None,
    };
    let mut kept: Vec<bool> = arrivals.iter().map(|&count| count > 0).collect();
    for (block, _) in blocks.iter().zip(arrivals).filter(|&(_, &count)| count > 0) {
        sole_successor(block).into_iter().for_each(|next| kept[next] = false);
    }
    let order: Vec<BlockId> = (0..blocks.len()).filter(|&index| kept[index]).map(BlockId::new).collect();
    for id in &order {
        while let Some(next) = sole_successor(&blocks[id.index()]) {
            let mut next = std::mem::replace(&mut blocks[next], Block::leaving(Exit::Halt { accepts: true }));
            let block = &mut blocks[id.index()];
            if block.instructions.is_empty() || block.label.is_none() {
                block.label = next.label.or(block.label.take());
            }
            block.instructions.append(&mut next.instructions);
            (block.exit, block.exit_cost, block.exit_span) = (next.exit, next.exit_cost, next.exit_span);
        }
    }
    order
}
