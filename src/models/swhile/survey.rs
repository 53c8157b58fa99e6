//! What one file does with its variables, and which functions and symbols it mentions.

use super::library::{self, Builtin};
use super::syntax::{
    Body, Constant, Expression, ExpressionKind, Letter, Name, Operator, Precedence, StatementKind, Unary,
    variable_index,
};
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::collections::BTreeSet;

#[derive(Debug, Default)]
pub struct Survey {
    variables: FxHashMap<Box<str>, Usage>,
    /// The named variables that are read, each at its first place.
    pub reads: Vec<Name>,
    /// Each call or component, with its number of arguments.
    pub calls: Vec<(Name, usize)>,
    /// Each operator at its first place.
    pub operators: Vec<(Operator, Span)>,
    pub symbols: BTreeSet<char>,
    /// The upper bound of the first `for` loop.
    pub first_range: Option<Span>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    is_read: bool,
    pub is_assigned: bool,
    /// It is given a value other than ε or its own rest, so it can be a working variable.
    pub is_filled: bool,
    /// One of its components is assigned.
    pub is_vector: bool,
    is_number: bool,
}

/// What the spellings of one variable share: case is ignored, as in Ada, and `X01` is `X1`.
pub fn key(name: &str) -> Cow<'_, str> {
    match variable_index(name) {
        Some(index) if name.starts_with("X0") && name.len() > 2 || name.starts_with('x') => {
            format!("X{index}").into()
        }
        _ if name.chars().any(char::is_lowercase) => name.to_uppercase().into(),
        _ => name.into(),
    }
}

impl Survey {
    pub fn of(body: &Body) -> Survey {
        let mut survey = Survey::default();
        survey.body(body);
        survey
    }

    pub fn usage(&self, name: &str) -> Usage {
        self.variables.get(&*key(name)).copied().unwrap_or_default()
    }

    /// Whether `name` is an `Xi` or is assigned somewhere.
    pub fn is_variable(&self, name: &str) -> bool {
        variable_index(name).is_some() || self.usage(name).is_assigned
    }

    pub fn assigned(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().filter(|(_, usage)| usage.is_assigned).map(|(name, _)| &**name)
    }

    /// The variable that `name` is the reversal of: a scanned listing has `X1R` for `X1^R`.
    pub fn reversed<'n>(&self, name: &'n str) -> Option<&'n str> {
        name.strip_suffix('R').filter(|stem| self.is_variable(stem) && !self.is_variable(name))
    }

    /// Whether the program seems to compute with this value as a number. It only affects speed.
    pub fn is_number(&self, expression: &Expression) -> bool {
        match &expression.kind {
            ExpressionKind::Variable(name) => self.usage(name).is_number,
            ExpressionKind::Constant(constant) => {
                matches!(constant, Constant::Numeral(_) | Constant::SymbolCount)
            }
            ExpressionKind::Unary(Unary::Parentheses, inside) => self.is_number(inside),
            ExpressionKind::Unary(unary, _) => *unary == Unary::Length,
            ExpressionKind::Call(name, _) => {
                let found = library::find(&name.text).map(|found| found.builtin);
                found
                    .or_else(|| library::find_basque(&name.text))
                    .is_some_and(|builtin| builtin.needs_order())
            }
            ExpressionKind::Chain(_, links) => links.last().is_some_and(|link| {
                link.operator.precedence() >= Precedence::Sum && link.operator != Operator::Concatenate
            }),
            ExpressionKind::Compound(_) => true,
            ExpressionKind::Undefined => false,
        }
    }

    fn usage_mut(&mut self, name: &str) -> &mut Usage {
        let key = key(name);
        if !self.variables.contains_key(&*key) {
            self.variables.insert((*key).into(), Usage::default());
        }
        self.variables.get_mut(&*key).expect("it was just added")
    }

    fn assign(&mut self, target: &Name, is_filled: bool, is_number: bool) -> &mut Usage {
        let usage = self.usage_mut(&target.text);
        usage.is_assigned = true;
        usage.is_filled |= is_filled;
        usage.is_number |= is_number;
        usage
    }

    fn body(&mut self, body: &Body) {
        for statement in &body.statements {
            match &statement.kind {
                StatementKind::Null | StatementKind::Perform(..) => {}
                StatementKind::Assign(target, value) => {
                    self.expression(value);
                    self.assign(target, !only_shortens(target, value), self.is_number(value));
                }
                StatementKind::AssignComponent(target, index, value) => {
                    self.expression(index);
                    self.expression(value);
                    self.assign(target, true, true).is_vector = true;
                }
                StatementKind::If(arms, otherwise) => {
                    for (condition, body) in arms {
                        self.expression(condition);
                        self.body(body);
                    }
                    otherwise.iter().for_each(|body| self.body(body));
                }
                StatementKind::Case(case) => {
                    self.expression(&case.subject);
                    for (choices, body) in &case.arms {
                        let bounds =
                            choices.iter().flat_map(|choice| choice.high.iter().chain([&choice.low]));
                        bounds.for_each(|bound| self.expression(bound));
                        self.body(body);
                    }
                    case.others.iter().for_each(|body| self.body(body));
                }
                StatementKind::While(condition, body) => {
                    self.expression(condition);
                    self.body(body);
                }
                StatementKind::For(range) => {
                    self.first_range.get_or_insert(range.high.span);
                    self.expression(&range.low);
                    self.expression(&range.high);
                    self.assign(&range.variable, true, true);
                    self.body(&range.body);
                }
            }
        }
    }

    fn expression(&mut self, expression: &Expression) {
        match &expression.kind {
            ExpressionKind::Variable(name) => {
                if variable_index(name).is_none()
                    && !std::mem::replace(&mut self.usage_mut(name).is_read, true)
                {
                    self.reads.push(Name { text: name.clone(), span: expression.span });
                }
            }
            ExpressionKind::Constant(Constant::Word(text)) => self.symbols.extend(text.chars()),
            ExpressionKind::Constant(_) | ExpressionKind::Undefined => {}
            ExpressionKind::Unary(unary, operand) => {
                if let Unary::Cons(Letter::Named(symbol)) | Unary::Car(Letter::Named(symbol)) = unary {
                    self.symbols.insert(*symbol);
                }
                self.expression(operand);
            }
            ExpressionKind::Call(name, arguments) => {
                if let Some(Builtin::Constant(Constant::Word(text))) =
                    library::find(&name.text).map(|found| found.builtin)
                {
                    self.symbols.extend(text.chars());
                }
                self.calls.push((name.clone(), arguments.len()));
                arguments.iter().for_each(|argument| self.expression(argument));
            }
            ExpressionKind::Compound(compound) => {
                compound.components().iter().for_each(|component| self.expression(component));
            }
            ExpressionKind::Chain(first, links) => {
                self.expression(first);
                for link in links {
                    if !self.operators.iter().any(|(operator, _)| *operator == link.operator) {
                        self.operators.push((link.operator, link.span));
                    }
                    self.expression(&link.operand);
                }
            }
        }
    }
}

/// Whether `value` is ε or the rest of `target`.
fn only_shortens(target: &Name, value: &Expression) -> bool {
    match &value.kind {
        ExpressionKind::Constant(Constant::Empty) => true,
        ExpressionKind::Unary(Unary::Cdr, operand) => {
            matches!(&operand.kind, ExpressionKind::Variable(name) if key(name) == key(&target.text))
        }
        _ => false,
    }
}
