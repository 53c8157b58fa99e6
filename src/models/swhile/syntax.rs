//! The syntax tree of a program with macros.

use crate::source::{Diagnostic, Span};
use crate::value::Nat;
use std::fmt;
use std::sync::Arc;

#[derive(Debug)]
pub struct Source {
    pub dialect: Dialect,
    pub header: Option<Header>,
    /// In a file of definitions, that of `main`.
    pub body: Arc<Body>,
    pub definitions: Vec<Definition>,
    /// The places that the other dialect would read differently.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Book,
    /// That of the KEApp interpreter: a file of definitions, one of which is `main`.
    Keapp,
}

/// `def name begin … end def;`
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub body: Arc<Body>,
}

/// `package COMPUTABLES is … end COMPUTABLES;`
#[derive(Debug)]
pub struct Header {
    pub start: Span,
    pub declarations: Vec<Declaration>,
    pub end: Span,
}

#[derive(Debug)]
pub enum Declaration {
    Type { name: Name, base: Name },
    Function(Signature),
}

#[derive(Debug)]
pub struct Signature {
    pub name: Name,
    /// Whether the name is an operator's, which is written in quotes.
    pub quoted: bool,
    pub parameters: Vec<Name>,
    pub result: Name,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: Box<str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Body {
    pub statements: Vec<Statement>,
    /// The token that follows the last statement.
    pub end: Span,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    /// The whole of a simple statement, and the opening of a compound one.
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Null,
    Assign(Name, Expression),
    /// `V(I) := E`
    AssignComponent(Name, Box<Expression>, Expression),
    /// A call to one of the library's procedures, which only the library can make.
    Perform(Name, Vec<Expression>),
    If(Vec<(Expression, Body)>, Option<Body>),
    Case(Box<Case>),
    While(Expression, Body),
    For(Box<For>),
}

#[derive(Debug)]
pub struct Case {
    pub subject: Expression,
    pub arms: Vec<(Vec<Choice>, Body)>,
    pub others: Option<Body>,
    pub selection: Selection,
}

/// Which arms of a `case` run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Selection {
    /// The first that fits.
    First,
    /// Each that fits when its turn comes. The subject is evaluated anew for each.
    Every,
}

/// One value, or a range of them.
#[derive(Debug)]
pub struct Choice {
    pub low: Expression,
    pub high: Option<Expression>,
}

#[derive(Debug)]
pub struct For {
    pub variable: Name,
    pub range: Range,
    pub low: Expression,
    pub high: Expression,
    pub body: Body,
}

/// The values that the variable of a `for` loop takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    /// From the low bound to the high one.
    Up,
    /// From the high bound to the low one.
    Down,
    /// From the low bound to the word before the high one, whatever the body assigns to the variable.
    Below,
}

#[derive(Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExpressionKind {
    Variable(Box<str>),
    Constant(Constant),
    Undefined,
    Unary(Unary, Box<Expression>),
    /// A function's value or a vector's component.
    Call(Name, Vec<Expression>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expression>, Vec<Link>),
    Compound(Compound),
}

/// A value of one of the compound types, written out.
#[derive(Debug)]
pub enum Compound {
    /// `< x, y ]`, from the top. It has at least one component.
    Stack(Vec<Expression>),
    /// `(x, y)` or `(x,)`
    Vector(Vec<Expression>),
    /// `{ X0 := ε; }`, a core program.
    Program(Box<Body>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Constant {
    Empty,
    Word(Box<str>),
    Numeral(Nat),
    Boolean(bool),
    /// `NSIM`
    SymbolCount,
    EmptyStack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Cons(Letter),
    Cdr,
    Car(Letter),
    Nonem,
    Not,
    Reverse,
    Length,
    Parentheses,
}

/// The symbol in `cons_s` or `car_s?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letter {
    Named(char),
    /// `a1`, `a2`, …
    Nth(usize),
    /// `an`
    Last,
}

#[derive(Debug)]
pub struct Link {
    pub operator: Operator,
    pub span: Span,
    pub operand: Expression,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equivalent,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Operand,
}

impl Operator {
    /// The first spelling of each is the one printed.
    const SPELLINGS: [(&'static str, Operator); 21] = [
        ("or", Operator::Or),
        ("∨", Operator::Or),
        ("and", Operator::And),
        ("∧", Operator::And),
        ("<->", Operator::Equivalent),
        ("=", Operator::Equal),
        ("/=", Operator::Unequal),
        ("!=", Operator::Unequal),
        ("<", Operator::Less),
        ("<=", Operator::AtMost),
        (">", Operator::Greater),
        (">=", Operator::AtLeast),
        ("&", Operator::Concatenate),
        ("•", Operator::Concatenate),
        ("+", Operator::Add),
        ("-", Operator::Subtract),
        ("–", Operator::Subtract),
        ("*", Operator::Multiply),
        ("div", Operator::Divide),
        ("/", Operator::Divide),
        ("mod", Operator::Modulo),
    ];

    pub fn spelled(text: &str) -> Option<Operator> {
        Self::SPELLINGS.iter().find(|(spelling, _)| spelling.eq_ignore_ascii_case(text)).map(|found| found.1)
    }

    pub fn precedence(self) -> Precedence {
        match self {
            Operator::Or => Precedence::Or,
            Operator::And => Precedence::And,
            Operator::Concatenate | Operator::Add | Operator::Subtract => Precedence::Sum,
            Operator::Multiply | Operator::Divide | Operator::Modulo => Precedence::Product,
            _ => Precedence::Comparison,
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let found = Self::SPELLINGS.iter().find(|(_, operator)| operator == self);
        f.write_str(found.expect("every operator has a spelling").0)
    }
}

impl Letter {
    pub fn spelled(text: &str) -> Option<Letter> {
        let mut chars = text.chars();
        match (chars.next()?, chars.as_str()) {
            (symbol, "") => Some(Letter::Named(symbol)),
            ('a', "n") => Some(Letter::Last),
            ('a', position) => position.parse().ok().map(Letter::Nth),
            _ => None,
        }
    }
}

impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Letter::Named(symbol) => write!(f, "{symbol}"),
            Letter::Nth(position) => write!(f, "a{position}"),
            Letter::Last => f.write_str("an"),
        }
    }
}

/// The i of a variable `Xi`.
pub fn variable_index(name: &str) -> Option<usize> {
    let digits = name.strip_prefix(['X', 'x'])?;
    digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| digits.parse().ok())?
}

impl Compound {
    pub fn components(&self) -> &[Expression] {
        match self {
            Compound::Stack(components) | Compound::Vector(components) => components,
            Compound::Program(_) => &[],
        }
    }
}

impl Expression {
    /// Whether it may read a variable whose name passes the test.
    pub fn reads(&self, is_meant: &impl Fn(&str) -> bool) -> bool {
        let any = |parts: &[Expression]| parts.iter().any(|part| part.reads(is_meant));
        match &self.kind {
            ExpressionKind::Variable(name) => is_meant(name) || name.strip_suffix('R').is_some_and(is_meant),
            ExpressionKind::Constant(_) | ExpressionKind::Undefined => false,
            ExpressionKind::Unary(_, operand) => operand.reads(is_meant),
            ExpressionKind::Call(name, arguments) => is_meant(&name.text) || any(arguments),
            ExpressionKind::Chain(first, links) => {
                first.reads(is_meant) || links.iter().any(|link| link.operand.reads(is_meant))
            }
            ExpressionKind::Compound(compound) => any(compound.components()),
        }
    }
}

impl Body {
    /// Whether this is a while program by Definition 1, with no macro in it.
    pub fn is_core(&self) -> bool {
        self.is_core_over(&|name| variable_index(name).is_some())
    }

    /// Whether it has only the core's statements, on variables whose names pass the test.
    pub fn is_core_over(&self, is_name: &impl Fn(&str) -> bool) -> bool {
        let is_variable = |expression: &Expression| matches!(&expression.kind, ExpressionKind::Variable(name) if is_name(name));
        let primitive = |expression: &Expression| match &expression.kind {
            ExpressionKind::Unary(unary, operand) if is_variable(operand) => Some(*unary),
            _ => None,
        };
        let is_core = |statement: &Statement| match &statement.kind {
            StatementKind::Assign(target, value) => {
                is_name(&target.text)
                    && (matches!(value.kind, ExpressionKind::Constant(Constant::Empty))
                        || matches!(primitive(value), Some(Unary::Cdr | Unary::Cons(Letter::Named(_)))))
            }
            StatementKind::If(arms, None) => {
                matches!(&arms[..], [(test, body)]
                    if matches!(primitive(test), Some(Unary::Car(Letter::Named(_)))) && body.is_core_over(is_name))
            }
            StatementKind::While(test, body) => {
                primitive(test) == Some(Unary::Nonem) && body.is_core_over(is_name)
            }
            _ => false,
        };
        !self.statements.is_empty() && self.statements.iter().all(is_core)
    }
}
