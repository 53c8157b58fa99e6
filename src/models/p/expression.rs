//! The grammar of expressions and conditions, by precedence climbing.

use super::parse::{Parsed, Parser, check_depth, offset};
use super::pattern::{Position, Precedence};
use super::syntax::{Expr, Form, Macro, Slot};
use super::tokens;
use crate::source::{Cursor, Diagnostic, Span, TokenKind};
use std::sync::Arc;

impl<'s> Parser<'s> {
    /// An expression whose operators bind at least as tightly as `loosest`.
    pub fn expression(&mut self, loosest: Precedence) -> Parsed<Arc<Expr>> {
        let key = (self.offset(), loosest);
        if let Some(attempt) = self.expressions.get(&key) {
            return self.accept(attempt.clone());
        }
        let attempt = self.attempt(|parser| parser.operations(loosest));
        // Only users' macros make two expressions start alike.
        if self.table.has_own() {
            self.expressions.insert(key, attempt.clone());
        }
        self.accept(attempt)
    }

    pub fn variable_expression(&mut self) -> Parsed<(Slot, Arc<Expr>)> {
        let slot = self.variable()?;
        Ok((slot, self.node(Form::Variable(slot), self.cursor.previous())?))
    }

    fn node(&self, form: Form, start: Span) -> Parsed<Arc<Expr>> {
        let span = start.to(self.cursor.previous());
        let depth = form.depth();
        check_depth(depth, self.cursor.previous())?;
        Ok(Arc::new(Expr { form, span, depth }))
    }

    fn usable(&self, position: Position, loosest: Precedence, with_library: bool) -> Vec<Arc<Macro>> {
        let mut candidates = self.table.candidates(&self.cursor, position, with_library);
        candidates.retain(|definition| definition.pattern.precedence >= loosest);
        candidates
    }

    fn operations(&mut self, loosest: Precedence) -> Parsed<Arc<Expr>> {
        let mut left = self.operand(loosest)?;
        let mut last = Precedence::Tightest;
        loop {
            let operator = self.cursor.peek().span;
            let test = self.after_zero_test().filter(|_| loosest <= Precedence::Comparison);
            let by_macro =
                self.longest(self.usable(Position::Operator, loosest, test.is_none()), Some(&left));
            let (form, precedence) = match (test, by_macro) {
                (Some(end), by_macro) if !matches!(&by_macro, Some(Ok((_, far))) if offset(far) > offset(&end)) =>
                {
                    self.cursor = end;
                    (Form::NonZero(left.clone()), Precedence::Comparison)
                }
                (_, Some(attempt)) => {
                    let call = self.accept(attempt)?;
                    let precedence = call.definition.pattern.precedence;
                    (Form::Use(call), precedence)
                }
                (_, None) => return self.undefined_operator().map_or(Ok(left), Err),
            };
            if (last, precedence) == (Precedence::Comparison, Precedence::Comparison) {
                return Err(Diagnostic::error(operator, "comparisons cannot be chained")
                    .hint("join two of them with `&`, or add parentheses"));
            }
            (left, last) = (self.node(form, left.span)?, precedence);
        }
    }

    /// The error for an operator that the library spells another way, unless a user's macro has it.
    fn undefined_operator(&self) -> Option<Diagnostic> {
        const SPELLINGS: [(&str, &str); 5] =
            [("/", "DIV"), ("%", "MOD"), ("^", "**"), ("AND", "&"), ("OR", "|")];
        let (written, meant) = SPELLINGS.iter().find(|(written, _)| self.cursor.at(written))?;
        (!self.table.has_word(written) && !self.cursor.at_foreign_comment()).then(|| {
            Diagnostic::error(self.cursor.peek().span, format!("there is no operator `{written}`"))
                .hint(format!("the library writes it `{meant}`"))
        })
    }

    /// The cursor after `=/ 0`, if that comes next and the 0 is all of the right side.
    fn after_zero_test(&self) -> Option<Cursor<'s>> {
        if tokens::spelling(self.cursor.peek()) != "=/" {
            return None;
        }
        let mut ahead = self.cursor.clone();
        ahead.advance();
        if !ahead.eat("0") {
            return None;
        }
        let following = self.table.candidates(&ahead, Position::Operator, true);
        following.iter().all(|next| next.pattern.precedence <= Precedence::Comparison).then_some(ahead)
    }

    fn operand(&mut self, loosest: Precedence) -> Parsed<Arc<Expr>> {
        let start = self.cursor.peek().span;
        let is_plain = self.cursor.at("(") || self.cursor.peek().kind == TokenKind::Number;
        let form = match self.longest(self.usable(Position::Operand, loosest, true), None) {
            Some(attempt) if attempt.is_ok() || !is_plain => Form::Use(self.accept(attempt)?),
            _ => self.plain_operand()?,
        };
        self.node(form, start)
    }

    fn plain_operand(&mut self) -> Parsed<Form> {
        let token = self.cursor.peek();
        if tokens::variable(token).is_some() {
            self.variable().map(Form::Variable)
        } else if token.kind == TokenKind::Number {
            Ok(Form::Numeral(self.cursor.advance().text.parse().expect("a number token is all digits")))
        } else if self.cursor.at("SUC") || self.cursor.at("SUCC") {
            self.has_plang_syntax |= self.cursor.advance().is("SUCC");
            self.parenthesised().map(Form::Successor)
        } else if self.cursor.eat("PRED") {
            self.parenthesised().map(Form::Predecessor)
        } else if self.cursor.at("(") {
            self.parenthesised().map(Form::Parenthesised)
        } else if tokens::is_name(self.cursor.peek()) && !self.cursor.at("DO") && !self.is_closing_word() {
            Err(self.unknown("expression"))
        } else {
            Err(self.cursor.expected("an expression"))
        }
    }

    fn parenthesised(&mut self) -> Parsed<Arc<Expr>> {
        self.cursor.expect("(")?;
        let inner = self.expression(Precedence::Any)?;
        self.cursor.expect(")").map(|_| inner)
    }
}
