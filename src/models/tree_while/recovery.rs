//! How the parsers of WHILE and HWhile go on after an error.
//!
//! The rest of a broken statement is skipped. If that statement may have opened or closed a block, the parser
//! no longer knows how deep it is. From then on it keeps quiet about `end`s and braces that are missing or
//! left over, which would be false errors, and only reports errors within statements.

use super::reader::Reader;
use crate::source::{Diagnostic, Errors, TokenKind, nearest};

const OPENERS: [&str; 4] = ["while", "if", "switch", "case"];
const BODY_STARTS: [&str; 4] = ["do", "then", "of", "{"];
const BEFORE_STATEMENTS: [&str; 7] = [";", "do", "then", "else", "=>", "{", ":"];
const CLOSERS: [&str; 8] = ["end", "od", "else", "otherwise", "default", "}", "write", "case"];

#[derive(Default)]
pub struct Recovery {
    pub errors: Errors,
    is_depth_unknown: bool,
}

impl Reader<'_> {
    /// Runs `parse` on the statement that starts here. If that fails, its error is recorded and it is skipped.
    pub(super) fn recover<P, T>(
        parser: &mut P,
        reader: fn(&mut P) -> &mut Self,
        parse: impl FnOnce(&mut P) -> Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        let first = reader(parser).cursor.peek().clone();
        let parsed = parse(parser);
        let reader = reader(parser);
        let parsed = reader.recovery.errors.recover(parsed)?;
        if parsed.is_none() {
            // Either a keyword, or a misspelt one.
            let keywords = OPENERS.into_iter().chain(CLOSERS);
            reader.recovery.is_depth_unknown |=
                first.text.len() > 1 && nearest(&first.text, keywords).is_some();
            if reader.here() == first.span && !reader.at_any(&CLOSERS) {
                reader.cursor.advance();
            }
            reader.skip_to_statement();
        }
        Ok(parsed)
    }

    /// Records `error`, about a token that neither starts a statement nor is the closing one that is due, and
    /// goes to the next statement. Tells whether the program goes on there.
    pub(super) fn misplaced(&mut self, error: Diagnostic) -> Result<bool, Diagnostic> {
        let is_pattern = self.at_pattern() && !self.cursor.peek_second().is(":=");
        let is_about_depth = self.cursor.at_end() || self.at_any(&CLOSERS) || self.at(";") || is_pattern;
        if !(std::mem::replace(&mut self.recovery.is_depth_unknown, true) && is_about_depth) {
            self.recovery.errors.record(error)?;
        }
        if self.at("write") || self.cursor.at_end() {
            return Ok(false);
        }
        if !(self.at_any(&["while", "if", "switch"]) || self.at_fresh_statement()) || self.at("case") {
            let skipped = self.cursor.advance();
            if !(self.eat("{") || BEFORE_STATEMENTS.iter().any(|mark| skipped.is(mark))) {
                self.skip_to_statement();
            }
        }
        Ok(true)
    }

    /// Whether the current token can start the constant of an arm of `case`.
    pub(super) fn at_pattern(&self) -> bool {
        self.cursor.peek().kind == TokenKind::Number || self.at_any(&["nil", "true", "false", "(", "["])
    }

    pub(super) fn at_closer(&self) -> bool {
        self.cursor.at_end() || self.at_any(&CLOSERS)
    }

    pub(super) fn at_any(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.at(text))
    }

    /// Whether a statement starts here for certain, whatever came before.
    fn at_fresh_statement(&self) -> bool {
        let is_placed = self.cursor.starts_line() || BODY_STARTS.contains(&self.cursor.previous_text());
        (is_placed && self.at_any(&OPENERS)) || (self.at_name() && self.cursor.peek_second().is(":="))
    }

    pub(super) fn skip_to_statement(&mut self) {
        self.zeros_read = 0;
        while !(self.at_closer() || self.at_fresh_statement()) {
            self.recovery.is_depth_unknown |= self.at_any(&BODY_STARTS);
            let is_last = self.at_any(&BEFORE_STATEMENTS);
            self.cursor.advance();
            if is_last {
                break;
            }
        }
    }
}
