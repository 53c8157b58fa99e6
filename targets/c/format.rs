//! Lays C out afresh. It works on tokens, since a syntax tree has lost the macros and the directives.
//! Comments, blank lines and the line breaks within a statement are kept.

use super::INDENT_WIDTH;
use crate::models::c::{Lexeme, is_keyword, raw_parts, starts_type};
use crate::source::{Span, Token, TokenKind};
use crate::targets::{Writer, Written};

pub fn format<'s>(text: &str, lexemes: impl Iterator<Item = Lexeme<'s>>) -> Written {
    let mut layout = Layout::new();
    let mut lexemes = lexemes.peekable();
    while let Some(lexeme) = lexemes.next() {
        layout.origin = Span::NONE;
        let line_breaks = layout.comments(lexeme.gap);
        layout.origin = lexeme.token.span;
        if lexeme.starts_directive() {
            let last = std::iter::from_fn(|| lexemes.next_if(|next| !next.starts_line)).last();
            let span = last.map_or(lexeme.token.span, |last| lexeme.token.span.to(last.token.span));
            layout.break_line(line_breaks, 0);
            layout.push_lines(&text[span.range()]);
            layout.must_break = true;
        } else if let Some(next) = lexemes.peek() {
            let Token { kind, span, .. } = lexeme.token;
            // A stray quote can stand in a stretch that `#if` skips.
            let own =
                if kind == TokenKind::Unclosed { text[span.range()].into() } else { spelling(&lexeme.token) };
            match raw_parts(&lexeme.token) {
                Some(('←', _)) if !layout.must_break => layout.out.append(format!("  {own}")),
                raw => {
                    let is_position = raw.is_some()
                        || (layout.is_between_statements() && names_position(&own, &next.token));
                    layout.token(kind, own, line_breaks, &spelling(&next.token));
                    if is_position {
                        layout.after = After::Statement;
                    }
                }
            }
        }
    }
    layout.out.finish()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Block,
    DoBlock,
    Initialiser,
    Cast,
    /// Around the condition of a statement.
    Header,
    Plain,
}

/// What the last token was.
#[derive(Clone, Copy, PartialEq, Eq)]
enum After {
    Statement,
    Closed(Bracket),
    /// The end of an operand, so that `-` or `*` is now binary.
    Operand,
    /// A prefix or an opening bracket, which no space follows.
    Prefix,
    Other,
}

struct Layout {
    out: Writer,
    /// The token being written, which is where a line that it starts comes from.
    origin: Span,
    brackets: Vec<Bracket>,
    /// How many of the open brackets are blocks.
    depth: usize,
    after: After,
    last: String,
    /// Whether the line ends in a comment or a directive.
    must_break: bool,
    in_label: bool,
    /// The `?` whose `:` are still to come.
    questions: usize,
}

impl Layout {
    fn new() -> Layout {
        Layout {
            out: Writer::new(INDENT_WIDTH),
            origin: Span::NONE,
            brackets: Vec::new(),
            depth: 0,
            after: After::Statement,
            last: String::new(),
            must_break: false,
            in_label: false,
            questions: 0,
        }
    }

    fn is_between_statements(&self) -> bool {
        matches!(self.after, After::Statement | After::Closed(_))
    }

    /// Starts a line, after a blank one if the source had one.
    fn break_line(&mut self, line_breaks: usize, depth: usize) {
        if line_breaks > 1 {
            self.out.blank_line();
        }
        self.out.set_depth(depth);
        self.out.line(self.origin, "");
        self.must_break = false;
    }

    fn push_lines(&mut self, text: &str) {
        self.out.append(text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n"));
    }

    /// Writes the comments of a gap, and counts the line breaks after the last.
    fn comments(&mut self, mut gap: &str) -> usize {
        let mut had_comment = false;
        while let Some(start) = gap.find('/') {
            let line_breaks = gap[..start].matches('\n').count();
            let rest = &gap[start..];
            let block_end =
                rest.strip_prefix("/*").and_then(|inside| Some(inside.find("*/")? + "/**/".len()));
            let end = block_end.or_else(|| rest.find('\n')).unwrap_or(rest.len());
            if line_breaks > 0 || self.out.is_empty() {
                self.break_line(line_breaks, self.depth + usize::from(!self.is_between_statements()))
            } else {
                self.out.append(if block_end.is_some() { " " } else { "  " })
            }
            self.push_lines(&rest[..end]);
            (gap, had_comment) = (&rest[end..], true);
        }
        let line_breaks = gap.matches('\n').count();
        self.must_break |= had_comment && line_breaks > 0;
        line_breaks
    }

    fn token(&mut self, kind: TokenKind, spelling: String, line_breaks: usize, next: &str) {
        let text = spelling.as_str();
        let innermost = self.brackets.last().copied();
        let in_block = matches!(innermost, None | Some(Bracket::Block | Bracket::DoBlock));
        let is_name = kind == TokenKind::Word && !is_keyword(text);
        if self.is_between_statements() {
            self.in_label = matches!(text, "case" | "default") || (is_name && next == ":");
        }
        let ends_label = text == ":" && self.in_label && self.questions == 0;
        let opens_block = text == "{" && in_block && self.last != "=";
        let closes_block = text == "}" && in_block;
        self.depth = self.depth.saturating_sub(closes_block.into());

        let starts_line = match self.after {
            After::Closed(Bracket::DoBlock) => false,
            After::Closed(_) => !matches!(text, "else" | ";"),
            After::Statement => true,
            _ => closes_block,
        };
        if starts_line
            || self.must_break
            || (line_breaks > 0 && !self.is_between_statements() && !opens_block)
        {
            let depth = if self.is_between_statements() || opens_block || text == "}" {
                self.depth.saturating_sub(self.in_label.into())
            } else {
                self.depth + 1
            };
            let after_function =
                matches!(self.after, After::Closed(_)) && self.depth == 0 && !self.must_break;
            self.break_line(if after_function { 2 } else { line_breaks }, depth);
        } else if !ends_label && self.needs_space(text) {
            self.out.append(' ');
        }
        self.out.append(text);

        self.after = match text {
            "{" if opens_block => {
                self.brackets.push(if self.last == "do" { Bracket::DoBlock } else { Bracket::Block });
                self.depth += 1;
                After::Statement
            }
            "{" | "(" | "[" => {
                self.brackets.push(self.bracket(text, next));
                After::Prefix
            }
            "}" | ")" | "]" => match self.brackets.pop() {
                Some(block @ (Bracket::Block | Bracket::DoBlock)) => After::Closed(block),
                Some(Bracket::Cast) => After::Prefix,
                Some(Bracket::Header) => After::Other,
                _ => After::Operand,
            },
            ";" if in_block => After::Statement,
            "STOP" if next != ";" => After::Statement,
            ":" if ends_label => After::Statement,
            "++" | "--" if self.after == After::Operand => After::Operand,
            "++" | "--" | "+" | "-" | "*" | "&" | "!" | "~" if self.after != After::Operand => After::Prefix,
            _ if is_name || !matches!(kind, TokenKind::Mark | TokenKind::Word) => After::Operand,
            _ => After::Other,
        };
        self.questions = (self.questions + usize::from(text == "?")).saturating_sub((text == ":").into());
        self.in_label &= !ends_label;
        self.last = spelling;
    }

    fn bracket(&self, open: &str, next: &str) -> Bracket {
        match (open, self.last.as_str()) {
            ("{", _) => Bracket::Initialiser,
            ("(", "if" | "while" | "for" | "switch") => Bracket::Header,
            ("(", last) if starts_type(next) && self.after != After::Operand && last != "sizeof" => {
                Bracket::Cast
            }
            _ => Bracket::Plain,
        }
    }

    fn needs_space(&self, text: &str) -> bool {
        // `- -x` must not become `--x`.
        let would_merge =
            ['+', '-', '&'].into_iter().any(|mark| self.last.ends_with(mark) && text.starts_with(mark));
        match (self.after, text) {
            _ if would_merge => true,
            (After::Prefix, _)
            | (_, ")" | "]" | "}" | "," | ";" | "[")
            | (After::Operand, "(" | "++" | "--") => false,
            _ => !(self.last == "sizeof" && text == "("),
        }
    }
}

/// Whether `text`, at the start of a statement, is a whole position of C-- rather than an operand of C.
fn names_position(text: &str, next: &Token) -> bool {
    let is_continued =
        next.kind == TokenKind::Mark && raw_parts(next).is_none() && !matches!(&*next.text, "#" | "}");
    matches!(text, "INIT" | "JUMP" | "NADA" | "1" | "0" | "=") && !is_continued
}

fn spelling(token: &Token) -> String {
    match token.kind {
        TokenKind::Quoted(quote) => format!("{quote}{}{quote}", token.text),
        _ => token.text.to_string(),
    }
}
