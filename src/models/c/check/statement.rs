//! Statements, and where each jump goes.

use super::cell::nothing_to_skip;
use super::switch::Switch;
use super::{Checked, Checker};
use crate::models::c::syntax::{self, Label, Name};
use crate::models::c::typed::{Expr, Form, LabelId, Loop, START, Statement};
use crate::models::c::types::{Integer, Sign, Type};
use crate::source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

/// The places that the function being checked can jump to.
#[derive(Default)]
pub struct Jumps {
    named: FxHashMap<String, NamedLabel>,
    pub breaks: Vec<LabelId>,
    continues: Vec<LabelId>,
    pub switches: Vec<Switch>,
    /// Where the instruction that has just been checked goes to skip the next one, and its place.
    pub skip: Option<(LabelId, Span)>,
}

struct NamedLabel {
    id: LabelId,
    first_mention: Span,
    definition: Option<Span>,
}

impl Jumps {
    fn expect_no_skip(&self) -> Checked<()> {
        self.skip.map_or(Ok(()), |(_, span)| Err(nothing_to_skip(span)))
    }

    pub fn finish(self) -> Checked<()> {
        self.expect_no_skip()?;
        let missing = self.named.iter().filter(|entry| entry.1.definition.is_none());
        match missing.min_by_key(|entry| entry.1.id) {
            None => Ok(()),
            Some((name, label)) => {
                Err(Diagnostic::error(label.first_mention, format!("there is no label `{name}`"))
                    .hint("`goto` stays within its function"))
            }
        }
    }
}

impl Checker {
    pub(super) fn statements(&mut self, statements: Vec<syntax::Statement>) -> Checked<Vec<Statement>> {
        let statements =
            statements.into_iter().map(|statement| self.statement(statement)).collect::<Checked<_>>()?;
        self.jumps.expect_no_skip().map(|()| statements)
    }

    pub(super) fn statement(&mut self, statement: syntax::Statement) -> Checked<Statement> {
        if let Some((landing, skip)) = self.jumps.skip.take() {
            return self.skipped(statement, landing, skip);
        }
        let jump = |target: Option<&LabelId>, span: Span, fault: &str| {
            target.map(|&label| Statement::Goto(label, span)).ok_or_else(|| Diagnostic::error(span, fault))
        };
        Ok(match statement {
            syntax::Statement::Evaluate(expr) => self.expression_statement(expr)?,
            syntax::Statement::Instruction(instruction, span) => self.instruction(instruction, span)?,
            syntax::Statement::Declare(variables) => {
                let mut code = Vec::new();
                for (declarator, initialiser) in variables {
                    self.declare_variable(declarator, initialiser, &mut code)?;
                }
                Statement::Block(code)
            }
            syntax::Statement::Block(statements) => {
                self.scopes.open();
                let statements = self.statements(statements)?;
                self.scopes.close();
                Statement::Block(statements)
            }
            syntax::Statement::If(arms, otherwise) => {
                let arms =
                    arms.into_iter().map(|(test, body)| Ok((self.value(test)?, self.statement(body)?)));
                let arms = arms.collect::<Checked<_>>()?;
                Statement::If(arms, otherwise.map(|body| self.statement(*body).map(Box::new)).transpose()?)
            }
            syntax::Statement::Loop(parts) => self.repetition(*parts)?,
            syntax::Statement::Switch(on, body) => self.switch(on, *body)?,
            syntax::Statement::Labelled(labels, statement) => {
                let labels = labels.into_iter().map(|label| self.label(label).map(Statement::Label));
                let mut code = labels.collect::<Checked<Vec<_>>>()?;
                code.push(self.statement(*statement)?);
                Statement::Block(code)
            }
            syntax::Statement::Break(span) => {
                jump(self.jumps.breaks.last(), span, "this `break` is in no loop or `switch`")?
            }
            syntax::Statement::Continue(span) => {
                jump(self.jumps.continues.last(), span, "this `continue` is in no loop")?
            }
            syntax::Statement::Goto(name) => {
                self.unit.functions[self.current].has_goto = true;
                Statement::Goto(self.named_label(&name).id, name.span)
            }
            syntax::Statement::Return(value, span) => self.function_return(value, span)?,
            syntax::Statement::Finish(value, span) => {
                Statement::Finish(value.map(|value| self.program_result(value)).transpose()?, span)
            }
        })
    }

    /// The value of a `RETURN`, which has no declared type to be converted to.
    fn program_result(&mut self, value: syntax::Expr) -> Checked<Expr> {
        // `RETURN 0;` does not make the result signed.
        let is_numeral = match &value.form {
            syntax::Form::Literal(literal) => literal.denominator.is_one(),
            form => matches!(form, syntax::Form::Character(_)),
        };
        let value = self.operand_where(value, Type::is_number, "a number")?;
        let value = match value.ty {
            Type::Integer(Integer { sign: Sign::Negated, .. }) => value.retyped(Type::LONG),
            _ => self.reduce(value),
        };
        if !(is_numeral && matches!(value.form, Form::Literal(_))) {
            self.unit.result = self.unit.result.max(value.ty.numeric());
        }
        Ok(value)
    }

    fn function_return(&mut self, value: Option<syntax::Expr>, span: Span) -> Checked<Statement> {
        if self.current == START {
            return Err(
                Diagnostic::error(span, "this `return` is in no function").hint("`RETURN` ends the program")
            );
        }
        let function = &self.unit.functions[self.current];
        let name = function.name.clone();
        let returns = function.returns.clone();
        let value = match value {
            Some(value) if returns == Type::Void => Some(self.effect(value)?),
            Some(value) => {
                let value = self.value_for(value, &returns)?;
                self.signatures[self.current].returns_wrapped |= value.is_wrapped;
                return Ok(Statement::Return(Some(value), span));
            }
            None => None,
        };
        match value.as_ref().map_or(&Type::Void, |value| &value.ty) {
            given if *given == returns => Ok(Statement::Return(value, span)),
            Type::Void => Err(Diagnostic::error(span, format!("`{name}` must return {returns}"))),
            _ => Err(Diagnostic::error(span, format!("`{name}` is `void`, so it returns no value"))),
        }
    }

    fn repetition(&mut self, parts: syntax::Loop) -> Checked<Statement> {
        self.scopes.open();
        let mut code = self.statements(parts.start.into_iter().collect())?;
        let test = self.value(parts.test)?;
        let step = parts.step.map(|step| self.effect(step)).transpose()?;
        let next = self.new_label();
        let done = self.new_label();
        self.jumps.continues.push(next);
        self.jumps.breaks.push(done);
        let body = self.statement(parts.body)?;
        self.jumps.continues.pop();
        self.jumps.breaks.pop();
        self.scopes.close();
        code.push(Statement::Loop(Box::new(Loop {
            test,
            tests_first: parts.tests_first,
            step,
            body,
            next,
            done,
        })));
        Ok(Statement::Block(code))
    }

    pub(super) fn new_label(&mut self) -> LabelId {
        self.unit.labels.push(None);
        self.unit.labels.len() - 1
    }

    fn named_label(&mut self, name: &Name) -> &mut NamedLabel {
        self.jumps.named.entry(name.text.to_string()).or_insert_with(|| {
            self.unit.labels.push(Some((&*name.text).into()));
            NamedLabel { id: self.unit.labels.len() - 1, first_mention: name.span, definition: None }
        })
    }

    fn label(&mut self, label: Label) -> Checked<LabelId> {
        match label {
            Label::Named(name) => {
                let label = self.named_label(&name);
                label.definition.replace(name.span).map_or(Ok(label.id), |other| Err(twice(name.span, other)))
            }
            Label::Case(value) => {
                let span = value.span;
                self.case(Some(value), span)
            }
            Label::Default(span) => self.case(None, span),
        }
    }
}

pub fn twice(span: Span, other: Span) -> Diagnostic {
    Diagnostic::error(span, "this label is there twice").related(other, "the other is here")
}
