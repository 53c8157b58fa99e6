//! Expressions, evaluated from left to right.

use super::Lowering;
use super::code::{Mode, is_zero, nat};
use super::number::Number;
use super::storage::Place;
use crate::ir::{Arithmetic, BlockId, Comparison, IntegerOp, Operand};
use crate::models::c::syntax::{Connective, Operator};
use crate::models::c::typed::{Expr, Form, Link, Operation};
use crate::models::c::types::Type;
use crate::source::Span;
use crate::value::{Nat, Numeric};

/// Whether a cast shows an address as a number, or lets memory be used with another type than it was written with.
fn reinterprets(operand: &Expr, to: &Type) -> bool {
    let is_fresh = matches!(operand.form, Form::Allocate(_))
        || matches!(&operand.form, Form::Literal(literal) if literal.numerator.is_zero());
    let has_pointer = to.pointee().is_some() || operand.ty.pointee().is_some();
    has_pointer && !is_fresh && *to != Type::Void && *to != operand.ty
}

impl Lowering<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Number {
        let ty = expr.ty.numeric();
        match &expr.form {
            Form::Literal(literal) => Number {
                over: Operand::nat(literal.denominator.clone()),
                ..Number::natural(Operand::nat(literal.numerator.clone()))
            },
            Form::Variable(_) | Form::Element(_) => {
                let place = self.place(expr, false);
                self.read(&place, ty)
            }
            Form::Address(place) => Number::natural(self.place(place, false).address()),
            Form::Cast(inner) => {
                self.reinterprets |= reinterprets(inner, &expr.ty);
                let value = self.value(inner);
                self.code.convert(&value, ty)
            }
            Form::Not(_) | Form::Logical(..) => {
                let [yes, no] = self.code.builder().blocks();
                self.condition(expr, yes, no);
                self.code.truth(yes, no)
            }
            Form::Chain(first, links) => self.chain(first, links),
            Form::Conditional(parts) => {
                let result: Vec<_> = (0..self.code.width(ty)).map(|_| self.code.temporary()).collect();
                let place = Place::Registers(result);
                let [yes, no, done] = self.code.builder().blocks();
                self.condition(&parts[0], yes, no);
                for (block, side) in [(yes, &parts[1]), (no, &parts[2])] {
                    self.code.builder().start(block);
                    let value = self.value(side);
                    self.write(&place, ty, &value);
                    self.code.builder().jump(done);
                }
                self.code.builder().start(done);
                self.read(&place, ty)
            }
            Form::Update { target, link, yields_old: true } => {
                let place = self.place(target, false);
                let old = self.read(&place, ty);
                let kept = self.code.hold_number(&old);
                let new = self.apply(old, link, expr.span);
                self.write(&place, ty, &new);
                kept
            }
            Form::Assign(_) | Form::Update { .. } => {
                let place = self.effect(expr).expect("an assignment has a place");
                self.read(&place, ty)
            }
            Form::Sequence(operands) => {
                let (last, earlier) = operands.split_last().expect("a sequence has operands");
                earlier.iter().for_each(|operand| drop(self.effect(operand)));
                self.value(last)
            }
            Form::Call(callee, arguments) => self.call(*callee, arguments),
            Form::Allocate(count) => {
                let count = self.value(count);
                let count = self.code.convert(&count, Numeric::Natural);
                let size = self.code.multiply(&count.plus, &Operand::nat(self.storage.stride));
                let address = self.code.hold(&self.heap.into());
                self.code.update(self.heap, Arithmetic::Add, &size);
                Number::natural(address)
            }
        }
    }

    /// Evaluates an expression whose value is not needed. An assignment tells where it wrote.
    pub(super) fn effect(&mut self, expr: &Expr) -> Option<Place> {
        let ty = expr.ty.numeric();
        let (place, value) = match &expr.form {
            Form::Assign(operands) => {
                (self.place(&operands[0], operands[1].has_effects), self.value(&operands[1]))
            }
            Form::Update { target, link, .. } => {
                let place = self.place(target, link.right.has_effects);
                let right = self.value(&link.right);
                let old = self.read(&place, ty);
                (place, self.combine(&link.operation, &old, &right, expr.span))
            }
            Form::Sequence(operands) => {
                operands.iter().for_each(|operand| drop(self.effect(operand)));
                return None;
            }
            _ => {
                self.value(expr);
                return None;
            }
        };
        self.write(&place, ty, &value);
        Some(place)
    }

    /// Where a variable or an element is. `must_last` keeps the address from later effects.
    fn place(&mut self, expr: &Expr, must_last: bool) -> Place {
        let [pointer, index] = match &expr.form {
            Form::Variable(variable) => return self.home(*variable),
            Form::Element(operands) => &**operands,
            _ => unreachable!("only variables and elements are places"),
        };
        let base = self.value(pointer);
        if !matches!(pointer.form, Form::Address(_)) {
            self.code.require_less(&nat(0), &base.plus, "it follows a null pointer", expr.span);
        }
        let (base, index) = self.and_then(base, index);
        let address = self.displaced(&base.plus, &index, &expr.ty.size());
        Place::Memory(if must_last { self.code.hold(&address) } else { address })
    }

    /// `left` as it is now, and the value of `right`.
    fn and_then(&mut self, left: Number, right: &Expr) -> (Number, Number) {
        (if right.has_effects { self.code.hold_number(&left) } else { left }, self.value(right))
    }

    fn chain(&mut self, first: &Expr, links: &[Link]) -> Number {
        let value = self.value(first);
        links.iter().fold(value, |left, link| self.apply(left, link, first.span.to(link.right.span)))
    }

    fn apply(&mut self, left: Number, link: &Link, span: Span) -> Number {
        let (left, right) = self.and_then(left, &link.right);
        self.combine(&link.operation, &left, &right, span)
    }

    fn combine(&mut self, operation: &Operation, left: &Number, right: &Number, span: Span) -> Number {
        match operation {
            Operation::Numbers(operator, ty) => self.code.operate(*operator, *ty, left, right, span),
            Operation::PointerPlus(size) => self.moved(left, right, size, span),
            Operation::PointerMinus(size) => self.moved(left, &right.negated(), size, span),
            Operation::PlusPointer(size) => self.moved(right, left, size, span),
            Operation::Distance(size) => {
                let cells = self.code.difference(&left.plus, &right.plus, Numeric::Integer);
                let objects = Number { over: Operand::nat(size * self.storage.stride), ..cells };
                self.code.convert(&objects, Numeric::Integer)
            }
        }
    }

    /// The pointer `count` objects of `size` from `pointer`. There is none if it would go back as far as null.
    fn moved(&mut self, pointer: &Number, count: &Number, size: &Nat, span: Span) -> Number {
        let address = self.displaced(&pointer.plus, count, size);
        if count.is_signed || !is_zero(&count.minus) {
            let stays = match self.code.mode {
                Mode::Portable => self.code.subtract(&nat(1), &count.minus),
                Mode::Native => {
                    let goes_back = self.code.integer(IntegerOp::Less, &count.plus, &count.minus);
                    self.code.integer(IntegerOp::Subtract, &nat(1), &goes_back)
                }
            };
            let is_valid = self.code.add(&address, &stays);
            self.code.require_less(&nat(0), &is_valid, "it moves a pointer before the start of memory", span);
        }
        Number::natural(address)
    }

    /// Goes to `no` if `expr` is 0, and otherwise to `yes`.
    pub(super) fn condition(&mut self, expr: &Expr, yes: BlockId, no: BlockId) {
        match &expr.form {
            Form::Not(inner) => self.condition(inner, no, yes),
            Form::Logical(connective, operands) => {
                let (last, earlier) = operands.split_last().expect("a connective has operands");
                for operand in earlier {
                    let next = self.code.builder().block();
                    match connective {
                        Connective::And => self.condition(operand, next, no),
                        Connective::Or => self.condition(operand, yes, next),
                    }
                    self.code.builder().start(next);
                }
                self.condition(last, yes, no);
            }
            Form::Chain(first, links)
                if let [
                    earlier @ ..,
                    Link { operation: Operation::Numbers(Operator::Compare(relation), _), right },
                ] = &links[..] =>
            {
                let left = self.chain(first, earlier);
                let (left, right) = self.and_then(left, right);
                self.code.compare(*relation, &left, &right, yes, no);
            }
            _ => {
                let value = self.value(expr);
                let either_part = self.code.add(&value.plus, &value.minus);
                self.code.branch(Comparison::Less, &nat(0), &either_part, yes, no);
            }
        }
    }
}
