//! Decides under which block the code of each block is nested.
//!
//! The dominator tree would do, but it puts all that follows a loop inside the loop, and a run of
//! early exits ever deeper. An extra edge from an ancestor to a block lifts the block, and the
//! dominators of the graph with such edges still have the one property that nesting needs: every
//! jump goes to an ancestor of its block or to a child of one.
//!
//! For example, in `H; loop { B; if b then break }; X` only B jumps to X, so B dominates X, and X would be
//! written inside the loop. With an extra edge from the loop's header H to X, X is a child of H, and follows
//! the loop. The extra edges only shape the tree; no code is written for them.

use super::nesting::Nesting;
use crate::ir::{Hierarchy, dominator_tree};

/// Nesting deeper than this is unreadable, and is flattened at the price of more flags.
const MAX_DEPTH: usize = 64;

/// Lifting adds flags, which can deepen other code, so it is repeated. After this many rounds every block is
/// put at the top level, which is always shallow.
const ROUNDS: usize = 6;

/// `successors` lists each block's distinct targets, and `halts` says which blocks may also halt.
pub fn place(successors: &[Vec<usize>], halts: &[bool]) -> Nesting {
    let mut lifted = successors.to_vec();
    for (header, exit) in blocks_to_lift(successors, &dominator_tree(successors)) {
        lifted[header].push(exit);
    }
    for _ in 0..ROUNDS {
        let nesting = Nesting::new(successors, halts, dominator_tree(&lifted));
        let too_deep = too_deep(&nesting);
        if too_deep.is_empty() {
            return nesting;
        }
        too_deep.into_iter().for_each(|(ancestor, block)| lifted[ancestor].push(block));
    }
    Nesting::new(successors, halts, Hierarchy::new(vec![0; successors.len()]))
}

/// Each block whose dominator is in a loop that it is not in itself, with the outermost such loop.
fn blocks_to_lift(successors: &[Vec<usize>], dominators: &Hierarchy) -> Vec<(usize, usize)> {
    // The loops form a tree: a block's parent is the header of the innermost other loop around it.
    // Block 0 stands for the whole program, so the entry must not be a header.
    let count = successors.len();
    let mut predecessors = vec![Vec::new(); count];
    for (block, nexts) in successors.iter().enumerate() {
        nexts.iter().for_each(|&next| predecessors[next].push(block));
    }
    let mut around = vec![0; count];
    // A union-find structure: the header of the outermost loop found so far around each block. Inner loops
    // are found first, and a walk back from a latch, a block that jumps to the header, skips them whole.
    let mut outermost: Vec<usize> = (0..count).collect();
    for &header in dominators.preorder.iter().rev() {
        let latches =
            predecessors[header].iter().copied().filter(|&latch| dominators.contains(header, latch));
        let mut pending: Vec<usize> = latches.collect();
        while let Some(mut block) = pending.pop() {
            while outermost[block] != block {
                outermost[block] = outermost[outermost[block]];
                block = outermost[block];
            }
            if block != header {
                (around[block], outermost[block]) = (header, header);
                pending.extend(&predecessors[block]);
            }
        }
    }
    let loops = Hierarchy::new(around);
    let leaves = |block: usize| {
        let enclosing =
            std::iter::successors(Some(dominators.parent[block]), |&inner| Some(loops.parent[inner]));
        let left = enclosing.take_while(|&header| !loops.contains(header, block)).last()?;
        (left != dominators.parent[block]).then_some((left, block))
    };
    (1..count).filter_map(leaves).collect()
}

/// The blocks that lie too deep, each with the ancestor at half the depth that it should go under.
fn too_deep(nesting: &Nesting) -> Vec<(usize, usize)> {
    let tree = &nesting.tree;
    let mut depth = vec![0; tree.parent.len()];
    let mut halfway = vec![0; tree.parent.len()];
    let mut lifts = Vec::new();
    for &block in &tree.preorder[1..] {
        let parent = tree.parent[block];
        depth[block] = depth[parent] + usize::from(!nesting.continues_parent(block));
        halfway[block] = if depth[block] <= MAX_DEPTH / 2 { block } else { halfway[parent] };
        if depth[block] > MAX_DEPTH {
            lifts.push((halfway[block], block));
            // Leave room for the flags that lifting brings.
            depth[block] = MAX_DEPTH * 3 / 4;
        }
    }
    lifts
}
