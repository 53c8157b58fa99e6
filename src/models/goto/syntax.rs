//! The syntax tree of GOTO.

use crate::ir::{Declarations, Reg};
use crate::models::tree_while::syntax::Expr;
use crate::source::{Diagnostic, Span, nearest};
use rustc_hash::FxHashMap;
use std::fmt;

#[derive(Clone)]
pub struct Program {
    pub declarations: Declarations,
    pub read: Span,
    pub lines: Vec<Line>,
    /// The labels on `write`, which is at position m+1.
    pub end_labels: Vec<Label>,
    pub write: Span,
}

#[derive(Clone)]
pub struct Line {
    pub labels: Vec<Label>,
    pub instruction: Instruction,
    /// From the first label on.
    pub span: Span,
}

#[derive(Clone)]
pub enum Instruction {
    Assign(Reg, Expr),
    Goto(Label),
    If { tested: Reg, then: Label, otherwise: Label },
}

#[derive(Clone)]
pub struct Label {
    pub kind: LabelKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum LabelKind {
    /// An instruction's position, from 1, whether or not it is written there.
    Position(usize),
    Named(String),
}

impl Label {
    /// A label that nobody wrote.
    pub fn at(position: usize) -> Label {
        Label { kind: LabelKind::Position(position), span: Span::NONE }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.kind {
            LabelKind::Position(position) => position.fmt(f),
            LabelKind::Named(name) => name.fmt(f),
        }
    }
}

/// The position that each label stands for.
pub struct Positions {
    named: FxHashMap<String, (usize, Span)>,
    end: usize,
}

impl Positions {
    pub fn of(program: &Program) -> Result<Positions, Diagnostic> {
        let mut named = FxHashMap::default();
        let lines = program.lines.iter().map(|line| &line.labels).chain([&program.end_labels]);
        for (labels, position) in lines.zip(1..) {
            for label in labels {
                match &label.kind {
                    LabelKind::Position(written) if *written == position => {}
                    LabelKind::Position(_) => {
                        let message = format!("this is instruction {position}, but its label is {label}");
                        return Err(Diagnostic::error(label.span, message)
                            .hint("numbers run 1, 2, 3 and so on; named labels need no renumbering"));
                    }
                    LabelKind::Named(name) => {
                        if let Some((_, first)) = named.insert(name.clone(), (position, label.span)) {
                            return Err(Diagnostic::error(
                                label.span,
                                format!("the label `{name}` is used twice"),
                            )
                            .related(first, "it is first used here"));
                        }
                    }
                }
            }
        }
        Ok(Positions { named, end: program.lines.len() + 1 })
    }

    pub fn find(&self, label: &Label) -> Result<usize, Diagnostic> {
        let hint = match &label.kind {
            LabelKind::Position(position) if (1..=self.end).contains(position) => return Ok(*position),
            LabelKind::Position(_) => format!("labels start at 1, and a jump to {} halts", self.end),
            LabelKind::Named(name) => match self.named.get(name) {
                Some(&(position, _)) => return Ok(position),
                None => match nearest(name, self.named.keys().map(String::as_str)) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => format!("put `{name}:` before an instruction, or before `write` to halt there"),
                },
            },
        };
        Err(Diagnostic::error(label.span, format!("unknown label `{label}`")).hint(hint))
    }
}
