//! Reads GOTO programs. Their expressions are those of WHILE1.

use super::syntax::{Instruction, Label, LabelKind, Line, Program};
use crate::models::tree_while::syntax::{Dialect, Expr};
use crate::models::tree_while::{Operators, Reader};
use crate::models::{Context, Model};
use crate::source::{Diagnostic, Errors, FileId, Span, TokenKind};

pub fn parse(context: &Context) -> Result<Program, Diagnostic> {
    let text = context.sources.text(FileId::MAIN);
    let mut reader = Reader::new(Dialect::Paper, Operators::One(Model::Goto), FileId::MAIN, &text);
    let read = reader.input()?;
    reader.separator();
    let mut lines = Vec::new();
    let mut errors = Errors::default();
    loop {
        let start = reader.here();
        match errors.recover(entry(&mut reader))? {
            Some(Entry::Line(line)) => lines.push(line),
            Some(Entry::Write(end_labels, write)) => {
                errors.finish()?;
                let declarations = reader.finish();
                return Ok(Program { declarations, read, lines, end_labels, write });
            }
            None if skip_to_next_line(&mut reader, start) => {}
            None => return Err(errors.finish().expect_err("an error was just recorded")),
        }
    }
}

enum Entry {
    Line(Line),
    /// The last line, with its labels.
    Write(Vec<Label>, Span),
}

fn entry(reader: &mut Reader) -> Result<Entry, Diagnostic> {
    let start = reader.here();
    let labels = labels(reader)?;
    if reader.at("write") {
        let write = start.to(reader.output()?);
        reader.end_of_listing()?;
        return Ok(Entry::Write(labels, write));
    }
    let line = Line { labels, instruction: instruction(reader)?, span: reader.since(start) };
    if !reader.separator() && !reader.at("write") {
        return Err(reader.expected("`;`"));
    }
    Ok(Entry::Line(line))
}

/// After an error in the entry at `start`, goes to the next one, if there is any.
fn skip_to_next_line(reader: &mut Reader, start: Span) -> bool {
    while !reader.cursor.at_end() {
        let opens_entry =
            reader.at("write") || [":", ":="].iter().any(|mark| reader.cursor.peek_second().is(mark));
        if reader.here() != start && reader.cursor.starts_line() && opens_entry {
            break;
        }
        if reader.cursor.advance().is(";") {
            break;
        }
    }
    !reader.cursor.at_end()
}

fn labels(reader: &mut Reader) -> Result<Vec<Label>, Diagnostic> {
    let mut labels = Vec::new();
    while reader.cursor.peek().kind == TokenKind::Number || reader.cursor.peek_second().is(":") {
        labels.push(label(reader)?);
        reader.expect(":")?;
    }
    Ok(labels)
}

/// Any word can be a label, since its place tells it from a keyword.
fn label(reader: &mut Reader) -> Result<Label, Diagnostic> {
    let token = reader.cursor.peek();
    let kind = match token.kind {
        TokenKind::Word => LabelKind::Named(token.text.to_string()),
        TokenKind::Number => LabelKind::Position(token.text.parse().map_err(|_| {
            Diagnostic::error(token.span, "this label is too large").hint("labels run 1, 2, 3 and so on")
        })?),
        _ => return Err(reader.expected("a label")),
    };
    Ok(Label { kind, span: reader.cursor.advance().span })
}

fn instruction(reader: &mut Reader) -> Result<Instruction, Diagnostic> {
    if reader.eat("goto") {
        Ok(Instruction::Goto(label(reader)?))
    } else if reader.eat("if") {
        let start = reader.here();
        let Expr::Variable(tested) = reader.expression()? else {
            return Err(Diagnostic::error(reader.since(start), "GOTO's `if` tests a variable")
                .hint("assign this expression to one first"));
        };
        Ok(Instruction::If { tested, then: branch(reader, "then")?, otherwise: branch(reader, "else")? })
    } else if reader.at_name() {
        let (target, value) = reader.assignment()?;
        Ok(Instruction::Assign(target, value))
    } else if reader.at("while") {
        Err(Diagnostic::error(reader.here(), "GOTO has no `while`")
            .hint("read a WHILE program with `--from while`"))
    } else {
        Err(reader.expected("an instruction or `write`"))
    }
}

/// Reads `then goto ℓ` or `else goto ℓ`.
fn branch(reader: &mut Reader, keyword: &str) -> Result<Label, Diagnostic> {
    (reader.expect(keyword).and_then(|()| reader.expect("goto")))
        .map_err(|error| error.hint("a conditional jump is `if X then goto 1 else goto 2`"))?;
    label(reader)
}
