//! A parser's place in a stream of tokens.

use super::{Diagnostic, FileId, Lexicon, Span, Token, TokenKind, nesting};

/// Reads tokens on demand. Clone it to look ahead or to try an alternative.
#[derive(Clone, Debug)]
pub struct Cursor<'s> {
    lexicon: &'static Lexicon,
    text: &'s str,
    current: Token<'s>,
    previous: Span,
    depth: usize,
}

impl<'s> Cursor<'s> {
    pub fn new(lexicon: &'static Lexicon, file: FileId, text: &'s str) -> Cursor<'s> {
        let current = lexicon.next_token(file, text, 0);
        Cursor { lexicon, text, current, previous: Span::new(file, 0..0), depth: 0 }
    }

    pub fn peek(&self) -> &Token<'s> {
        &self.current
    }

    /// The token after the current one.
    pub fn peek_second(&self) -> Token<'s> {
        self.lexicon.next_token(self.current.span.file, self.text, self.current.span.range().end)
    }

    /// The span of the last token taken.
    pub fn previous(&self) -> Span {
        self.previous
    }

    /// The last token taken, as it is written.
    pub fn previous_text(&self) -> &'s str {
        &self.text[self.previous.range()]
    }

    /// The white space and comments before the current token.
    pub fn gap(&self) -> &'s str {
        &self.text[self.previous.range().end..self.current.span.range().start]
    }

    /// Whether the current token is the first on its line.
    pub fn starts_line(&self) -> bool {
        self.previous.range().end == 0 || self.gap().contains('\n')
    }

    pub fn at_end(&self) -> bool {
        self.current.kind == TokenKind::End
    }

    /// Whether the current token is the mark or keyword `text`.
    pub fn at(&self, text: &str) -> bool {
        self.current.is(text)
    }

    pub fn advance(&mut self) -> Token<'s> {
        let next = self.peek_second();
        self.previous = self.current.span;
        std::mem::replace(&mut self.current, next)
    }

    /// Takes the mark or keyword `text` if it is next.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<Span, Diagnostic> {
        if self.eat(text) { Ok(self.previous) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes a token of this kind; `what` describes it in the error.
    pub fn expect_kind(&mut self, kind: TokenKind, what: &str) -> Result<Token<'s>, Diagnostic> {
        if self.current.kind == kind { Ok(self.advance()) } else { Err(self.expected(what)) }
    }

    pub fn expect_end(&self) -> Result<(), Diagnostic> {
        if self.at_end() { Ok(()) } else { Err(self.expected("the end of the program")) }
    }

    /// The error for finding the current token where `what` should be.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, text, span } = &self.current;
        match kind {
            TokenKind::Unclosed => Diagnostic::error(*span, format!("this {text} is never closed")),
            TokenKind::End => {
                Diagnostic::error(self.previous, format!("expected {what}, but the program ends here"))
            }
            _ => {
                let visible =
                    |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
                let found: String = self.text[span.range()].chars().take(40).map(visible).collect();
                let error = Diagnostic::error(*span, format!("expected {what}, found `{found}`"));
                if matches!(&*found, "–" | "—") && self.lexicon.line_comments.contains(&"--") {
                    return error.hint("a comment starts with two hyphens, `--`");
                }
                match self.lexicon.line_comments.first().filter(|_| self.at_foreign_comment()) {
                    Some(opener) => error.note(format!("in this language a comment starts with `{opener}`")),
                    None => error,
                }
            }
        }
    }

    /// Whether the current token would open a comment in another language.
    pub fn at_foreign_comment(&self) -> bool {
        let rest = &self.text[self.current.span.range().start..];
        let may_be_operator = !self.starts_line() && self.previous_text() != ";";
        ["//", "/*", "(*", "--"].iter().any(|opener| rest.starts_with(opener))
            || (rest.starts_with(['#', '%']) && !may_be_operator)
    }

    /// Goes one level deeper into the syntax tree. Pair it with [`Cursor::ascend`] on success.
    pub fn descend(&mut self) -> Result<(), Diagnostic> {
        self.depth += 1;
        nesting::check(self.depth, self.current.span)
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }
}
