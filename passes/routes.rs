//! The data passes as a graph, in which a route is a shortest path.

use super::data::{
    Passed, memory_to_nats, nats_to_trees, nats_to_words, tapes_to_stacks, tapes_to_words, trees_to_tapes,
    trees_to_textbook_tapes, trees_to_words, words_to_nats, words_to_tapes, words_to_trees,
};
use super::{Needs, Settings, Style};
use crate::ir::Program;
use crate::value::Kind;
use petgraph::algo::astar;
use petgraph::graph::{DiGraph, NodeIndex};

/// What a program computes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Data {
    /// Numbers and a memory.
    Memory,
    Numbers,
    /// Numbers that only go up and down by one.
    Counters,
    Words,
    Trees,
    Tapes,
}

impl Data {
    pub const ALL: [Data; 6] =
        [Data::Memory, Data::Numbers, Data::Counters, Data::Words, Data::Trees, Data::Tapes];

    pub fn of(program: &Program) -> Data {
        match program.declarations.kind(program.declarations.output) {
            Kind::Word => Data::Words,
            Kind::Tree => Data::Trees,
            Kind::Tape => Data::Tapes,
            _ if program.declarations.has(Kind::Memory) => Data::Memory,
            _ if nats_to_trees::only_counts(program) => Data::Counters,
            _ => Data::Numbers,
        }
    }

    fn meets(self, needs: Needs) -> bool {
        match needs {
            Needs::Words => self == Data::Words,
            Needs::Trees => self == Data::Trees,
            Needs::Tapes { .. } => self == Data::Tapes,
            Needs::Counters(_) => matches!(self, Data::Numbers | Data::Counters),
            Needs::Nats { memory, .. } => {
                matches!(self, Data::Numbers | Data::Counters) || (memory && self == Data::Memory)
            }
        }
    }
}

#[derive(Clone, Copy)]
pub struct Pass {
    pub name: &'static str,
    pub run: fn(Program, &Settings) -> Passed,
    from: Data,
    to: Data,
    /// Roughly how much larger and slower it makes a program, on a logarithmic scale.
    cost: u32,
}

fn passes(needs: Needs, style: Style) -> [Pass; 12] {
    use Data::{Counters, Memory, Numbers, Tapes, Trees, Words};
    let pass = |name, from, to, cost, run| Pass { name, run, from, to, cost };
    let trees_to_tapes =
        if style == Style::Textbook { trees_to_textbook_tapes::run } else { trees_to_tapes::run };
    let trees_to_words =
        if needs.has_counted_loops() { trees_to_words::run_bounded } else { trees_to_words::run };
    [
        pass("memory to numbers", Memory, Numbers, 4, memory_to_nats::run),
        pass("numbers to words", Numbers, Words, 3, nats_to_words::run),
        pass("numbers to words", Counters, Words, 2, nats_to_words::run),
        pass("numbers to numerals", Counters, Trees, 2, nats_to_trees::run),
        pass("words to numbers", Words, Numbers, 2, words_to_nats::run),
        pass("words to trees", Words, Trees, 2, words_to_trees::run),
        pass("words to tapes", Words, Tapes, 2, words_to_tapes::run),
        pass("trees to words", Trees, Words, 2, trees_to_words),
        pass("trees to tapes", Trees, Tapes, 3, trees_to_tapes),
        pass("tapes to numbers", Tapes, Numbers, 2, tapes_to_stacks::to_nats),
        pass("tapes to words", Tapes, Words, 2, tapes_to_words::run),
        pass("tapes to trees", Tapes, Trees, 2, tapes_to_stacks::to_trees),
    ]
}

pub fn cheapest_route(from: Data, needs: Needs, style: Style) -> Vec<Pass> {
    let edges = passes(needs, style).map(|pass| (pass.from as u32, pass.to as u32, pass));
    let graph = DiGraph::<(), Pass>::from_edges(edges);
    let arrives = |node: NodeIndex| Data::ALL[node.index()].meets(needs);
    let (_, path) = astar(&graph, NodeIndex::new(from as usize), arrives, |edge| edge.weight().cost, |_| 0)
        .expect("every kind of data leads to every other");
    path.windows(2).filter_map(|hop| graph.find_edge(hop[0], hop[1])).map(|edge| graph[edge]).collect()
}
