//! Expands every macro, as the paper does: local variables take the numbers above the program's own,
//! and an EXPR or COND macro works on copies of its arguments.

use super::{Program, Writer};
use crate::models::check_size;
use crate::models::p::syntax::{Action, Block, Body, Expr, Form, LAST_VARIABLE, Source, Statement, Variable};
use crate::source::{Diagnostic, Span};

type Scope<'a> = crate::models::p::scope::Scope<'a, Variable>;
type Written = Result<(), Diagnostic>;

/// `None` for a program with several inputs, which the core does not have.
pub fn program(source: &Source, max_size: usize) -> Result<Option<Program>, Diagnostic> {
    let [input] = source.inputs[..] else { return Ok(None) };
    let mut writer = Writer::new(first_local(&source.body.variables));
    let scope = Scope::closed(source.body.variables.clone());
    let expander = Expander { max_size, site: source.header };
    let (body, written) = writer.block(|writer| expander.block(writer, &source.body.block, &scope));
    written.map(|()| Some(Program { input: scope.place(input), body, result: scope.place(source.result) }))
}

/// Where the numbers of the locals start: above the program's highest variable or, if that is too
/// near [`LAST_VARIABLE`], in the highest gap that has room.
fn first_local(variables: &[Variable]) -> Variable {
    // More variables than any expansion needs, yet so few that no file can have a variable in every gap of
    // this size.
    const ROOM: Variable = 1 << 32;
    let mut taken = variables.to_vec();
    taken.sort_unstable();
    let mut next_taken = LAST_VARIABLE;
    for variable in taken.into_iter().rev() {
        if next_taken - variable > ROOM {
            return variable + 1;
        }
        next_taken = variable;
    }
    0
}

#[derive(Clone, Copy)]
struct Expander {
    max_size: usize,
    /// The user's statement that is being expanded.
    site: Span,
}

impl Expander {
    fn block(self, writer: &mut Writer, block: &Block, scope: &Scope) -> Written {
        block.statements.iter().try_for_each(|statement| {
            let expander = Expander { site: statement.span.or(self.site), ..self };
            writer.for_statement(expander.site, |writer| expander.statement(writer, statement, scope))?;
            check_size(writer.size(), self.max_size, expander.site)
        })
    }

    fn macro_body(self, writer: &mut Writer, body: &Body, scope: &Scope) -> Written {
        body.stale.iter().for_each(|&slot| writer.zero(scope.place(slot)));
        self.block(writer, &body.block, scope)
    }

    fn statement(self, writer: &mut Writer, statement: &Statement, scope: &Scope) -> Written {
        match &statement.action {
            Action::Assign(target, value) => self.assign(writer, scope.place(*target), value, scope),
            Action::While(condition, body) => {
                let (value, inner) = scope.tested(condition);
                let tested = self.variable(writer, value, inner)?;
                writer.while_loop(tested, |writer| {
                    self.block(writer, body, scope)?;
                    self.assign(writer, tested, value, inner)
                })
            }
            Action::Use(call) => {
                let inner = scope.enter(call, |_| writer.fresh());
                self.macro_body(writer, &call.definition.body, &inner)
            }
            Action::Parameter(slot) => {
                let (block, caller) = scope.statements(*slot);
                self.block(writer, block, caller)
            }
        }
    }

    fn assign(self, writer: &mut Writer, target: Variable, value: &Expr, scope: &Scope) -> Written {
        writer.scoped(|writer| {
            match &value.form {
                Form::Numeral(number) => writer.numeral(target, number),
                Form::Variable(_) | Form::Parenthesised(_) => {
                    let (value, scope) = scope.resolve(value);
                    let Form::Variable(slot) = value.form else {
                        return self.assign(writer, target, value, scope);
                    };
                    writer.copy(target, scope.place(slot));
                }
                Form::Successor(inner) => {
                    let source = self.variable(writer, inner, scope)?;
                    writer.plus(target, source, 1);
                }
                Form::Predecessor(inner) => {
                    let source = self.variable(writer, inner, scope)?;
                    writer.minus(target, source, 1);
                }
                Form::NonZero(inner) => {
                    let flag = writer.fresh();
                    self.assign(writer, flag, inner, scope)?;
                    writer.zero(target);
                    writer.once_if(flag, |writer| writer.plus(target, target, 1));
                }
                Form::Use(call) => {
                    let definition = &call.definition;
                    let inner =
                        Scope::closed(definition.body.variables.iter().map(|_| writer.fresh()).collect());
                    for (slot, argument) in call.values().enumerate() {
                        self.assign(writer, inner.place(slot), argument, scope)?;
                    }
                    self.macro_body(writer, &definition.body, &inner)?;
                    definition.result.into_iter().for_each(|result| writer.copy(target, inner.place(result)));
                }
            }
            Ok(())
        })
    }

    /// A variable that holds `value`.
    fn variable(self, writer: &mut Writer, value: &Expr, scope: &Scope) -> Result<Variable, Diagnostic> {
        let (value, scope) = scope.resolve(value);
        if let Form::Variable(slot) = value.form {
            return Ok(scope.place(slot));
        }
        let fresh = writer.fresh();
        self.assign(writer, fresh, value, scope).map(|()| fresh)
    }
}
