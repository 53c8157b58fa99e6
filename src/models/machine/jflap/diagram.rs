//! A JFLAP file as it is drawn: diagrams whose states may hold further diagrams.

use crate::models::machine::symbols::Symbols;
use crate::source::{Diagnostic, Span};
use crate::value::{Direction, Symbol};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Version {
    /// JFLAP 6 and 7.
    Seven,
    Eight,
}

pub struct File {
    pub version: Version,
    pub tapes: usize,
    pub symbols: Symbols,
    /// The machine itself, then its building blocks.
    pub diagrams: Vec<Diagram>,
}

pub struct Diagram {
    pub nodes: Vec<Node>,
    pub initial: usize,
}

#[derive(Clone)]
pub struct Node {
    pub name: String,
    pub is_final: bool,
    /// The diagram inside a building block.
    pub inner: Option<usize>,
    pub edges: Vec<Edge>,
    pub span: Span,
}

#[derive(Clone)]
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
        match (self, other) {
            (Condition::Not(excluded), Condition::OneOf(symbols)) => !symbols.contains(excluded),
            _ => *self == Condition::Any || self == other,
        }
    }

    fn overlaps(&self, other: &Condition) -> bool {
        match (self, other) {
            (Condition::OneOf(these), Condition::OneOf(those)) => {
                these.iter().any(|symbol| those.contains(symbol))
            }
            (Condition::Not(excluded), Condition::OneOf(symbols))
            | (Condition::OneOf(symbols), Condition::Not(excluded)) => {
                symbols.iter().any(|symbol| symbol != excluded)
            }
            _ => true,
        }
    }
}

impl Edge {
    fn acts_like(&self, other: &Edge) -> bool {
        (self.to, self.variable, &self.effects) == (other.to, other.variable, &other.effects)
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

    /// Refuses transitions between which JFLAP does not choose, and warns where their order decides.
    ///
    /// JFLAP 7 takes the first in the file that matches. It means to try `!a` last, but its comparator is
    /// never negative, so its sort moves nothing. JFLAP 8 follows every transition that matches.
    pub fn check_edges(&self, version: Version, warnings: &mut Vec<Diagnostic>) -> Result<(), Diagnostic> {
        let mut readers = FxHashMap::default();
        for edge in &self.edges {
            let mut others = edge.readings().into_iter().filter_map(|reading| readers.insert(reading, edge));
            if let Some(other) = others.find(|other| !other.acts_like(edge)) {
                return Err(self.nondeterministic(other, edge));
            }
        }
        let edges = &self.edges[..self.edges.len().min(Self::MAX_EDGES_COMPARED)];
        let pairs = edges
            .iter()
            .enumerate()
            .flat_map(|(position, first)| edges[position + 1..].iter().map(move |later| (first, later)));
        let mut overlapping = pairs.filter(|(first, later)| {
            (first.is_vague() || later.is_vague())
                && first.on_every_tape(later, Condition::overlaps)
                && !first.acts_like(later)
        });
        if version == Version::Eight {
            return overlapping
                .next()
                .map_or(Ok(()), |(first, later)| Err(self.nondeterministic(first, later)));
        }
        // A specific transition before a general one does what any reader expects.
        let surprising = overlapping
            .find(|(first, later)| first.is_vague() && !later.on_every_tape(first, Condition::covers));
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

    fn nondeterministic(&self, first: &Edge, later: &Edge) -> Diagnostic {
        let message =
            format!("the machine is nondeterministic: two transitions from `{}` read the same", self.name);
        Diagnostic::error(later.span, message)
            .related(first.span, "this is the other")
            .hint("mcc runs deterministic machines only; remove or change one of them")
    }
}
