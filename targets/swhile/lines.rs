//! The lines of a program, with a count of its statements.

use crate::source::{FileId, Sources, Span};
use crate::targets::writer::{Citations, Writer};
use std::fmt::Display;

pub struct Lines<'s> {
    pub writer: Writer,
    pub statements: usize,
    citations: Option<Citations<'s>>,
}

impl<'s> Lines<'s> {
    pub fn new() -> Lines<'s> {
        Lines { writer: Writer::new(2), statements: 0, citations: None }
    }

    /// A statement then gets a `line N` comment wherever the line of the source changes.
    pub fn citing(sources: &'s Sources) -> Lines<'s> {
        Lines { citations: Some(Citations::new(sources)), ..Lines::new() }
    }

    /// A line that stands for nothing in the source, such as `end loop;`.
    pub fn line(&mut self, line: impl Display) {
        self.writer.line(Span::NONE, line);
    }

    /// A statement, or the line that opens one.
    pub fn statement(&mut self, origin: Span, line: impl Display) {
        self.statements += 1;
        self.writer.line(origin, line);
        let citations = self.citations.as_mut().filter(|_| origin.file == FileId::MAIN);
        if let Some(line) = citations.and_then(|citations| citations.next(origin)) {
            self.writer.append(format_args!("  -- line {line}"));
        }
    }
}
