//! Lays out lines with their comments: the user's own, or the source lines of a translation.

use crate::models::tree_while::syntax::Dialect;
use crate::source::{Cursor, FileId, Sources, Span, TokenKind};
use crate::targets::{Request, Writer, Written};
use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;

/// Where the program being written comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// Its own syntax tree, read in this dialect.
    Source(Dialect),
    Translated,
}

struct Comment {
    offset: usize,
    text: String,
    /// Whether it shares its line with the code before it.
    trails: bool,
}

pub struct Page<'r> {
    pub out: Writer,
    /// The comment for the last line, which waits in case that line is continued.
    note: Option<String>,
    ends_in_comment: bool,
    dialect: Dialect,
    /// The source of a reprint, the offset reached in it, and its comments from there on.
    source: Option<Arc<str>>,
    reached: usize,
    comments: VecDeque<Comment>,
    /// The sources that a translation cites, and the last line that it came by.
    cited: Option<&'r Sources>,
    last_line: Option<(FileId, usize)>,
}

impl<'r> Page<'r> {
    pub fn new(dialect: Dialect, origin: Origin, request: &Request<'r>) -> Page<'r> {
        let text = request.sources.text(FileId::MAIN);
        let (comments, source) = match origin {
            Origin::Source(dialect) => (comments(&text, dialect), Some(text)),
            Origin::Translated => (VecDeque::new(), None),
        };
        Page {
            out: Writer::new(2),
            note: None,
            ends_in_comment: false,
            dialect,
            cited: source.is_none().then_some(request.sources),
            source,
            reached: 0,
            comments,
            last_line: None,
        }
    }

    /// Starts a line for the code at `span`.
    pub fn line(&mut self, span: Span, code: &str) {
        self.comments_before(span);
        if span.file == FileId::MAIN {
            self.keep_blank_line(span.range().start);
        }
        self.new_line(span, code);
        self.ends_in_comment = false;
        self.cite(span);
    }

    /// Continues the line just started.
    pub fn append(&mut self, code: &str) {
        self.out.append(code);
    }

    pub fn has_comment_before(&self, span: Span) -> bool {
        span.file == FileId::MAIN
            && self.comments.front().is_some_and(|next| next.offset < span.range().start)
    }

    pub fn comments_before(&mut self, span: Span) {
        while self.has_comment_before(span) {
            self.write_comment();
        }
    }

    pub fn finish(mut self) -> Written {
        while !self.comments.is_empty() {
            self.write_comment();
        }
        self.end_line();
        self.out.finish()
    }

    fn end_line(&mut self) {
        self.out.append(self.note.take().unwrap_or_default());
    }

    fn new_line(&mut self, origin: Span, text: &str) {
        self.end_line();
        self.out.line(origin, text);
    }

    fn keep_blank_line(&mut self, offset: usize) {
        let Some(source) = self.source.as_ref().filter(|_| offset > self.reached) else { return };
        let before = &source[..offset];
        if before[before.trim_end().len()..].matches('\n').count() > 1 {
            self.out.blank_line();
        }
        self.reached = offset;
    }

    fn write_comment(&mut self) {
        let Some(Comment { offset, text, trails }) = self.comments.pop_front() else { return };
        self.keep_blank_line(offset);
        let lines: Vec<String> = match text.strip_prefix("(*").and_then(|inside| inside.strip_suffix("*)")) {
            // The paper's own syntax has only line comments.
            Some(inside) if self.dialect == Dialect::Paper => {
                inside.trim().split('\n').map(|line| format!("// {}", line.trim())).collect()
            }
            _ => vec![text.replace("\r\n", "\n")],
        };
        for line in lines {
            if trails && !self.ends_in_comment && !self.out.is_empty() {
                self.out.append(format_args!("  {}", line.trim_end()));
            } else {
                self.new_line(Span::NONE, line.trim_end());
            }
            self.ends_in_comment = true;
        }
    }

    /// Says where a line comes from, unless it simply carries on from the one before.
    fn cite(&mut self, span: Span) {
        let Some((sources, line)) = self.cited.and_then(|sources| Some((sources, sources.line(span)?)))
        else {
            return;
        };
        let last = self.last_line.replace((span.file, line));
        if last.is_some_and(|(file, last)| file == span.file && (last..=last + 1).contains(&line)) {
            return;
        }
        let file = Path::new(sources.name(span.file)).file_name().filter(|_| span.file != FileId::MAIN);
        self.note = Some(match file {
            Some(file) => format!("  // line {line} of {}", file.to_string_lossy().escape_default()),
            None => format!("  // line {line}"),
        });
    }
}

fn comments(source: &str, dialect: Dialect) -> VecDeque<Comment> {
    let mut comments = VecDeque::new();
    let mut cursor = Cursor::new(dialect.lexicon(), FileId::MAIN, source);
    loop {
        let gap = cursor.gap();
        let start = cursor.previous().range().end;
        let mut at = 0;
        while let Some(skipped) = gap[at..].find(['/', '(']) {
            at += skipped;
            let rest = &gap[at..];
            let len = match rest.strip_prefix("(*") {
                Some(inside) => inside.find("*)").map(|len| len + "(**)".len()),
                None => rest.find('\n'),
            };
            let text = &rest[..len.unwrap_or(rest.len())];
            let trails = start > 0 && !gap[..at].contains('\n');
            comments.push_back(Comment { offset: start + at, text: text.into(), trails });
            at += text.len();
        }
        let token = cursor.advance();
        let offset = token.span.range().start;
        match token.kind {
            TokenKind::End => return comments,
            TokenKind::Unclosed => {
                let text = format!("{} *)", source[offset..].trim_end());
                comments.push_back(Comment { offset, text, trails: false });
                return comments;
            }
            _ => {}
        }
    }
}
