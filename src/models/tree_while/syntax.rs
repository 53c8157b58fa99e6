//! The syntax tree that both dialects share. A variable is the register that it will become.

use crate::ir::{self, Declarations, Operand, Reg};
use crate::source::{Lexicon, Span};
use crate::value::Tree;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `read X; … write Y`, whose expressions GOTO has too.
    Paper,
    /// `name read X { … } write Y`.
    HWhile,
}

const PAPER: Lexicon = Lexicon {
    line_comments: &["//"],
    block_comments: &[("(*", "*)")],
    marks: &[":=", "=?", "=>"],
    word_extras: &[],
    quotes: &[],
    escapes: false,
};

/// Atoms are marks because, unlike words, they end even if a letter follows.
const HWHILE: Lexicon = Lexicon {
    marks: &[
        ":=", "@doWhile", "@doAsgn", "@doCons", "@while", "@quote", "@asgn", "@cons", "@doIf", "@doHd",
        "@doTl", "@var", "@:=", "@if", "@hd", "@tl",
    ],
    word_extras: &['$'],
    ..PAPER
};

impl Dialect {
    pub fn lexicon(self) -> &'static Lexicon {
        match self {
            Dialect::Paper => &PAPER,
            Dialect::HWhile => &HWHILE,
        }
    }

    pub fn keywords(self) -> &'static [&'static str] {
        match self {
            Dialect::Paper => &[
                "read",
                "write",
                "while",
                "do",
                "end",
                "od",
                "if",
                "then",
                "else",
                "case",
                "of",
                "otherwise",
                "goto",
                "nil",
                "true",
                "false",
                "cons",
                "hd",
                "tl",
            ],
            Dialect::HWhile => &[
                "read", "write", "while", "if", "else", "switch", "case", "default", "nil", "true", "false",
                "cons", "hd", "tl",
            ],
        }
    }

    /// What opens and closes a constant pair.
    pub fn pair_brackets(self) -> (&'static str, &'static str) {
        match self {
            Dialect::Paper => ("(", ")"),
            Dialect::HWhile => ("<", ">"),
        }
    }
}

#[derive(Clone)]
pub struct Program {
    pub dialect: Dialect,
    /// Only HWhile's programs have one.
    pub name: Option<Name>,
    pub declarations: Declarations,
    pub read: Span,
    pub body: Body,
    pub write: Span,
    /// Every call of a macro, in order.
    pub calls: Vec<Name>,
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone)]
pub struct Body {
    pub statements: Vec<Statement>,
    /// The token that follows the last statement. Comments before it belong to the body.
    pub close: Span,
}

#[derive(Clone)]
pub struct Statement {
    pub kind: Command,
    /// For a statement with a body, only its heading.
    pub span: Span,
}

#[derive(Clone)]
pub enum Command {
    Assign(Reg, Expr),
    While(Expr, Body),
    Sugar(Sugar),
}

#[derive(Clone)]
pub enum Sugar {
    If {
        condition: Expr,
        then: Body,
        otherwise: Body,
    },
    /// Runs the first arm whose pattern equals the subject.
    Case {
        subject: Expr,
        arms: Vec<Arm>,
        otherwise: Body,
    },
    Call {
        target: Reg,
        name: String,
        argument: Expr,
    },
}

#[derive(Clone)]
pub struct Arm {
    /// A constant, except in HWhile.
    pub pattern: Expr,
    pub span: Span,
    pub body: Body,
}

#[derive(Clone, PartialEq)]
pub enum Expr {
    Variable(Reg),
    Constant(Tree, Spelling),
    Head(Box<Expr>),
    Tail(Box<Expr>),
    Cons(Box<[Expr; 2]>),
    Equal(Box<[Expr; 2]>),
    /// Sugar for a chain of `cons`. Some item is not a constant.
    List(Vec<Expr>),
}

/// How a constant is written, which its value does not tell.
#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    Plain,
    /// One that both dialects have, such as `true`.
    Word(&'static str),
    /// As at this place in the source.
    Written(Span),
}

impl Body {
    /// A body that nobody wrote.
    pub fn of(statements: Vec<Statement>) -> Body {
        Body { statements, close: Span::NONE }
    }

    pub fn is_empty(&self) -> bool {
        self.statements.is_empty()
    }

    pub fn is_one_assignment(&self) -> bool {
        matches!(self.statements[..], [Statement { kind: Command::Assign(..), .. }])
    }

    /// The number of statements, nested ones included.
    pub fn size(&self) -> usize {
        let nested = |statement: &Statement| match &statement.kind {
            Command::Assign(..) | Command::Sugar(Sugar::Call { .. }) => 0,
            Command::While(_, body) => body.size(),
            Command::Sugar(Sugar::If { then, otherwise, .. }) => then.size() + otherwise.size(),
            Command::Sugar(Sugar::Case { arms, otherwise, .. }) => {
                arms.iter().map(|arm| arm.body.size()).sum::<usize>() + otherwise.size()
            }
        };
        self.statements.len() + self.statements.iter().map(nested).sum::<usize>()
    }
}

impl Command {
    pub fn at(self, span: Span) -> Statement {
        Statement { kind: self, span }
    }
}

impl Sugar {
    pub fn at(self, span: Span) -> Statement {
        Command::Sugar(self).at(span)
    }
}

impl Expr {
    pub const NIL: Expr = Expr::Constant(Tree::NIL, Spelling::Plain);

    pub fn truth(truth: bool) -> Expr {
        Expr::Constant(Tree::boolean(truth), Spelling::Word(if truth { "true" } else { "false" }))
    }

    pub fn cons(head: Expr, tail: Expr) -> Expr {
        Expr::Cons(Box::new([head, tail]))
    }

    pub fn equal(left: Expr, right: Expr) -> Expr {
        Expr::Equal(Box::new([left, right]))
    }

    /// A list of constants is itself a constant, with this spelling.
    pub fn list(items: Vec<Expr>, spelling: Spelling) -> Expr {
        let constants: Option<Vec<Tree>> = items.iter().map(|item| item.as_constant().cloned()).collect();
        constants.map_or(Expr::List(items), |trees| Expr::Constant(Tree::list(trees), spelling))
    }

    pub fn as_constant(&self) -> Option<&Tree> {
        match self {
            Expr::Constant(tree, _) => Some(tree),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Variable(_) | Expr::Constant(..) => &[],
            Expr::Head(operand) | Expr::Tail(operand) => std::slice::from_ref(operand),
            Expr::Cons(operands) | Expr::Equal(operands) => &operands[..],
            Expr::List(items) => items,
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Expr] {
        match self {
            Expr::Variable(_) | Expr::Constant(..) => &mut [],
            Expr::Head(operand) | Expr::Tail(operand) => std::slice::from_mut(operand),
            Expr::Cons(operands) | Expr::Equal(operands) => &mut operands[..],
            Expr::List(items) => items,
        }
    }

    /// The number of operators; a list has a `cons` for each item.
    pub fn operators(&self) -> usize {
        let own = match self {
            Expr::Variable(_) | Expr::Constant(..) => 0,
            Expr::List(items) => items.len(),
            _ => 1,
        };
        own + self.operands().iter().map(Expr::operators).sum::<usize>()
    }
}

impl From<&Operand> for Expr {
    fn from(operand: &Operand) -> Expr {
        match operand {
            Operand::Reg(reg) => Expr::Variable(*reg),
            Operand::Const(value) => Expr::Constant(value.tree().clone(), Spelling::Plain),
        }
    }
}

impl From<&ir::Expr> for Expr {
    fn from(operation: &ir::Expr) -> Expr {
        match operation {
            ir::Expr::Copy(operand) => operand.into(),
            ir::Expr::Head(operand) => Expr::Head(Box::new(operand.into())),
            ir::Expr::Tail(operand) => Expr::Tail(Box::new(operand.into())),
            ir::Expr::Cons(head, tail) => Expr::cons(head.into(), tail.into()),
            ir::Expr::Equal(left, right) => Expr::equal(left.into(), right.into()),
            other => unreachable!("{other:?} is not an operation on trees"),
        }
    }
}
