//! The directives: `#include`, `#define` and the conditionals.

mod headers;
mod macros;
mod renaming;

use super::token::{Lexeme, is, lexemes};
use super::{check, parse};
use crate::models::Context;
use crate::source::{Diagnostic, Errors, Span, Token, TokenKind, nearest};
use headers::{HEADERS, PREDEFINED, is_defined_by_gcc};
use macros::Macros;
use renaming::Renaming;

pub const DIRECTIVES: [&str; 16] = [
    "include", "define", "undef", "if", "ifdef", "ifndef", "elif", "elifdef", "elifndef", "else", "endif",
    "error", "warning", "pragma", "definec", "definecc",
];

/// The tokens that a program may have for each instruction that it is allowed, since `#definecc` multiplies them.
const MAX_TOKENS_EACH: usize = 16;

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
    let Preprocessed { tokens, errors, .. } = preprocess_leniently(text, context)?;
    errors.finish().map(|()| tokens)
}

pub struct Preprocessed<'s> {
    pub tokens: Vec<Token<'s>>,
    pub warnings: Vec<Diagnostic>,
    /// Those of the directives after which the program can still be parsed.
    pub errors: Errors,
}

/// Fails only if there is no telling what the parser should read, as after a faulty `#if`.
pub fn preprocess_leniently<'s>(text: &'s str, context: &Context) -> Result<Preprocessed<'s>, Diagnostic> {
    let mut preprocessor = Preprocessor {
        macros: Macros::new(context),
        renaming: Renaming::default(),
        open: Vec::new(),
        warnings: Vec::new(),
        errors: Errors::default(),
    };
    let tokens = preprocessor.tokens(text, context);
    let Preprocessor { warnings, errors, .. } = preprocessor;
    match tokens {
        Ok(tokens) => Ok(Preprocessed { tokens, warnings, errors }),
        Err(fault) => errors.finish_with(Err(fault)),
    }
}

struct Preprocessor<'s, 'c> {
    macros: Macros<'s, 'c>,
    renaming: Renaming<'s>,
    open: Vec<Conditional>,
    warnings: Vec<Diagnostic>,
    errors: Errors,
}

impl<'s> Preprocessor<'s, '_> {
    fn tokens(&mut self, text: &'s str, context: &Context) -> Result<Vec<Token<'s>>, Diagnostic> {
        self.macros.define_all(PREDEFINED)?;
        let mut lexemes = lexemes(text).peekable();
        let mut output = Vec::new();
        let mut stretch = Vec::new();
        while let Some(lexeme) = lexemes.next() {
            if lexeme.starts_directive() {
                output.append(&mut self.macros.expand(std::mem::take(&mut stretch))?);
                let line: Vec<_> = std::iter::from_fn(|| lexemes.next_if(|next| !next.starts_line)).collect();
                if let Some((first, rest)) = line.split_first() {
                    self.directive(&first.token, rest)?;
                }
            } else if self.is_on() {
                let span = lexeme.token.span;
                self.renaming.push(lexeme.token, &mut stretch);
                context.check_size(stretch.len() / MAX_TOKENS_EACH, span)?;
            }
        }
        if let Some(conditional) = self.open.last() {
            return Err(Diagnostic::error(conditional.span, "this conditional has no `#endif`"));
        }
        let mut last = self.macros.expand(stretch)?;
        last.splice(..0, output);
        Ok(last)
    }

    fn is_on(&self) -> bool {
        self.open.last().is_none_or(|conditional| conditional.is_on)
    }

    /// `word` follows the `#`, and `rest` is the rest of its line.
    fn directive(&mut self, word: &Token<'s>, rest: &[Lexeme<'s>]) -> Result<(), Diagnostic> {
        let span = rest.last().map_or(word.span, |last| word.span.to(last.token.span));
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
            "elif" | "elifdef" | "elifndef" | "else" => {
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
                self.errors.recover(self.open.pop().ok_or_else(unmatched))?;
            }
            _ if !self.is_on() => {}
            "define" => {
                let defined = macro_name(word, rest).and_then(|name| self.macros.define(name, &rest[1..]));
                self.errors.recover(defined)?;
            }
            "undef" => {
                self.errors.recover(macro_name(word, rest).map(|name| self.macros.forget(name)))?;
            }
            "definec" => {
                // Its replacement may start with a bracket, which opens no list of parameters.
                let body: Vec<_> =
                    rest.iter().skip(1).map(|lexeme| Lexeme { gap: " ", ..lexeme.clone() }).collect();
                self.macros.define(macro_name(word, rest)?, &body)?;
            }
            "definecc" => {
                let replacement = rest.iter().skip(1).map(|lexeme| lexeme.token.clone()).collect();
                self.renaming.define(macro_name(word, rest)?, replacement);
            }
            "include" => self.include(span, rest)?,
            "pragma" if rest.first().is_some_and(|name| is(&name.token, "pop_macro")) => {
                let warning = Diagnostic::warning(span, "this `#pragma` is ignored");
                self.warnings.push(warning.hint("gcc would restore the macro; use `#undef` and `#define`"));
            }
            "pragma" => {}
            "warning" => self.warnings.push(Diagnostic::warning(span, "the program reaches a `#warning`")),
            "error" => return Err(Diagnostic::error(span, "the program reaches an `#error`")),
            other => {
                let error =
                    Diagnostic::error(word.span, format!("`#{other:.40}` is outside mcc's subset of C"));
                let Some(meant) = nearest(other, DIRECTIVES) else {
                    return self
                        .errors
                        .record(error.hint(format!("the directives are #{}", DIRECTIVES.join(", #"))));
                };
                self.errors.record(error.hint(format!("did you mean `#{meant}`?")))?;
                // The rest of the program may depend on what was meant.
                self.directive(&Token { text: meant.into(), ..word.clone() }, rest)?;
            }
        }
        Ok(())
    }

    /// Defines the macros of the header that `rest` names.
    fn include(&mut self, span: Span, rest: &[Lexeme]) -> Result<(), Diagnostic> {
        let spelling: String = rest.iter().map(|lexeme| &*lexeme.token.text).collect();
        let name = spelling.trim_start_matches('<').trim_end_matches('>');
        let names = HEADERS.map(|header| header.0);
        if !names.contains(&name) {
            let error =
                Diagnostic::error(span, format!("the header `{name:.60}` is outside mcc's subset of C"))
                    .hint(format!("a program is one file, and the headers are {}", names.join(", ")));
            // After a header of C++, or one of the user's own, the rest may be in a syntax that is unknown here.
            if !spelling.ends_with(".h>") {
                return Err(error);
            }
            self.errors.record(error)?;
        }
        let meant = nearest(name, names);
        let header = HEADERS.iter().find(|header| Some(header.0) == meant);
        header.iter().flat_map(|header| header.1).try_for_each(|text| self.macros.define_all(text))
    }

    /// Warns if the answer is not gcc's.
    fn is_defined(&mut self, name: &Token) -> bool {
        let is_defined = self.macros.has(name);
        if !is_defined && is_defined_by_gcc(&name.text) {
            let warning =
                Diagnostic::warning(name.span, format!("`{:.40}` is not defined in mcc", name.text));
            self.warnings.push(warning.hint("gcc defines it, and so may take another branch"));
        }
        is_defined
    }

    fn holds(&mut self, word: &Token<'s>, rest: &[Lexeme<'s>]) -> Result<bool, Diagnostic> {
        match &*word.text {
            "ifdef" | "elifdef" => return Ok(self.is_defined(macro_name(word, rest)?)),
            "ifndef" | "elifndef" => return Ok(!self.is_defined(macro_name(word, rest)?)),
            _ => {}
        }
        let truth = |holds: bool, span| Token {
            kind: TokenKind::Number,
            text: ["0", "1"][usize::from(holds)].into(),
            span,
        };
        let mut tokens = Vec::new();
        let mut rest = rest;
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
            tokens.push(truth(self.is_defined(macro_name(token, inside)?), token.span));
            rest = after;
        }
        let mut tokens = self.macros.expand(tokens)?;
        for name in tokens.iter_mut().filter(|token| token.kind == TokenKind::Word) {
            self.is_defined(name);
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
