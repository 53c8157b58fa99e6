//! The directives: `#include`, `#define` and the conditionals.

mod macros;

use super::token::{Lexeme, is, lexemes};
use super::{check, parse};
use crate::models::Context;
use crate::source::{Diagnostic, Span, Token, TokenKind};
use macros::Macros;

pub const DIRECTIVES: [&str; 11] =
    ["include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "error", "pragma"];

/// The standard header and its parts. What they declare is always there.
const HEADERS: [&str; 4] = ["cmmstd", "malloc", "tipos", "arit_float"];

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    span: Span,
    is_on: bool,
    /// Whether no later branch may be taken.
    is_settled: bool,
    has_else: bool,
}

/// The tokens that the parser reads, the last of which is the end.
pub fn preprocess<'s>(text: &'s str, context: &Context) -> Result<Vec<Token<'s>>, Diagnostic> {
    let mut preprocessor = Preprocessor { macros: Macros::new(context), open: Vec::new() };
    let mut lexemes = lexemes(text).peekable();
    let (mut output, mut stretch) = (Vec::new(), Vec::new());
    while let Some(lexeme) = lexemes.next() {
        if lexeme.starts_directive() {
            output.append(&mut preprocessor.macros.expand(std::mem::take(&mut stretch))?);
            let line: Vec<_> = std::iter::from_fn(|| lexemes.next_if(|next| !next.starts_line)).collect();
            preprocessor.directive(&line)?;
        } else if preprocessor.is_on() {
            stretch.push(lexeme.token);
        }
    }
    if let Some(conditional) = preprocessor.open.last() {
        return Err(Diagnostic::error(conditional.span, "this conditional has no `#endif`"));
    }
    let mut last = preprocessor.macros.expand(stretch)?;
    last.splice(..0, output);
    Ok(last)
}

struct Preprocessor<'s, 'c> {
    macros: Macros<'s, 'c>,
    open: Vec<Conditional>,
}

impl<'s> Preprocessor<'s, '_> {
    fn is_on(&self) -> bool {
        self.open.last().is_none_or(|conditional| conditional.is_on)
    }

    /// `line` is what follows the `#`.
    fn directive(&mut self, line: &[Lexeme<'s>]) -> Result<(), Diagnostic> {
        let Some((Lexeme { token: word, .. }, rest)) = line.split_first() else { return Ok(()) };
        let span = word.span.to(line[line.len() - 1].token.span);
        let unmatched = || Diagnostic::error(span, format!("this `#{}` has no open `#if`", word.text));
        match &*word.text {
            "if" | "ifdef" | "ifndef" => {
                let is_on = self.is_on() && self.holds(word, rest)?;
                self.open.push(Conditional {
                    span,
                    is_on,
                    is_settled: is_on || !self.is_on(),
                    has_else: false,
                });
            }
            "elif" | "else" => {
                let before = self.open.pop().filter(|before| !before.has_else).ok_or_else(unmatched)?;
                let has_else = word.text == "else";
                let is_on = !before.is_settled && (has_else || self.holds(word, rest)?);
                self.open.push(Conditional {
                    is_on,
                    is_settled: before.is_settled || is_on,
                    has_else,
                    ..before
                });
            }
            "endif" => {
                self.open.pop().ok_or_else(unmatched)?;
            }
            _ if !self.is_on() => {}
            "define" => self.macros.define(macro_name(word, rest)?, &rest[1..])?,
            "undef" => self.macros.forget(macro_name(word, rest)?),
            "include" => include(span, rest)?,
            "pragma" => {}
            "error" => return Err(Diagnostic::error(span, "the program reaches an `#error`")),
            other => {
                return Err(Diagnostic::error(
                    word.span,
                    format!("`#{other:.40}` is outside mcc's subset of C"),
                )
                .hint(format!("the directives are #{}", DIRECTIVES.join(", #"))));
            }
        }
        Ok(())
    }

    fn holds(&mut self, word: &Token<'s>, rest: &[Lexeme<'s>]) -> Result<bool, Diagnostic> {
        if word.text.ends_with("def") {
            return Ok(self.macros.has(macro_name(word, rest)?) == (word.text == "ifdef"));
        }
        let truth = |holds: bool, span| Token {
            kind: TokenKind::Number,
            text: ["0", "1"][usize::from(holds)].into(),
            span,
        };
        let (mut tokens, mut rest) = (Vec::new(), rest);
        while let Some((Lexeme { token, .. }, after)) = rest.split_first() {
            rest = after;
            if !is(token, "defined") {
                tokens.push(token.clone());
                continue;
            }
            let (inside, after) = match after {
                [open, _, close, later @ ..] if is(&open.token, "(") && is(&close.token, ")") => {
                    (&after[1..], later)
                }
                _ => (after, after.get(1..).unwrap_or_default()),
            };
            tokens.push(truth(self.macros.has(macro_name(token, inside)?), token.span));
            rest = after;
        }
        let mut tokens = self.macros.expand(tokens)?;
        for name in tokens.iter_mut().filter(|token| token.kind == TokenKind::Word) {
            *name = truth(false, name.span);
        }
        tokens.push(Token { kind: TokenKind::End, text: "".into(), span: word.span });
        Ok(!check::closed_constant(parse::condition(&tokens)?)?.is_zero())
    }
}

fn macro_name<'l, 's>(word: &Token, rest: &'l [Lexeme<'s>]) -> Result<&'l Token<'s>, Diagnostic> {
    let name = rest.first().map(|lexeme| &lexeme.token).filter(|token| token.kind == TokenKind::Word);
    name.ok_or_else(|| Diagnostic::error(word.span, format!("expected a macro's name after `{}`", word.text)))
}

fn include(span: Span, rest: &[Lexeme]) -> Result<(), Diagnostic> {
    let spelling: String = rest.iter().map(|lexeme| &*lexeme.token.text).collect();
    let header = spelling.trim_start_matches('<').trim_end_matches('>');
    if HEADERS.contains(&header) || header == "cmmstd.h" {
        return Ok(());
    }
    Err(Diagnostic::error(span, format!("the header `{header:.60}` is outside mcc's subset of C")).hint(
        "the only header is `cmmstd`, with `malloc`, `calloc`, `free` and `pow`; \
         the inputs are the parameters of `main`, and it returns the result",
    ))
}
