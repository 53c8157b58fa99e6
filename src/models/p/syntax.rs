//! The syntax tree of a program with its macros.

use super::pattern::{Pattern, Position};
use crate::ir::Function;
use crate::source::{Cursor, FileId, Span};
use crate::value::Nat;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

/// The i of Xi or Yi.
pub type Variable = u64;

/// The highest i that a program may use.
pub const LAST_VARIABLE: Variable = i64::MAX as Variable;

/// A variable, by its place in [`Body::variables`].
pub type Slot = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// That of the notes, in which mcc writes.
    Notes,
    /// That of the plang compiler: `SUCC`, `!=`, `#` and no `;`.
    Plang,
}

pub struct Source {
    /// The parser takes any mixture. This is the spelling that reformatting keeps.
    pub dialect: Dialect,
    pub macros: Vec<Arc<Macro>>,
    /// The place of `PROGRAM`.
    pub header: Span,
    /// The `(Xi, …)` after it.
    pub input_list: Span,
    /// At least one. The core has exactly one.
    pub inputs: Vec<Slot>,
    pub body: Body,
    pub result: Slot,
    /// The notes in the margin, which count as comments.
    pub notes: BTreeSet<Span>,
}

/// The statements of the program or of a macro.
pub struct Body {
    /// The i of each Xi or Yi, with a macro's parameters first.
    pub variables: Vec<Variable>,
    pub block: Arc<Block>,
    /// The local variables that may be read before they are assigned.
    pub stale: Vec<Slot>,
    /// The size of its expansion, arguments aside.
    pub size: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MacroKind {
    Sent,
    Expr,
    Cond,
}

pub struct Macro {
    pub kind: MacroKind,
    pub pattern: Pattern,
    pub parameters: Vec<Parameter>,
    pub body: Body,
    /// `None` for a SENT macro.
    pub result: Option<Slot>,
    /// The place of its first keyword.
    pub header: Span,
    /// An EXPR or COND macro in the IR, from its first use on.
    pub function: OnceLock<Arc<Function>>,
}

pub struct Parameter {
    pub takes: Takes,
    /// How many copies of the argument an expansion has.
    pub copies: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Variable,
    Value,
    Statements,
}

pub struct Block {
    pub statements: Vec<Statement>,
    /// How deeply its expansion nests.
    pub depth: usize,
    /// The offset of the token that follows it.
    pub end: usize,
}

pub struct Statement {
    pub action: Action,
    pub span: Span,
}

pub enum Action {
    Assign(Slot, Arc<Expr>),
    While(Arc<Expr>, Arc<Block>),
    Use(Use),
    /// The statements that were given for this parameter.
    Parameter(Slot),
}

/// An expression or a condition, which holds if its value is not 0.
pub struct Expr {
    pub form: Form,
    pub span: Span,
    /// How deeply its expansion nests.
    pub depth: usize,
}

pub enum Form {
    Variable(Slot),
    Numeral(Nat),
    Successor(Arc<Expr>),
    Predecessor(Arc<Expr>),
    NonZero(Arc<Expr>),
    Parenthesised(Arc<Expr>),
    Use(Use),
}

/// A macro with an argument for each of its parameters.
pub struct Use {
    pub definition: Arc<Macro>,
    pub arguments: Vec<Argument>,
}

#[derive(Clone)]
pub enum Argument {
    Value(Arc<Expr>),
    Statements(Arc<Block>),
}

impl MacroKind {
    pub fn keyword(self) -> &'static str {
        match self {
            MacroKind::Sent => "SENT",
            MacroKind::Expr => "EXPR",
            MacroKind::Cond => "COND",
        }
    }

    /// The kind of the definition that starts at the cursor, if one does.
    pub fn at(cursor: &Cursor) -> Option<MacroKind> {
        [MacroKind::Sent, MacroKind::Expr, MacroKind::Cond].into_iter().find(|kind| cursor.at(kind.keyword()))
    }
}

impl Macro {
    pub fn is_built_in(&self) -> bool {
        self.header.file == FileId::BUILT_IN
    }

    /// The name by which a library macro is looked up for a quicker version. The pair `<Y1, Y2>` has
    /// none, since `<` names the comparison.
    pub fn library_name(&self) -> Option<&str> {
        let is_pair = self.pattern.position == Position::Operand && self.pattern.name == "<";
        (self.is_built_in() && !is_pair).then_some(&*self.pattern.name)
    }
}

impl Action {
    pub fn depth(&self) -> usize {
        match self {
            Action::Assign(_, value) => value.depth,
            Action::While(condition, body) => 1 + condition.depth.max(body.depth),
            Action::Use(call) => call.depth(),
            Action::Parameter(_) => 1,
        }
    }
}

impl Form {
    pub fn depth(&self) -> usize {
        match self {
            Form::Variable(_) | Form::Numeral(_) => 0,
            Form::Successor(inner)
            | Form::Predecessor(inner)
            | Form::NonZero(inner)
            | Form::Parenthesised(inner) => 1 + inner.depth,
            Form::Use(call) => call.depth(),
        }
    }

    /// Whether it may follow `:=` in the core.
    pub fn is_core(&self) -> bool {
        match self {
            Form::Numeral(number) => number.is_zero(),
            Form::Successor(inner) | Form::Predecessor(inner) => matches!(inner.form, Form::Variable(_)),
            _ => false,
        }
    }
}

impl Use {
    /// The arguments of an EXPR or COND macro.
    pub fn values(&self) -> impl Iterator<Item = &Expr> {
        self.arguments.iter().filter_map(|argument| match argument {
            Argument::Value(value) => Some(&**value),
            Argument::Statements(_) => None,
        })
    }

    /// The library's macros are shallow, and are not counted against the user.
    fn depth(&self) -> usize {
        let depths = self.arguments.iter().map(|argument| match argument {
            Argument::Value(value) => value.depth,
            Argument::Statements(block) => block.depth,
        });
        let own = if self.definition.is_built_in() { 0 } else { self.definition.body.block.depth };
        1 + own + depths.max().unwrap_or(0)
    }
}
