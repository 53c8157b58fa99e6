//! Finds the errors that follow the first one in a macro or in the program.
//!
//! Macros extend the grammar, so there is no telling which statements are open at an error. The rest
//! of the body is therefore read as a flat list: each statement that starts after the error is parsed
//! whole, and a word that may belong to an enclosing one, such as `END` or `ELSE`, is passed over.

use super::parse::{Parsed, Parser, Variables, offset};
use super::syntax::MacroKind;
use super::tokens;
use crate::source::{Cursor, Diagnostic, Errors};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Recovery {
    errors: Errors,
    /// The words and signs in the patterns of the macros that could not be read, in upper case.
    /// An error at one of them only repeats that of the macro.
    undefined: FxHashSet<String>,
}

impl Recovery {
    /// Goes on to the end of the definition at `start`, which has this fault.
    pub fn after_macro<'s>(
        &mut self,
        parser: &mut Parser<'s>,
        start: Cursor<'s>,
        fault: Diagnostic,
    ) -> Parsed<()> {
        parser.cursor = start.clone();
        parser.cursor.advance();
        let mut words = Vec::new();
        while !(at_end_of_body(&parser.cursor) || parser.cursor.at(";") || parser.cursor.eat("MACRO")) {
            let token = parser.cursor.advance();
            if tokens::variable(&token).is_none() && !["(", ")", ",", ":="].iter().any(|mark| token.is(mark))
            {
                words.push(tokens::spelling(&token).to_ascii_uppercase());
            }
        }
        parser.variables = Variables::of_macro(&[]);
        self.skip(parser, offset(&start), fault)?;
        self.undefined.extend(words);
        self.rest_of_body(parser)?;
        // Whatever else lies before the next definition has been reported.
        while !at_definition(&parser.cursor) {
            parser.cursor.advance();
        }
        Ok(())
    }

    /// All the errors of a file whose program, at `start`, has this fault.
    pub fn after_program<'s>(
        mut self,
        parser: &mut Parser<'s>,
        start: Cursor<'s>,
        fault: Diagnostic,
    ) -> Diagnostic {
        parser.cursor = start;
        let read = self.skip(parser, parser.offset(), fault).and_then(|()| self.rest_of_body(parser));
        read.and_then(|()| self.finish()).expect_err("the first error is never passed over")
    }

    pub fn finish(self) -> Parsed<()> {
        self.errors.finish()
    }

    fn rest_of_body(&mut self, parser: &mut Parser) -> Parsed<()> {
        loop {
            parser.skip_note();
            let start = parser.cursor.clone();
            if start.at("RESULT") {
                return self.errors.recover(parser.result()).map(drop);
            } else if at_definition(&start) {
                return Ok(());
            } else if continues_statement(parser) {
                parser.cursor.advance();
                skip_to_statement(parser, offset(&start));
                continue;
            }
            let fault = match parser.statement() {
                Ok(Some(_)) if parser.cursor.eat(";") || parser.at_next_statement() => continue,
                Ok(Some(_)) if at_end_of_body(&parser.cursor) || continues_statement(parser) => continue,
                Ok(Some(_)) => parser.cursor.expected("`;`"),
                Ok(None) => parser.cursor.expected("a statement"),
                Err(fault) => fault,
            };
            parser.cursor = start;
            self.skip(parser, parser.offset(), fault)?;
        }
    }

    /// Records a fault in what begins at the offset `start`, and goes on to the next statement after it.
    fn skip(&mut self, parser: &mut Parser, start: usize, fault: Diagnostic) -> Parsed<()> {
        while parser.offset() < fault.span().range().start && !parser.cursor.at_end() {
            parser.cursor.advance();
        }
        if fault.is_limit()
            || !self.undefined.contains(&tokens::spelling(parser.cursor.peek()).to_ascii_uppercase())
        {
            self.errors.record(fault)?;
        }
        skip_to_statement(parser, start);
        Ok(())
    }
}

fn at_definition(cursor: &Cursor) -> bool {
    cursor.at_end() || cursor.at("PROGRAM") || MacroKind::at(cursor).is_some()
}

fn at_end_of_body(cursor: &Cursor) -> bool {
    at_definition(cursor) || cursor.at("RESULT")
}

/// Whether the word at the cursor may belong to a statement that started before the error.
fn continues_statement(parser: &Parser) -> bool {
    let token = parser.cursor.peek();
    let is_closing = tokens::is_name(token) && parser.is_closing_word();
    (token.is("DO") || is_closing || parser.table.may_follow_statements(token)) && !parser.at_next_statement()
}

/// Stops after a `;`, or at a statement or the end of the body that lies past the offset `start`.
fn skip_to_statement(parser: &mut Parser, start: usize) {
    while !parser.cursor.at_end() {
        let may_resume = parser.at_next_statement() || at_end_of_body(&parser.cursor);
        if (may_resume && parser.offset() > start) || parser.cursor.advance().is(";") {
            return;
        }
    }
}
