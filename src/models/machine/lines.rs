//! Places in the formats that are read line by line.

use crate::source::{Diagnostic, FileId, Span, typography};

/// The main file's text, which knows where each of its slices lies.
#[derive(Clone, Copy)]
pub struct Text<'s>(pub &'s str);

impl Text<'_> {
    /// The place of `part`, which is a slice of this text.
    pub fn span(self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.0.as_ptr().addr();
        Span::new(FileId::MAIN, start..start + part.len())
    }

    /// Notes a typographic mark on the line of `fault`, for the formats that take none.
    pub fn blame_typography(self, fault: Diagnostic) -> Diagnostic {
        if fault.span().file != FileId::MAIN {
            return fault;
        }
        let start = self.0[..fault.span().range().start].rfind('\n').map_or(0, |end| end + 1);
        let suspect = self.0[start..].lines().next().and_then(typography::suspect);
        suspect.into_iter().fold(fault, Diagnostic::note)
    }
}

/// White space, and the invisible characters that come with text copied from a page.
pub fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// The character that `text` consists of, if it has exactly one.
pub fn only_char(text: &str) -> Option<char> {
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}
