//! A checked program: names are resolved, every expression has a type, and all jumps go to labels.

use super::bounds::Bounds;
use super::literal::Literal;
use super::syntax::{Connective, Operator};
use super::types::Type;
use crate::source::{Diagnostic, Span};
use crate::value::{Nat, Numeric};
use dashu_base::UnsignedAbs;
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
    /// The scalars to leave free before the first variable in memory, for pointers that go back past it.
    pub margin: Nat,
    pub warnings: Vec<Diagnostic>,
}

pub struct Variable {
    pub name: Arc<str>,
    pub ty: Type,
    /// The function whose calls each have their own; `None` for a static variable.
    pub owner: Option<FunctionId>,
    /// Whether it is an array or its address is taken.
    pub is_in_memory: bool,
    pub is_const: bool,
    /// Whether the checker made it, to hold a part of an expression.
    pub is_hidden: bool,
    pub span: Span,
}

impl Variable {
    pub fn new(name: Arc<str>, ty: Type, owner: Option<FunctionId>, span: Span) -> Variable {
        Variable { name, is_in_memory: ty.is_array(), ty, owner, is_const: false, is_hidden: false, span }
    }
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

#[derive(Clone)]
pub struct Expr {
    pub form: Form,
    pub ty: Type,
    pub span: Span,
    /// Whether evaluating it may change a variable.
    pub has_effects: bool,
    /// What its value lies within, if it is an integer.
    pub bounds: Bounds,
    /// Whether it is an unsigned subtraction that may stop at 0, or a sum or a product with one in it.
    pub saturates: bool,
    /// Whether it may be, or be computed from, a negative number that was wrapped into an unsigned type.
    pub is_wrapped: bool,
}

/// A value is converted to the type of whatever it is stored in or passed as.
#[derive(Clone)]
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
#[derive(Clone)]
pub struct Link {
    pub operation: Operation,
    pub right: Expr,
}

/// The operations on pointers have the size of what is pointed to.
#[derive(Clone)]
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
        let (bounds, is_wrapped) = match &form {
            Form::Literal(literal) if ty.is_integer() => (Bounds::exactly(&literal.numerator), false),
            Form::Not(_) | Form::Logical(..) => (Bounds::TRUTH, false),
            Form::Cast(inner) if inner.ty.is_integer() => (held_as(inner.bounds, &ty), inner.is_wrapped),
            Form::Conditional(parts) => {
                let [_, then, otherwise] = &**parts;
                (held_as(then.bounds.union(otherwise.bounds), &ty), then.is_wrapped || otherwise.is_wrapped)
            }
            Form::Sequence(operands) if let Some(last) = operands.last() => (last.bounds, last.is_wrapped),
            _ => (Bounds::of(&ty), false),
        };
        Expr { form, ty, span, has_effects, bounds, saturates: false, is_wrapped }
    }

    pub fn literal(literal: Literal, span: Span) -> Expr {
        let ty = literal.ty.clone();
        Expr::new(Form::Literal(literal), ty, span)
    }

    pub fn integer(number: u32, span: Span) -> Expr {
        Expr::literal(Literal::whole(number, Type::INT), span)
    }

    /// A `long` of either sign.
    pub fn constant(number: IBig, span: Span) -> Expr {
        let magnitude = Expr::literal(Literal::whole((&number).unsigned_abs(), Type::LONG), span);
        if number < IBig::ZERO {
            return Expr::integer(0, span).then(Operator::Subtract, magnitude, Type::LONG);
        }
        magnitude
    }

    /// `last`, after `steps`.
    pub fn sequence(mut steps: Vec<Expr>, last: Expr) -> Expr {
        if steps.is_empty() {
            return last;
        }
        let ty = last.ty.clone();
        let span = last.span;
        steps.push(last);
        Expr::new(Form::Sequence(steps), ty, span)
    }

    pub fn cast(self, ty: Type) -> Expr {
        let span = self.span;
        Expr::new(Form::Cast(Box::new(self)), ty, span)
    }

    /// The same integer, which `ty` can hold. It takes a cast only if it is then held in another way.
    pub fn retyped(self, ty: Type) -> Expr {
        if self.ty != ty && !matches!(self.form, Form::Literal(_)) {
            return self.cast(ty);
        }
        let saturates = self.saturates && self.ty.integer() == ty.integer();
        Expr { ty, saturates, ..self }
    }

    /// The same value, but not as a place that can be assigned.
    pub fn into_value(self) -> Expr {
        let ty = self.ty.clone();
        if matches!(self.form, Form::Variable(_) | Form::Element(_)) { self.cast(ty) } else { self }
    }

    /// `!self`.
    pub fn negation(self) -> Expr {
        let span = self.span;
        Expr::new(Form::Not(Box::new(self)), Type::INT, span)
    }

    /// `&self`.
    pub fn address(self) -> Expr {
        let ty = self.ty.clone().pointer();
        let span = self.span;
        Expr::new(Form::Address(Box::new(self)), ty, span)
    }

    /// `self = value`.
    pub fn assigned(self, value: Expr) -> Expr {
        let ty = self.ty.clone();
        let span = self.span;
        Expr::new(Form::Assign(Box::new([self, value])), ty, span)
    }

    /// The exact result of an operator on two numbers, as a `ty`.
    pub fn then(self, operator: Operator, right: Expr, ty: Type) -> Expr {
        let bounds = held_as(self.bounds.apply(operator, right.bounds), &ty);
        let is_wrapped =
            (self.is_wrapped || right.is_wrapped) && ty.integer().is_some_and(|ty| !ty.is_signed());
        let link = Link { operation: Operation::Numbers(operator, ty.numeric()), right };
        Expr { bounds, is_wrapped, ..self.linked(link, ty) }
    }

    /// Applies `link` to this. A chain is extended, so that a long sum stays flat.
    pub fn linked(self, link: Link, ty: Type) -> Expr {
        let span = self.span.to(link.right.span);
        let has_effects = self.has_effects || link.right.has_effects;
        let form = match self.form {
            Form::Chain(first, mut links) => {
                links.push(link);
                Form::Chain(first, links)
            }
            _ => Form::Chain(Box::new(self), vec![link]),
        };
        Expr { form, bounds: Bounds::of(&ty), ty, span, has_effects, saturates: false, is_wrapped: false }
    }
}

/// The bounds of an integer once it is converted to the kind of number that `ty` is held as.
fn held_as(bounds: Bounds, ty: &Type) -> Bounds {
    match ty.numeric() {
        Numeric::Natural => bounds.saturated(),
        Numeric::Integer => bounds,
        Numeric::Rational => Bounds::ANY,
    }
}
