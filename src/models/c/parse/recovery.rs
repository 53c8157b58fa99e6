//! Going on after a syntax error, so that one run reports all of them and none that follows from another.

use super::{Parsed, Parser, is};
use crate::source::{Diagnostic, TokenKind};

impl Parser<'_, '_> {
    /// Reads a statement or a declaration. If that fails, it records the error and skips to the next one.
    pub(super) fn recovering<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        let start = self.position;
        match read(self) {
            Ok(parsed) => Ok(Some(parsed)),
            Err(errors) if self.is_stopped => Err(errors),
            Err(error) => {
                self.record(error)?;
                self.skip_statement(start).map(|()| None)
            }
        }
    }

    pub(super) fn record(&mut self, error: Diagnostic) -> Parsed<()> {
        self.has_failed = true;
        self.errors.record(error).inspect_err(|_| self.is_stopped = true)
    }

    /// Whether the next token plainly starts another statement, so that a `;` before it was merely forgotten.
    pub(super) fn at_next_statement(&self) -> bool {
        let gap = self.text.get(self.previous().range().end..self.peek().span.range().start);
        self.at("}") || (self.peek().kind == TokenKind::Word && gap.is_some_and(|gap| gap.contains('\n')))
    }

    /// Skips the rest of the statement that began at the token `start`. A block in it is still read.
    fn skip_statement(&mut self, start: usize) -> Parsed<()> {
        self.is_nesting_lost |= self.may_lack_brace(start);
        self.position = self.position.max(self.end_of_head(start).unwrap_or(0));
        let read = &self.tokens[start..self.position];
        let count = |mark: &str| read.iter().filter(|token| is(token, mark)).count();
        let mut open_lists = count("{").saturating_sub(count("}"));
        let is_in_for = count("for") > 0 && count("(") > count(")");
        // The semicolons in the head of a `for` end nothing.
        let mut inner_semicolons = if is_in_for { 2usize.saturating_sub(count(";")) } else { 0 };
        while self.peek().kind != TokenKind::End {
            if self.at("{") && self.opens_block() {
                let before = &self.tokens[self.position.saturating_sub(1)];
                self.is_nesting_lost |= before.kind != TokenKind::Word && !is(before, ")");
                self.nested(Self::block)?;
                break;
            }
            if self.at("}") && open_lists == 0 && self.position > start {
                break;
            }
            let token = self.advance();
            self.is_nesting_lost |= token.kind == TokenKind::Unclosed;
            if token.kind == TokenKind::Unclosed && token.text == "comment" {
                self.position = self.tokens.len() - 1;
            } else if is(token, "{") {
                open_lists += 1;
            } else if is(token, "}") {
                open_lists = open_lists.saturating_sub(1);
                if open_lists == 0 && self.peek().kind != TokenKind::Mark {
                    break;
                }
            } else if is(token, ";") {
                let Some(fewer) = inner_semicolons.checked_sub(1) else { break };
                inner_semicolons = fewer;
            } else if is(token, "for") {
                inner_semicolons = 2;
            }
        }
        // What follows the `else` of a broken `if` is read as a statement of its own.
        self.eat("else");
        Ok(())
    }

    /// Whether the statement at `start` has failed as it would for want of a `}`: at the end of the text, at
    /// a first token such as `else`, or because it is the next function.
    fn may_lack_brace(&mut self, start: usize) -> bool {
        let failed_at = std::mem::replace(&mut self.position, start);
        let is_function = self.at_untyped_function();
        self.position = failed_at;
        is_function || failed_at == start || self.peek().kind == TokenKind::End
    }

    /// The position after `word (…; …; …)`, if the statement at `start` opens so, as a misspelt `for` does.
    fn end_of_head(&self, start: usize) -> Option<usize> {
        let [word, open, rest @ ..] = &self.tokens[start..] else { return None };
        if word.kind != TokenKind::Word || !is(open, "(") {
            return None;
        }
        let mut depth = 1;
        let mut semicolons = 0;
        for (index, token) in rest.iter().enumerate() {
            depth += usize::from(is(token, "("));
            depth -= usize::from(is(token, ")"));
            semicolons += usize::from(is(token, ";"));
            if depth == 0 {
                return (semicolons == 2).then_some(start + index + 3);
            }
            if semicolons > 2 || is(token, "{") || is(token, "}") {
                break;
            }
        }
        None
    }

    /// Whether the `{` that comes next has statements after it, and not a list of values.
    fn opens_block(&self) -> bool {
        let mut rest = self.tokens[self.position + 1..].iter();
        !is(&self.tokens[self.position.saturating_sub(1)], "=")
            && rest.find(|token| is(token, ";") || is(token, "}")).is_some_and(|token| is(token, ";"))
    }
}
