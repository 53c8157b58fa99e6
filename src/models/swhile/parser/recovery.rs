//! Goes on after a syntax error, so that one reading finds all of a file's.
//!
//! A faulty statement is skipped up to the next one. If only the head of an `if`, a `case` or a loop
//! is faulty, its body is still read. What is skipped may have opened or closed a body, as in
//! `whle nonem?(X1) loop`; from then on, an `end` that is missing or left over is not reported.

use super::{Parser, at_definition};
use crate::source::{Diagnostic, Errors, Span, TokenKind, nearest};

/// The keywords that may follow `end`.
const CLOSED: [&str; 4] = ["if", "case", "loop", "def"];

#[derive(Default)]
pub(super) struct Recovery {
    errors: Errors,
    pub has_errors: bool,
    /// Whether the bodies that the parser has open may differ from those that the author meant.
    is_nesting_lost: bool,
    /// The token at which the last skip stopped.
    resumed_at: Option<Span>,
}

impl Recovery {
    pub fn finish(self) -> Result<(), Diagnostic> {
        self.errors.finish()
    }
}

impl Parser<'_> {
    /// Fails only if the parser must stop.
    pub(super) fn record(&mut self, mut error: Diagnostic) -> Result<(), Diagnostic> {
        if follows_scanned_comment(self.text, error.span()) {
            error = error.hint("if the comment above runs on into this line, start the line with `--`");
        }
        self.recovery.has_errors = true;
        self.recovery.errors.record(error)
    }

    /// Records a closing keyword that is missing or left over, unless an earlier error may explain it.
    pub(super) fn record_misnesting(&mut self, error: Diagnostic) -> Result<(), Diagnostic> {
        if std::mem::replace(&mut self.recovery.is_nesting_lost, true) { Ok(()) } else { self.record(error) }
    }

    /// What `read` reads. After an error it is `None`, and the cursor is at one of the keywords in
    /// `stops`, at a `;`, or where a statement starts or a body ends.
    pub(super) fn recovering<T>(
        &mut self,
        stops: &[&str],
        read: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        let start = self.cursor.clone();
        let error = match read(self) {
            Ok(found) => return Ok(Some(found)),
            Err(error) if error.is_limit() => return self.record(error).map(|()| None),
            Err(error) => error,
        };
        // Going back also restores the cursor's depth.
        self.cursor = start;
        // A word by itself, such as `fi` or `done`, may be meant to close a body.
        self.recovery.is_nesting_lost |=
            self.cursor.peek().kind == TokenKind::Word && self.cursor.peek_second().is(";");
        while self.cursor.peek().span.range().start < error.span().range().start && !self.cursor.at_end() {
            self.cursor.advance();
        }
        // A keyword that is used as a name is no place to go on from.
        if self.at_keyword() && [":=", ";", ")", ","].iter().any(|mark| self.cursor.peek_second().is(mark)) {
            self.cursor.advance();
        }
        self.record(error)?;
        self.skip(stops);
        Ok(None)
    }

    /// The head of a compound statement, up to its `keyword`, which `read` takes too.
    pub(super) fn head<T>(
        &mut self,
        keyword: &str,
        read: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        let head = self.recovering(&[keyword], read)?;
        if head.is_none() && !self.cursor.eat(keyword) {
            // It may have been no compound statement at all.
            self.recovery.is_nesting_lost = true;
            self.cursor.eat(";");
        }
        Ok(head)
    }

    pub(super) fn skip(&mut self, stops: &[&str]) {
        while !self.cursor.at_end() {
            let previous = self.cursor.previous_text();
            // `and then`, `or else` and `end if` start nothing.
            let is_second_word = [("and", "then"), ("or", "else"), ("end", "if"), ("end", "case")]
                .iter()
                .any(|(first, second)| previous.eq_ignore_ascii_case(first) && self.cursor.at(second));
            let is_stop = self.cursor.at(";") || stops.iter().any(|stop| self.cursor.at(stop));
            if !is_second_word && (is_stop || self.at_statement() || self.at_body_end()) {
                break;
            }
            let skipped = self.cursor.advance();
            self.recovery.is_nesting_lost |=
                ["then", "loop", "is", "=>", "begin", "{"].iter().any(|word| skipped.is(word));
        }
        self.recovery.resumed_at = Some(self.cursor.peek().span);
    }

    /// Reports and skips a slip in a keyword that ends a body, such as `endif` or `edn loop`, if one is next.
    pub(super) fn skip_misspelt_end(&mut self) -> Result<bool, Diagnostic> {
        let second = self.cursor.peek_second();
        let word = self.cursor.peek();
        if word.kind != TokenKind::Word || [":=", "=", "("].iter().any(|mark| second.is(mark)) {
            return Ok(false);
        }
        let is_two_words =
            CLOSED.iter().any(|keyword| second.is(keyword)) && nearest(&word.text, ["end"]).is_some();
        let written = if is_two_words { format!("end {}", second.text) } else { word.text.to_string() };
        let Some(meant) = nearest(&written, ["end if", "end case", "end loop", "end def", "else"]) else {
            return Ok(false);
        };
        self.record(self.cursor.expected("a statement").hint(format!("did you mean `{meant}`?")))?;
        self.recovery.is_nesting_lost = true;
        self.cursor.advance();
        if is_two_words {
            self.cursor.advance();
        }
        self.skip(&[]);
        Ok(true)
    }

    /// Skips a keyword such as `end` or `else` for which no body is open, and the rest of its clause.
    pub(super) fn skip_stray_keyword(&mut self) {
        if self.cursor.advance().is("end") {
            CLOSED.iter().any(|keyword| self.cursor.eat(keyword));
        }
        self.skip(&[]);
    }

    /// Takes the `;` after a statement or a declaration. The last of a list needs none.
    pub(super) fn terminator(&mut self, stops: &[&str]) -> Result<(), Diagnostic> {
        let has_resumed = self.recovery.resumed_at == Some(self.cursor.peek().span);
        if self.cursor.eat(";") || has_resumed || self.at_body_end() {
            return Ok(());
        }
        self.record(if self.cursor.starts_line() {
            Diagnostic::error(self.cursor.previous(), "expected `;` after this")
                .hint("every statement ends with `;`")
        } else {
            self.cursor.expected("`;`")
        })?;
        self.skip(stops);
        self.cursor.eat(";");
        Ok(())
    }

    pub(super) fn at_statement(&self) -> bool {
        ["if", "while", "for", "case", "null"].iter().any(|keyword| self.cursor.at(keyword))
            || (self.cursor.peek().kind == TokenKind::Word && self.cursor.peek_second().is(":="))
    }

    pub(super) fn at_body_end(&self) -> bool {
        self.cursor.at_end()
            || ["end", "elsif", "else", "when", "}"].iter().any(|word| self.cursor.at(word))
            || at_definition(&self.cursor)
    }
}

/// A PDF wraps long comments, and their second lines then look like code with no `;`.
fn follows_scanned_comment(text: &str, fault: Span) -> bool {
    let Some((earlier, _)) = text[..fault.range().start].rsplit_once('\n') else { return false };
    let line = text[earlier.len() + 1..].lines().next().unwrap_or("");
    !line.contains(';')
        && earlier.lines().next_back().is_some_and(|above| above.trim_start().starts_with("- -"))
}
