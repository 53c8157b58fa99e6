//! The type of each expression.

use super::operator::{converts, either, fits, is_null, link, mismatch};
use super::{Checked, Checker};
use crate::models::c::literal::Literal;
use crate::models::c::syntax::{self, Operator, Prefix};
use crate::models::c::typed::{Expr, Form, Link, Operation, VariableId};
use crate::models::c::types::Type;
use crate::source::{Diagnostic, Span, nearest};
use crate::value::Numeric;

impl Checker {
    /// An expression that may be `void`. An array becomes the address of its first element.
    pub(super) fn effect(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        let expr = self.object(expr)?;
        let Type::Array(element, _) = &expr.ty else { return Ok(expr) };
        let (ty, span) = (Type::Pointer(element.clone()), expr.span);
        Ok(Expr::new(Form::Address(Box::new(expr)), ty, span))
    }

    /// A number or a pointer.
    pub(super) fn value(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        let expr = self.effect(expr)?;
        if expr.ty == Type::Void {
            Err(Diagnostic::error(expr.span, "this is `void`, so it has no value"))
        } else {
            Ok(expr)
        }
    }

    pub(super) fn value_for(&mut self, expr: syntax::Expr, ty: &Type) -> Checked<Expr> {
        let expr = self.value(expr)?;
        if fits(&expr, ty) { Ok(expr) } else { Err(mismatch(&expr.ty, ty, expr.span)) }
    }

    pub(super) fn value_where(
        &mut self,
        expr: syntax::Expr,
        holds: fn(&Type) -> bool,
        what: &str,
    ) -> Checked<Expr> {
        let expr = self.value(expr)?;
        match holds(&expr.ty) {
            true => Ok(expr),
            false => Err(Diagnostic::error(expr.span, format!("expected {what}, found {}", expr.ty))),
        }
    }

    /// An expression whose type may be an array's.
    fn object(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        let span = expr.span;
        let (form, ty) = match expr.form {
            syntax::Form::Literal(literal) => return Ok(Expr::literal(literal, span)),
            syntax::Form::String(codes) => return Ok(self.string(codes, span)),
            syntax::Form::Name(name) => return self.variable(&name, span),
            syntax::Form::Prefix(prefix, operand) => return self.prefixed(prefix, *operand, span),
            syntax::Form::Chain(first, links) => return self.chain(*first, links, span),
            syntax::Form::Call(name, arguments) => return self.call(name, arguments, span),
            syntax::Form::SizeOfType(mut declarator) => {
                return Ok(size_of(&self.complete_type(&mut declarator)?, span));
            }
            syntax::Form::Index(operands) => {
                let [pointer, index] = *operands;
                let (pointer, index) = (self.value(pointer)?, self.value(index)?);
                let is_reversed = index.ty.pointee().is_some() && pointer.ty.is_number();
                return if is_reversed {
                    self.element(index, pointer, span)
                } else {
                    self.element(pointer, index, span)
                };
            }
            syntax::Form::Logical(connective, operands) => {
                let operands = operands.into_iter().map(|operand| self.value(operand));
                (Form::Logical(connective, operands.collect::<Checked<_>>()?), Type::INT)
            }
            syntax::Form::Conditional(parts) => {
                let [test, then, otherwise] = *parts;
                let parts = [self.value(test)?, self.effect(then)?, self.effect(otherwise)?];
                let ty = either(&parts[1], &parts[2], span)?;
                (Form::Conditional(Box::new(parts)), ty)
            }
            syntax::Form::Assign(operands) => {
                let [target, value] = *operands;
                let target = self.target(target)?;
                let (value, ty) = (self.value_for(value, &target.ty)?, target.ty.clone());
                (Form::Assign(Box::new([target, value])), ty)
            }
            syntax::Form::Update { operator, operands, yields_old } => {
                let [target, right] = *operands;
                let target = self.target(target)?;
                let (link, result) = link(&target.ty, operator, self.value(right)?, span)?;
                let ty = target.ty.clone();
                if !converts(&result, &ty) {
                    return Err(mismatch(&result, &ty, span));
                }
                (Form::Update { target: Box::new(target), link: Box::new(link), yields_old }, ty)
            }
            syntax::Form::Sequence(operands) => {
                let operands =
                    operands.into_iter().map(|operand| self.effect(operand)).collect::<Checked<Vec<_>>>()?;
                let ty = operands.last().map_or(Type::Void, |last| last.ty.clone());
                (Form::Sequence(operands), ty)
            }
            syntax::Form::Cast(mut declarator, operand) => {
                let (ty, operand) = (self.complete_type(&mut declarator)?, self.effect(*operand)?);
                let is_address = |ty: &Type| ty.is_integer() || ty.pointee().is_some();
                if !(ty == Type::Void
                    || converts(&operand.ty, &ty)
                    || (is_address(&operand.ty) && is_address(&ty)))
                {
                    return Err(Diagnostic::error(span, format!("{} cannot be cast to {ty}", operand.ty)));
                }
                (Form::Cast(Box::new(operand)), ty)
            }
        };
        Ok(Expr::new(form, ty, span))
    }

    fn variable(&self, name: &str, span: Span) -> Checked<Expr> {
        if let Some(variable) = self.scopes.find(name) {
            return Ok(Expr::new(Form::Variable(variable), self.unit.variables[variable].ty.clone(), span));
        }
        if name == "NULL" {
            return Ok(Expr::integer(0, span).cast(Type::Void.pointer()));
        }
        if self.overloads.contains_key(name) {
            return Err(Diagnostic::error(span, "a pointer to a function is outside mcc's subset of C")
                .hint(format!("a call is written `{name}(…)`")));
        }
        let hint = match nearest(name, self.scopes.names()).filter(|_| name.len() > 1) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("declare it first, as in `unsigned int {name};`"),
        };
        Err(Diagnostic::error(span, format!("`{name}` is not declared")).hint(hint))
    }

    fn chain(
        &mut self,
        first: syntax::Expr,
        links: Vec<(Operator, syntax::Expr)>,
        span: Span,
    ) -> Checked<Expr> {
        let mut first = self.value(first)?;
        let mut ty = first.ty.clone();
        let mut checked = Vec::with_capacity(links.len());
        for (operator, right) in links {
            let right = self.value(right)?;
            let is_compared = matches!(operator, Operator::Compare(_)) && right.ty.pointee().is_some();
            if is_compared && checked.is_empty() && is_null(&first) {
                (first, ty) = (first.cast(right.ty.clone()), right.ty.clone());
            }
            let so_far = first.span.to(right.span);
            let (link, result) = link(&ty, operator, right, so_far)?;
            checked.push(link);
            ty = result;
        }
        Ok(Expr::new(Form::Chain(Box::new(first), checked), ty, span))
    }

    fn prefixed(&mut self, prefix: Prefix, operand: syntax::Expr, span: Span) -> Checked<Expr> {
        // The result is signed whatever the operand is, which keeps `x & ~mask` exact.
        let subtracted_from = |left: Expr, right: Expr| {
            let ty = right.ty.numeric().max(Numeric::Integer);
            let link = Link { operation: Operation::Numbers(Operator::Subtract, ty), right };
            Expr::new(Form::Chain(Box::new(left), vec![link]), Type::Number(ty), span)
        };
        let zero = Expr::integer(0, span);
        Ok(match prefix {
            Prefix::Plus => {
                let operand = self.value_where(operand, Type::is_number, "a number")?;
                let ty = operand.ty.clone();
                operand.cast(ty)
            }
            Prefix::Minus => subtracted_from(zero, self.value_where(operand, Type::is_number, "a number")?),
            Prefix::Complement => {
                let minus_one = subtracted_from(zero, Expr::integer(1, span));
                subtracted_from(minus_one, self.value_where(operand, Type::is_integer, "an integer")?)
            }
            Prefix::Not => Expr::new(Form::Not(Box::new(self.value(operand)?)), Type::INT, span),
            Prefix::SizeOf => size_of(&self.object(operand)?.ty, span),
            Prefix::Contents => {
                let pointer = self.value(operand)?;
                self.element(pointer, zero, span)?
            }
            Prefix::Address => {
                let place = self.object(operand)?;
                match place.form {
                    Form::Variable(variable) => self.unit.variables[variable].is_in_memory = true,
                    Form::Element(_) => {}
                    _ => {
                        return Err(Diagnostic::error(
                            place.span,
                            "only a variable or an element has an address",
                        ));
                    }
                }
                let ty = place.ty.clone().pointer();
                Expr::new(Form::Address(Box::new(place)), ty, span)
            }
        })
    }

    fn element(&mut self, pointer: Expr, index: Expr, span: Span) -> Checked<Expr> {
        let Some(ty) = pointer.ty.pointee().cloned() else {
            return Err(Diagnostic::error(
                pointer.span,
                format!("expected an array or a pointer, found {}", pointer.ty),
            ));
        };
        if ty == Type::Void {
            return Err(
                Diagnostic::error(span, "a `void *` points to no value").hint("cast it to another pointer")
            );
        }
        if !index.ty.is_integer() {
            return Err(Diagnostic::error(
                index.span,
                format!("an index must be an integer, not {}", index.ty),
            ));
        }
        self.unit.widest_stored = self.unit.widest_stored.max(ty.numeric());
        Ok(Expr::new(Form::Element(Box::new([pointer, index])), ty, span))
    }

    /// The left side of an assignment.
    fn target(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        let target = self.object(expr)?;
        let fault = |message: &str| Diagnostic::error(target.span, message);
        if !matches!(target.form, Form::Variable(_) | Form::Element(_)) {
            return Err(
                fault("only a variable or an element can be assigned").hint("a comparison is written `==`")
            );
        }
        if target.ty.is_array() {
            return Err(fault("a whole array cannot be assigned").hint("assign its elements one by one"));
        }
        match enclosing_variable(&target)
            .map(|id| &self.unit.variables[id])
            .filter(|variable| variable.is_const)
        {
            Some(constant) => {
                Err(fault("a constant cannot be assigned").related(constant.span, "it is declared here"))
            }
            None => Ok(target),
        }
    }
}

/// The variable that a place is, or is plainly an element of.
fn enclosing_variable(place: &Expr) -> Option<VariableId> {
    match &place.form {
        Form::Variable(variable) => Some(*variable),
        Form::Element(operands) => match &operands[0].form {
            Form::Address(array) => enclosing_variable(array),
            _ => None,
        },
        _ => None,
    }
}

fn size_of(ty: &Type, span: Span) -> Expr {
    Expr::literal(Literal::whole(ty.size(), Numeric::Natural), span)
}
