//! Reads programs of S, with the book's macros and those that they define.

use crate::ir::Arithmetic;
use crate::models::counter::Row;
use crate::models::counter::expression::KEYWORDS;
use crate::models::counter::reader::{Name, Reader};
use crate::models::counter::schoening::syntax::{Condition, Expression};
use crate::source::{Cursor, Diagnostic, FileId, Lexicon, Span, TokenKind};

pub static LEXICON: Lexicon = Lexicon {
    line_comments: &["#", ";", "//"],
    block_comments: &[("/*", "*/")],
    marks: &["=/=", ":=", "!=", "/=", "<>", "<=", ">=", "==", "<-", "&&", "||", "++", "--"],
    word_extras: &[],
    quotes: &[],
    escapes: false,
};

const ARROWS: &[&str] = &["<-", "←", "=", "<=", ":="];
const FORMS: &str = "an instruction is `V <- V + 1`, `V <- V - 1`, `V <- V` or `IF V != 0 GOTO A`, after `[A]` if it has a label";

pub struct File {
    pub macros: Vec<Macro>,
    pub lines: Vec<Draft>,
    pub rows: Vec<Row>,
}

pub struct Macro {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub lines: Vec<Draft>,
}

pub struct Draft {
    pub label: Option<Name>,
    pub command: Command,
    pub span: Span,
}

pub enum Command {
    /// A label that has a line to itself.
    Nothing,
    Assign(Name, Expression),
    JumpIf(Condition, Name),
    /// A macro and its arguments. `GOTO` is one that needs no definition.
    Use(Name, Vec<Name>),
}

pub fn parse(file: FileId, text: &str) -> Result<File, Diagnostic> {
    let mut reader = Reader::new(&LEXICON, file, text);
    let mut macros = Vec::new();
    let mut lines = Vec::new();
    let mut open: Option<Macro> = None;
    reader.each_line(FORMS, |reader| {
        if reader.at("macro") && open.is_none() {
            reader.mark_row(0);
            let keyword = reader.name("`MACRO`")?;
            let definition = open.insert(Macro { name: keyword, parameters: Vec::new(), lines: Vec::new() });
            definition.name = reader.name("the macro's name")?;
            definition.parameters = arguments(reader)?;
        } else if reader.at("end") && open.is_some() && !reader.peek_second().is(":") {
            reader.mark_row(0);
            reader.advance();
            macros.extend(open.take());
        } else {
            let draft = line(reader, usize::from(open.is_some()))?;
            open.as_mut().map_or(&mut lines, |definition| &mut definition.lines).push(draft);
        }
        Ok(())
    });
    if let Some(Macro { name, .. }) = open {
        reader.report(
            Diagnostic::error(name.span, "this macro is never closed").hint("put `END` after its last line"),
        );
    }
    Ok(File { macros, lines, rows: reader.finish()? })
}

/// Whether the text starts with an instruction, has a `Y` or the book's labels or arrows, and has nothing of
/// Schöning's.
pub fn recognise(text: &str) -> bool {
    let mut cursor = Cursor::new(&LEXICON, FileId::MAIN, text);
    let mut has_sign = cursor.at("[");
    let mut has_instruction = false;
    while !cursor.at_end() {
        let token = cursor.advance();
        if ["do", "read", "{", "x0", ":="].iter().any(|foreign| token.is(foreign)) {
            return false;
        }
        has_sign |= ["y", "←", "<-"].iter().any(|sign| token.is(sign));
        has_instruction |= token.is("goto") || token.is("←") || (token.is("+") && cursor.at("1"));
    }
    let first = Reader::new(&LEXICON, FileId::MAIN, text).first_line(|reader| line(reader, 0));
    has_sign && has_instruction && first.is_some()
}

fn line(reader: &mut Reader, indent: usize) -> Result<Draft, Diagnostic> {
    let start = reader.here();
    let mut label = None;
    if reader.at_any(&["[", "("]) {
        reader.mark_label();
        let closer = if reader.advance().is("[") { "]" } else { ")" };
        label = Some(reader.name("a label")?);
        reader.expect(closer)?;
        reader.eat(":");
    } else if reader.peek_second().is(":") {
        reader.mark_label();
        label = Some(reader.name("a label")?);
        reader.advance();
    }
    if reader.is_line_over() {
        return Ok(Draft { label, command: Command::Nothing, span: reader.since(start) });
    }
    reader.mark_row(indent);
    let command = command(reader)?;
    Ok(Draft { label, command, span: reader.since(start) })
}

fn command(reader: &mut Reader) -> Result<Command, Diagnostic> {
    if reader.eat("if") {
        let test = reader.condition()?;
        reader.eat("then");
        if !reader.eat("goto") {
            return Err(reader.expected("`GOTO`"));
        }
        return Ok(Command::JumpIf(test, reader.name("a label")?));
    }
    if !reader.at_kind(TokenKind::Word) || (reader.at_any(KEYWORDS) && !reader.at_any(&["goto", "halt"])) {
        return Err(reader.expected("an instruction"));
    }
    let name = reader.name("an instruction")?;
    if reader.eat_any(ARROWS) {
        return Ok(Command::Assign(name, reader.expression()?));
    }
    if reader.at_any(&["++", "--"]) {
        let operator = if reader.advance().is("++") { Arithmetic::Add } else { Arithmetic::Subtract };
        let own = Expression::Variable(super::Counter::Named(name.name.clone()));
        return Ok(Command::Assign(name, Expression::arithmetic(operator, own, Expression::constant(1u8))));
    }
    if !reader.is_line_over() && reader.peek().kind == TokenKind::Mark && !reader.at("(") {
        return Err(reader.expected("`<-`"));
    }
    Ok(Command::Use(name, arguments(reader)?))
}

/// Names up to the end of the line, with or without brackets and commas.
fn arguments(reader: &mut Reader) -> Result<Vec<Name>, Diagnostic> {
    if reader.at("(") {
        return reader.bracketed(|reader| reader.name("a variable or a label"));
    }
    let mut names = Vec::new();
    while !reader.is_line_over() {
        names.push(reader.name("a variable or a label")?);
        reader.eat(",");
    }
    Ok(names)
}
