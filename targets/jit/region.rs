//! Chooses the blocks that are compiled together, as one function of machine code: a *region*.
//!
//! The table tier counts how often it enters each block. When a count passes a threshold, a region is grown
//! from that block, the *root*, by adding the most often entered successor of any member, until none is left or
//! the region is full. Blocks that have not run stay outside, so no time goes on compiling them.
//!
//! ```text
//! A: i := 0                    entered 1 time
//! B: if i < n then C else F    4096, the root
//! C: if i = 9999 then D else E 4095
//! D: x := 0; jump E            0
//! E: i := i + 1; jump B        4095
//! F: …                         0
//! ```
//!
//! The region is B, C, E. An edge to D or to F is a *side exit*: the machine code returns, and the table tier
//! goes on from there. The members are ranked in reverse postorder from the root, here B, C, E. An edge that
//! does not lead to a higher rank, here E → B, is a *back edge*, and its target is a loop *header*.
//!
//! The code can be entered at the root, at each header, and at each member that a block outside has been seen
//! to lead to. After D, the table tier thus runs E and enters again at B. If D becomes hot itself, it is the root
//! of a new region, which takes in B, C and E again and replaces their entries.

use super::code::{Code, Label, Leave, Node};
use crate::ir::{BlockId, Program};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The most instructions and exits in a region, which keeps the time to compile linear in the program.
pub const MAX_SIZE: usize = 1000;

/// The most work in a region. The fuel that is held in reserve for its code is a small multiple of this.
const MAX_WORK: i64 = 1500;

pub struct Member {
    /// Its place in reverse postorder. Every cycle has an edge that does not lead to a higher rank.
    pub rank: usize,
    /// How often the table tier has entered it.
    pub heat: u32,
    /// Whether it is the target of a back edge.
    pub is_header: bool,
    /// Whether the code can be entered here.
    pub is_entry: bool,
    /// The edges to it from members.
    pub edges_in: usize,
}

pub struct Region {
    pub members: FxHashMap<Label, Member>,
    /// The members by rank.
    pub order: Vec<Label>,
    pub size: usize,
}

/// About how much code a block gives, in instructions. A jump table takes far less for each case.
pub fn size_of(code: &Code, node: &Node) -> usize {
    let cases = if let Leave::Choose(choice) = &node.leave { code.cases(choice).len() } else { 0 };
    node.len() + 1 + (cases / 16).min(MAX_SIZE / 4)
}

impl Region {
    /// Grows a region from `root`, hottest block first. `heat` is 0 for the blocks to leave out.
    pub fn around(
        root: Label,
        program: &Program,
        code: &Code,
        heat: impl Fn(Label) -> u32,
    ) -> Option<Region> {
        let mut region = Region { members: FxHashMap::default(), order: Vec::new(), size: 0 };
        let mut frontier = BinaryHeap::from([(heat(root), root)]);
        let mut work = 0;
        while let Some((block_heat, block)) = frontier.pop() {
            let node = &code.nodes[block as usize];
            let fits = region.size + size_of(code, node) <= MAX_SIZE && work + node.work <= MAX_WORK;
            if fits && !region.members.contains_key(&block) {
                (region.size, work) = (region.size + size_of(code, node), work + node.work);
                let member =
                    Member { rank: 0, heat: block_heat, is_header: false, is_entry: false, edges_in: 0 };
                region.members.insert(block, member);
                frontier.extend(
                    successors(program, block).map(|next| (heat(next), next)).filter(|next| next.0 > 0),
                );
            }
        }
        region.members.get_mut(&root)?.is_entry = true;
        let top = if code.is_signed { region.first_leading_to(root, program) } else { root };
        region.members.get_mut(&top)?.is_entry = true;
        region.rank(top, program);
        for at in 0..region.order.len() {
            let block = region.order[at];
            let mut edges_in = 0;
            let mut is_header = false;
            let mut from_outside = false;
            for before in program.predecessors(BlockId::new(block as usize)).map(|id| id.index() as Label) {
                match region.members.get(&before) {
                    Some(before) => (edges_in, is_header) = (edges_in + 1, is_header || before.rank >= at),
                    None => from_outside |= heat(before) > 0,
                }
            }
            let member = region.members.get_mut(&block)?;
            (member.edges_in, member.is_header) = (edges_in, is_header);
            member.is_entry |= is_header || from_outside;
        }
        Some(region)
    }

    /// Of the members from which `root` can be reached, the first in the program.
    ///
    /// The root may be anywhere in a nest of loops. Ranked from there, the inner loop would have two headers and
    /// could not be unrolled. A signed program is laid out as its source is, with each loop's header first.
    fn first_leading_to(&self, root: Label, program: &Program) -> Label {
        let mut seen = rustc_hash::FxHashSet::from_iter([root]);
        let mut pending = vec![root];
        while let Some(block) = pending.pop() {
            let before = program.predecessors(BlockId::new(block as usize)).map(|id| id.index() as Label);
            pending.extend(before.filter(|before| self.members.contains_key(before) && seen.insert(*before)));
        }
        seen.into_iter().min().unwrap_or(root)
    }

    /// Puts the members in reverse postorder, by a depth-first search from `root`.
    fn rank(&mut self, root: Label, program: &Program) {
        let mut unseen: rustc_hash::FxHashSet<Label> = self.members.keys().copied().collect();
        unseen.remove(&root);
        let mut path = vec![(root, successors(program, root))];
        while let Some((block, rest)) = path.last_mut() {
            match rest.find(|next| unseen.remove(next)) {
                Some(next) => path.push((next, successors(program, next))),
                None => {
                    self.order.push(*block);
                    path.pop();
                }
            }
        }
        self.order.reverse();
        for (rank, block) in self.order.iter().enumerate() {
            self.members.entry(*block).and_modify(|member| member.rank = rank);
        }
    }

    /// The hottest member, if most runs from it come back to it by one path. That is not so for a dispatch, which
    /// would be unrolled at great cost and to no gain. Of several, it is the first in the program.
    pub fn tight_loop(&self, program: &Program) -> Option<Label> {
        let heat = |block: &Label| self.members.get(block).map_or(0, |member| member.heat);
        let head = self.order.iter().copied().min_by_key(|block| (Reverse(heat(block)), *block))?;
        let likeliest = |&block: &Label| {
            successors(program, block).max_by_key(heat).filter(|next| heat(next) >= heat(&head) / 3 * 2)
        };
        let mut path = std::iter::successors(likeliest(&head), likeliest).take(self.order.len());
        path.any(|block| block == head).then_some(head)
    }

    pub fn entries(&self) -> impl Iterator<Item = Label> {
        self.order.iter().copied().filter(|block| self.members[block].is_entry)
    }

    /// About how often `from` has gone to `to`, where `others` are all the blocks that it can go to.
    ///
    /// Only blocks are counted, not edges. But a block with one way in has the count of that edge, and any other
    /// edge has at most what is left of the count of `from`.
    pub fn traffic(&self, from: Label, to: Label, others: &[Label]) -> u32 {
        let known = |block: &Label| {
            let member = self.members.get(block);
            member.is_none_or(|member| member.edges_in == 1 && !member.is_entry).then(|| self.heat(*block))
        };
        let unknown = others.iter().filter_map(known).fold(self.heat(from), u32::saturating_sub);
        known(&to).unwrap_or(unknown.min(self.heat(to)))
    }

    /// 0 for a block outside.
    pub fn heat(&self, block: Label) -> u32 {
        self.members.get(&block).map_or(0, |member| member.heat)
    }
}

fn successors(program: &Program, block: Label) -> impl Iterator<Item = Label> {
    program[BlockId::new(block as usize)].exit.successors().map(|next| next.index() as Label)
}
