//! `switch`. Where its value or a case is no constant integer, as the thesis allows, the cases are tried in order.

use super::constant::evaluate;
use super::conversion::Conversion;
use super::statement::twice;
use super::{Checked, Checker};
use crate::models::c::syntax::{self, Connective, Operator, Relation};
use crate::models::c::typed::{Expr, Form, LabelId, Statement};
use crate::models::c::types::Type;
use crate::source::{Diagnostic, Span};
use dashu_int::IBig;
use std::collections::BTreeMap;

/// A `switch` whose body is being checked.
pub struct Switch {
    ty: Type,
    /// In the order of the text.
    cases: Vec<(Expr, LabelId)>,
    constants: BTreeMap<IBig, (LabelId, Span)>,
    default: Option<(LabelId, Span)>,
}

impl Checker {
    pub(super) fn switch(&mut self, on: syntax::Expr, body: syntax::Statement) -> Checked<Statement> {
        let on = self.operand_where(on, Type::is_number, "a number")?;
        let on = self.reduce(on);
        let done = self.new_label();
        self.jumps.breaks.push(done);
        let open = Switch { ty: on.ty.clone(), cases: Vec::new(), constants: BTreeMap::new(), default: None };
        self.jumps.switches.push(open);
        let body = self.statement(body)?;
        self.jumps.breaks.pop();
        let Switch { cases, constants, default, .. } =
            self.jumps.switches.pop().expect("it was pushed above");
        let otherwise = default.map_or(done, |default| default.0);
        let dispatch = if on.ty.is_integer() && constants.len() == cases.len() {
            let cases = constants.into_iter().map(|(value, (label, _))| (value, label)).collect();
            Statement::Dispatch { on, cases, otherwise }
        } else {
            let (values, labels): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
            let cases = labels.into_iter().enumerate().map(|(index, label)| (index.into(), label)).collect();
            Statement::Dispatch { on: self.first_equal(on, values)?, cases, otherwise }
        };
        Ok(Statement::Block(vec![dispatch, body, Statement::Label(done)]))
    }

    /// The index of the first of `values` that equals `on`, or else their number. For two values it is
    /// `held = on, (i = 0, held == a) || (i = 1, held == b) || (i = 2), i`.
    fn first_equal(&mut self, on: Expr, values: Vec<Expr>) -> Checked<Expr> {
        let span = on.span;
        let mut steps = Vec::new();
        let held = self.hold(on, &mut steps);
        let index = self.hold(Expr::integer(0, span).retyped(Type::UNSIGNED), &mut steps);
        let set_index = |number: usize| index.clone().assigned(Expr::constant(number.into(), span));
        let mut tries = Vec::new();
        for value in values {
            let test = self.operate(held.clone(), Operator::Compare(Relation::Equal), value)?;
            tries.push(Expr::sequence(vec![set_index(tries.len())], test));
        }
        tries.push(set_index(tries.len()));
        steps.push(Expr::new(Form::Logical(Connective::Or, tries), Type::INT, span));
        Ok(Expr::sequence(steps, Expr::new(index.form, Type::UNSIGNED, span)))
    }

    /// The label of a `case`, or of `default` if there is no value.
    pub(super) fn case(&mut self, value: Option<syntax::Expr>, span: Span) -> Checked<LabelId> {
        let mut switch = self
            .jumps
            .switches
            .pop()
            .ok_or_else(|| Diagnostic::error(span, "this label is in no `switch`"))?;
        let id = self.new_label();
        let other = match value {
            None => switch.default.replace((id, span)),
            Some(value) => {
                let value = self.operand_where(value, Type::is_number, "a number")?;
                let value = match switch.ty.integer().filter(|_| value.ty.is_integer()) {
                    Some(ty) => self.convert(value, &Type::Integer(ty.promoted()), Conversion::Implicit),
                    None => self.reduce(value),
                };
                let other =
                    evaluate(&value).and_then(|constant| switch.constants.insert(constant, (id, span)));
                switch.cases.push((value, id));
                other
            }
        };
        self.jumps.switches.push(switch);
        other.map_or(Ok(id), |(_, other)| Err(twice(span, other)))
    }
}
