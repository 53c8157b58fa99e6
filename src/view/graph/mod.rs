//! A machine's state diagram, or any other program's flow graph.

mod flow;
mod languages;
mod layout;
mod states;
mod svg;

use crate::{Error, Program};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum GraphFormat {
    /// For Graphviz
    Dot,
    /// For Markdown on GitHub and elsewhere
    Mermaid,
    /// A picture, laid out by mcc
    Svg,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// Where the arrow to the first state comes from.
    Point,
    State,
    FinalState,
    /// The start or an end of a flow graph.
    Terminal,
    Statements,
    Test,
}

struct Node {
    shape: Shape,
    lines: Vec<String>,
}

struct Edge {
    from: usize,
    to: usize,
    lines: Vec<String>,
}

/// The first node is the start. No line has a control character.
struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// State diagrams run from left to right, and flow graphs downwards.
    is_horizontal: bool,
}

pub fn draw(program: &Program, format: GraphFormat) -> Result<String, Error> {
    let diagram = program.with_syntax(|syntax, _| syntax.state_diagram());
    let graph = diagram.as_ref().map_or_else(|| flow::graph(program), states::graph);
    match format {
        GraphFormat::Dot => Ok(languages::dot(&graph)),
        GraphFormat::Mermaid => Ok(languages::mermaid(&graph)),
        GraphFormat::Svg => svg::picture(&graph),
    }
}
