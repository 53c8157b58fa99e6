//! Orders the children of each block, and finds which of them need a flag.
//!
//! The code of a block is its instructions, its exit, and then its children in turn. Without
//! `break` or `goto`, a jump is made by falling through to the end of all that lies between, and is
//! *pending* meanwhile. A child runs under a flag unless every jump pending at its start is for it.
//!
//! It is enough to count the pending jumps. In the example of [`super::restructure`], three are pending after
//! A's `if`: B to D, B to E, and C to D. Only two are for D, so D is guarded. D takes those two and adds its
//! own jump to E. Both jumps that are then pending are for E, so E needs no flag.

use crate::ir::Hierarchy;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// What follows a block's exit in its code.
#[derive(Clone, Debug)]
pub enum Follower {
    /// Every pending jump is for this block.
    Plain(usize),
    /// Some pending jumps pass this block by, so it runs under a flag.
    Guarded(usize),
    /// Siblings that jump to each other: a loop with several entries.
    Irreducible(Vec<usize>),
}

#[derive(Clone, Debug, Default)]
pub struct Layout {
    /// Whether the block's code is written where its parent, the only one to do so, jumps to it.
    pub inline: bool,
    /// Whether its own code jumps back to it.
    pub is_header: bool,
    /// The jumps that leave a header's loop.
    pub loop_exits: usize,
    /// Whether its parent is a header and it leads back there.
    pub in_parents_loop: bool,
    /// The children in a header's loop.
    pub inside: Vec<Follower>,
    /// The other children that are not inline.
    pub after: Vec<Follower>,
}

pub struct Nesting {
    pub tree: Hierarchy,
    pub layouts: Vec<Layout>,
    /// For each block, the child whose code is simply the rest of its own. Following these in a loop keeps a
    /// long straight program from recursing.
    sequel: Vec<Option<usize>>,
}

/// The jumps to one block.
#[derive(Clone, Default)]
struct Arrivals {
    from_parent: bool,
    /// For each jump from the code of a sibling, that sibling.
    from_siblings: Vec<usize>,
    /// For each jump back from its own code, the child that it is in, or the block itself.
    back: Vec<usize>,
}

impl Arrivals {
    fn forward(&self) -> usize {
        usize::from(self.from_parent) + self.from_siblings.len()
    }
}

impl Nesting {
    pub fn new(successors: &[Vec<usize>], halts: &[bool], tree: Hierarchy) -> Nesting {
        let arrivals = arrivals(successors, &tree);
        let groups = sibling_groups(&tree, &arrivals);
        let mut layouts = vec![Layout::default(); successors.len()];
        let mut sequel = vec![None; successors.len()];
        // The jumps still pending at the end of each block's code. A halt stays pending for ever.
        let mut leaving = vec![0; successors.len()];
        for &block in tree.preorder.iter().rev() {
            let is_header = !arrivals[block].back.is_empty();
            mark_loop(block, &arrivals, &mut layouts);
            let ways_out = successors[block].len() + usize::from(halts[block]);
            let mut pending = ways_out;
            let (in_loop, later): (Vec<_>, Vec<_>) =
                groups[block].iter().partition(|group| layouts[group[0]].in_parents_loop);
            // Lays out `groups` in turn, and keeps `pending` up to date. A header's `while` has no arm for
            // what comes after the loop, so there nothing may be inlined.
            let mut follow = |groups: Vec<&Vec<usize>>, pending: &mut usize, may_inline: bool| {
                let only_from_exit =
                    |group: &&Vec<usize>| may_inline && arrivals[group[0]].from_siblings.is_empty();
                let (inline, rest): (Vec<_>, Vec<_>) = groups.into_iter().partition(only_from_exit);
                for group in inline {
                    layouts[group[0]].inline = true;
                    *pending = *pending - 1 + leaving[group[0]];
                }
                let follower = |group: &Vec<usize>| {
                    let before = *pending;
                    *pending += group.iter().map(|&child| leaving[child]).sum::<usize>();
                    *pending -= group.iter().map(|&child| arrivals[child].forward()).sum::<usize>();
                    match group[..] {
                        [child] if arrivals[child].forward() == before => Follower::Plain(child),
                        [child] => Follower::Guarded(child),
                        _ => Follower::Irreducible(group.clone()),
                    }
                };
                rest.into_iter().map(follower).collect::<Vec<_>>()
            };
            let inside = follow(in_loop, &mut pending, true);
            // The jumps back end with the loop's body, and what is still pending leaves the loop.
            pending -= arrivals[block].back.len();
            let loop_exits = pending;
            let after = follow(later, &mut pending, !is_header);
            leaving[block] = pending;
            sequel[block] = match (after.last(), &successors[block][..]) {
                (Some(&Follower::Plain(last)), _) => Some(last),
                (None, &[only]) if ways_out == 1 && !is_header && tree.parent[only] == block => Some(only),
                _ => None,
            };
            layouts[block] = Layout { is_header, loop_exits, inside, after, ..Layout::default() };
        }
        Nesting { tree, layouts, sequel }
    }

    /// Whether the code of `block` is the end of its parent's, at the same depth.
    pub fn continues_parent(&self, block: usize) -> bool {
        self.sequel[self.tree.parent[block]] == Some(block)
    }

    pub fn sequel(&self, block: usize) -> Option<usize> {
        self.sequel[block]
    }
}

fn arrivals(successors: &[Vec<usize>], tree: &Hierarchy) -> Vec<Arrivals> {
    let mut arrivals = vec![Arrivals::default(); successors.len()];
    let mut depth = vec![0; successors.len()];
    let mut ancestors: Vec<usize> = Vec::new();
    tree.preorder[1..].iter().for_each(|&block| depth[block] = depth[tree.parent[block]] + 1);
    for &block in &tree.preorder {
        ancestors.truncate(depth[block]);
        ancestors.push(block);
        for &target in &successors[block] {
            if tree.contains(target, block) {
                arrivals[target].back.push(*ancestors.get(depth[target] + 1).unwrap_or(&block));
            } else if tree.parent[target] == block {
                arrivals[target].from_parent = true;
            } else {
                arrivals[target].from_siblings.push(ancestors[depth[target]]);
            }
        }
    }
    arrivals
}

/// For each block its children, grouped where they reach each other, so that jumps between groups go forward.
fn sibling_groups(tree: &Hierarchy, arrivals: &[Arrivals]) -> Vec<Vec<Vec<usize>>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(arrivals.len(), 0);
    for _ in arrivals {
        graph.add_node(());
    }
    for (block, arrivals) in arrivals.iter().enumerate() {
        for &sibling in &arrivals.from_siblings {
            graph.add_edge(NodeIndex::new(sibling), NodeIndex::new(block), ());
        }
    }
    let mut groups = vec![Vec::new(); arrivals.len()];
    for component in kosaraju_scc(&graph).into_iter().rev() {
        let mut group: Vec<usize> = component.into_iter().map(NodeIndex::index).collect();
        group.sort_unstable();
        if group != [0] {
            groups[tree.parent[group[0]]].push(group);
        }
    }
    groups
}

/// Marks the children of `header` that lead back to it.
fn mark_loop(header: usize, arrivals: &[Arrivals], layouts: &mut [Layout]) {
    let mut pending: Vec<usize> =
        arrivals[header].back.iter().copied().filter(|&child| child != header).collect();
    while let Some(child) = pending.pop() {
        if !std::mem::replace(&mut layouts[child].in_parents_loop, true) {
            pending.extend(&arrivals[child].from_siblings);
        }
    }
}
