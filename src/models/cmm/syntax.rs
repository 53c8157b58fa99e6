//! C-- as it is written, with its labels, named cells and macros.

use super::image::Action;
use crate::ir::{Arithmetic, Comparison};
use crate::source::Span;
use crate::value::Nat;
use std::sync::Arc;

pub type Name = Arc<str>;

/// A way to name a position.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Numbered(Nat),
    /// `:name`
    Label(Name),
    /// `.name`
    Cell(Name),
}

impl Place {
    pub const FIRST: Place = Place::Numbered(Nat::ONE);
}

/// An operand of a macro.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Number(Nat),
    /// `Z_n`, the number in a position.
    Content(Place),
    /// `&Z_n`, the number of a position.
    Address(Place),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Macro {
    Increment(Place),
    Assign(Place, Term),
    Compute(Place, Arithmetic, Term, Term),
    /// `Z = a < b;`, which assigns 1 or 0.
    Relate(Place, Relation, Term, Term),
    /// `Z = MEM[index];`, where `MEM` is the row of positions after the declared inputs.
    Load(Place, Term),
    Store {
        index: Term,
        value: Term,
    },
    If {
        relation: Relation,
        left: Term,
        right: Term,
        target: Place,
    },
    Switch {
        on: Term,
        targets: Vec<Place>,
        otherwise: Place,
    },
    Return(Term),
}

/// The names of single positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Init,
    Jump,
    Nada,
    Stop,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Empty,
    Instruction(Action, Place),
    Keyword(Keyword),
    Macro(Box<Macro>),
    Label(Name),
    Inputs(Vec<Name>),
    /// What follows `//`, or one line of a block comment.
    Comment(String),
    LineBreak,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub statement: Statement,
    pub span: Span,
}

pub const OPERATORS: [(&str, Arithmetic); 5] = [
    ("+", Arithmetic::Add),
    ("-", Arithmetic::Subtract),
    ("*", Arithmetic::Multiply),
    ("/", Arithmetic::Divide),
    ("%", Arithmetic::Remainder),
];

impl Keyword {
    pub const ALL: [Keyword; 4] = [Keyword::Init, Keyword::Jump, Keyword::Nada, Keyword::Stop];

    pub fn spelling(self) -> &'static str {
        match self {
            Keyword::Init => "INIT",
            Keyword::Jump => "JUMP",
            Keyword::Nada => "NADA",
            Keyword::Stop => "STOP",
        }
    }
}

impl Relation {
    pub fn mark(self) -> &'static str {
        match self {
            Relation::Equal => "==",
            Relation::Unequal => "!=",
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Greater => ">",
            Relation::AtLeast => ">=",
        }
    }

    pub fn negated(self) -> Relation {
        match self {
            Relation::Equal => Relation::Unequal,
            Relation::Unequal => Relation::Equal,
            Relation::Less => Relation::AtLeast,
            Relation::AtLeast => Relation::Less,
            Relation::Greater => Relation::AtMost,
            Relation::AtMost => Relation::Greater,
        }
    }

    /// The same test as `==` or `<`: which of them, its operands, and the outcome on which this holds.
    pub fn as_comparison<T>(self, left: T, right: T) -> (Comparison, [T; 2], bool) {
        use Comparison::{Equal, Less};
        match self {
            Relation::Equal => (Equal, [left, right], true),
            Relation::Unequal => (Equal, [left, right], false),
            Relation::Less => (Less, [left, right], true),
            Relation::AtLeast => (Less, [left, right], false),
            Relation::Greater => (Less, [right, left], true),
            Relation::AtMost => (Less, [right, left], false),
        }
    }
}

impl Macro {
    /// The position that it assigns by name.
    pub fn assigned(&self) -> Option<&Place> {
        match self {
            Macro::Increment(place)
            | Macro::Assign(place, _)
            | Macro::Compute(place, ..)
            | Macro::Relate(place, ..)
            | Macro::Load(place, _) => Some(place),
            _ => None,
        }
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        let terms = match self {
            Macro::Increment(_) => [None, None],
            Macro::Assign(_, a) | Macro::Load(_, a) | Macro::Switch { on: a, .. } | Macro::Return(a) => {
                [Some(a), None]
            }
            Macro::Compute(_, _, a, b)
            | Macro::Relate(_, _, a, b)
            | Macro::Store { index: a, value: b }
            | Macro::If { left: a, right: b, .. } => [Some(a), Some(b)],
        };
        terms.into_iter().flatten()
    }

    /// The positions that it reads or assigns by name.
    pub fn data(&self) -> impl Iterator<Item = &Place> {
        let read = self.terms().filter_map(|term| match term {
            Term::Content(place) => Some(place),
            _ => None,
        });
        self.assigned().into_iter().chain(read)
    }

    /// Every position that it names.
    pub fn places(&self) -> impl Iterator<Item = &Place> {
        let addresses = self.terms().filter_map(|term| match term {
            Term::Address(place) => Some(place),
            _ => None,
        });
        self.data().chain(self.destinations()).chain(addresses)
    }

    /// The positions that it may jump to.
    pub fn destinations(&self) -> impl Iterator<Item = &Place> {
        let (listed, last) = match self {
            Macro::If { target, .. } => (&[][..], Some(target)),
            Macro::Switch { targets, otherwise, .. } => (&targets[..], Some(otherwise)),
            _ => (&[][..], None),
        };
        listed.iter().chain(last)
    }
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Place::Numbered(position) => write!(f, "{position}"),
            Place::Label(name) => write!(f, ":{name}"),
            Place::Cell(name) => write!(f, ".{name}"),
        }
    }
}
