//! A checked program: names are resolved, every expression has a type, and all jumps go to labels.

use super::literal::Literal;
use super::syntax::{Connective, Operator};
use super::types::Type;
use crate::source::Span;
use crate::value::{Nat, Numeric};
use dashu_int::IBig;
use std::sync::Arc;

pub type VariableId = usize;
pub type FunctionId = usize;
pub type LabelId = usize;

/// The function made of the top level: the initialisers of static variables, and any statements.
pub const START: FunctionId = 0;

pub struct Unit {
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// The name of each label, if the user gave it one.
    pub labels: Vec<Option<Arc<str>>>,
    pub main: Option<FunctionId>,
    pub inputs: Vec<VariableId>,
    pub result: Numeric,
    /// The widest kind of number that is kept in memory.
    pub widest_stored: Numeric,
    pub allocates: bool,
}

pub struct Variable {
    pub name: Arc<str>,
    pub ty: Type,
    /// The function whose calls each have their own; `None` for a static variable.
    pub owner: Option<FunctionId>,
    /// Whether it is an array or its address is taken.
    pub is_in_memory: bool,
    pub is_const: bool,
    pub span: Span,
}

pub struct Function {
    pub name: Arc<str>,
    pub returns: Type,
    pub parameters: Vec<VariableId>,
    pub body: Vec<Statement>,
    pub callees: Vec<FunctionId>,
    pub has_goto: bool,
    pub span: Span,
}

pub enum Statement {
    Evaluate(Expr),
    /// Gives a variable its first value. The scalars that are not listed by their offsets are 0.
    Initialise {
        variable: VariableId,
        values: Vec<(Nat, Expr)>,
        is_step: bool,
    },
    Block(Vec<Statement>),
    If(Vec<(Expr, Statement)>, Option<Box<Statement>>),
    Loop(Box<Loop>),
    /// Jumps by value. The cases are in increasing order.
    Dispatch {
        on: Expr,
        cases: Vec<(IBig, LabelId)>,
        otherwise: LabelId,
    },
    Label(LabelId),
    Goto(LabelId, Span),
    Return(Option<Expr>, Span),
    Finish(Option<Expr>, Span),
}

pub struct Loop {
    pub test: Expr,
    pub tests_first: bool,
    pub step: Option<Expr>,
    pub body: Statement,
    /// Where `continue` and `break` go.
    pub next: LabelId,
    pub done: LabelId,
}

pub struct Expr {
    pub form: Form,
    pub ty: Type,
    pub span: Span,
    /// Whether evaluating it may change a variable.
    pub has_effects: bool,
}

/// A value is converted to the type of whatever it is stored in or passed as.
pub enum Form {
    Literal(Literal),
    Variable(VariableId),
    /// `pointer[index]`.
    Element(Box<[Expr; 2]>),
    /// That of a variable or an element. An array used as a value is this.
    Address(Box<Expr>),
    Cast(Box<Expr>),
    Not(Box<Expr>),
    Chain(Box<Expr>, Vec<Link>),
    Logical(Connective, Vec<Expr>),
    Conditional(Box<[Expr; 3]>),
    Assign(Box<[Expr; 2]>),
    Update {
        target: Box<Expr>,
        link: Box<Link>,
        yields_old: bool,
    },
    Sequence(Vec<Expr>),
    Call(FunctionId, Vec<Expr>),
    /// The address of this many new scalars.
    Allocate(Box<Expr>),
}

/// An operator with its right operand.
pub struct Link {
    pub operation: Operation,
    pub right: Expr,
}

/// The operations on pointers have the size of what is pointed to.
pub enum Operation {
    /// The exact result, converted to this type.
    Numbers(Operator, Numeric),
    PointerPlus(Nat),
    PointerMinus(Nat),
    PlusPointer(Nat),
    Distance(Nat),
}

impl Expr {
    pub fn new(form: Form, ty: Type, span: Span) -> Expr {
        let any = |operands: &[Expr]| operands.iter().any(|operand| operand.has_effects);
        let has_effects = match &form {
            Form::Literal(_) | Form::Variable(_) => false,
            Form::Address(inner) | Form::Cast(inner) | Form::Not(inner) | Form::Allocate(inner) => {
                inner.has_effects
            }
            Form::Element(operands) => any(&**operands),
            Form::Conditional(operands) => any(&**operands),
            Form::Logical(_, operands) | Form::Sequence(operands) => any(operands),
            Form::Chain(first, links) => first.has_effects || links.iter().any(|link| link.right.has_effects),
            Form::Assign(_) | Form::Update { .. } | Form::Call(..) => true,
        };
        Expr { form, ty, span, has_effects }
    }

    pub fn literal(literal: Literal, span: Span) -> Expr {
        let ty = Type::Number(literal.ty);
        Expr::new(Form::Literal(literal), ty, span)
    }

    pub fn integer(number: u32, span: Span) -> Expr {
        Expr::literal(Literal::whole(number, Numeric::Integer), span)
    }

    pub fn cast(self, ty: Type) -> Expr {
        let span = self.span;
        Expr::new(Form::Cast(Box::new(self)), ty, span)
    }
}
