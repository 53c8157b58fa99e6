//! The building blocks that come with JFLAP 8. It knows them by their names, and builds them anew for the
//! machine's alphabet when it opens a file, so a saved copy may lack symbols.

use super::diagram::{Condition, Diagram, Edge, Node};
use crate::source::Span;
use crate::value::{Alphabet, Direction, Symbol};

/// The block called `name`, if it is one of those that only move or write.
pub fn simple_block(name: &str, alphabet: &Alphabet, span: Span) -> Option<Diagram> {
    const START: usize = 0;
    const END: usize = 1;
    const SEEK: usize = 2;
    let edge = |condition, write: Option<Symbol>, shift: Option<Direction>, to| Edge {
        conditions: vec![condition],
        variable: None,
        effects: vec![(write, shift)],
        to,
        span,
    };
    let direction = |letter| match letter {
        "L" => Some(Some(Direction::Left)),
        "R" => Some(Some(Direction::Right)),
        "S" => Some(None),
        _ => None,
    };
    let mut edges = vec![Vec::new(), Vec::new()];
    match name.split('_').collect::<Vec<_>>()[..] {
        ["Write", symbol] => edges[START].push(edge(Condition::Any, Some(alphabet.find(symbol)?), None, END)),
        ["Move", letter] => edges[START].push(edge(Condition::Any, None, direction(letter)?, END)),
        ["Move", letter, "Until", ref not @ .., symbol] if matches!(not, [] | ["Not"]) => {
            let shift = direction(letter)?;
            let symbol = alphabet.find(symbol)?;
            let mut conditions = [Condition::OneOf(vec![symbol]), Condition::Not(symbol)];
            conditions.rotate_left(not.len());
            let [stop, pass] = conditions;
            edges[START].push(edge(Condition::Any, None, shift, SEEK));
            edges.push(vec![edge(stop, None, None, END), edge(pass, None, shift, SEEK)]);
        }
        _ => return None,
    }
    let node = |(id, edges)| Node { name: format!("q{id}"), is_final: id == END, inner: None, edges, span };
    Some(Diagram { nodes: edges.into_iter().enumerate().map(node).collect(), initial: START })
}

/// Whether `name` is one of the larger blocks, which mcc runs as they were saved.
pub fn is_compound_block(name: &str) -> bool {
    matches!(
        name.split('_').collect::<Vec<_>>()[..],
        ["Copy"] | ["Shift", "L" | "R"] | ["Shift", "L" | "R", _]
    )
}

/// Makes the `Shift` block deterministic.
///
/// Its start leads on `~` to one block for each symbol. Each makes the same move and then fails unless it
/// finds its own symbol, and JFLAP tries them all. Here the move comes first, and the symbol picks the block.
pub fn share_first_move(diagrams: &mut [Diagram], index: usize) {
    let diagram = &diagrams[index];
    let guesses = &diagram.nodes[diagram.initial].edges;
    let branches: Option<Vec<Branch>> =
        guesses.iter().map(|edge| Branch::of(diagrams, diagram, edge)).collect();
    let Some(branches) = branches.filter(|branches| branches.len() > 1) else { return };
    let mover = |branch: &Branch| &diagrams[branch.diagram].nodes[branch.mover];
    let first = mover(&branches[0]);
    if branches.iter().any(|branch| mover(branch).name != first.name) {
        return;
    }
    let choice = |(guess, branch): (&Edge, &Branch)| Edge {
        conditions: mover(branch).edges[0].conditions.clone(),
        ..guess.clone()
    };
    let shared = Node { edges: guesses.iter().zip(&branches).map(choice).collect(), ..first.clone() };
    let entry = Edge { to: diagram.nodes.len(), ..guesses[0].clone() };
    // The block in which a diagram starts is not run, so a branch now skips its own move.
    branches.iter().for_each(|branch| diagrams[branch.diagram].initial = branch.mover);
    let diagram = &mut diagrams[index];
    diagram.nodes[diagram.initial].edges = vec![entry];
    diagram.nodes.push(shared);
}

/// A block that starts with one of the library's moves, and then has one transition.
struct Branch {
    diagram: usize,
    /// The node of the move.
    mover: usize,
}

impl Branch {
    fn of(diagrams: &[Diagram], outer: &Diagram, guess: &Edge) -> Option<Branch> {
        let diagram = outer.nodes[guess.to].inner?;
        let Diagram { nodes, initial } = &diagrams[diagram];
        let [entry] = &nodes[*initial].edges[..] else { return None };
        let mover = &nodes[entry.to];
        let is_move = ["Move_L", "Move_R"].contains(&mover.name.as_str()) && !mover.is_final;
        let reads_any = |edge: &Edge| edge.conditions == [Condition::Any];
        (is_move && mover.edges.len() == 1 && reads_any(guess) && reads_any(entry))
            .then_some(Branch { diagram, mover: entry.to })
    }
}
