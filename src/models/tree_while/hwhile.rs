//! Reads the statements of HWhile, where `;` stands between statements and nowhere else.

use super::reader::Reader;
use super::syntax::{Arm, Body, Command, Dialect, Expr, Name, Program, Statement, Sugar};
use crate::source::{Diagnostic, Span, TokenKind};
use std::path::Path;

pub fn program(
    reader: Reader,
    file_name: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Program, Diagnostic> {
    let mut parser = Parser { reader, calls: Vec::new() };
    let name = parser.name("the program's name")?;
    let read = name.span.to(parser.reader.input()?);
    let body = parser.block()?;
    while !parser.reader.at("write") && parser.reader.misplaced(parser.reader.expected("`write`"))? {
        parser.later_statements()?;
    }
    let Parser { mut reader, calls } = parser;
    let write = if reader.cursor.at_end() { Ok(Span::NONE) } else { reader.output() };
    // HWhile lets the end of the file close a comment.
    let is_unclosed = reader.cursor.peek().kind == TokenKind::Unclosed;
    warnings.extend(is_unclosed.then(|| Diagnostic::warning(reader.here(), "this comment is never closed")));
    let write = write
        .and_then(|write| if is_unclosed { Ok(write) } else { reader.cursor.expect_end().map(|()| write) });
    let write = reader.conclude(write)?;
    warnings.extend(misnamed(&name, file_name));
    let declarations = reader.finish();
    Ok(Program { dialect: Dialect::HWhile, name: Some(name), declarations, read, body, write, calls })
}

fn misnamed(name: &Name, file_name: &str) -> Option<Diagnostic> {
    let stem = Path::new(file_name).file_name()?.to_str()?.strip_suffix(".while")?;
    (stem != name.text).then(|| {
        Diagnostic::warning(
            name.span,
            format!("the program is called `{}`, but its file is {stem}.while", name.text),
        )
        .hint("HWhile itself runs a program only if the two names agree")
    })
}

struct Parser<'s> {
    reader: Reader<'s>,
    calls: Vec<Name>,
}

impl Parser<'_> {
    fn name(&mut self, what: &str) -> Result<Name, Diagnostic> {
        if !self.reader.at_name() {
            return Err(self.reader.expected(what).hint("an HWhile program is `name read X { … } write Y`"));
        }
        let token = self.reader.cursor.advance();
        Ok(Name { text: token.text.into(), span: token.span })
    }

    fn block(&mut self) -> Result<Body, Diagnostic> {
        let open = self.reader.here();
        self.reader.expect("{")?;
        let body = if self.reader.at("}") { self.no_body() } else { self.statements()? };
        self.close(open)?;
        Ok(body)
    }

    fn close(&mut self, open: Span) -> Result<(), Diagnostic> {
        while !self.reader.eat("}") {
            let error = self.reader.expected("`;` or `}`").related(open, "this block is still open");
            if !self.reader.misplaced(error)? {
                break;
            }
            self.later_statements()?;
        }
        Ok(())
    }

    /// Looks for errors in the statements, if any, that follow an error.
    fn later_statements(&mut self) -> Result<(), Diagnostic> {
        if self.reader.at_closer() { Ok(()) } else { self.statements().map(drop) }
    }

    fn no_body(&self) -> Body {
        Body { statements: Vec::new(), close: self.reader.here() }
    }

    fn statements(&mut self) -> Result<Body, Diagnostic> {
        self.reader.cursor.descend()?;
        let mut statements = Vec::new();
        loop {
            match Reader::recover(self, |parser| &mut parser.reader, Self::statement)? {
                Some(statement) => statements.push(statement),
                None if self.reader.at_closer() => break,
                None => continue,
            }
            if !self.reader.eat(";") {
                break;
            }
            if self.reader.at_any(&["}", "case", "default"]) {
                let error = Diagnostic::error(self.reader.cursor.previous(), "no statement follows this `;`");
                let hint = "in HWhile, the last statement of a block or a case has no `;`";
                self.reader.recovery.errors.record(error.hint(hint))?;
                break;
            }
        }
        self.reader.cursor.ascend();
        Ok(Body { statements, close: self.reader.here() })
    }

    fn statement(&mut self) -> Result<Statement, Diagnostic> {
        let start = self.reader.here();
        if self.reader.at_name() {
            return self.assignment(start);
        }
        let keyword = ["while", "if", "switch"].into_iter().find(|keyword| self.reader.eat(keyword));
        let keyword = keyword.ok_or_else(|| self.reader.expected("a statement"))?;
        let expr = self.reader.expression()?;
        let span = self.reader.since(start);
        Ok(match keyword {
            "while" => Command::While(expr, self.block()?).at(span),
            "if" => {
                let then = self.block()?;
                let otherwise = if self.reader.eat("else") { self.block()? } else { Body::of(Vec::new()) };
                Sugar::If { condition: expr, then, otherwise }.at(span)
            }
            _ => {
                let (arms, otherwise) = self.arms()?;
                Sugar::Case { subject: expr, arms, otherwise }.at(span)
            }
        })
    }

    fn assignment(&mut self, start: Span) -> Result<Statement, Diagnostic> {
        let target = self.reader.target()?;
        let second = self.reader.cursor.peek_second();
        let is_name = second.kind == TokenKind::Word && !Dialect::HWhile.keywords().contains(&&*second.text);
        if !(is_name && self.reader.eat("<")) {
            return Ok(Command::Assign(target, self.reader.expression()?).at(self.reader.since(start)));
        }
        let name = self.name("a macro's name")?;
        if self.reader.at(".") {
            return Err(Diagnostic::error(name.span, "a dotted pair holds only constants")
                .hint("build other pairs with `cons e f`"));
        }
        self.reader.expect(">")?;
        let call = Sugar::Call { target, name: name.text.clone(), argument: self.reader.expression()? };
        self.calls.push(name);
        Ok(call.at(self.reader.since(start)))
    }

    /// Reads the `e:` after `case`.
    fn pattern(&mut self) -> Result<(Expr, Span), Diagnostic> {
        let start = self.reader.cursor.previous();
        let pattern = self.reader.expression()?;
        let span = self.reader.since(start);
        self.reader.expect(":")?;
        Ok((pattern, span))
    }

    fn arms(&mut self) -> Result<(Vec<Arm>, Body), Diagnostic> {
        let open = self.reader.here();
        self.reader.expect("{")?;
        let mut arms = Vec::new();
        while self.reader.eat("case") {
            let Some((pattern, span)) = Reader::recover(self, |parser| &mut parser.reader, Self::pattern)?
            else {
                self.later_statements()?;
                continue;
            };
            arms.push(Arm { pattern, span, body: self.statements()? });
        }
        let otherwise = match self.reader.eat("default") {
            true => self.reader.expect(":").and_then(|()| self.statements())?,
            false if arms.is_empty() && !self.reader.at("}") => {
                return Err(self.reader.expected("`case`, `default` or `}`"));
            }
            false => self.no_body(),
        };
        self.close(open)?;
        Ok((arms, otherwise))
    }
}
