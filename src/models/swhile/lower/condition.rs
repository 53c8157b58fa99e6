//! Conditions, as jumps. `and` and `or` look at their right side only if it matters.

use super::{Lowered, Lowering};
use crate::ir::{BlockId, Expr, Operand, Reg, Test};
use crate::models::swhile::library::entries;
use crate::models::swhile::syntax::{Expression, ExpressionKind, Link, Operator, Precedence, Unary};
use crate::value::{Symbol, Word};
use std::collections::BTreeMap;

impl Lowering<'_> {
    /// Goes to `yes` if `condition` holds, which a word does unless it is ε, and otherwise to `no`.
    pub(super) fn branch(&mut self, condition: &Expression, yes: BlockId, no: BlockId) -> Lowered {
        self.scoped(|this| match &condition.kind {
            ExpressionKind::Unary(Unary::Parentheses | Unary::Nonem, inside) => this.branch(inside, yes, no),
            ExpressionKind::Unary(Unary::Not, inside) => this.branch(inside, no, yes),
            ExpressionKind::Unary(Unary::Car(letter), word) => {
                let symbol = this.symbol(*letter, condition.span)?;
                let word = this.register(word)?;
                this.builder.switch(word, vec![(symbol, yes)], no);
                Ok(())
            }
            ExpressionKind::Chain(first, links)
                if links[0].operator.precedence() <= Precedence::Comparison =>
            {
                this.chain_of_conditions(first, links, yes, no)
            }
            _ => {
                match this.operand(condition)? {
                    Operand::Reg(word) => this.builder.branch(Test::NonEmpty(word), yes, no),
                    Operand::Const(word) => this.builder.jump(if word.is_empty() { no } else { yes }),
                }
                Ok(())
            }
        })
    }

    fn chain_of_conditions(
        &mut self,
        first: &Expression,
        links: &[Link],
        yes: BlockId,
        no: BlockId,
    ) -> Lowered {
        let Link { operator, span, operand: second } = &links[0];
        match operator {
            Operator::And | Operator::Or => {
                let mut pending = first;
                for link in links {
                    let next = self.builder.block();
                    let (if_true, if_false) =
                        if *operator == Operator::And { (next, no) } else { (yes, next) };
                    self.branch(std::mem::replace(&mut pending, &link.operand), if_true, if_false)?;
                    self.builder.start(next);
                }
                self.branch(pending, yes, no)
            }
            Operator::Equivalent => {
                let left = self.register(first)?;
                let right = self.register(second)?;
                let [if_true, if_false] = self.builder.blocks();
                self.builder.branch(Test::NonEmpty(left), if_true, if_false);
                for (start, same, different) in [(if_true, yes, no), (if_false, no, yes)] {
                    self.builder.start(start);
                    self.builder.branch(Test::NonEmpty(right), same, different);
                }
                Ok(())
            }
            _ => {
                if !matches!(operator, Operator::Equal | Operator::Unequal) {
                    self.require_order(&format!("`{operator}`"), *span)?;
                }
                let as_numbers = self.is_number(first) || self.is_number(second);
                let operands = [self.operand(first)?, self.operand(second)?];
                self.compare(*operator, operands, as_numbers, yes, no);
                Ok(())
            }
        }
    }

    pub(super) fn is_number(&self, expression: &Expression) -> bool {
        self.unit.is_some_and(|unit| unit.survey.is_number(expression))
    }

    /// The six comparisons come down to `=` and `<`. Each has two versions with one meaning: the
    /// default engine compares numbers by their ordinals, and other words symbol by symbol.
    pub(super) fn compare(
        &mut self,
        operator: Operator,
        [left, right]: [Operand; 2],
        as_numbers: bool,
        yes: BlockId,
        no: BlockId,
    ) {
        let entry = match (operator, as_numbers) {
            (Operator::Unequal, _) => {
                return self.compare(Operator::Equal, [left, right], as_numbers, no, yes);
            }
            (Operator::Greater, _) => {
                return self.compare(Operator::Less, [right, left], as_numbers, yes, no);
            }
            (Operator::AtMost, _) => return self.compare(Operator::Less, [right, left], as_numbers, no, yes),
            (Operator::AtLeast, _) => {
                return self.compare(Operator::Less, [left, right], as_numbers, no, yes);
            }
            (Operator::Less, true) => &entries::LESS_NUMBER,
            (Operator::Less, false) => &entries::LESS,
            (_, true) => &entries::EQUAL_NUMBER,
            (_, false) => &entries::EQUAL,
        };
        self.scoped(|this| match (operator, &left, &right) {
            (Operator::Equal, Operand::Const(left), Operand::Const(right)) => {
                this.builder.jump(if left == right { yes } else { no });
            }
            (Operator::Equal, Operand::Reg(word), Operand::Const(constant))
            | (Operator::Equal, Operand::Const(constant), Operand::Reg(word))
                if !as_numbers || constant.is_empty() =>
            {
                this.match_constants(*word, &[(constant.word().clone(), yes)], no);
            }
            _ => {
                let verdict = this.temporary();
                this.call(entry, vec![left, right], verdict);
                this.builder.branch(Test::NonEmpty(verdict), yes, no);
            }
        });
    }

    /// Goes to the block of the first constant that `subject` equals, by a walk down their trie.
    pub(super) fn match_constants(
        &mut self,
        subject: Reg,
        constants: &[(Word, BlockId)],
        otherwise: BlockId,
    ) {
        if constants.is_empty() {
            return self.builder.jump(otherwise);
        }
        let rest = self.scoped(Self::temporary);
        // A node of the trie is its block and the register from which it drops a symbol, or `None` at the
        // root, with what is left of the constants below it.
        let mut pending = vec![(None, constants.to_vec())];
        while let Some((entry, constants)) = pending.pop() {
            let word = entry.map_or(subject, |(start, longer): (BlockId, Reg)| {
                self.builder.start(start);
                self.builder.assign(rest, Expr::Rest(longer.into()));
                rest
            });
            let mut ending = None;
            let mut longer: BTreeMap<Symbol, Vec<(Word, BlockId)>> = BTreeMap::new();
            for (mut constant, target) in constants {
                let first = constant.first();
                constant.drop_first();
                match first {
                    Some(symbol) => longer.entry(symbol).or_default().push((constant, target)),
                    None => ending = ending.or(Some(target)),
                }
            }
            let unmatched =
                if ending.is_some() && !longer.is_empty() { self.builder.block() } else { otherwise };
            if !longer.is_empty() {
                let cases: Vec<_> = longer.keys().map(|&symbol| (symbol, self.builder.block())).collect();
                let children = cases.iter().zip(longer.into_values()).rev();
                pending.extend(children.map(|(case, constants)| (Some((case.1, word)), constants)));
                self.builder.switch(word, cases, unmatched);
            }
            if let Some(target) = ending {
                if unmatched != otherwise {
                    self.builder.start(unmatched);
                }
                self.builder.branch(Test::NonEmpty(word), otherwise, target);
            }
        }
    }
}
