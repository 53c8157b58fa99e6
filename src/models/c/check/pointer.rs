//! Pointers: their arithmetic, and the conversions that make one type's memory look like another's.

use super::constant::evaluate;
use super::conversion::Conversion;
use super::operator::inapplicable;
use super::{Checked, Checker};
use crate::models::c::syntax::Operator;
use crate::models::c::typed::{Expr, Form, Link, Operation};
use crate::models::c::types::{Integer, Type};
use crate::source::{Diagnostic, Span};
use crate::value::{Nat, Numeric};

/// The objects left free before the first variable when a pointer is decreased by an unknown amount, since
/// addresses cannot be negative. It is small because larger addresses slow down unary targets.
const ROOM_FOR_UNKNOWN: u8 = 16;

/// The types that are converted to and from `void *`. Neither conversion sees the type at the other end, so
/// they are collected and compared once the whole program has been checked.
#[derive(Default)]
pub struct VoidPointers {
    /// What the pointers that became a `void *` pointed to, once each.
    sources: Vec<Type>,
    targets: Vec<(Type, Span)>,
}

impl Checker {
    pub(super) fn operate_on_pointers(
        &mut self,
        left: Expr,
        operator: Operator,
        right: Expr,
    ) -> Checked<Expr> {
        let span = left.span.to(right.span);
        let size = |ty: &Type| ty.pointee().filter(|pointee| **pointee != Type::Void).map(Type::size);
        let (operation, ty) = match (size(&left.ty), operator, size(&right.ty)) {
            (Some(size), Operator::Add | Operator::Subtract, _) if right.ty.is_integer() => {
                let mut offset = self.reduce(right);
                let mut operator = operator;
                let (base, earlier) = without_backward_offset(left);
                if let Some(earlier) = earlier {
                    offset = earlier.then(operator, offset, Type::LONG);
                    operator = Operator::Add;
                }
                let ty = base.ty.clone();
                let operation = self.displacement(operator, &offset, size);
                return Ok(base.linked(Link { operation, right: offset }, ty));
            }
            (_, Operator::Add, Some(size)) if left.ty.is_integer() => {
                self.displacement(operator, &left, size.clone());
                (Operation::PlusPointer(size), right.ty.clone())
            }
            (Some(size), Operator::Subtract, _) if left.ty == right.ty => {
                (Operation::Distance(size), Type::LONG)
            }
            (_, Operator::Compare(_), _)
                if are_comparable(&left, &right) || are_comparable(&right, &left) =>
            {
                (Operation::Numbers(operator, Numeric::Integer), Type::INT)
            }
            _ => return Err(inapplicable(&left.ty, operator, &right.ty, span)),
        };
        Ok(self.reduce(left).linked(Link { operation, right }, ty))
    }

    /// Adding or subtracting `offset` objects of `size`. Addresses are naturals, so going back needs room.
    fn displacement(&mut self, operator: Operator, offset: &Expr, size: Nat) -> Operation {
        let is_back = operator == Operator::Subtract;
        let room = match offset.bounds.single() {
            Some(known) => Nat::try_from(if is_back { known } else { -known }).unwrap_or_default(),
            None if is_back || offset.bounds.high <= 0 => ROOM_FOR_UNKNOWN.into(),
            None => Nat::ZERO,
        };
        self.unit.margin += room * &size;
        if is_back { Operation::PointerMinus(size) } else { Operation::PointerPlus(size) }
    }

    /// `pointer[index]`.
    pub(super) fn element(&mut self, pointer: Expr, index: Expr, span: Span) -> Checked<Expr> {
        let Some(ty) = pointer.ty.pointee().cloned() else {
            let message = format!("expected an array or a pointer, found {}", pointer.ty);
            return Err(Diagnostic::error(pointer.span, message));
        };
        if ty == Type::Void {
            let fault = Diagnostic::error(span, "a `void *` points to no value");
            return Err(fault.hint("cast it to another pointer"));
        }
        if !index.ty.is_integer() {
            return Err(Diagnostic::error(
                index.span,
                format!("an index must be an integer, not {}", index.ty),
            ));
        }
        self.unit.widest_stored = self.unit.widest_stored.max(ty.numeric());
        let operands = match without_backward_offset(pointer) {
            (base, Some(offset)) => [base, offset.then(Operator::Add, index, Type::LONG)],
            (base, None) => [base, index],
        };
        Ok(Expr::new(Form::Element(Box::new(operands)), ty, span))
    }

    /// A pointer or an integer as a pointer of type `ty`.
    pub(super) fn convert_pointer(&mut self, expr: Expr, ty: &Type) -> Expr {
        let (Some(from), Some(to)) = (expr.ty.pointee(), ty.pointee()) else { return self.reduce(expr) };
        let is_untyped = match &expr.form {
            Form::Cast(inner) => is_null(inner),
            form => matches!(form, Form::Allocate(_)),
        };
        match (from.scalar(), to.scalar()) {
            (Type::Void, Type::Void) => {}
            (Type::Void, _) if is_untyped => {}
            (Type::Void, to) => self.void_pointers.targets.push((to.clone(), expr.span)),
            (from, Type::Void) => {
                if !self.void_pointers.sources.iter().any(|known| is_same_scalar(known, from)) {
                    self.void_pointers.sources.push(from.clone());
                }
            }
            (from, to) if is_same_scalar(from, to) => {}
            (from, to) => self.warn(reinterpretation(from, to, expr.span)),
        }
        expr
    }

    /// Warns where a `void *` becomes a pointer to bytes, or to a type that no `void *` came from.
    pub(super) fn warn_of_void_pointers(&mut self) {
        let VoidPointers { sources, targets } = std::mem::take(&mut self.void_pointers);
        for (target, span) in targets {
            let is_explained =
                target.scalar_bytes() > 1 && sources.iter().any(|ty| is_same_scalar(ty, &target));
            if let Some(source) = sources.iter().find(|ty| !is_explained && !is_same_scalar(ty, &target)) {
                self.warn(reinterpretation(source, &target, span));
            }
        }
    }

    /// The pointer to the scalar that has this number in memory, as the thesis counts positions.
    pub(super) fn pointer_to_position(&mut self, number: Expr, ty: Type) -> Expr {
        let null = Expr::integer(0, number.span).cast(ty.clone());
        let right = self.convert(number, &Type::Integer(Integer::LONG), Conversion::Implicit);
        null.linked(Link { operation: Operation::PointerPlus(Nat::ONE), right }, ty)
    }
}

/// The inverse of [`Checker::pointer_to_position`].
pub fn position_of(pointer: Expr) -> Expr {
    let null = Expr::integer(0, pointer.span).cast(pointer.ty.clone());
    pointer
        .linked(Link { operation: Operation::Distance(Nat::ONE), right: null }, Type::LONG)
        .cast(Type::UNSIGNED)
}

/// Splits `base - offset` into `base` and the signed offset, so that a further offset can be added to it
/// first. Then `a - 2 + n` never forms an address before `a`.
fn without_backward_offset(mut pointer: Expr) -> (Expr, Option<Expr>) {
    let Form::Chain(_, links) = &mut pointer.form else { return (pointer, None) };
    let may_go_back = |link: &mut Link| match link.operation {
        Operation::PointerMinus(_) => true,
        Operation::PointerPlus(_) => !link.right.bounds.is_natural(),
        _ => false,
    };
    let Some(Link { operation, right }) = links.pop_if(may_go_back) else { return (pointer, None) };
    let offset = match operation {
        Operation::PointerMinus(_) => {
            Expr::integer(0, right.span).then(Operator::Subtract, right, Type::LONG)
        }
        _ => right,
    };
    let base = match pointer.form {
        Form::Chain(first, links) if links.is_empty() => *first,
        _ => pointer,
    };
    (base, Some(offset))
}

fn is_same_scalar(a: &Type, b: &Type) -> bool {
    match (a, b) {
        (Type::Pointer(_), Type::Pointer(_)) => true,
        _ => a == b && a.integer() == b.integer() && a.scalar_bytes() == b.scalar_bytes(),
    }
}

fn reinterpretation(from: &Type, to: &Type, span: Span) -> Diagnostic {
    Diagnostic::warning(span, format!("through this pointer, memory that holds {from} is used as {to}"))
        .hint("mcc's memory holds whole numbers and has no bytes, so the result can differ from gcc's")
}

pub fn is_null(expr: &Expr) -> bool {
    evaluate(expr).is_some_and(|value| value.is_zero())
}

fn are_comparable(pointer: &Expr, other: &Expr) -> bool {
    pointer.ty.pointee().is_some() && fits(other, &pointer.ty)
}

/// Whether `value` may be stored in a variable of type `ty` with no cast.
pub fn fits(value: &Expr, ty: &Type) -> bool {
    converts(&value.ty, ty) || (ty.pointee().is_some() && is_null(value))
}

pub fn converts(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Pointer(from), Type::Pointer(to)) => from == to || **from == Type::Void || **to == Type::Void,
        _ => from.is_number() && to.is_number(),
    }
}

pub fn mismatch(found: &Type, wanted: &Type, span: Span) -> Diagnostic {
    let hint = match found.pointee() {
        Some(pointee) if pointee == wanted => "`*` gives what a pointer points to",
        _ if wanted.pointee() == Some(found) => "`&` gives the address of a variable",
        _ => "if this is meant, write a cast",
    };
    Diagnostic::error(span, format!("expected {wanted}, found {found}")).hint(hint)
}

/// The type of `test ? then : otherwise`, where a side is a pointer.
pub fn either(then: &Expr, otherwise: &Expr, span: Span) -> Checked<Type> {
    match (&then.ty, &otherwise.ty) {
        (a, b) if b.pointee() != Some(&Type::Void) && fits(then, b) && a.pointee().is_some() => Ok(b.clone()),
        (a @ Type::Pointer(_), _) if fits(otherwise, a) => Ok(a.clone()),
        (_, b @ Type::Pointer(_)) if fits(then, b) => Ok(b.clone()),
        (a, b) => Err(Diagnostic::error(span, format!("the two sides of this `:` are {a} and {b}"))),
    }
}
