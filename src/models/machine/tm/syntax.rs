//! A line of a `.tm` file, as it was written.

use crate::source::Span;
use crate::value::Direction;
use std::borrow::Cow;

pub struct Line<'s> {
    pub content: Content<'s>,
    /// With its `//`.
    pub comment: Option<&'s str>,
}

pub enum Content<'s> {
    Empty,
    /// `key: values`
    Setting(Name<'s>, Vec<Term<'s>>),
    Rule(RuleLine<'s>),
}

/// `state reads -> effects next`
pub struct RuleLine<'s> {
    pub state: Term<'s>,
    pub reads: Vec<Entry<'s, Pattern<'s>>>,
    pub effects: Vec<Entry<'s, Effect<'s>>>,
    pub next: Term<'s>,
    pub span: Span,
}

/// What a rule says of one tape, which it names or else tells by position.
pub struct Entry<'s, T> {
    pub tape: Option<Name<'s>>,
    pub value: T,
    pub span: Span,
}

pub enum Pattern<'s> {
    /// `*`
    Any,
    /// `?x` matches what `*` does, and stands for that symbol in the rest of the rule.
    Variable(Name<'s>),
    /// `a|b`
    OneOf(Vec<Name<'s>>),
}

pub struct Effect<'s> {
    pub write: Option<Name<'s>>,
    pub shift: Option<Direction>,
}

/// A name, with the arguments of a state that has parameters.
#[derive(Clone)]
pub struct Term<'s> {
    pub name: Name<'s>,
    pub arguments: Vec<Term<'s>>,
}

#[derive(Clone)]
pub struct Name<'s> {
    pub text: Cow<'s, str>,
    /// A name in quotes is never a wildcard, a variable or a parameter.
    pub is_quoted: bool,
    pub span: Span,
}

impl Name<'_> {
    /// The text, unless it is quoted.
    pub fn bare(&self) -> Option<&str> {
        (!self.is_quoted).then_some(&self.text)
    }

    pub fn is_wildcard(&self) -> bool {
        matches!(self.bare(), Some("*" | "∗"))
    }

    pub fn is_variable(&self) -> bool {
        self.bare().is_some_and(|text| text.len() > 1 && text.starts_with('?'))
    }
}
