//! The directives: `#include`, `#define` and the conditionals.

mod headers;
mod macros;
mod renaming;

use super::token::{Lexeme, is, lexemes};
use super::{check, parse};
use crate::models::Context;
use crate::source::{Diagnostic, Span, Token, TokenKind};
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
    preprocess_with_warnings(text, context).map(|(tokens, _)| tokens)
}

pub fn preprocess_with_warnings<'s>(
    text: &'s str,
    context: &Context,
) -> Result<(Vec<Token<'s>>, Vec<Diagnostic>), Diagnostic> {
    let mut preprocessor = Preprocessor {
        macros: Macros::new(context),
        renaming: Renaming::default(),
        open: Vec::new(),
        warnings: Vec::new(),
    };
    preprocessor.macros.define_all(PREDEFINED)?;
    let mut lexemes = lexemes(text).peekable();
    let (mut output, mut stretch) = (Vec::new(), Vec::new());
    while let Some(lexeme) = lexemes.next() {
        if lexeme.starts_directive() {
            output.append(&mut preprocessor.macros.expand(std::mem::take(&mut stretch))?);
            let line: Vec<_> = std::iter::from_fn(|| lexemes.next_if(|next| !next.starts_line)).collect();
            preprocessor.directive(&line)?;
        } else if preprocessor.is_on() {
            let span = lexeme.token.span;
            preprocessor.renaming.push(lexeme.token, &mut stretch);
            context.check_size(stretch.len() / MAX_TOKENS_EACH, span)?;
        }
    }
    if let Some(conditional) = preprocessor.open.last() {
        return Err(Diagnostic::error(conditional.span, "this conditional has no `#endif`"));
    }
    let mut last = preprocessor.macros.expand(stretch)?;
    last.splice(..0, output);
    Ok((last, preprocessor.warnings))
}

struct Preprocessor<'s, 'c> {
    macros: Macros<'s, 'c>,
    renaming: Renaming<'s>,
    open: Vec<Conditional>,
    warnings: Vec<Diagnostic>,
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
                self.open.pop().ok_or_else(unmatched)?;
            }
            _ if !self.is_on() => {}
            "define" => self.macros.define(macro_name(word, rest)?, &rest[1..])?,
            "undef" => self.macros.forget(macro_name(word, rest)?),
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
            "include" => header(span, rest)?.iter().try_for_each(|text| self.macros.define_all(text))?,
            "pragma" if rest.first().is_some_and(|name| is(&name.token, "pop_macro")) => {
                let warning = Diagnostic::warning(span, "this `#pragma` is ignored");
                self.warnings.push(warning.hint("gcc would restore the macro; use `#undef` and `#define`"));
            }
            "pragma" => {}
            "warning" => self.warnings.push(Diagnostic::warning(span, "the program reaches a `#warning`")),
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

/// The definitions of the header that `rest` names.
fn header(span: Span, rest: &[Lexeme]) -> Result<&'static [&'static str], Diagnostic> {
    let spelling: String = rest.iter().map(|lexeme| &*lexeme.token.text).collect();
    let name = spelling.trim_start_matches('<').trim_end_matches('>');
    HEADERS.iter().find(|header| header.0 == name).map(|header| header.1).ok_or_else(|| {
        Diagnostic::error(span, format!("the header `{name:.60}` is outside mcc's subset of C")).hint(
            format!(
                "a program is one file, and the headers are {}",
                HEADERS.map(|header| header.0).join(", ")
            ),
        )
    })
}
