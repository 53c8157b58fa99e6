//! Rewrites what the target may not have: sugar under `--core`, and nested operators in WHILE1.

use crate::ir::{Declarations, Reg};
use crate::models::tree_while::Splitter;
use crate::models::tree_while::syntax::{
    Arm, Body, Command, Dialect, Expr, Program, Spelling, Statement, Sugar,
};
use crate::source::{Span, nesting};
use crate::value::{Kind, Tree};

#[derive(Clone, Copy)]
pub struct Allowed {
    pub dialect: Dialect,
    pub sugar: bool,
    /// More than one operator in an expression.
    pub nested: bool,
}

pub fn expand(program: Program, allowed: Allowed) -> Program {
    let mut expander = Expander {
        allowed,
        variables: program.declarations,
        splitter: Splitter::default(),
        flags: Vec::new(),
        written: Vec::new(),
    };
    let body = expander.body(program.body);
    Program { declarations: expander.variables, body, ..program }
}

struct Expander {
    allowed: Allowed,
    variables: Declarations,
    splitter: Splitter,
    flags: Vec<(&'static str, Reg)>,
    /// The expansion so far of the innermost body.
    written: Vec<Statement>,
}

impl Expander {
    fn body(&mut self, body: Body) -> Body {
        let outer = std::mem::take(&mut self.written);
        body.statements.into_iter().for_each(|statement| self.statement(statement));
        Body { statements: std::mem::replace(&mut self.written, outer), close: body.close }
    }

    fn statement(&mut self, Statement { kind, span }: Statement) {
        let kind = match kind {
            Command::Assign(target, value) if self.must_split(&value) => {
                let operation = self.splitter.operation(&value, 0, &mut self.variables);
                self.written.extend(auxiliary_assignments(&mut self.splitter, span));
                Command::Assign(target, Expr::from(&operation))
            }
            Command::Assign(target, value) => Command::Assign(target, self.expression(value, span)),
            Command::While(condition, body) => {
                let mut body = self.body(body);
                if self.must_split(&condition) {
                    self.splitter.variable(&condition, 0, &mut self.variables);
                    body.statements.extend(auxiliary_assignments(&mut self.splitter, span));
                }
                Command::While(self.expression(condition, span), body)
            }
            Command::Sugar(Sugar::If { condition, then, otherwise }) if !self.allowed.sugar => {
                return self.if_by_loops(condition, then, otherwise, span);
            }
            Command::Sugar(Sugar::If { condition, then, otherwise }) => {
                let condition = self.expression(condition, span);
                Command::Sugar(Sugar::If {
                    condition,
                    then: self.body(then),
                    otherwise: self.body(otherwise),
                })
            }
            Command::Sugar(Sugar::Case { subject, arms, otherwise }) if !self.can_write(&arms) => {
                return self.case_by_loops(subject, arms, otherwise, span);
            }
            Command::Sugar(Sugar::Case { subject, arms, otherwise }) => {
                let subject = self.expression(subject, span);
                let arms = arms.into_iter().map(|arm| Arm { body: self.body(arm.body), ..arm }).collect();
                Command::Sugar(Sugar::Case { subject, arms, otherwise: self.body(otherwise) })
            }
            Command::Sugar(Sugar::Call { target, name, argument }) => {
                Command::Sugar(Sugar::Call { target, name, argument: self.expression(argument, span) })
            }
        };
        self.written.push(kind.at(span));
    }

    fn can_write(&self, arms: &[Arm]) -> bool {
        let is_pattern = |pattern: &Expr| match self.allowed.dialect {
            Dialect::Paper => pattern.as_constant().is_some(),
            Dialect::HWhile => !self.must_split(pattern),
        };
        self.allowed.sugar && arms.iter().all(|arm| is_pattern(&arm.pattern))
    }

    /// A long list is split even in WHILE, where its chain of `cons` would nest too deeply to be read.
    fn must_split(&self, expr: &Expr) -> bool {
        match self.allowed {
            Allowed { nested: false, .. } => expr.operators() > 1,
            Allowed { sugar, .. } => !sugar && depth_in_core(expr) > nesting::DEFAULT,
        }
    }

    /// An allowed expression that has the value of `expr` after the statements that this writes.
    fn expression(&mut self, mut expr: Expr, span: Span) -> Expr {
        if self.must_split(&expr) {
            expr = Expr::Variable(self.splitter.variable(&expr, 0, &mut self.variables));
            self.written.extend(auxiliary_assignments(&mut self.splitter, span));
        } else if !self.allowed.sugar {
            lists_to_cons(&mut expr);
        }
        expr
    }

    /// The one new variable of this name.
    fn flag(&mut self, name: &'static str) -> Reg {
        self.flags.iter().find(|flag| flag.0 == name).map(|flag| flag.1).unwrap_or_else(|| {
            let flag = self.variables.declare(name, Kind::Tree);
            self.flags.push((name, flag));
            flag
        })
    }

    /// Example 18. Both flags are false while a branch runs and after the whole, so nested
    /// conditionals can share them.
    fn if_by_loops(&mut self, condition: Expr, mut then: Body, mut otherwise: Body, span: Span) {
        let set = |flag, truth| Command::Assign(flag, Expr::truth(truth)).at(span);
        let holds = self.flag("Z");
        let fails = (!otherwise.is_empty()).then(|| self.flag("W"));
        self.statement(Command::Assign(holds, condition).at(span));
        self.written.extend(fails.map(|fails| set(fails, true)));
        then.statements.splice(..0, [Some(holds), fails].into_iter().flatten().map(|flag| set(flag, false)));
        self.statement(Command::While(Expr::Variable(holds), then).at(span));
        if let Some(fails) = fails {
            otherwise.statements.insert(0, set(fails, false));
            self.statement(Command::While(Expr::Variable(fails), otherwise).at(span));
        }
    }

    /// One loop an arm, side by side. `Pending` is the list `[subject]` until an arm has run, and
    /// then nil, which equals no `[pattern]`.
    fn case_by_loops(&mut self, subject: Expr, arms: Vec<Arm>, otherwise: Body, span: Span) {
        let pending = self.flag("Pending");
        let boxed = |expr: Expr| {
            // `[0]` equals the numeral 1. Printed as `1`, it would look like the pattern of another arm.
            let is_zero = expr.as_constant().is_some_and(Tree::is_nil);
            Expr::list(vec![expr], if is_zero { Spelling::Word("[0]") } else { Spelling::Plain })
        };
        let once = |condition, mut body: Body, span| {
            body.statements.push(Command::Assign(pending, Expr::NIL).at(Span::NONE));
            Command::While(condition, body).at(span)
        };
        self.statement(Command::Assign(pending, boxed(subject)).at(span));
        for arm in arms {
            self.statement(once(
                Expr::equal(Expr::Variable(pending), boxed(arm.pattern)),
                arm.body,
                arm.span,
            ));
        }
        if !otherwise.is_empty() {
            self.statement(once(Expr::Variable(pending), otherwise, Span::NONE));
        }
    }
}

fn auxiliary_assignments(splitter: &mut Splitter, span: Span) -> impl Iterator<Item = Statement> {
    (splitter.take_assignments())
        .map(move |(auxiliary, operation)| Command::Assign(auxiliary, Expr::from(&operation)).at(span))
}

/// How deeply `expr` nests after [`lists_to_cons`].
fn depth_in_core(expr: &Expr) -> usize {
    let depths = expr.operands().iter().map(depth_in_core).enumerate();
    let per_item = usize::from(matches!(expr, Expr::List(_)));
    depths.map(|(index, depth)| 1 + per_item * index + depth).max().unwrap_or(0)
}

pub fn lists_to_cons(expr: &mut Expr) {
    expr.operands_mut().iter_mut().for_each(lists_to_cons);
    if let Expr::List(items) = expr {
        *expr = std::mem::take(items).into_iter().rfold(Expr::NIL, |rest, item| Expr::cons(item, rest));
    }
}
