//! The control structures of §3.3 and §3.4.

use super::{Expanded, Expander, TRUE};
use crate::models::swhile::library::{Builtin, entries};
use crate::models::swhile::survey::key;
use crate::models::swhile::syntax::{
    Body, Choice, Expression, ExpressionKind, For, Operator, Range, Selection, Statement, StatementKind,
    Unary,
};
use crate::targets::swhile::core::{Core, Variable};
use crate::value::Symbol;

/// What decides whether an arm runs.
#[derive(Clone, Copy)]
enum Guard<'s> {
    Condition(&'s Expression),
    /// The subject of a `case`, and the choices of one `when`.
    Choices(&'s Expression, &'s [Choice]),
}

impl Expander<'_> {
    pub(super) fn body(&mut self, body: &Body) -> Expanded {
        let outer = self.span;
        body.statements.iter().try_for_each(|statement| self.statement(statement))?;
        self.span = outer;
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Expanded {
        self.span = statement.span;
        match &statement.kind {
            StatementKind::Null => Ok(()),
            StatementKind::Assign(name, value) => {
                let target = self.variable(&name.text);
                self.evaluate(value, target)
            }
            StatementKind::AssignComponent(name, index, value) => {
                let vector = self.variable(&name.text);
                let arguments = [vector, self.operand(index)?, self.operand(value)?];
                self.call_library(Builtin::Defined(&entries::MODIFY), &arguments, vector)
            }
            StatementKind::Perform(..) => unreachable!("only the library has procedures"),
            StatementKind::If(arms, otherwise) => {
                let arms = arms.iter().map(|(condition, body)| (Guard::Condition(condition), body));
                self.choose(&arms.collect::<Vec<_>>(), otherwise.as_ref(), Selection::First)
            }
            StatementKind::Case(case) => {
                if case.arms.is_empty() {
                    // The subject may be undefined.
                    self.operand(&case.subject)?;
                }
                let arms =
                    case.arms.iter().map(|(choices, body)| (Guard::Choices(&case.subject, choices), body));
                self.choose(&arms.collect::<Vec<_>>(), case.others.as_ref(), case.selection)
            }
            StatementKind::While(condition, body) => match self.core_test(condition) {
                Some((Unary::Nonem, word)) => self.repeat(word, |this| this.body(body)),
                _ => self.repeat_while(|this, verdict| this.test(condition, verdict), |this| this.body(body)),
            },
            StatementKind::For(range) => self.for_loop(range),
        }
    }

    /// The operation and the variable of a condition such as `nonem?(V)`.
    fn core_test(&mut self, condition: &Expression) -> Option<(Unary, Variable)> {
        let ExpressionKind::Unary(unary, operand) = &condition.kind else { return None };
        Some((*unary, self.plain_variable(operand)?))
    }

    fn verdict(&mut self) -> Variable {
        let verdict = self.verdict.unwrap_or_else(|| self.fresh());
        *self.verdict.insert(verdict)
    }

    /// `Z := condition; while nonem?(Z) loop body Z := condition; end loop;`
    fn repeat_while(
        &mut self,
        test: impl Fn(&mut Self, Variable) -> Expanded,
        body: impl FnOnce(&mut Self) -> Expanded,
    ) -> Expanded {
        let verdict = self.verdict();
        test(self, verdict)?;
        self.repeat(verdict, |this| {
            body(this)?;
            test(this, verdict)
        })
    }

    /// Evaluates a guard, and returns the s and the V of the `if car_s?(V)` that obeys it.
    fn guard(&mut self, guard: Guard) -> Expanded<(Symbol, Variable)> {
        if let Guard::Condition(condition) = guard
            && let Some((Unary::Car(letter), word)) = self.core_test(condition)
        {
            return Ok((self.symbol(letter)?, word));
        }
        let verdict = self.verdict();
        match guard {
            Guard::Condition(condition) => self.test(condition, verdict)?,
            Guard::Choices(subject, choices) => {
                let subject = self.operand(subject)?;
                self.any(choices, verdict, |this, choice| this.fits(subject, choice, verdict))?;
            }
        }
        Ok((TRUE, verdict))
    }

    fn fits(&mut self, subject: Variable, choice: &Choice, verdict: Variable) -> Expanded {
        let low = self.operand(&choice.low)?;
        let Some(high) = &choice.high else { return self.compare(Operator::Equal, [subject, low], verdict) };
        self.compare(Operator::AtLeast, [subject, low], verdict)?;
        self.when(TRUE, verdict, |this| {
            let high = this.operand(high)?;
            this.compare(Operator::AtMost, [subject, high], verdict)
        })
    }

    /// A flag says that no arm has run yet. The book tests it after each later condition, and here
    /// it comes first, since that condition may be undefined once an earlier one holds.
    fn choose(
        &mut self,
        arms: &[(Guard, &Body)],
        otherwise: Option<&Body>,
        selection: Selection,
    ) -> Expanded {
        if let ([(guard, body)], None) = (arms, otherwise) {
            let (symbol, word) = self.guard(*guard)?;
            return self.when(symbol, word, |this| this.body(body));
        }
        let pending = self.fresh();
        self.set_true(pending)?;
        for (position, &(guard, body)) in arms.iter().enumerate() {
            let arm = |this: &mut Self| {
                let (symbol, word) = this.guard(guard)?;
                this.when(symbol, word, |this| {
                    this.body(body)?;
                    this.push(Core::Empty(pending))
                })
            };
            if position == 0 || selection == Selection::Every {
                arm(self)?;
            } else {
                self.when(TRUE, pending, arm)?;
            }
        }
        otherwise.into_iter().try_for_each(|body| self.when(TRUE, pending, |this| this.body(body)))
    }

    /// `V := A; Z := B; while V <= Z loop Q V := sig(V); end loop;`, and its two variants.
    fn for_loop(&mut self, range: &For) -> Expanded {
        let variable = self.variable(&range.variable.text);
        let counter = if range.range == Range::Below { self.fresh() } else { variable };
        let limit = self.fresh();
        let (start, end, comparison) = match range.range {
            Range::Up => (&range.low, &range.high, Operator::AtMost),
            Range::Below => (&range.low, &range.high, Operator::Less),
            Range::Down => (&range.high, &range.low, Operator::Greater),
        };
        // Both bounds have the values from before the loop.
        if end.reads(&|name| key(name) == key(&range.variable.text)) {
            self.evaluate(end, limit)?;
            self.evaluate(start, counter)?;
        } else {
            self.evaluate(start, counter)?;
            self.evaluate(end, limit)?;
        }
        let step = |this: &mut Self, entry| this.call_library(Builtin::Defined(entry), &[counter], counter);
        if range.range == Range::Down {
            // There is no word below ε to stop at, so counting down starts one above.
            step(self, &entries::NEXT)?;
        }
        let body = |this: &mut Self| {
            match range.range {
                Range::Up => {}
                Range::Down => step(this, &entries::PREVIOUS)?,
                Range::Below => this.identity(variable, counter)?,
            }
            this.body(&range.body)?;
            if range.range == Range::Down { Ok(()) } else { step(this, &entries::NEXT) }
        };
        self.repeat_while(|this, verdict| this.compare(comparison, [counter, limit], verdict), body)
    }
}
