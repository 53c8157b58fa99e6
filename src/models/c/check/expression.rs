//! The type of each expression.

use super::assignment::enclosing_variable;
use super::constant::evaluate;
use super::conversion::Conversion;
use super::pointer::{converts, fits, mismatch};
use super::{Checked, Checker};
use crate::models::c::literal::Literal;
use crate::models::c::syntax::{self, Declarator, Operator, Prefix};
use crate::models::c::typed::{Expr, Form};
use crate::models::c::types::{Integer, Rank, Type};
use crate::source::{Diagnostic, Span, nearest, nesting};

impl Checker {
    /// An expression that may be `void` or modular. An array becomes the address of its first element.
    pub(super) fn effect(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        let expr = self.object(expr)?;
        let Type::Array(element, _) = &expr.ty else { return Ok(expr) };
        let ty = Type::Pointer(element.clone());
        Ok(Expr { ty, ..expr.address() })
    }

    /// A number, which may be modular, or a pointer.
    pub(super) fn operand(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        let expr = self.effect(expr)?;
        if expr.ty == Type::Void {
            return Err(Diagnostic::error(expr.span, "this is `void`, so it has no value"));
        }
        Ok(expr)
    }

    /// A number or a pointer.
    pub(super) fn value(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        self.operand(expr).map(|expr| self.reduce(expr))
    }

    /// A value to store in a `ty`.
    pub(super) fn value_for(&mut self, expr: syntax::Expr, ty: &Type) -> Checked<Expr> {
        let expr = self.operand(expr)?;
        if fits(&expr, ty) {
            Ok(self.convert(expr, ty, Conversion::Implicit))
        } else if expr.ty.is_integer() && ty.pointee().is_some() {
            let warning = Diagnostic::warning(expr.span, "this integer is used as an address");
            self.warn(warning.hint("`&` gives the address of a variable"));
            Ok(self.pointer_to_position(expr, ty.clone()))
        } else {
            Err(mismatch(&expr.ty, ty, expr.span))
        }
    }

    /// An operand whose type must be of a certain kind, which `what` names.
    pub(super) fn operand_where(
        &mut self,
        expr: syntax::Expr,
        holds: fn(&Type) -> bool,
        what: &str,
    ) -> Checked<Expr> {
        let expr = self.operand(expr)?;
        if !holds(&expr.ty) {
            return Err(Diagnostic::error(expr.span, format!("expected {what}, found {}", expr.ty)));
        }
        Ok(expr)
    }

    /// An expression whose type may be an array's.
    pub(super) fn object(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        if let Some(view) = self.view_of(&expr) {
            return self.cell(expr).map(|cell| self.read_cell(cell, view));
        }
        let span = expr.span;
        let mut checked = match expr.form {
            syntax::Form::Literal(literal) => Ok(self.literal(literal, span)),
            syntax::Form::Character(character) => Ok(self.character(character, span)),
            syntax::Form::String(characters) => Ok(self.string(&characters, span)),
            syntax::Form::Name(name) => self.variable(&name, span),
            syntax::Form::Prefix(prefix, operand) => self.prefixed(prefix, *operand, span),
            syntax::Form::Chain(first, links) => self.chain(*first, links),
            syntax::Form::Call(name, arguments) => self.call(name, arguments, span),
            syntax::Form::SizeOfType(mut declarator) => {
                self.complete_type(&mut declarator).map(|ty| self.size_of(&ty, span))
            }
            syntax::Form::Index(operands) => self.index(*operands, span),
            syntax::Form::Logical(connective, operands) => {
                let operands =
                    operands.into_iter().map(|operand| self.value(operand)).collect::<Checked<_>>();
                operands.map(|operands| Expr::new(Form::Logical(connective, operands), Type::INT, span))
            }
            syntax::Form::Conditional(parts) => self.conditional(*parts, span),
            syntax::Form::Assign(operands) => self.assign(*operands, span),
            syntax::Form::Update { operator, operands, yields_old } => {
                self.update(operator, *operands, yields_old, span)
            }
            syntax::Form::Sequence(operands) => self.sequence(operands, span),
            syntax::Form::Cast(declarator, operand) => self.cast(*declarator, *operand, span),
        }?;
        checked.span = span;
        if !self.wrapped_variables.is_empty() {
            checked.is_wrapped |=
                enclosing_variable(&checked).is_some_and(|id| self.wrapped_variables.contains(&id));
        }
        Ok(checked)
    }

    fn literal(&self, mut literal: Literal, span: Span) -> Expr {
        let Some(ty) = literal.ty.integer() else { return Expr::literal(literal, span) };
        let outgrows = |ty: Integer| literal.numerator > (ty.limits().1 as u128).into();
        // A literal that is too large for its type becomes a `long`, as in C. But not in a program that names
        // only `unsigned int`, such as mcc writes: there `x - 5000000000` must stay unsigned.
        if self.is_in_directive || (self.names_other_types && outgrows(ty)) {
            let is_large = literal.numerator > (i64::MAX as u64).into();
            let is_unsigned = !ty.is_signed() && (!literal.is_unsigned_by_size || is_large);
            literal.ty =
                Type::Integer(if is_unsigned { Integer::unsigned(Rank::Long) } else { Integer::LONG });
        }
        // `0xFFFFFFFF` is a way to write −1.
        let is_wrapped = literal.ty.integer().is_some_and(|ty| {
            let signed_limit = Integer::signed(ty.rank).limits().1 as u128;
            !ty.is_signed() && literal.numerator > signed_limit.into()
        });
        Expr { is_wrapped, ..Expr::literal(literal, span) }
    }

    fn variable(&self, name: &str, span: Span) -> Checked<Expr> {
        if let Some(variable) = self.scopes.find(name).or_else(|| self.numbered_variable(name)) {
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

    fn chain(&mut self, first: syntax::Expr, links: Vec<(Operator, syntax::Expr)>) -> Checked<Expr> {
        let sizes_before = self.doubtful_sizes.len();
        let mut left = self.operand(first)?;
        let mut depth = 0;
        for (position, (operator, right)) in links.into_iter().enumerate() {
            let right = self.operand(right)?;
            if operator == Operator::Divide {
                self.cancel_sizes(
                    sizes_before,
                    &right,
                    position == 0 && matches!(left.form, Form::Literal(_)),
                );
            }
            left = self.operate(left, operator, right)?;
            // A conversion of the left side starts a new chain around the old one.
            depth += usize::from(matches!(&left.form, Form::Chain(_, links) if links.len() == 1));
            nesting::check(depth, left.span)?;
        }
        Ok(left)
    }

    fn index(&mut self, [pointer, index]: [syntax::Expr; 2], span: Span) -> Checked<Expr> {
        let pointer = self.value(pointer)?;
        let index = self.value(index)?;
        if index.ty.pointee().is_some() && pointer.ty.is_number() {
            return self.element(index, pointer, span);
        }
        self.element(pointer, index, span)
    }

    fn conditional(&mut self, [test, then, otherwise]: [syntax::Expr; 3], span: Span) -> Checked<Expr> {
        let test = self.value(test)?;
        // A side that a constant rules out draws no warning, as in `1u > 2u ? 1u - 2u : 0`.
        let outcome = evaluate(&test).map(|value| !value.is_zero());
        let mut side = |expr: syntax::Expr, is_taken_on: bool| {
            let warnings = self.unit.warnings.len();
            let side = self.effect(expr);
            if outcome == Some(!is_taken_on) {
                self.unit.warnings.truncate(warnings);
            }
            side
        };
        let sides = [side(then, true)?, side(otherwise, false)?];
        self.choose(test, sides, span)
    }

    fn sequence(&mut self, operands: Vec<syntax::Expr>, span: Span) -> Checked<Expr> {
        let operands =
            operands.into_iter().map(|operand| self.effect(operand)).collect::<Checked<Vec<_>>>()?;
        let ty = operands.last().map_or(Type::Void, |last| last.ty.clone());
        Ok(Expr::new(Form::Sequence(operands), ty, span))
    }

    fn cast(&mut self, mut declarator: Declarator, operand: syntax::Expr, span: Span) -> Checked<Expr> {
        let ty = self.complete_type(&mut declarator)?;
        let operand = Expr { span, ..self.effect(operand)? };
        let is_address = |ty: &Type| ty.is_integer() || ty.pointee().is_some();
        if !(ty == Type::Void || converts(&operand.ty, &ty) || (is_address(&operand.ty) && is_address(&ty))) {
            return Err(Diagnostic::error(span, format!("{} cannot be cast to {ty}", operand.ty)));
        }
        let Some(to) = ty.integer() else { return Ok(self.convert(operand, &ty, Conversion::Cast).cast(ty)) };
        if operand.ty.pointee().is_some() && to.rank != Rank::Bool {
            let warning = Diagnostic::warning(span, "this address is used as a number");
            self.warn(warning.hint("mcc's addresses do not count bytes, so the number differs from gcc's"));
        }
        Ok(self.convert_lazily(operand, to, Conversion::Cast).into_value())
    }

    fn prefixed(&mut self, prefix: Prefix, operand: syntax::Expr, span: Span) -> Checked<Expr> {
        Ok(match prefix {
            Prefix::Plus => {
                let operand = self.operand_where(operand, Type::is_number, "a number")?;
                let ty = operand.ty.integer().map_or(operand.ty.clone(), |ty| Type::Integer(ty.promoted()));
                operand.retyped(ty).into_value()
            }
            Prefix::Minus => {
                Self::negate(prefix, self.operand_where(operand, Type::is_number, "a number")?, span)
            }
            Prefix::Complement => {
                Self::negate(prefix, self.operand_where(operand, Type::is_integer, "an integer")?, span)
            }
            Prefix::Not => self.value(operand)?.negation(),
            Prefix::SizeOf => {
                let ty = self.object(operand)?.ty;
                self.size_of(&ty, span)
            }
            Prefix::Contents => {
                let pointer = self.value(operand)?;
                self.element(pointer, Expr::integer(0, span), span)?
            }
            Prefix::Address => self.address_of(operand)?,
        })
    }

    fn address_of(&mut self, operand: syntax::Expr) -> Checked<Expr> {
        let place = if self.view_of(&operand).is_some() { self.cell(operand) } else { self.object(operand) }?;
        match place.form {
            Form::Variable(variable) => self.unit.variables[variable].is_in_memory = true,
            Form::Element(_) => {}
            _ => return Err(Diagnostic::error(place.span, "only a variable or an element has an address")),
        }
        Ok(place.address())
    }
}
