//! Where in the source the lines of an emitted machine come from.

use crate::models::machine::{Rule, State, Text};
use crate::source::Span;
use crate::targets::{Citations, Writer, Written};

/// The place of a rule, or that of its state if the rule was added to fit a format.
pub fn origin(state: &State, rule: &Rule) -> Span {
    if rule.span == Span::NONE { state.span } else { rule.span }
}

/// Writes a `line N` comment if the source's line has changed. A table that is only changing its format
/// has no citations.
pub fn cite(writer: &mut Writer, citations: &mut Option<Citations>, opener: &str, span: Span) {
    if let Some(line) = citations.as_mut().and_then(|citations| citations.next(span)) {
        writer.line(Span::NONE, format_args!("{opener} line {line}"));
    }
}

/// `opening` and then `rest`, which is a slice of the main file's `text`, with not a byte changed.
pub fn verbatim(text: &str, opening: &str, rest: &str) -> Written {
    let mut writer = Writer::new(0);
    for line in rest.split('\n') {
        let origin = if line.trim().is_empty() { Span::NONE } else { Text(text).span(line) };
        let before = if writer.is_empty() { opening } else { "" };
        writer.line(origin, format_args!("{before}{line}"));
    }
    let mut written = writer.finish();
    // The last piece is what follows the last line break, so it ends in none.
    written.text.pop();
    written
}
