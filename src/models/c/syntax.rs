//! A program as written, after the preprocessor.

use super::literal::{Character, Literal};
use super::types::Type;
use crate::source::Span;
use std::borrow::Cow;

#[derive(Clone, Debug)]
pub struct Name<'s> {
    pub text: Cow<'s, str>,
    pub span: Span,
}

pub enum Item<'s> {
    /// A prototype has no body.
    Function {
        head: Declarator<'s>,
        parameters: Vec<Declarator<'s>>,
        body: Option<Vec<Statement<'s>>>,
    },
    Statement(Statement<'s>),
}

/// A type with the name that it is given, which a cast or a prototype leaves out.
pub struct Declarator<'s> {
    pub specifiers: Specifiers,
    /// In the order in which they wrap the base type.
    pub layers: Vec<Layer<'s>>,
    pub name: Option<Name<'s>>,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct Specifiers {
    /// `None` for a function that is defined with no type: it has that of its prototype, or else `int`.
    pub base: Option<Type>,
    pub is_static: bool,
    pub is_const: bool,
}

pub enum Layer<'s> {
    Pointer,
    Array(Option<Expr<'s>>),
}

pub enum Initialiser<'s> {
    Value(Expr<'s>),
    List(Vec<Initialiser<'s>>, Span),
}

pub enum Statement<'s> {
    Evaluate(Expr<'s>),
    Declare(Vec<(Declarator<'s>, Option<Initialiser<'s>>)>),
    Block(Vec<Statement<'s>>),
    /// A whole chain of `else if`.
    If(Vec<(Expr<'s>, Statement<'s>)>, Option<Box<Statement<'s>>>),
    Loop(Box<Loop<'s>>),
    Switch(Expr<'s>, Box<Statement<'s>>),
    Labelled(Vec<Label<'s>>, Box<Statement<'s>>),
    Break(Span),
    Continue(Span),
    Goto(Name<'s>),
    Return(Option<Expr<'s>>, Span),
    /// `RETURN` or `STOP`, which end the whole program.
    Finish(Option<Expr<'s>>, Span),
    Instruction(Instruction<'s>, Span),
}

/// One position of C--, with the cell that it refers to. A jump is a [`Statement::Goto`].
pub enum Instruction<'s> {
    Init,
    /// `NADA`.
    Nothing,
    Mark(Name<'s>),
    Clear(Name<'s>),
    /// Skips the next position if the cell equals position 1. `JUMP` has no cell, and always skips.
    Compare(Option<Name<'s>>),
}

/// `while`, `do` or `for`.
pub struct Loop<'s> {
    pub start: Option<Statement<'s>>,
    pub test: Expr<'s>,
    pub tests_first: bool,
    pub step: Option<Expr<'s>>,
    pub body: Statement<'s>,
}

pub enum Label<'s> {
    Named(Name<'s>),
    Case(Expr<'s>),
    Default(Span),
}

pub struct Expr<'s> {
    pub form: Form<'s>,
    pub span: Span,
}

pub enum Form<'s> {
    Literal(Literal),
    Character(Character),
    String(Vec<Character>),
    Name(Cow<'s, str>),
    Prefix(Prefix, Box<Expr<'s>>),
    /// Operators applied from left to right, so that a long sum is flat.
    Chain(Box<Expr<'s>>, Vec<(Operator, Expr<'s>)>),
    Logical(Connective, Vec<Expr<'s>>),
    Conditional(Box<[Expr<'s>; 3]>),
    Assign(Box<[Expr<'s>; 2]>),
    /// `+=` and its like, `++` and `--`.
    Update {
        operator: Operator,
        operands: Box<[Expr<'s>; 2]>,
        yields_old: bool,
    },
    Sequence(Vec<Expr<'s>>),
    Index(Box<[Expr<'s>; 2]>),
    Call(Name<'s>, Vec<Expr<'s>>),
    Cast(Box<Declarator<'s>>, Box<Expr<'s>>),
    SizeOfType(Box<Declarator<'s>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Plus,
    Minus,
    Not,
    Complement,
    Contents,
    Address,
    SizeOf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    /// The library's `pow`.
    Power,
    Compare(Relation),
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

/// Each binary operator with its mark and how tightly it binds. `||` and `&&` have 1 and 2.
pub const OPERATORS: [(&str, Operator, u8); 16] = [
    ("+", Operator::Add, 9),
    ("-", Operator::Subtract, 9),
    ("*", Operator::Multiply, 10),
    ("/", Operator::Divide, 10),
    ("%", Operator::Remainder, 10),
    ("<<", Operator::ShiftLeft, 8),
    (">>", Operator::ShiftRight, 8),
    ("<", Operator::Compare(Relation::Less), 7),
    ("<=", Operator::Compare(Relation::AtMost), 7),
    (">", Operator::Compare(Relation::Greater), 7),
    (">=", Operator::Compare(Relation::AtLeast), 7),
    ("==", Operator::Compare(Relation::Equal), 6),
    ("!=", Operator::Compare(Relation::Unequal), 6),
    ("&", Operator::BitAnd, 5),
    ("^", Operator::BitXor, 4),
    ("|", Operator::BitOr, 3),
];

impl Operator {
    /// Whether the result modulo 2^n depends only on the operands modulo 2^n. For `<<` that is the left one.
    pub fn respects_congruence(self) -> bool {
        use Operator::*;
        matches!(self, Add | Subtract | Multiply | ShiftLeft | BitAnd | BitOr | BitXor)
    }

    pub fn mark(self) -> &'static str {
        OPERATORS.iter().find(|entry| entry.1 == self).map_or("pow", |entry| entry.0)
    }
}

impl Expr<'_> {
    pub fn integer(number: u32, span: Span) -> Self {
        Expr { form: Form::Literal(Literal::whole(number, Type::INT)), span }
    }
}
