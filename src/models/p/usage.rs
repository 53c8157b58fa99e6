//! How a body uses its variables, and how large its expansion is, found without expanding it.

use super::syntax::{Action, Argument, Block, Expr, Form, Slot, Takes, Use};
use crate::source::Span;

pub struct Usage {
    pub size: usize,
    /// By slot.
    pub mentions: Vec<Mentions>,
}

#[derive(Clone, Default)]
pub struct Mentions {
    /// How often the variable occurs in the expansion.
    pub count: usize,
    pub as_value: Option<Span>,
    pub as_statement: Option<Span>,
    pub assigned: bool,
    /// Whether its first occurrence is an assignment that always runs.
    pub assigned_first: bool,
}

impl Usage {
    pub fn of(block: &Block, variables: usize) -> Usage {
        let mut usage = Usage { size: variables, mentions: vec![Mentions::default(); variables] };
        usage.block(block, 1, true);
        usage
    }

    /// The expansion has `copies` copies of the block.
    fn block(&mut self, block: &Block, copies: usize, always_runs: bool) {
        for statement in &block.statements {
            self.size = self.size.saturating_add(copies);
            match &statement.action {
                Action::Assign(target, value) => {
                    self.expr(value, copies);
                    let mentions = self.mention(*target, copies);
                    mentions.assigned_first |= always_runs && mentions.as_value.is_none();
                    mentions.assigned = true;
                    mentions.as_value.get_or_insert(statement.span);
                }
                Action::While(condition, body) => {
                    self.expr(condition, copies);
                    self.block(body, copies, false);
                }
                Action::Use(call) => self.call(call, copies),
                Action::Parameter(slot) => {
                    self.mention(*slot, copies).as_statement.get_or_insert(statement.span);
                }
            }
        }
    }

    fn expr(&mut self, expr: &Expr, copies: usize) {
        match &expr.form {
            Form::Variable(slot) => {
                self.mention(*slot, copies).as_value.get_or_insert(expr.span);
            }
            Form::Numeral(_) => {}
            Form::Successor(inner)
            | Form::Predecessor(inner)
            | Form::NonZero(inner)
            | Form::Parenthesised(inner) => {
                self.size = self.size.saturating_add(if inner.depth > 0 { copies } else { 0 });
                self.expr(inner, copies);
            }
            Form::Use(call) => self.call(call, copies),
        }
    }

    fn call(&mut self, call: &Use, copies: usize) {
        self.size = self.size.saturating_add(copies.saturating_mul(call.definition.body.size));
        for (argument, parameter) in call.arguments.iter().zip(&call.definition.parameters) {
            let copies = copies.saturating_mul(parameter.copies);
            match argument {
                Argument::Statements(block) => self.block(block, copies, false),
                Argument::Value(value) => {
                    self.expr(value, copies);
                    if let (Takes::Variable, Form::Variable(slot)) = (parameter.takes, &value.form) {
                        self.mentions[*slot].assigned = true;
                    }
                }
            }
        }
    }

    fn mention(&mut self, slot: Slot, copies: usize) -> &mut Mentions {
        let mentions = &mut self.mentions[slot];
        mentions.count = mentions.count.saturating_add(copies);
        mentions
    }
}
