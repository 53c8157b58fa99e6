//! Reads C--: positions here, and macros in `parse_macro`.

use super::image::Action;
use super::parse_macro::{parse_macro, starts_macro};
use super::syntax::{Item, Keyword, Name, Place, Statement};
use crate::source::{Cursor, Diagnostic, Errors, FileId, Lexicon, Span, TokenKind};
use crate::value::Nat;

/// It has no marks of several characters, since `==` and `--` are two positions each on a tape.
pub static LEXICON: Lexicon = Lexicon {
    line_comments: &["//"],
    block_comments: &[("/*", "*/")],
    marks: &[],
    word_extras: &[],
    quotes: &[],
    escapes: false,
};

pub const RAISED_DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub fn parse(file: FileId, text: &str) -> Result<Vec<Item>, Diagnostic> {
    let mut parser = Parser { cursor: Cursor::new(&LEXICON, file, text), items: Vec::new() };
    let mut errors = Errors::default();
    loop {
        parser.layout(parser.cursor.gap());
        if parser.cursor.at_end() {
            return errors.finish().map(|()| parser.items);
        }
        let start = parser.cursor.peek().span;
        let is_macro = starts_macro(&parser.cursor);
        if errors.recover(parser.statement())?.is_none() {
            skip_statement(&mut parser.cursor, start, is_macro);
            continue;
        }
        let inside = &text[start.to(parser.cursor.previous()).range()];
        parser.inner_comments(inside);
    }
}

/// Skips the rest of the statement that began at `start`: past its `;`, or to a line that starts another.
fn skip_statement(cursor: &mut Cursor, start: Span, is_macro: bool) {
    while !cursor.at_end() {
        let may_start = !is_macro || cursor.peek().kind == TokenKind::Word;
        if cursor.peek().span != start && cursor.gap().contains('\n') && may_start {
            return;
        }
        let token = cursor.advance();
        if token.kind == TokenKind::Unclosed {
            // The rest of the text is in a comment.
            while cursor.advance().kind != TokenKind::End {}
        } else if token.is(";") {
            return;
        }
    }
}

struct Parser<'s> {
    cursor: Cursor<'s>,
    items: Vec<Item>,
}

impl Parser<'_> {
    /// Keeps the comments and line breaks between two statements.
    fn layout(&mut self, mut gap: &str) {
        while let Some(start) = gap.find(['/', '\n']) {
            gap = self.comment(&gap[start..]).unwrap_or_else(|| {
                self.push(Statement::LineBreak, Span::NONE);
                &gap[start + 1..]
            });
        }
    }

    /// Keeps the comments in the text of a statement, as if they came after it.
    fn inner_comments(&mut self, mut text: &str) {
        while let Some(start) = text.find('/') {
            text = self.comment(&text[start..]).unwrap_or(&text[start + 1..]);
        }
    }

    /// Keeps the comment that `text` starts with, as whole lines, and gives what follows it.
    fn comment<'t>(&mut self, text: &'t str) -> Option<&'t str> {
        let (inside, rest) = match text.strip_prefix("//") {
            Some(line) => line.split_once('\n').unwrap_or((line, "")),
            None => {
                let (inside, rest) = text.strip_prefix("/*")?.split_once("*/")?;
                (inside, rest.trim_start_matches([' ', '\t']).strip_prefix('\n').unwrap_or(rest))
            }
        };
        for line in inside.split('\n') {
            self.push(Statement::Comment(line.trim_end().into()), Span::NONE);
            self.push(Statement::LineBreak, Span::NONE);
        }
        Some(rest)
    }

    fn push(&mut self, statement: Statement, span: Span) {
        self.items.push(Item { statement, span });
    }

    fn statement(&mut self) -> Result<(), Diagnostic> {
        let cursor = &mut self.cursor;
        let kind = cursor.peek().kind;
        let start = cursor.peek().span;
        let statement = if kind == TokenKind::Number || cursor.at("=") || cursor.at("*") {
            return self.instructions();
        } else if cursor.eat("←") {
            return self.arrow(start);
        } else if cursor.eat("-") {
            Statement::Empty
        } else if kind == TokenKind::Word && !cursor.at("Z_") && cursor.peek_second().is(":") {
            let label = name(cursor)?;
            cursor.advance();
            Statement::Label(label)
        } else if let Some(keyword) = Keyword::ALL.into_iter().find(|keyword| cursor.eat(keyword.spelling()))
        {
            cursor.eat(";");
            Statement::Keyword(keyword)
        } else if cursor.eat("INPUT") {
            Statement::Inputs(inputs(cursor)?)
        } else if starts_macro(cursor) {
            Statement::Macro(Box::new(parse_macro(cursor)?))
        } else {
            return Err(cursor.expected("an instruction").hint(match kind {
                TokenKind::Word => {
                    "a named cell is written `1^.name` in an instruction and `Z_.name` in a macro"
                }
                _ => "a position is `-`, or one of `1 0 = *` followed by marks `'` or by `^n`",
            }));
        };
        self.push(statement, start.to(self.cursor.previous()));
        Ok(())
    }

    /// A run of digits is one position for each, and marks after it belong to the last.
    fn instructions(&mut self) -> Result<(), Diagnostic> {
        let token = self.cursor.advance();
        let bytes = token.span.range();
        for (offset, symbol) in token.text.char_indices() {
            let is_last = offset + 1 == token.text.len();
            let start = bytes.start + offset;
            let span = Span::new(token.span.file, start..if is_last { bytes.end } else { start + 1 });
            let action = Action::from_symbol(symbol).ok_or_else(|| {
                Diagnostic::error(span, format!("`{symbol}` is not an instruction"))
                    .hint("the instructions are `1 0 = *`, and the number n is written `1^n`")
            })?;
            if is_last {
                let place = operand(&mut self.cursor)?;
                self.push(Statement::Instruction(action, place), span.to(self.cursor.previous()));
            } else {
                self.push(Statement::Instruction(action, Place::FIRST), span)
            }
        }
        Ok(())
    }

    /// The thesis's `←:name` labels what stands before it.
    fn arrow(&mut self, start: Span) -> Result<(), Diagnostic> {
        self.cursor.expect(":")?;
        let statement = Statement::Label(name(&mut self.cursor)?);
        let span = start.to(self.cursor.previous());
        let is_code = |item: &Item| {
            use Statement::{Empty, Instruction, Keyword, Macro};
            matches!(item.statement, Empty | Instruction(..) | Keyword(_) | Macro(_))
        };
        let index = self.items.iter().rposition(is_code).ok_or_else(|| {
            Diagnostic::error(span, "this label points at nothing")
                .hint("put it after the instruction it names")
        })?;
        self.items.insert(index, Item { statement, span });
        Ok(())
    }
}

fn inputs(cursor: &mut Cursor) -> Result<Vec<Name>, Diagnostic> {
    let mut names = Vec::new();
    while cursor.eat(".") {
        names.push(name(cursor)?);
        cursor.eat(",");
    }
    if cursor.eat(";") {
        Ok(names)
    } else {
        Err(cursor.expected("a named cell or `;`").hint("inputs are named like this: `INPUT .a .b;`"))
    }
}

/// What follows a main symbol: `^place`, raised digits or nothing, and then any marks.
fn operand(cursor: &mut Cursor) -> Result<Place, Diagnostic> {
    let start = cursor.peek().span;
    let raised: String = std::iter::from_fn(|| {
        let digit = RAISED_DIGITS.iter().position(|&digit| cursor.peek().text.starts_with(digit))?;
        cursor.advance();
        char::from_digit(digit as u32, 10)
    })
    .collect();
    let mut referred = match raised.is_empty() {
        false => numbered(&raised, start.to(cursor.previous()))?,
        true if cursor.eat("^") => place(cursor)?,
        true => Place::FIRST,
    };
    if let Place::Numbered(position) = &mut referred {
        const MARKS: [(&str, u8); 4] = [("'", 1), ("\"", 2), ("″", 2), ("‴", 3)];
        while let Some((_, marks)) = MARKS.into_iter().find(|(mark, _)| cursor.eat(mark)) {
            *position += marks;
        }
    }
    Ok(referred)
}

/// `12`, `:label` or `.cell`, in braces or not.
pub(super) fn place(cursor: &mut Cursor) -> Result<Place, Diagnostic> {
    let braced = cursor.eat("{");
    let place = if cursor.eat(":") {
        Place::Label(name(cursor)?)
    } else if cursor.eat(".") {
        Place::Cell(name(cursor)?)
    } else {
        let digits = (cursor.expect_kind(TokenKind::Number, "a position"))
            .map_err(|fault| fault.hint("write a number, a `:label` or a `.cell`"))?;
        numbered(&digits.text, digits.span)?
    };
    if braced {
        cursor.expect("}")?;
    }
    Ok(place)
}

pub(super) fn numbered(digits: &str, span: Span) -> Result<Place, Diagnostic> {
    match number(digits) {
        position if position.is_zero() => Err(Diagnostic::error(span, "there is no position 0")
            .hint("positions count from 1, and the number 0 is an empty position, `-`")),
        position => Ok(Place::Numbered(position)),
    }
}

pub(super) fn number(digits: &str) -> Nat {
    digits.parse().expect("these are decimal digits")
}

/// The thesis's labels are numbers. Those get a `_` in front, so that they can also be written as `name:`.
fn name(cursor: &mut Cursor) -> Result<Name, Diagnostic> {
    match cursor.peek().kind {
        TokenKind::Word => Ok(cursor.advance().text.into()),
        TokenKind::Number => Ok(format!("_{}", cursor.advance().text).into()),
        _ => Err(cursor.expected("a name")),
    }
}
