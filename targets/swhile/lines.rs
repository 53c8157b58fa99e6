//! Indented lines of program text.

use crate::source::{FileId, Sources, Span};
use std::fmt::{Display, Write};

/// Deeper lines are indented no further, which keeps the text linear in the size of the program.
const DEEPEST: usize = 24;

#[derive(Default)]
pub struct Lines {
    pub text: String,
    pub depth: usize,
    pub statements: usize,
    /// The source line that the last note named.
    noted: Option<usize>,
}

impl Lines {
    pub fn line(&mut self, line: impl Display) {
        let indent = 2 * self.depth.min(DEEPEST);
        writeln!(self.text, "{:indent$}{line}", "").expect("a string takes any text");
    }

    /// A statement, or the line that opens one.
    pub fn statement(&mut self, line: impl Display) {
        self.statements += 1;
        self.line(line);
    }

    pub fn append(&mut self, ending: impl Display) {
        self.text.pop();
        writeln!(self.text, "{ending}").expect("a string takes any text");
    }

    /// Says which line of the source the last line comes from, if that has changed.
    pub fn note(&mut self, span: Span, sources: &Sources) {
        let line = sources.line(span).filter(|_| span.file == FileId::MAIN);
        if let Some(line) = line.filter(|_| line != self.noted) {
            self.append(format_args!("  -- line {line}"));
            self.noted = Some(line);
        }
    }
}
