//! Lays out the text of a program: one statement a line, indented, with `;` between two of a list.

use crate::models::p::Dialect;
use crate::source::Span;
use crate::targets::writer::{Writer, Written};

pub struct Listing {
    writer: Writer,
    /// How many statements it has.
    pub statements: usize,
    separator: &'static str,
    /// After the last line of a statement, what has followed it. That is held back until it is known
    /// whether another statement comes, since the `;` goes before any comment.
    held: Option<Vec<Held>>,
    ends_in_code: bool,
}

enum Held {
    Comment(String),
    CommentBeside(String),
    Outdent,
}

impl Listing {
    pub fn new(dialect: Dialect) -> Listing {
        let separator = if dialect == Dialect::Plang { "" } else { ";" };
        Listing { writer: Writer::new(2), statements: 0, separator, held: None, ends_in_code: false }
    }

    fn add(&mut self, item: Held) {
        match (&mut self.held, item) {
            (Some(held), item) => held.push(item),
            (None, Held::Comment(text)) => self.writer.line(Span::NONE, text),
            (None, Held::CommentBeside(text)) => self.writer.append(format_args!("  {text}")),
            (None, Held::Outdent) => self.writer.outdent(),
        }
    }

    fn release(&mut self) {
        self.held.take().into_iter().flatten().for_each(|item| self.add(item));
    }

    /// A line that is no part of a statement.
    pub fn heading(&mut self, origin: Span, text: &str) {
        self.release();
        self.writer.line(origin, text);
        self.ends_in_code = true;
    }

    pub fn blank_line(&mut self) {
        self.release();
        self.writer.blank_line();
        self.ends_in_code = false;
    }

    /// The first line of a statement.
    pub fn statement(&mut self, origin: Span, text: &str) {
        if self.held.is_some() {
            self.writer.append(self.separator);
        }
        self.statements += 1;
        self.heading(origin, text);
        self.held = Some(Vec::new());
    }

    /// A later line of a statement, such as `ELSE` or `END`.
    pub fn continuation(&mut self, text: &str) {
        self.heading(Span::NONE, text);
        self.held = Some(Vec::new());
    }

    /// Starts an inner list of statements.
    pub fn indent(&mut self) {
        self.release();
        self.writer.indent();
    }

    pub fn outdent(&mut self) {
        self.add(Held::Outdent);
    }

    /// A line of its own. `text` includes the mark that opens it.
    pub fn comment(&mut self, text: &str) {
        self.add(Held::Comment(text.into()));
        self.ends_in_code = false;
    }

    /// At the end of the last line, if there is room.
    pub fn comment_beside(&mut self, text: &str) {
        if std::mem::take(&mut self.ends_in_code) {
            self.add(Held::CommentBeside(text.into()));
        } else {
            self.comment(text);
        }
    }

    pub fn finish(mut self) -> Written {
        self.release();
        self.writer.finish()
    }
}
