//! The excerpt of the source that a trace or a graph shows for a step.

use super::abridge;
use crate::Program;
use crate::ir::{self, Expr, Function, Op};
use crate::source::{FileId, Sources, Span};
use crate::targets::language::Control;
use rustc_hash::FxHashSet;

/// No more of a line than this is looked at, so that a program on one long line stays quick.
const MAX_LEN: usize = 1000;

pub struct Excerpts<'p> {
    sources: &'p Sources,
    /// Those of all steps, in order.
    spans: Vec<Span>,
    /// Whether an excerpt includes the steps nested in it. A term needs its subterms to make sense, while a
    /// loop's heading is shown without its body.
    keeps_parts: bool,
}

impl<'p> Excerpts<'p> {
    pub fn of(program: &'p Program) -> Excerpts<'p> {
        let mut spans = Vec::new();
        let mut seen: FxHashSet<&Function> = FxHashSet::default();
        let mut pending: Vec<&ir::Program> = vec![program.code()];
        while let Some(code) = pending.pop() {
            for (_, block) in code.blocks() {
                spans.extend((block.exit_cost > 0).then_some(block.exit_span));
                for instruction in &block.instructions {
                    spans.extend((instruction.cost > 0).then_some(instruction.span));
                    if let Op::Assign(_, Expr::Call(function, _)) = &instruction.op {
                        pending.extend(seen.insert(function).then_some(&function.definition));
                    }
                }
            }
        }
        spans.retain(|span| span.file != FileId::BUILT_IN);
        spans.sort_unstable();
        spans.dedup();
        Excerpts {
            sources: program.sources(),
            spans,
            keeps_parts: program.model().control() == Control::Terms,
        }
    }

    /// The program's own file, and then the others that have steps.
    pub fn files(&self) -> Vec<FileId> {
        let mut files: Vec<FileId> =
            std::iter::once(FileId::MAIN).chain(self.spans.iter().map(|span| span.file)).collect();
        files.dedup();
        files
    }

    /// The first line of a step's span, up to the first statement within it.
    pub fn head(&self, span: Span) -> Option<Span> {
        if span.file == FileId::BUILT_IN {
            return None;
        }
        let text = self.sources.text(span.file);
        let range = span.range();
        let later =
            self.spans.partition_point(|other| (other.file, other.range().start) <= (span.file, range.start));
        let inner = self.spans.get(later).filter(|inner| inner.file == span.file && !self.keeps_parts);
        let end = inner.map_or(range.end, |inner| inner.range().start).min(range.end);
        let end = text.floor_char_boundary(end.min(range.start + MAX_LEN));
        let line = text[range.start..end].lines().next().unwrap_or("");
        // The first line of a compound statement may end in a comment.
        let is_cut = line.len() < range.len();
        let comment = ["//", "-- ", "/*", "(*"].iter().filter_map(|opener| line.find(opener)).min();
        let line = &line[..comment.filter(|_| is_cut).unwrap_or(line.len())];
        Some(Span::new(span.file, range.start..range.start + line.trim_end().len()))
    }

    /// At most `width` characters.
    pub fn text(&self, span: Span, width: usize) -> String {
        let Some(head) = self.head(span) else { return String::new() };
        let text = self.sources.text(head.file);
        let words: Vec<&str> = text[head.range()].trim_end_matches(';').split_whitespace().collect();
        abridge::line(&words.join(" "), width)
    }

    /// The length of the longest text, up to `width`.
    pub fn widest(&self, width: usize) -> usize {
        self.spans.iter().map(|&span| self.text(span, width).chars().count()).max().unwrap_or(0)
    }
}
