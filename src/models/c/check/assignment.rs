//! `=`, `+=` and its like, `++` and `--`.

use super::conversion::{Conversion, unsaturated};
use super::pointer::{converts, mismatch};
use super::{Checked, Checker};
use crate::models::c::syntax::{self, Operator};
use crate::models::c::typed::{Expr, Form, Variable, VariableId};
use crate::models::c::types::Type;
use crate::source::{Diagnostic, Span};

impl Checker {
    pub(super) fn assign(&mut self, [target, value]: [syntax::Expr; 2], span: Span) -> Checked<Expr> {
        if let Some(view) = self.view_of(&target) {
            let cell = self.cell(target)?;
            let value = self.value_for_cell(value, &cell, view)?;
            return Ok(self.assign_cell(cell, view, value, span));
        }
        let target = self.target(target)?;
        let value = self.value_for(value, &target.ty)?;
        Ok(self.store(target, value, span))
    }

    pub(super) fn update(
        &mut self,
        operator: Operator,
        [target, right]: [syntax::Expr; 2],
        yields_old: bool,
        span: Span,
    ) -> Checked<Expr> {
        let view = self.view_of(&target);
        let mut target = if view.is_some() { self.cell(target)? } else { self.target(target)? };
        let mut right = self.operand(right)?;
        if view.is_none() && is_one_operation(&target.ty, operator, &right) {
            return self.update_in_place(target, operator, right, yields_old, span);
        }
        // Otherwise it is `target = target op right`, with each part evaluated once.
        let mut steps = Vec::new();
        if matches!(target.form, Form::Element(_)) && (target.has_effects || right.has_effects) {
            let is_wrapped = target.is_wrapped;
            let pointer = self.hold(target.address(), &mut steps);
            target = Expr { is_wrapped, ..self.element(pointer, Expr::integer(0, span), span)? };
        }
        if right.has_effects {
            let is_exact = target.ty.integer().is_some_and(|ty| ty.is_signed() || ty.is_narrow());
            right = self.hold(if is_exact { unsaturated(right) } else { right }, &mut steps);
        }
        let mut old = match view {
            Some(view) => self.read_cell(target.clone(), view),
            None => target.clone(),
        };
        if yields_old {
            old = self.hold(old, &mut steps);
        }
        let new = self.operate(old.clone(), operator, right)?;
        let assignment = match view {
            Some(view) => self.assign_cell(target, view, new, span),
            None if converts(&new.ty, &target.ty) => {
                let new = self.convert(new, &target.ty, Conversion::Implicit);
                self.store(target, new, span)
            }
            None => return Err(mismatch(&new.ty, &target.ty, span)),
        };
        let result = if yields_old {
            steps.push(assignment);
            old
        } else {
            assignment
        };
        Ok(Expr::sequence(steps, Expr { span, ..result }))
    }

    fn update_in_place(
        &mut self,
        target: Expr,
        operator: Operator,
        right: Expr,
        yields_old: bool,
        span: Span,
    ) -> Checked<Expr> {
        let ty = target.ty.clone();
        // A placeholder for the old value, of which only the type matters here.
        let old = Expr::new(Form::Variable(0), ty.clone(), target.span);
        let new = self.operate(old, operator, right)?;
        if !converts(&new.ty, &ty) {
            return Err(mismatch(&new.ty, &ty, span));
        }
        self.note_stored(&target, &new);
        let Form::Chain(_, mut links) = new.form else { unreachable!("an operation is a chain") };
        let link = Box::new(links.pop().expect("a chain has a link"));
        Ok(Expr::new(Form::Update { target: Box::new(target), link, yields_old }, ty, span))
    }

    fn store(&mut self, target: Expr, value: Expr, span: Span) -> Expr {
        self.note_stored(&target, &value);
        let is_wrapped = value.is_wrapped;
        Expr { is_wrapped, span, ..target.assigned(value) }
    }

    fn note_stored(&mut self, target: &Expr, value: &Expr) {
        self.wrapped_variables.extend(enclosing_variable(target).filter(|_| value.is_wrapped));
    }

    /// Adds to `steps` the assignment of `value` to a new hidden variable, and gives that variable.
    pub(super) fn hold(&mut self, value: Expr, steps: &mut Vec<Expr>) -> Expr {
        let id = self.unit.variables.len();
        let variable = Variable::new("held".into(), value.ty.clone(), Some(self.current), value.span);
        self.unit.variables.push(Variable { is_hidden: true, ..variable });
        let held = Expr::new(Form::Variable(id), value.ty.clone(), value.span);
        let held = Expr { bounds: value.bounds, is_wrapped: value.is_wrapped, ..held };
        steps.push(held.clone().assigned(value));
        held
    }

    /// The left side of an assignment.
    fn target(&mut self, expr: syntax::Expr) -> Checked<Expr> {
        let target = self.object(expr)?;
        let fault = |message: &str| Diagnostic::error(target.span, message);
        if !matches!(target.form, Form::Variable(_) | Form::Element(_)) {
            let fault = fault("only a variable or an element can be assigned");
            return Err(fault.hint("a comparison is written `==`"));
        }
        if target.ty.is_array() {
            return Err(fault("a whole array cannot be assigned").hint("assign its elements one by one"));
        }
        let variable = enclosing_variable(&target).map(|id| &self.unit.variables[id]);
        match variable.filter(|variable| variable.is_const) {
            Some(constant) => {
                Err(fault("a constant cannot be assigned").related(constant.span, "it is declared here"))
            }
            None => Ok(target),
        }
    }
}

/// Whether `target op= right` needs no wrap, of the old value or of the new one.
fn is_one_operation(target: &Type, operator: Operator, right: &Expr) -> bool {
    let Some(left) = target.integer() else { return true };
    let Some(other) = right.ty.integer() else { return !left.is_narrow() };
    match operator {
        _ if left.is_narrow() => false,
        Operator::ShiftLeft | Operator::ShiftRight => true,
        Operator::BitAnd | Operator::BitOr | Operator::BitXor if right.saturates => false,
        _ if left.is_signed() => left.common(other).is_signed(),
        _ => left.common(other) == left && right.bounds.is_natural() && !other.is_modular(),
    }
}

/// The variable that a place is, or is plainly an element of.
pub fn enclosing_variable(place: &Expr) -> Option<VariableId> {
    match &place.form {
        Form::Variable(variable) => Some(*variable),
        Form::Element(operands) => match &operands[0].form {
            Form::Address(array) => enclosing_variable(array),
            _ => None,
        },
        _ => None,
    }
}
