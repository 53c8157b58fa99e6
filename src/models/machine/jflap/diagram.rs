//! A JFLAP file as it is drawn: diagrams whose states may hold further diagrams.

use crate::models::machine::symbols::Symbols;
use crate::source::{Diagnostic, Span};
use crate::value::{Direction, Symbol};
use rustc_hash::FxHashMap;

pub struct File {
    pub tapes: usize,
    pub symbols: Symbols,
    /// The machine itself, then its building blocks.
    pub diagrams: Vec<Diagram>,
}

pub struct Diagram {
    pub nodes: Vec<Node>,
    pub initial: usize,
}

pub struct Node {
    pub name: String,
    pub is_final: bool,
    /// The diagram inside a building block.
    pub inner: Option<usize>,
    pub edges: Vec<Edge>,
    pub span: Span,
}

pub struct Edge {
    /// One for each tape, as are the effects.
    pub conditions: Vec<Condition>,
    /// `a,b}w` keeps the symbol read in the variable `w`.
    pub variable: Option<Symbol>,
    /// A symbol or a variable to write, which `~` leaves out, and a move.
    pub effects: Vec<(Option<Symbol>, Option<Direction>)>,
    pub to: usize,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Condition {
    /// `~`
    Any,
    /// `!a`
    Not(Symbol),
    OneOf(Vec<Symbol>),
}

impl Condition {
    /// Whether all that `other` matches, this does too.
    fn covers(&self, other: &Condition) -> bool {
        *self == Condition::Any || self == other
    }

    fn overlaps(&self, other: &Condition) -> bool {
        match (self, other) {
            (Condition::OneOf(these), Condition::OneOf(those)) => {
                these.iter().any(|symbol| those.contains(symbol))
            }
            _ => true,
        }
    }
}

impl Edge {
    fn is_negated(&self) -> bool {
        matches!(self.conditions[0], Condition::Not(_))
    }

    fn is_vague(&self) -> bool {
        self.conditions.iter().any(|condition| !matches!(condition, Condition::OneOf(_)))
    }

    fn on_every_tape(&self, other: &Edge, holds: fn(&Condition, &Condition) -> bool) -> bool {
        self.conditions.iter().zip(&other.conditions).all(|(own, other)| holds(own, other))
    }

    /// What it reads, one symbol of a variable's list at a time.
    fn readings(&self) -> Vec<Vec<Condition>> {
        match &self.conditions[..] {
            [Condition::OneOf(symbols)] => {
                symbols.iter().map(|&symbol| vec![Condition::OneOf(vec![symbol])]).collect()
            }
            conditions => vec![conditions.to_vec()],
        }
    }
}

impl Node {
    /// Beyond this many transitions, a state is not searched for overlaps that only deserve a warning.
    const MAX_EDGES_COMPARED: usize = 1000;

    /// Puts the transitions in the order in which JFLAP tries them: as in the file, but `!a` last.
    pub fn order_edges(&mut self, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        self.edges.sort_by_key(Edge::is_negated);
        let mut readers = FxHashMap::default();
        for edge in &self.edges {
            let others = edge.readings().into_iter().filter_map(|reading| readers.insert(reading, edge));
            for other in others {
                if (other.to, other.variable, &other.effects) != (edge.to, edge.variable, &edge.effects) {
                    let message = format!(
                        "the machine is nondeterministic: two transitions from `{}` read the same",
                        self.name
                    );
                    return Err(Diagnostic::error(edge.span, message)
                        .related(other.span, "this is the other")
                        .hint("mcc runs deterministic machines only; remove or change one of them"));
                }
            }
        }
        let edges = &self.edges[..self.edges.len().min(Self::MAX_EDGES_COMPARED)];
        let mut pairs = edges
            .iter()
            .enumerate()
            .flat_map(|(position, first)| edges[position + 1..].iter().map(move |later| (first, later)));
        let surprising = pairs.find(|(first, later)| {
            first.is_vague()
                && first.on_every_tape(later, Condition::overlaps)
                && !later.on_every_tape(first, Condition::covers)
        });
        warnings.extend(surprising.map(|(first, later)| {
            Diagnostic::warning(
                first.span,
                format!("two transitions from `{}` overlap, and this one is taken", self.name),
            )
            .related(later.span, "this is the other")
            .hint("JFLAP takes the first that matches, in an order that can change when it saves the file")
        }));
        Ok(())
    }
}
