//! The text of a program as a tree. Terms and expressions look alike until their names are resolved.

use crate::ir::Arithmetic;
use crate::source::Span;
use crate::value::Nat;

pub struct Source {
    /// At least one.
    pub clauses: Vec<Clause>,
    pub directives: Vec<Directive>,
}

/// A line that tells another tool what to do, and defines nothing.
pub struct Directive {
    /// Whether it asks for a value, as `print f(2);` does and `import Cn, Pr;` does not.
    pub evaluates: bool,
    pub span: Span,
}

/// `name = term;`, or one equation.
pub struct Clause {
    /// All of it, with its `;`.
    pub span: Span,
    pub name: String,
    pub name_span: Span,
    /// `None` if the right side is a term.
    pub parameters: Option<Vec<Parameter>>,
    pub body: Node,
}

pub struct Parameter {
    pub pattern: Pattern,
    pub span: Span,
}

#[derive(PartialEq, Eq)]
pub enum Pattern {
    Variable(String),
    Zero,
    /// `n+1`.
    Successor(String),
}

pub struct Node {
    pub shape: Shape,
    pub span: Span,
    pub depth: usize,
}

pub enum Shape {
    Name(String),
    Numeral(Nat),
    /// `id_2^3` and the like, as it is spelled.
    Projection {
        place: usize,
        arity: usize,
        spelling: String,
    },
    Apply(Box<Node>, Vec<Node>),
    /// `Cn[f, g]`: a combinator with its parts in square brackets.
    Combination(Box<Node>, Vec<Node>),
    /// `f ∘ g`, or `f ∘ (g1, …, gm)`.
    Composition(Box<Node>, Box<Node>),
    /// The functions in brackets after `∘`.
    Tuple(Vec<Node>),
    Postfix(Postfix, Box<Node>),
    Infix(Operator, Box<[Node; 2]>),
    Parenthesised(Box<Node>),
}

#[derive(Clone, Copy)]
pub enum Postfix {
    /// `x'`
    Successor,
    /// `x!`
    Factorial,
}

/// A sign that stands for a library function.
#[derive(Clone, Copy)]
pub struct Operator {
    pub sign: &'static str,
    pub function: &'static str,
    pub precedence: u8,
}

pub const OPERATORS: [Operator; 6] = [
    Operator { sign: "+", function: "add", precedence: 1 },
    Operator { sign: "-", function: "sub", precedence: 1 },
    Operator { sign: "*", function: "mul", precedence: 2 },
    Operator { sign: "/", function: "div", precedence: 2 },
    Operator { sign: "%", function: "mod", precedence: 2 },
    POWER,
];

/// The only operator that groups to the right.
pub const POWER: Operator = Operator { sign: "^", function: "pow", precedence: 3 };

impl From<Arithmetic> for Operator {
    fn from(operation: Arithmetic) -> Operator {
        let [add, subtract, multiply, divide, remainder, _] = OPERATORS;
        match operation {
            Arithmetic::Add => add,
            Arithmetic::Subtract => subtract,
            Arithmetic::Multiply => multiply,
            Arithmetic::Divide => divide,
            Arithmetic::Remainder => remainder,
        }
    }
}

impl Clause {
    /// The place of the parameter that is `0` or `n+1`, if one is.
    pub fn recursion(&self) -> Option<usize> {
        self.parameters
            .as_ref()?
            .iter()
            .position(|parameter| !matches!(parameter.pattern, Pattern::Variable(_)))
    }
}

impl Pattern {
    pub fn variable(&self) -> Option<&str> {
        match self {
            Pattern::Variable(name) | Pattern::Successor(name) => Some(name),
            Pattern::Zero => None,
        }
    }
}

impl Node {
    pub fn name(&self) -> Option<&str> {
        match &self.shape {
            Shape::Name(name) => Some(name),
            _ => None,
        }
    }
}
