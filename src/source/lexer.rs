//! The one tokenizer behind the programming languages. It also undoes what PDFs and word
//! processors do to program text, so that no parser has to.

use super::typography::plain_mark;
use super::{FileId, Span};
use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// What sets one language's tokens apart.
#[derive(Debug)]
pub struct Lexicon {
    pub line_comments: &'static [&'static str],
    pub block_comments: &'static [(&'static str, &'static str)],
    /// Marks of several characters, longest first. Any other character is a mark by itself.
    pub marks: &'static [&'static str],
    /// What a word may contain after its first character, besides letters, digits and `_`.
    pub word_extras: &'static [char],
    /// The characters that open and close quoted text.
    pub quotes: &'static [char],
    /// Whether a backslash in quoted text protects the next character.
    pub escapes: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// A name or a keyword.
    Word,
    /// Decimal digits.
    Number,
    /// Text between this quote and its twin, which are left out of [`Token::text`].
    Quoted(char),
    Mark,
    /// A comment or a quote that is never closed.
    Unclosed,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'s> {
    pub kind: TokenKind,
    /// The plain spelling: `X₁` is `X1`, `ϵ` is `ε`, `≠` is `/=` and `’` is `'`.
    pub text: Cow<'s, str>,
    pub span: Span,
}

impl Token<'_> {
    /// Whether this is the mark `text`, or the keyword `text` in either case.
    pub fn is(&self, text: &str) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Mark | TokenKind::Number)
            && self.text.eq_ignore_ascii_case(text)
    }
}

/// Unicode counts the circumflex that TeX sets for `^` as a letter.
fn is_letter(c: char) -> bool {
    c.is_alphabetic() && c != 'ˆ'
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' | '\u{ad}')
}

/// `text` after `prefix`, where typographic marks count as the ASCII that they stand for.
fn strip_mark<'t>(mut text: &'t str, mut prefix: &str) -> Option<&'t str> {
    while !prefix.is_empty() {
        let c = text.chars().next()?;
        prefix = prefix.strip_prefix(c).or_else(|| prefix.strip_prefix(plain_mark(c)?))?;
        text = &text[c.len_utf8()..];
    }
    Some(text)
}

impl Lexicon {
    /// The first token at or after byte `from` of `text`.
    pub(super) fn next_token<'s>(&self, file: FileId, text: &'s str, from: usize) -> Token<'s> {
        let rest = self.skip_gap(&text[from..]);
        let start = text.len() - rest.len();
        let (kind, len, text) = self.scan(rest);
        Token { kind, text, span: Span::new(file, start..start + len) }
    }

    /// Skips white space and comments, but stops at a comment that is never closed.
    fn skip_gap<'s>(&self, mut rest: &'s str) -> &'s str {
        loop {
            rest = rest.trim_start_matches(is_space);
            if rest.starts_with(|c: char| c.is_ascii_alphanumeric()) {
                return rest;
            }
            let after_line = (self.line_comments.iter().find_map(|open| strip_mark(rest, open)))
                .map(|comment| &comment[comment.find('\n').unwrap_or(comment.len())..]);
            let after_block = || {
                (self.block_comments.iter())
                    .find_map(|(open, close)| Some(rest.strip_prefix(open)?.split_once(close)?.1))
            };
            match after_line.or_else(after_block) {
                Some(after) => rest = after,
                None => return rest,
            }
        }
    }

    /// The kind, length in bytes and plain spelling of the token that `rest` starts with.
    fn scan<'s>(&self, rest: &'s str) -> (TokenKind, usize, Cow<'s, str>) {
        let Some(first) = rest.chars().next() else {
            return (TokenKind::End, 0, "".into());
        };
        let until = |inside: &dyn Fn(char) -> bool| &rest[..rest.find(|c| !inside(c)).unwrap_or(rest.len())];
        if first.is_ascii_digit() {
            let digits = until(&|c| c.is_ascii_digit());
            return (TokenKind::Number, digits.len(), digits.into());
        }
        if is_letter(first) || first == '_' {
            // A superscript is left out, or `X²` would silently be `X2`.
            let in_word = |c: char| {
                (is_letter(c) || matches!(c, '0'..='9' | '₀'..='₉' | '_'))
                    || self.word_extras.contains(&c)
                    || (!c.is_ascii() && is_combining_mark(c))
            };
            let word = until(&in_word);
            // A few letters normalise to a space or a mark, and would no longer be one word.
            let is_word = |plain: &String| {
                plain.starts_with(|c| is_letter(c) || c == '_') && plain.chars().all(in_word)
            };
            let plain = (!word.is_ascii())
                .then(|| word.nfkc().collect())
                .filter(is_word)
                .map_or(word.into(), Cow::Owned);
            return (TokenKind::Word, word.len(), plain);
        }
        if let Some((open, _)) = self.block_comments.iter().find(|(open, _)| rest.starts_with(open)) {
            return (TokenKind::Unclosed, open.len(), "comment".into());
        }
        let alone = plain_mark(first).unwrap_or(&rest[..first.len_utf8()]);
        if let Some(&quote) = self.quotes.iter().find(|&&quote| alone.starts_with(quote)) {
            return self.scan_quoted(rest, first.len_utf8(), quote);
        }
        let long = self.marks.iter().find_map(|&mark| Some((mark, strip_mark(rest, mark)?)));
        match long {
            Some((mark, after)) => (TokenKind::Mark, rest.len() - after.len(), mark.into()),
            None => (TokenKind::Mark, first.len_utf8(), alone.into()),
        }
    }

    fn scan_quoted<'s>(&self, rest: &'s str, open: usize, quote: char) -> (TokenKind, usize, Cow<'s, str>) {
        let mut inside = rest.char_indices().skip(1).take_while(|&(_, c)| c != '\n');
        while let Some((at, c)) = inside.next() {
            if c == '\\' && self.escapes {
                inside.next();
            } else if c == quote || plain_mark(c).is_some_and(|plain| plain.starts_with(quote)) {
                return (TokenKind::Quoted(quote), at + c.len_utf8(), rest[open..at].into());
            }
        }
        (TokenKind::Unclosed, open, "quote".into())
    }
}
