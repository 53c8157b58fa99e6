//! The expressions of §3.2 and the conditions of §3.3. The arguments of a function are evaluated in
//! fresh variables, as in Proposition 1.

use super::{Expanded, Expander, TRUE};
use crate::models::swhile::compound::{self, Part};
use crate::models::swhile::library::{Builtin, Entry, entries};
use crate::models::swhile::link::Callee;
use crate::models::swhile::syntax::{
    Compound, Constant, Expression, ExpressionKind, Letter, Link, Name, Operator, Precedence, Unary,
};
use crate::targets::swhile::core::{Core, Variable};
use crate::value::Symbol;

impl Expander<'_> {
    /// `target := expression`
    pub(super) fn evaluate(&mut self, expression: &Expression, target: Variable) -> Expanded {
        match &expression.kind {
            ExpressionKind::Variable(name) => match self.unit.survey.reversed(name) {
                Some(stem) => {
                    let word = self.variable(stem);
                    self.apply(&entries::REVERSE, &[word], target)
                }
                None => {
                    let word = self.variable(name);
                    self.identity(target, word)
                }
            },
            ExpressionKind::Constant(constant) => self.constant(constant, target),
            ExpressionKind::Undefined => {
                let forever = self.fresh();
                self.set_true(forever)?;
                self.repeat(forever, |this| this.push(Core::Empty(target)))
            }
            ExpressionKind::Unary(Unary::Parentheses, inside) => self.evaluate(inside, target),
            ExpressionKind::Unary(Unary::Cons(letter), word) => {
                let statement = Core::Cons(target, self.symbol(*letter)?, self.operand(word)?);
                self.push(statement)
            }
            ExpressionKind::Unary(unary @ (Unary::Cdr | Unary::Reverse | Unary::Length), word) => {
                let word = self.operand(word)?;
                match unary {
                    Unary::Cdr => self.push(Core::Cdr(target, word)),
                    Unary::Reverse => self.apply(&entries::REVERSE, &[word], target),
                    _ => self.apply(&entries::LENGTH, &[word], target),
                }
            }
            ExpressionKind::Call(name, arguments) => self.named_call(name, arguments, target),
            ExpressionKind::Compound(compound) => self.compound(compound, target),
            ExpressionKind::Chain(first, links) if links[0].operator.precedence() >= Precedence::Sum => {
                self.chain(first, links, target)
            }
            ExpressionKind::Unary(Unary::Car(_) | Unary::Nonem | Unary::Not, _)
            | ExpressionKind::Chain(..) => {
                let verdict = self.fresh();
                self.test(expression, verdict)?;
                self.copy(target, verdict)
            }
        }
    }

    pub(super) fn plain_variable(&mut self, expression: &Expression) -> Option<Variable> {
        match &expression.kind {
            ExpressionKind::Variable(name) if self.unit.survey.reversed(name).is_none() => {
                Some(self.variable(name))
            }
            _ => None,
        }
    }

    /// A variable that holds the value of `expression`.
    pub(super) fn operand(&mut self, expression: &Expression) -> Expanded<Variable> {
        if let Some(variable) = self.plain_variable(expression) {
            return Ok(variable);
        }
        let value = self.fresh();
        self.evaluate(expression, value).map(|()| value)
    }

    pub(super) fn symbol(&self, letter: Letter) -> Expanded<Symbol> {
        Ok(self.functions.library.symbols.symbol(letter, self.span)?)
    }

    /// In the book, `U := V` is a call of the identity.
    pub(super) fn identity(&mut self, target: Variable, word: Variable) -> Expanded {
        self.call_inline([word], target, |this, [word], result| this.copy(result, word))
    }

    fn constant(&mut self, constant: &Constant, target: Variable) -> Expanded {
        let word = self.functions.library.symbols.word(constant, self.span)?;
        if word.is_empty() {
            return self.push(Core::Empty(target));
        }
        self.call_inline([], target, |this, [], result| {
            this.push(Core::Empty(result))?;
            word.reversed().iter().try_for_each(|&symbol| this.push(Core::Cons(result, symbol, result)))
        })
    }

    fn apply(&mut self, entry: &'static Entry, arguments: &[Variable], target: Variable) -> Expanded {
        self.call_library(Builtin::Defined(entry), arguments, target)
    }

    fn named_call(&mut self, name: &Name, arguments: &[Expression], target: Variable) -> Expanded {
        let arguments =
            arguments.iter().map(|argument| self.operand(argument)).collect::<Expanded<Vec<_>>>()?;
        match &self.unit.callees[&name.text] {
            Callee::Vector => {
                let vector = self.variable(&name.text);
                self.apply(&entries::ACCESS, &[vector, arguments[0]], target)
            }
            Callee::Builtin(builtin) => self.call_library(builtin.clone(), &arguments, target),
            Callee::Unit(position) => {
                let routine = self.functions.of_units[*position].clone();
                self.call(&routine, &arguments, target)
            }
        }
    }

    fn chain(&mut self, first: &Expression, links: &[Link], target: Variable) -> Expanded {
        let mut left = self.operand(first)?;
        for (position, link) in links.iter().enumerate() {
            let right = self.operand(&link.operand)?;
            let result = if position + 1 == links.len() { target } else { self.fresh() };
            self.apply(entries::of_operator(link.operator), &[left, right], result)?;
            left = result;
        }
        Ok(())
    }

    fn compound(&mut self, compound: &Compound, target: Variable) -> Expanded {
        let parts = compound::parts(compound, &self.functions.library.symbols, self.span)?;
        let mut values = Vec::new();
        for (position, part) in parts.iter().enumerate() {
            let mut value = if position + 1 == parts.len() { target } else { self.fresh() };
            match part {
                Part::Component(component) => value = self.operand(component)?,
                Part::Constant(constant) => self.constant(constant, value)?,
                Part::Join(entry) => self.apply(entry, &values.split_off(values.len() - 2), value)?,
            }
            values.push(value);
        }
        Ok(())
    }

    /// Sets `verdict`, which the condition does not read, to its characteristic function.
    pub(super) fn test(&mut self, condition: &Expression, verdict: Variable) -> Expanded {
        match &condition.kind {
            ExpressionKind::Unary(Unary::Parentheses | Unary::Nonem, inside) => self.test(inside, verdict),
            ExpressionKind::Unary(Unary::Not, inside) => {
                self.negate(verdict, |this, holds| this.test(inside, holds))
            }
            ExpressionKind::Unary(Unary::Car(letter), word) => {
                let symbol = self.symbol(*letter)?;
                self.starts_with(word, [symbol], verdict)
            }
            ExpressionKind::Chain(first, links)
                if links[0].operator.precedence() <= Precedence::Comparison =>
            {
                self.test_chain(first, links, verdict)
            }
            ExpressionKind::Call(name, arguments)
                if let Callee::Builtin(Builtin::Defined(entry)) = self.unit.callees[&name.text]
                    && entry.is_predicate =>
            {
                self.named_call(name, arguments, verdict)
            }
            _ => {
                let count = self.functions.library.symbols.alphabet.len();
                self.starts_with(condition, (0..count).map(Symbol::at), verdict)
            }
        }
    }

    /// Whether `word` starts with one of `symbols`. With all of them, that is `nonem?`.
    fn starts_with(
        &mut self,
        word: &Expression,
        symbols: impl IntoIterator<Item = Symbol>,
        verdict: Variable,
    ) -> Expanded {
        let word = self.operand(word)?;
        self.call_inline([word], verdict, |this, [word], result| {
            this.push(Core::Empty(result))?;
            let note = |this: &mut Self| this.push(Core::Cons(result, TRUE, result));
            symbols.into_iter().try_for_each(|symbol| this.when(symbol, word, note))
        })
    }

    /// Proposition 3, except that `or` stops as soon as one side holds.
    fn test_chain(&mut self, first: &Expression, links: &[Link], verdict: Variable) -> Expanded {
        let Link { operator, operand: second, .. } = &links[0];
        let others = links.iter().map(|link| &link.operand);
        match operator {
            Operator::And => {
                self.test(first, verdict)?;
                others
                    .into_iter()
                    .try_for_each(|side| self.when(TRUE, verdict, |this| this.test(side, verdict)))
            }
            Operator::Or => {
                self.any([first].into_iter().chain(others), verdict, |this, side| this.test(side, verdict))
            }
            Operator::Equivalent => {
                let [left, right] = [self.fresh(), self.fresh()];
                self.test(first, left)?;
                self.test(second, right)?;
                self.set_opposite(verdict, right)?;
                self.when(TRUE, left, |this| this.copy(verdict, right))
            }
            _ => {
                let sides = [self.operand(first)?, self.operand(second)?];
                self.compare(*operator, sides, verdict)
            }
        }
    }

    /// Tests one item after another, until `test` makes `verdict` true.
    pub(super) fn any<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        verdict: Variable,
        test: impl Fn(&mut Self, T) -> Expanded,
    ) -> Expanded {
        let mut items = items.into_iter();
        items.next().into_iter().try_for_each(|first| test(self, first))?;
        items.try_for_each(|item| {
            let failed = self.fresh();
            self.set_opposite(failed, verdict)?;
            self.when(TRUE, failed, |this| test(this, item))
        })
    }

    pub(super) fn compare(
        &mut self,
        operator: Operator,
        [left, right]: [Variable; 2],
        verdict: Variable,
    ) -> Expanded {
        let opposite = match operator {
            Operator::Equal => return self.apply(&entries::EQUAL, &[left, right], verdict),
            Operator::Less => return self.apply(&entries::LESS, &[left, right], verdict),
            Operator::Greater => return self.apply(&entries::LESS, &[right, left], verdict),
            Operator::Unequal => Operator::Equal,
            Operator::AtMost => Operator::Greater,
            Operator::AtLeast => Operator::Less,
            _ => unreachable!("`{operator}` compares no words"),
        };
        self.negate(verdict, |this, holds| this.compare(opposite, [left, right], holds))
    }

    fn negate(&mut self, verdict: Variable, test: impl FnOnce(&mut Self, Variable) -> Expanded) -> Expanded {
        let holds = self.fresh();
        test(self, holds)?;
        self.set_opposite(verdict, holds)
    }

    fn set_opposite(&mut self, verdict: Variable, holds: Variable) -> Expanded {
        self.set_true(verdict)?;
        self.when(TRUE, holds, |this| this.push(Core::Empty(verdict)))
    }
}
