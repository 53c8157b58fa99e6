//! Reads the statements of the paper's dialect.
//!
//! Its Böhm-Jacopini listing leaves out two `end`s. Each may be left out here only where the text
//! can mean nothing else, so a forgotten `end` is still an error.

use super::reader::Reader;
use super::syntax::{Arm, Body, Command, Dialect, Expr, Program, Statement, Sugar};
use crate::source::{Diagnostic, Span};

pub fn program(reader: Reader) -> Result<Program, Diagnostic> {
    let mut parser = Parser { reader };
    let read = parser.recover(|parser| parser.reader.input())?.unwrap_or(Span::NONE);
    let body = parser.body()?;
    while !parser.reader.at("write")
        && parser.reader.misplaced(parser.reader.expected("a statement or `write`"))?
    {
        parser.body()?;
    }
    let mut reader = parser.reader;
    let write = if reader.cursor.at_end() { Ok(Span::NONE) } else { reader.output() };
    let write = write.and_then(|write| reader.end_of_listing().map(|()| write));
    let write = reader.conclude(write)?;
    let declarations = reader.finish();
    Ok(Program { dialect: Dialect::Paper, name: None, declarations, read, body, write, calls: Vec::new() })
}

struct Parser<'s> {
    reader: Reader<'s>,
}

impl Parser<'_> {
    fn at_statement(&self) -> bool {
        self.reader.at_name() || ["while", "if", "case", "goto"].iter().any(|word| self.reader.at(word))
    }

    fn recover<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Option<T>, Diagnostic> {
        Reader::recover(self, |parser| &mut parser.reader, parse)
    }

    fn body(&mut self) -> Result<Body, Diagnostic> {
        self.reader.cursor.descend()?;
        self.reader.separator();
        let mut statements = Vec::new();
        while self.at_statement() {
            let Some(statement) = self.recover(Self::statement)? else { continue };
            let separated = self.reader.separator() || !matches!(statement.kind, Command::Assign(..));
            if !separated && self.at_statement() {
                let missing = self.reader.expected("`;`");
                self.reader.recovery.errors.record(missing)?;
                self.reader.skip_to_statement();
            }
            statements.push(statement);
        }
        self.reader.cursor.ascend();
        Ok(Body { statements, close: self.reader.here() })
    }

    fn statement(&mut self) -> Result<Statement, Diagnostic> {
        let start = self.reader.here();
        if self.reader.eat("while") {
            self.while_loop(start)
        } else if self.reader.eat("if") {
            self.conditional(start)
        } else if self.reader.eat("case") {
            self.case(start)
        } else if self.reader.at("goto") {
            Err(Diagnostic::error(start, "WHILE has no `goto`")
                .hint("read a GOTO program with `--from goto`"))
        } else {
            let (target, value) = self.reader.assignment()?;
            Ok(Command::Assign(target, value).at(self.reader.since(start)))
        }
    }

    fn while_loop(&mut self, start: Span) -> Result<Statement, Diagnostic> {
        let condition = self.reader.expression()?;
        let span = self.reader.since(start);
        self.reader.expect("do")?;
        let body = self.body()?;
        // The listing's loop holds one `case`, and the two share the `end` before `write`.
        let shares_end = self.reader.at("write")
            && matches!(
                &body.statements[..],
                [Statement { kind: Command::Sugar(Sugar::Case { otherwise, .. }), .. }] if otherwise.is_one_assignment()
            );
        if !shares_end {
            self.end("while", span)?;
        }
        Ok(Command::While(condition, body).at(span))
    }

    fn conditional(&mut self, start: Span) -> Result<Statement, Diagnostic> {
        let condition = self.reader.expression()?;
        let span = self.reader.since(start);
        self.reader.expect("then")?;
        let then = self.body()?;
        let otherwise = if self.reader.eat("else") { self.body()? } else { self.no_body() };
        // The listing's `if` has one assignment a branch, is on one line, and ends at the next arm.
        let ends_at_arm = (self.reader.at_pattern() || self.reader.at("otherwise"))
            && then.is_one_assignment()
            && (otherwise.is_empty() || otherwise.is_one_assignment())
            && self.reader.is_one_line(self.reader.since(start));
        if !ends_at_arm {
            self.end("if", span)?;
        }
        Ok(Sugar::If { condition, then, otherwise }.at(span))
    }

    fn case(&mut self, start: Span) -> Result<Statement, Diagnostic> {
        let subject = self.reader.expression()?;
        let span = self.reader.since(start);
        self.reader.expect("of")?;
        let mut arms = Vec::new();
        while self.reader.at_pattern() || self.at_statement() {
            let heading = self.recover(Self::pattern)?;
            let body = self.body()?;
            arms.extend(heading.map(|(pattern, span)| Arm { pattern, span, body }));
        }
        let otherwise = if self.reader.eat("otherwise") {
            self.reader.expect("=>").and_then(|()| self.body())?
        } else {
            self.no_body()
        };
        self.end("case", span)?;
        Ok(Sugar::Case { subject, arms, otherwise }.at(span))
    }

    /// Reads `d =>`.
    fn pattern(&mut self) -> Result<(Expr, Span), Diagnostic> {
        let start = self.reader.here();
        let pattern = self.reader.expression()?;
        let span = self.reader.since(start);
        if pattern.as_constant().is_none() {
            return Err(Diagnostic::error(span, "an arm of `case` starts with a constant")
                .hint("compare with other expressions by `if =? e f then … end`"));
        }
        self.reader.expect("=>")?;
        Ok((pattern, span))
    }

    fn no_body(&self) -> Body {
        Body { statements: Vec::new(), close: self.reader.here() }
    }

    fn end(&mut self, keyword: &str, heading: Span) -> Result<(), Diagnostic> {
        while !(self.reader.eat("end") || self.reader.eat("od")) {
            let error = self.reader.expected("a statement or `end`");
            if !self.reader.misplaced(error.related(heading, format!("this `{keyword}` is still open")))? {
                break;
            }
            self.body()?;
        }
        Ok(())
    }
}
