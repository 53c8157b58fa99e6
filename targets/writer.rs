//! The writer that all emitters share. It indents lines, and records where in the source each comes from.

use crate::source::{FileId, Sources, Span};
use std::fmt::{Display, Write};

/// Deeper lines are indented no further, which keeps the text linear in the size of the program.
const MAX_DEPTH: usize = 32;

/// For each emitted line that comes from the source, in order: its number, from 1, and its place there.
#[derive(Clone, Debug, Default)]
pub struct SourceMap(Vec<(usize, Span)>);

impl SourceMap {
    pub fn origin(&self, line: usize) -> Option<Span> {
        self.0.binary_search_by_key(&line, |entry| entry.0).ok().map(|index| self.0[index].1)
    }

    /// Pairs of an emitted line and a line of the source's main file, both counted from 1.
    pub fn lines(&self, sources: &Sources) -> Vec<(usize, usize)> {
        let in_main = self.0.iter().filter(|(_, span)| span.file == FileId::MAIN);
        in_main.filter_map(|&(line, span)| Some((line, sources.line(span)?))).collect()
    }
}

/// Emitted text, and where its lines come from.
#[derive(Default)]
pub struct Written {
    pub text: String,
    pub map: SourceMap,
}

impl Written {
    /// Inserts whole lines, which come from nowhere in the source, after the first `kept`.
    pub fn insert(&mut self, kept: usize, lines: &str) {
        let offset = self.text.split_inclusive('\n').take(kept).map(str::len).sum();
        self.text.insert_str(offset, lines);
        let count = lines.matches('\n').count();
        self.map.0.iter_mut().filter(|(line, _)| *line > kept).for_each(|(line, _)| *line += count);
    }
}

/// A line stays open until the next one starts, so that it can be continued.
pub struct Writer {
    written: Written,
    lines: usize,
    /// The spaces for each level of nesting.
    indent_width: usize,
    depth: usize,
    /// Whether a blank line goes before the next line.
    is_apart: bool,
}

impl Writer {
    pub fn new(indent_width: usize) -> Writer {
        Writer { written: Written::default(), lines: 0, indent_width, depth: 0, is_apart: false }
    }

    /// Starts a line that comes from `origin`, or from nowhere if that is [`Span::NONE`].
    pub fn line(&mut self, origin: Span, text: impl Display) {
        let breaks = usize::from(self.lines > 0) + usize::from(std::mem::take(&mut self.is_apart));
        self.written.text.extend(std::iter::repeat_n('\n', breaks));
        self.lines += breaks.max(1);
        self.written.text.extend(std::iter::repeat_n(' ', self.indent_width * self.depth.min(MAX_DEPTH)));
        if origin.file != FileId::BUILT_IN {
            self.written.map.0.push((self.lines, origin));
        }
        self.append(text);
    }

    /// Sets the next line apart. No text starts or ends with a blank line, or has two in a row.
    pub fn blank_line(&mut self) {
        self.is_apart = self.lines > 0;
    }

    /// Continues the last line.
    pub fn append(&mut self, text: impl Display) {
        let start = self.written.text.len();
        write!(self.written.text, "{text}").expect("a string takes any text");
        // A comment may span several lines.
        self.lines += self.written.text[start..].matches('\n').count();
    }

    pub fn indent(&mut self) {
        self.depth += 1;
    }

    pub fn outdent(&mut self) {
        self.depth -= 1;
    }

    /// For a layout that works out each line's depth afresh.
    pub fn set_depth(&mut self, depth: usize) {
        self.depth = depth;
    }

    pub fn is_empty(&self) -> bool {
        self.lines == 0
    }

    pub fn finish(mut self) -> Written {
        if self.lines > 0 {
            self.written.text.push('\n');
        }
        self.written
    }
}

/// Decides which emitted lines get a `line N` comment: those where the source's line changes.
pub struct Citations<'s> {
    sources: &'s Sources,
    last: Option<usize>,
}

impl<'s> Citations<'s> {
    pub fn new(sources: &'s Sources) -> Citations<'s> {
        Citations { sources, last: None }
    }

    /// The line of `span`, unless it is the one that was cited last.
    pub fn next(&mut self, span: Span) -> Option<usize> {
        self.sources.line(span).filter(|&line| self.last.replace(line) != Some(line))
    }
}
