//! Statements. A step is one assignment or one test, however much the library does for it.

use super::{Lowered, Lowering};
use crate::ir::{BlockId, Expr, Operand, Test};
use crate::models::swhile::library::{self, entries};
use crate::models::swhile::syntax::{
    Body, Case, Choice, Constant, Expression, ExpressionKind, For, Letter, Name, Operator, Range, Selection,
    Statement, StatementKind, Unary,
};
use crate::source::Span;

impl Lowering<'_> {
    pub(super) fn body(&mut self, body: &Body) -> Lowered {
        body.statements.iter().try_for_each(|statement| self.scoped(|this| this.statement(statement)))
    }

    fn statement(&mut self, statement: &Statement) -> Lowered {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Null => Ok(()),
            StatementKind::Assign(name, value) => {
                let target = self.target(name)?;
                self.step(span);
                self.evaluate(value, target)
            }
            StatementKind::AssignComponent(name, index, value) => {
                self.require_order("a vector", name.span)?;
                let vector = self.target(name)?;
                self.step(span);
                let arguments = vec![vector.into(), self.operand(index)?, self.operand(value)?];
                self.call(&entries::MODIFY, arguments, vector);
                Ok(())
            }
            StatementKind::Perform(name, arguments) => self.perform(name, arguments),
            StatementKind::If(arms, otherwise) => self.conditional(arms, otherwise.as_ref()),
            StatementKind::Case(case) => match case.selection {
                Selection::First => self.case(case, span),
                Selection::Every => self.case_of_every_arm(case, span),
            },
            StatementKind::While(condition, body) => {
                let test = self.builder.here();
                let [inside, done] = self.builder.blocks();
                self.step(condition.span);
                self.branch(condition, inside, done)?;
                self.arm(inside, body, test)?;
                self.builder.start(done);
                Ok(())
            }
            StatementKind::For(range) if range.range == Range::Below => self.for_loop_below(range, span),
            StatementKind::For(range) => self.for_loop(range, span),
        }
    }

    /// Writes `body` at `start`, and goes on to `next`.
    fn arm(&mut self, start: BlockId, body: &Body, next: BlockId) -> Lowered {
        self.builder.start(start);
        self.body(body)?;
        self.builder.rejoin(next);
        Ok(())
    }

    fn conditional(&mut self, arms: &[(Expression, Body)], otherwise: Option<&Body>) -> Lowered {
        let done = self.builder.block();
        for (position, (condition, body)) in arms.iter().enumerate() {
            let is_last = position + 1 == arms.len() && otherwise.is_none();
            let next = if is_last { done } else { self.builder.block() };
            self.step(condition.span);
            match &condition.kind {
                ExpressionKind::Unary(Unary::Car(Letter::Named('s')), word)
                    if self.unit.is_none() && self.current_symbol.is_none() =>
                {
                    self.for_each_symbol(word, body, done, next)?;
                }
                _ => {
                    let then = self.builder.block();
                    self.branch(condition, then, next)?;
                    self.arm(then, body, done)?;
                }
            }
            self.builder.start(next);
        }
        otherwise.map_or(Ok(()), |body| self.body(body).map(|()| self.builder.start(done)))
    }

    /// The library's `if car_s?(word)`, which has a copy of its body for each symbol s.
    fn for_each_symbol(&mut self, word: &Expression, body: &Body, done: BlockId, empty: BlockId) -> Lowered {
        let word = self.register(word)?;
        let cases: Vec<_> =
            self.library.symbols.alphabet.symbols().map(|symbol| (symbol, self.builder.block())).collect();
        self.builder.switch(word, cases.clone(), empty);
        for (symbol, start) in cases {
            self.current_symbol = Some(symbol);
            self.arm(start, body, done)?;
        }
        self.current_symbol = None;
        Ok(())
    }

    /// Expands a procedure in place: its `X1`, `X2`, … are the caller's variables themselves.
    fn perform(&mut self, name: &Name, arguments: &[Expression]) -> Lowered {
        let parameters = (1..)
            .zip(arguments)
            .map(|(index, argument)| Ok((format!("X{index}").into(), self.register(argument)?)));
        let parameters = parameters.collect::<Lowered<_>>()?;
        let callers = std::mem::replace(&mut self.variables, parameters);
        let users = self.builder.declarations.variables.len();
        self.body(library::procedure(&name.text))?;
        self.builder.declarations.variables.truncate(users);
        self.variables = callers;
        Ok(())
    }

    /// The first arm with a choice that fits runs. The whole selection is one step.
    fn case(&mut self, case: &Case, span: Span) -> Lowered {
        self.step(span);
        let starts: Vec<BlockId> = case.arms.iter().map(|_| self.builder.block()).collect();
        let [others, done] = self.builder.blocks();
        self.scoped(|this| this.select(&case.subject, &case.arms, &starts, others))?;
        for ((_, body), start) in case.arms.iter().zip(starts) {
            self.arm(start, body, done)?;
        }
        self.builder.start(others);
        case.others.iter().try_for_each(|body| self.body(body))?;
        self.builder.start(done);
        Ok(())
    }

    /// Each arm has a test of its own, which is a step.
    fn case_of_every_arm(&mut self, case: &Case, span: Span) -> Lowered {
        let has_run = self.temporary();
        let [no, yes] =
            [self.constant(&Constant::Boolean(false), span)?, self.constant(&Constant::Boolean(true), span)?];
        self.builder.at(span);
        self.builder.assign(has_run, Expr::copy(no));
        for arm in &case.arms {
            let [start, next] = self.builder.blocks();
            self.step(span);
            self.scoped(|this| this.select(&case.subject, std::slice::from_ref(arm), &[start], next))?;
            self.builder.start(start);
            self.builder.assign(has_run, Expr::copy(yes.clone()));
            self.body(&arm.1)?;
            self.builder.start(next);
        }
        let Some(body) = &case.others else { return Ok(()) };
        let [others, done] = self.builder.blocks();
        self.builder.at(span);
        self.builder.branch(Test::NonEmpty(has_run), done, others);
        self.arm(others, body, done)?;
        self.builder.start(done);
        Ok(())
    }

    fn select(
        &mut self,
        subject: &Expression,
        arms: &[(Vec<Choice>, Body)],
        starts: &[BlockId],
        others: BlockId,
    ) -> Lowered {
        let as_numbers = self.is_number(subject);
        let subject = self.register(subject)?;
        let choices = (arms.iter().zip(starts))
            .flat_map(|((choices, _), &start)| choices.iter().map(move |choice| (choice, start)));
        // Each run of constants is told apart in one pass over the subject.
        let mut constants = Vec::new();
        for (choice, start) in choices {
            if let (ExpressionKind::Constant(constant), None, false) =
                (&choice.low.kind, &choice.high, as_numbers)
            {
                constants.push((self.constant(constant, choice.low.span)?, start));
                continue;
            }
            let [test, next] = self.builder.blocks();
            self.match_constants(subject, &std::mem::take(&mut constants), test);
            self.builder.start(test);
            self.scoped(|this| {
                let low = this.operand(&choice.low)?;
                let Some(high) = &choice.high else {
                    this.compare(Operator::Equal, [subject.into(), low], as_numbers, start, next);
                    return Ok(());
                };
                this.require_order("a range", choice.low.span.to(high.span))?;
                let above = this.builder.block();
                this.compare(Operator::AtLeast, [subject.into(), low], as_numbers, above, next);
                this.builder.start(above);
                let high = this.operand(high)?;
                this.compare(Operator::AtMost, [subject.into(), high], as_numbers, start, next);
                Lowered::Ok(())
            })?;
            self.builder.start(next);
        }
        self.match_constants(subject, &constants, others);
        Ok(())
    }

    /// Both bounds are worked out once, before the variable changes. Each test of the range is a step.
    fn for_loop(&mut self, range: &For, span: Span) -> Lowered {
        self.require_order("a `for` loop", span)?;
        let counter = self.target(&range.variable)?;
        self.step(span);
        let [low, high] = [self.temporary(), self.temporary()];
        self.evaluate(&range.low, low)?;
        self.evaluate(&range.high, high)?;
        let current = Operand::from(counter);
        let [test, inside, done] = self.builder.blocks();
        let counts_down = range.range == Range::Down;
        // Counting down starts one above, since there is no word below ε to stop at.
        let (comparison, bound) = if counts_down {
            self.call(&entries::NEXT, vec![high.into()], counter);
            (Operator::Greater, low)
        } else {
            self.builder.assign(counter, Expr::copy(low));
            (Operator::AtMost, high)
        };
        self.builder.start(test);
        self.compare(comparison, [current.clone(), bound.into()], true, inside, done);
        self.builder.start(inside);
        if counts_down {
            self.call(&entries::PREVIOUS, vec![current.clone()], counter);
        }
        self.counters.insert(counter, range.variable.span);
        self.body(&range.body)?;
        self.counters.remove(&counter);
        self.step(span);
        if !counts_down {
            self.call(&entries::NEXT, vec![current], counter);
        }
        self.builder.jump(test);
        self.builder.start(done);
        Ok(())
    }

    /// The loop counts in a register of its own, so the body may assign the variable.
    fn for_loop_below(&mut self, range: &For, span: Span) -> Lowered {
        self.require_order("a `for` loop", span)?;
        let variable = self.target(&range.variable)?;
        self.step(span);
        let [counter, high] = [self.temporary(), self.temporary()];
        self.evaluate(&range.low, counter)?;
        self.evaluate(&range.high, high)?;
        let [test, inside, done] = self.builder.blocks();
        self.builder.start(test);
        self.compare(Operator::Less, [counter.into(), high.into()], true, inside, done);
        self.builder.start(inside);
        self.builder.assign(variable, Expr::copy(counter));
        self.body(&range.body)?;
        self.step(span);
        self.call(&entries::NEXT, vec![counter.into()], counter);
        self.builder.jump(test);
        self.builder.start(done);
        Ok(())
    }
}
