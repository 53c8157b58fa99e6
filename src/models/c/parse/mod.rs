//! From preprocessed tokens to a syntax tree.

mod declaration;
mod expression;
mod instruction;
mod recovery;
mod statement;

use super::syntax::{Expr, Item, Label, Name};
use super::token::{is, is_keyword, starts_type, unsupported};
use crate::source::{Diagnostic, Errors, Span, Token, TokenKind, nesting};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

type Parsed<T> = Result<T, Diagnostic>;

/// `text` is what the tokens' spans lie in. The error holds every syntax error.
pub fn program<'s>(tokens: &[Token<'s>], text: &'s str) -> Parsed<Vec<Item<'s>>> {
    let mut parser = Parser { text, ..Parser::new(tokens) };
    let mut items = Vec::new();
    while parser.peek().kind != TokenKind::End {
        if parser.at_type() || parser.at_untyped_function() {
            parser.recovering(|parser| parser.outer_declaration(&mut items))?;
        } else if !(parser.eat(";") || (parser.has_failed && parser.eat("}"))) {
            items.extend(parser.recovering(Parser::statement)?.map(Item::Statement));
        }
    }
    parser.errors.finish().map(|()| items)
}

/// The expression of an `#if`.
pub fn condition<'s>(tokens: &[Token<'s>]) -> Parsed<Expr<'s>> {
    let mut parser = Parser::new(tokens);
    let condition = parser.conditional()?;
    if parser.peek().kind == TokenKind::End {
        Ok(condition)
    } else {
        Err(parser.expected("the end of the line"))
    }
}

/// Like a [`crate::source::Cursor`], but over tokens that macros have had a part in. The last token is the end.
struct Parser<'t, 's> {
    tokens: &'t [Token<'s>],
    position: usize,
    depth: usize,
    /// Every name that has been declared so far.
    declared: FxHashSet<Cow<'s, str>>,
    /// The labels written just after a `{`, which name the statement that the block belongs to.
    opening_labels: Vec<Label<'s>>,
    text: &'s str,
    errors: Errors,
    /// After an error, a `}` that has no partner is taken to be a result of it.
    has_failed: bool,
    /// Whether a missing `}` may be the cause or the result of an error, and so needs none of its own.
    is_nesting_lost: bool,
    /// Whether an error has ended the parse, and is on its way out.
    is_stopped: bool,
}

impl<'t, 's> Parser<'t, 's> {
    fn new(tokens: &'t [Token<'s>]) -> Self {
        Parser {
            tokens,
            position: 0,
            depth: 0,
            declared: FxHashSet::default(),
            opening_labels: Vec::new(),
            text: "",
            errors: Errors::default(),
            has_failed: false,
            is_nesting_lost: false,
            is_stopped: false,
        }
    }

    fn ahead(&self, distance: usize) -> &'t Token<'s> {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn peek(&self) -> &'t Token<'s> {
        self.ahead(0)
    }

    fn previous(&self) -> Span {
        self.tokens[self.position.saturating_sub(1)].span
    }

    fn advance(&mut self) -> &'t Token<'s> {
        self.position += 1;
        &self.tokens[self.position - 1]
    }

    fn at(&self, text: &str) -> bool {
        is(self.peek(), text)
    }

    fn at_type(&self) -> bool {
        is_type_word(self.peek())
    }

    fn at_name(&self) -> bool {
        self.peek().kind == TokenKind::Word && !is_keyword(&self.peek().text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        self.position += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) {
            return Ok(());
        }
        let fault = self.expected(&format!("`{text}`"));
        let is_elsewhere =
            text == ";" && fault.span() != self.previous() && unsupported(self.peek()).is_none();
        let fault =
            if is_elsewhere { fault.related(self.previous(), "it belongs after this") } else { fault };
        if text == ";" && is_elsewhere && self.at_next_statement() { self.record(fault) } else { Err(fault) }
    }

    fn name(&mut self) -> Parsed<Name<'s>> {
        if !self.at_name() {
            return Err(self.expected("a name"));
        }
        let Token { text, span, .. } = self.advance();
        Ok(Name { text: text.clone(), span: *span })
    }

    /// Items with commas between them, up to and including `close`.
    fn list<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            if close != "}" || items.is_empty() || !self.at(close) {
                items.push(item(self)?);
            }
        }
        Ok(items)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, text, span } = self.peek();
        unsupported(self.peek()).unwrap_or_else(|| match kind {
            TokenKind::Unclosed => Diagnostic::error(*span, format!("this {text} is never closed")),
            TokenKind::End => {
                Diagnostic::error(self.previous(), format!("expected {what}, but nothing follows"))
            }
            TokenKind::Quoted(quote) => {
                Diagnostic::error(*span, format!("expected {what}, found `{quote}{text:.40}{quote}`"))
            }
            _ if text.starts_with(char::is_control) => {
                Diagnostic::error(*span, format!("expected {what}, found the control character {text:?}"))
            }
            _ => Diagnostic::error(*span, format!("expected {what}, found `{text:.40}`")),
        })
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        nesting::check(self.depth, self.peek().span)
    }

    /// Reads something one level deeper, which may itself descend further.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        self.descend()?;
        let parsed = read(self);
        self.depth = depth;
        parsed
    }
}

fn is_type_word(token: &Token) -> bool {
    token.kind == TokenKind::Word && starts_type(&token.text)
}

fn outside_subset(span: Span, construct: &str) -> Diagnostic {
    Diagnostic::error(span, format!("{construct} is outside mcc's subset of C"))
}
