//! Expressions. The target may also be an operand, so only an expression's last operation may write to it.

use super::{Lowered, Lowering};
use crate::ir::{Expr, Operand, Reg};
use crate::models::swhile::compound::{self, Part};
use crate::models::swhile::library::{self, Builtin, Entry, entries};
use crate::models::swhile::link::Callee;
use crate::models::swhile::syntax::{
    Compound, Constant, Expression, ExpressionKind, Letter, Link, Name, Operator, Precedence, Unary,
};
use crate::source::Span;
use crate::value::{Symbol, Word};

impl Lowering<'_> {
    /// Puts the value of `expression` in `target`.
    pub(super) fn evaluate(&mut self, expression: &Expression, target: Reg) -> Lowered {
        let span = expression.span;
        self.scoped(|this| {
            let value = match &expression.kind {
                ExpressionKind::Variable(name) => match this.reversed_variable(name) {
                    Some(word) => this.application(&entries::REVERSE, vec![word.into()]),
                    None => Expr::copy(this.variable(name)),
                },
                ExpressionKind::Constant(constant) => Expr::copy(this.constant(constant, span)?),
                ExpressionKind::Undefined => {
                    this.builder.diverge(this.library.reason_for_undefined());
                    return Ok(());
                }
                ExpressionKind::Unary(Unary::Parentheses, inside) => return this.evaluate(inside, target),
                ExpressionKind::Unary(Unary::Cons(letter), word) => {
                    Expr::Prepend(this.symbol(*letter, span)?, this.operand_in(word, target)?)
                }
                ExpressionKind::Unary(Unary::Cdr, word) => Expr::Rest(this.operand_in(word, target)?),
                ExpressionKind::Unary(Unary::Reverse, word) => {
                    let word = this.operand_in(word, target)?;
                    this.application(&entries::REVERSE, vec![word])
                }
                ExpressionKind::Unary(Unary::Length, word) => {
                    this.require_order("a length", span)?;
                    let word = this.operand(word)?;
                    this.application(&entries::LENGTH, vec![word])
                }
                ExpressionKind::Call(name, arguments) => this.named_call(name, arguments)?,
                ExpressionKind::Compound(compound) => this.compound(compound, span)?,
                ExpressionKind::Chain(first, links) if links[0].operator.precedence() >= Precedence::Sum => {
                    return this.chain(first, links, target);
                }
                ExpressionKind::Unary(Unary::Car(_) | Unary::Nonem | Unary::Not, _)
                | ExpressionKind::Chain(..) => {
                    return this.truth_value(expression, target);
                }
            };
            this.builder.assign(target, value);
            Ok(())
        })
    }

    pub(super) fn operand(&mut self, expression: &Expression) -> Lowered<Operand> {
        match self.ready(expression)? {
            Some(operand) => Ok(operand),
            None => {
                let temporary = self.temporary();
                self.evaluate(expression, temporary).map(|()| temporary.into())
            }
        }
    }

    /// As [`Lowering::operand`], but any work is done in `scratch`.
    fn operand_in(&mut self, expression: &Expression, scratch: Reg) -> Lowered<Operand> {
        match self.ready(expression)? {
            Some(operand) => Ok(operand),
            None => self.evaluate(expression, scratch).map(|()| scratch.into()),
        }
    }

    pub(super) fn register(&mut self, expression: &Expression) -> Lowered<Reg> {
        let operand = self.operand(expression)?;
        Ok(operand.as_reg().unwrap_or_else(|| self.stored(Expr::Copy(operand))))
    }

    fn stored(&mut self, value: Expr) -> Reg {
        let temporary = self.temporary();
        self.builder.assign(temporary, value);
        temporary
    }

    /// The value of a variable or a constant, which takes no work.
    fn ready(&mut self, expression: &Expression) -> Lowered<Option<Operand>> {
        Ok(match &expression.kind {
            ExpressionKind::Variable(name) if self.reversed_variable(name).is_none() => {
                Some(self.variable(name).into())
            }
            ExpressionKind::Constant(constant) => Some(self.constant(constant, expression.span)?.into()),
            _ => None,
        })
    }

    fn reversed_variable(&mut self, name: &str) -> Option<Reg> {
        Some(self.variable(self.unit?.survey.reversed(name)?))
    }

    pub(super) fn constant(&mut self, constant: &Constant, span: Span) -> Lowered<Word> {
        let word = self.library.symbols.word(constant, span)?;
        self.grow(word.len(), span)?;
        Ok(word)
    }

    /// In the library, `s` is the current symbol, and `r` and `t` are those before and after it.
    pub(super) fn symbol(&self, letter: Letter, span: Span) -> Lowered<Symbol> {
        let count = self.library.symbols.alphabet.len();
        match (letter, self.current_symbol) {
            (Letter::Named('r'), Some(symbol)) => Ok(Symbol::at((symbol.index() + count - 1) % count)),
            (Letter::Named('s'), Some(symbol)) => Ok(symbol),
            (Letter::Named('t'), Some(symbol)) => Ok(Symbol::at((symbol.index() + 1) % count)),
            _ => self.library.symbols.symbol(letter, span),
        }
    }

    /// The characteristic function of a condition.
    fn truth_value(&mut self, condition: &Expression, target: Reg) -> Lowered {
        let [yes, no, done] = self.builder.blocks();
        self.branch(condition, yes, no)?;
        for (start, truth) in [(yes, true), (no, false)] {
            self.builder.start(start);
            let word = self.constant(&Constant::Boolean(truth), condition.span)?;
            self.builder.assign(target, Expr::copy(word));
            self.builder.jump(done);
        }
        self.builder.start(done);
        Ok(())
    }

    fn chain(&mut self, first: &Expression, links: &[Link], target: Reg) -> Lowered {
        let partial = self.temporary();
        let mut left = self.operand_in(first, partial)?;
        for (position, link) in links.iter().enumerate() {
            let result = if position + 1 == links.len() { target } else { partial };
            let right = self.scoped(|this| this.operand(&link.operand))?;
            self.operation(link, std::mem::replace(&mut left, result.into()), right, result)?;
        }
        Ok(())
    }

    fn operation(&mut self, link: &Link, left: Operand, mut right: Operand, target: Reg) -> Lowered {
        let entry = entries::of_operator(link.operator);
        if entry.needs_order {
            self.require_order(&format!("`{}`", link.operator), link.span)?;
        }
        match &left {
            Operand::Const(prefix) if link.operator == Operator::Concatenate && !prefix.is_empty() => {
                for &symbol in prefix.word().reversed() {
                    self.builder
                        .assign(target, Expr::Prepend(symbol, std::mem::replace(&mut right, target.into())));
                }
            }
            _ => self.call(entry, vec![left, right], target),
        }
        Ok(())
    }

    fn application(&mut self, entry: &'static Entry, arguments: Vec<Operand>) -> Expr {
        Expr::Call(self.library.function(entry), arguments)
    }

    pub(super) fn call(&mut self, entry: &'static Entry, arguments: Vec<Operand>, target: Reg) {
        let value = self.application(entry, arguments);
        self.builder.assign(target, value);
    }

    /// Every argument is evaluated, so a call is undefined if any of them is.
    fn named_call(&mut self, name: &Name, arguments: &[Expression]) -> Lowered<Expr> {
        let mut arguments =
            arguments.iter().map(|argument| self.operand(argument)).collect::<Lowered<Vec<_>>>()?;
        let callee = match self.unit {
            Some(unit) => unit.callees[&name.text].clone(),
            None => {
                Callee::Builtin(library::find(&name.text).expect("the library calls only itself").builtin)
            }
        };
        match callee {
            Callee::Vector => {
                self.require_order("a vector", name.span)?;
                arguments.insert(0, self.variable(&name.text).into());
                Ok(self.application(&entries::ACCESS, arguments))
            }
            Callee::Unit(position) => {
                let function = self.functions[position].clone();
                let arity = function.definition.declarations.inputs.len();
                self.grow(arity, name.span)?;
                arguments.resize(arity, Word::default().into());
                Ok(Expr::Call(function, arguments))
            }
            Callee::Builtin(builtin) => {
                if builtin.needs_order() {
                    self.require_order(&format!("`{}`", name.text), name.span)?;
                }
                self.builtin(builtin, arguments, name.span)
            }
        }
    }

    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        mut arguments: Vec<Operand>,
        span: Span,
    ) -> Lowered<Expr> {
        Ok(match builtin {
            Builtin::Defined(entry) => self.application(entry, arguments),
            Builtin::OfSymbol(entry, letter) => {
                arguments.insert(0, Word::from_iter([self.symbol(letter, span)?]).into());
                self.application(entry, arguments)
            }
            Builtin::Constant(constant) => Expr::copy(self.constant(&constant, span)?),
            Builtin::Projection { position, .. } => Expr::Copy(arguments.swap_remove(position - 1)),
            Builtin::Code(_) | Builtin::AnyCode => {
                let last = Expr::Copy(arguments.pop().unwrap_or_else(|| Word::default().into()));
                arguments.into_iter().rev().fold(last, |rest, component| {
                    let rest = self.scoped(|this| this.settled(rest));
                    self.application(&entries::PAIR, vec![component, rest])
                })
            }
            Builtin::Decode { arity, position } => {
                self.grow(position, span)?;
                let seconds = std::iter::repeat_n(&entries::PAIR_SECOND, position - 1);
                let steps = seconds.chain((position < arity).then_some(&entries::PAIR_FIRST));
                steps.fold(Expr::Copy(arguments.remove(0)), |code, entry| {
                    let code = self.scoped(|this| this.settled(code));
                    self.application(entry, vec![code])
                })
            }
        })
    }

    fn compound(&mut self, compound: &Compound, span: Span) -> Lowered<Expr> {
        let mut values: Vec<Operand> = Vec::new();
        for part in compound::parts(compound, &self.library.symbols, span)? {
            let value = match part {
                Part::Component(component) => self.operand(component)?,
                Part::Constant(constant) => self.constant(&constant, span)?.into(),
                Part::Join(entry) => {
                    let joined = self.application(entry, values.split_off(values.len() - 2));
                    self.stored(joined).into()
                }
            };
            values.push(value);
        }
        Ok(Expr::Copy(values.remove(0)))
    }

    fn settled(&mut self, value: Expr) -> Operand {
        match value {
            Expr::Copy(operand) => operand,
            value => self.stored(value).into(),
        }
    }
}
