//! The syntax tree of a term, with its names resolved.
//!
//! The nodes lie in one array, each after its parts. So a loop over the array visits a term from the bottom
//! up, and a term of any depth is walked and dropped without recursion.

use super::Calculus;
use crate::source::Span;
use crate::value::Nat;
use std::ops::Index;
use std::sync::Arc;

/// The place of a node in [`Program::nodes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(pub usize);

/// One bound variable. Two abstractions never share one, and an inner one has the greater number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Binder(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Combinator {
    S,
    K,
    I,
}

impl Combinator {
    pub const ALL: [Combinator; 3] = [Combinator::S, Combinator::K, Combinator::I];

    pub fn name(self) -> &'static str {
        ["S", "K", "I"][self as usize]
    }

    /// The number of arguments that it takes to reduce.
    pub fn arity(self) -> usize {
        [3, 2, 1][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Node {
    Variable(Binder),
    Abstraction(Binder, NodeId),
    Application(NodeId, NodeId),
    /// A local definition that has free variables. Every other one is among [`Program::definitions`].
    Let {
        binder: Binder,
        value: NodeId,
        body: NodeId,
    },
    /// An index into [`Program::definitions`].
    Defined(usize),
    Numeral(Nat),
    Combinator(Combinator),
}

/// A closed term with a name.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Arc<str>,
    pub value: NodeId,
    pub span: Span,
}

/// The comment `-- inputs: 2`.
#[derive(Clone, Copy, Debug)]
pub struct DeclaredInputs {
    pub count: usize,
    /// That of the number.
    pub span: Span,
}

/// Where a file says which term is the program.
#[derive(Clone, Debug)]
pub enum Entry {
    /// The term after the definitions.
    LastTerm(Span),
    /// The definition `main`, or else the last one.
    Named(Arc<str>),
}

pub struct Program {
    pub calculus: Calculus,
    pub nodes: Vec<Node>,
    /// One for each node.
    pub spans: Vec<Span>,
    /// The name of each binder.
    pub names: Vec<Arc<str>>,
    /// Each uses only earlier ones. A recursive one has become `Y (\name. value)`.
    pub definitions: Vec<Definition>,
    /// The place of that `Y` among the definitions.
    pub fixed_point: Option<usize>,
    pub main: NodeId,
    pub entry: Entry,
    pub declared_inputs: Option<DeclaredInputs>,
}

impl Index<NodeId> for Program {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }
}

impl Program {
    pub fn span(&self, id: NodeId) -> Span {
        self.spans[id.0]
    }

    /// The nodes that `id` is made of. The part of a definition's name is its value.
    pub fn parts(&self, id: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        let parts = match self[id] {
            Node::Abstraction(_, body) => [Some(body), None],
            Node::Application(first, second) | Node::Let { value: first, body: second, .. } => {
                [Some(first), Some(second)]
            }
            Node::Defined(index) => [Some(self.definitions[index].value), None],
            Node::Variable(_) | Node::Numeral(_) | Node::Combinator(_) => [None, None],
        };
        parts.into_iter().flatten()
    }

    /// The nodes that the program uses, each after its parts. The parts of a node that `is_leaf` are left out.
    pub fn used_nodes(&self, mut is_leaf: impl FnMut(NodeId) -> bool) -> Vec<NodeId> {
        let mut is_used = vec![false; self.main.0 + 1];
        is_used[self.main.0] = true;
        for id in (0..=self.main.0).rev().map(NodeId) {
            if is_used[id.0] && !is_leaf(id) {
                self.parts(id).for_each(|part| is_used[part.0] = true);
            }
        }
        (0..=self.main.0).filter(|&index| is_used[index]).map(NodeId).collect()
    }
}
