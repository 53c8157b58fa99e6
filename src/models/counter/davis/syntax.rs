//! The core syntax of the language S.

use std::fmt;

/// Indices count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variable {
    Y,
    X(usize),
    Z(usize),
}

/// A label's number, from 1, in the order `A1 B1 C1 D1 E1 A2 …`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    pub label: Option<Label>,
    pub variable: Variable,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// `V <- V`
    Keep,
    Increment,
    Decrement,
    /// `IF V != 0 GOTO L`. The run ends if no line has the label.
    JumpIfNonzero(Label),
}

impl Label {
    pub const LETTERS: [char; 5] = ['A', 'B', 'C', 'D', 'E'];
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", Label::LETTERS[(self.0 - 1) % 5], (self.0 - 1) / 5 + 1)
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Variable::Y => f.write_str("Y"),
            Variable::X(index) => write!(f, "X{index}"),
            Variable::Z(index) => write!(f, "Z{index}"),
        }
    }
}

impl Instruction {
    /// Its own label and the one that it jumps to.
    pub fn labels(self) -> impl Iterator<Item = Label> {
        let target = match self.action {
            Action::JumpIfNonzero(target) => Some(target),
            _ => None,
        };
        self.label.into_iter().chain(target)
    }

    pub fn renamed(
        self,
        variable: impl FnOnce(Variable) -> Variable,
        label: impl Fn(Label) -> Label,
    ) -> Self {
        let action = match self.action {
            Action::JumpIfNonzero(target) => Action::JumpIfNonzero(label(target)),
            other => other,
        };
        Instruction { label: self.label.map(&label), variable: variable(self.variable), action }
    }
}
