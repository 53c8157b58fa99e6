//! What the variables of a body mean in one expansion of it.
//!
//! A SENT macro's arguments are substituted for its parameters. Every other variable has a place of
//! its own, of type `V`: a register, or a variable of the core.

use super::syntax::{Argument, Block, Expr, Form, Slot, Use, Variable};

pub struct Scope<'a, V> {
    arguments: &'a [Argument],
    caller: Option<&'a Scope<'a, V>>,
    /// For the slots that follow the arguments.
    places: Vec<V>,
}

impl<'a, V: Copy> Scope<'a, V> {
    /// The scope of the program, or of an EXPR or COND macro.
    pub fn closed(places: Vec<V>) -> Scope<'a, V> {
        Scope { arguments: &[], caller: None, places }
    }

    /// The scope of a SENT macro used in this one. `fresh` is given the i of each local Yi.
    pub fn enter(&'a self, call: &'a Use, fresh: impl FnMut(Variable) -> V) -> Scope<'a, V> {
        let locals = &call.definition.body.variables[call.arguments.len()..];
        Scope {
            arguments: &call.arguments,
            caller: Some(self),
            places: locals.iter().copied().map(fresh).collect(),
        }
    }

    fn argument(&self, slot: Slot) -> Option<(&'a Argument, &'a Scope<'a, V>)> {
        self.arguments.get(slot).zip(self.caller)
    }

    pub fn place(&self, slot: Slot) -> V {
        match self.argument(slot) {
            None => self.places[slot - self.arguments.len()],
            Some((Argument::Value(value), caller)) if let Form::Variable(slot) = value.form => {
                caller.place(slot)
            }
            Some(_) => unreachable!("a parameter that is assigned takes only a variable"),
        }
    }

    pub fn statements(&self, slot: Slot) -> (&'a Block, &'a Scope<'a, V>) {
        match self.argument(slot) {
            Some((Argument::Statements(block), caller)) => (block, caller),
            _ => unreachable!("a parameter used as a statement takes only statements"),
        }
    }

    /// `expr` without parentheses, and with its argument in place of a parameter.
    pub fn resolve(&'a self, expr: &'a Expr) -> (&'a Expr, &'a Scope<'a, V>) {
        match &expr.form {
            Form::Parenthesised(inner) => self.resolve(inner),
            Form::Variable(slot) if let Some((Argument::Value(value), caller)) = self.argument(*slot) => {
                caller.resolve(value)
            }
            _ => (expr, self),
        }
    }

    /// The simplest expression that is 0 exactly when `condition` is.
    pub fn tested(&'a self, condition: &'a Expr) -> (&'a Expr, &'a Scope<'a, V>) {
        let (expr, scope) = self.resolve(condition);
        match &expr.form {
            Form::NonZero(inner) => scope.tested(inner),
            _ => (expr, scope),
        }
    }
}
