//! A node for each state, and an edge for all the transitions that lead from one state to another.

use super::{Edge, Graph, Node, Shape};
use crate::targets::language::StateDiagram;
use crate::view::abridge;
use std::collections::BTreeMap;

/// Node 0 is where the arrow to the first state comes from, so state n is node n + 1.
pub fn graph(diagram: &StateDiagram) -> Graph {
    let mut nodes = vec![Node { shape: Shape::Point, lines: Vec::new() }];
    let mut edges = vec![Edge { from: 0, to: diagram.start + 1, lines: Vec::new() }];
    for (from, state) in (1..).zip(&diagram.states) {
        let shape = if state.is_final { Shape::FinalState } else { Shape::State };
        nodes.push(Node { shape, lines: vec![abridge::line(&state.name, usize::MAX)] });
        let mut labels: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (next, label) in &state.transitions {
            labels.entry(next + 1).or_default().push(abridge::line(label, usize::MAX));
        }
        edges.extend(labels.into_iter().map(|(to, lines)| Edge { from, to, lines }));
    }
    Graph { nodes, edges, is_horizontal: true }
}
