//! Decision diagrams that choose between outcomes by reading as few cells of a symbol's code as they can.

use crate::value::Symbol;
use rustc_hash::FxHashMap;
use std::hash::Hash;

pub type NodeId = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node<Outcome> {
    Decided(Outcome),
    /// Looks at one cell of the code. The last digit listed also stands for those that cannot occur.
    Read {
        cell: usize,
        digits: Vec<(Symbol, NodeId)>,
    },
}

/// A store of hash-consed nodes: equal subdiagrams are one node, across all the decisions made with it.
pub struct Diagrams<Outcome> {
    nodes: Vec<Node<Outcome>>,
    ids: FxHashMap<Node<Outcome>, NodeId>,
}

impl<Outcome: Copy + Eq + Hash> Diagrams<Outcome> {
    pub fn new() -> Self {
        Diagrams { nodes: Vec::new(), ids: FxHashMap::default() }
    }

    pub fn node(&self, id: NodeId) -> &Node<Outcome> {
        &self.nodes[id]
    }

    /// Tells apart `candidates`, each a code with its outcome, by reading `cells` in that order.
    pub fn decide(&mut self, candidates: &[(&[Symbol], Outcome)], cells: &[usize]) -> NodeId {
        let first = candidates[0].1;
        let Some((&cell, later)) =
            cells.split_first().filter(|_| candidates.iter().any(|candidate| candidate.1 != first))
        else {
            return self.intern(Node::Decided(first));
        };
        let mut sorted = candidates.to_vec();
        sorted.sort_by_key(|candidate| std::cmp::Reverse(candidate.0[cell]));
        let digits: Vec<(Symbol, NodeId)> = (sorted.chunk_by(|a, b| a.0[cell] == b.0[cell]))
            .map(|group| (group[0].0[cell], self.decide(group, later)))
            .collect();
        if digits.iter().all(|digit| digit.1 == digits[0].1) {
            digits[0].1
        } else {
            self.intern(Node::Read { cell, digits })
        }
    }

    fn intern(&mut self, node: Node<Outcome>) -> NodeId {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }
}
