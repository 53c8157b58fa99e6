//! The comments that say which source line a stretch of states comes from.

use crate::source::{Sources, Span};
use std::fmt::Write;

/// The default says nothing, as suits a table that is only changing its format.
#[derive(Default)]
pub struct Provenance<'s> {
    sources: Option<&'s Sources>,
    last_line: Option<usize>,
}

impl<'s> Provenance<'s> {
    pub fn of(sources: &'s Sources) -> Provenance<'s> {
        Provenance { sources: Some(sources), last_line: None }
    }

    pub fn line(&self, span: Span) -> Option<usize> {
        self.sources?.line(span)
    }

    /// Writes a comment line unless the last one named the same source line.
    pub fn comment(&mut self, text: &mut String, opener: &str, span: Span) {
        if let Some(line) = self.line(span).filter(|&line| self.last_line != Some(line)) {
            let _ = writeln!(text, "{opener} line {line}");
            self.last_line = Some(line);
        }
    }
}
