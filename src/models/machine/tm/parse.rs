//! From the tokens of a line to a setting or a rule.

use super::scan::{Mark, Token, scan};
use super::{Content, Effect, Entry, Line, Name, Pattern, RuleLine, Term, textbook};
use crate::models::machine::lines::{Text, is_space};
use crate::source::{Diagnostic, Span};
use crate::value::Direction;

const SHAPE: &str =
    "a rule is `state read -> write move next`, with commas between tapes; comments start with `//`";

pub fn line<'s>(text: Text<'s>, line: &'s str) -> Result<Line<'s>, Diagnostic> {
    own_line(text, line).map_err(|fault| match textbook::respelled(line) {
        Some(rule) => {
            Diagnostic::error(text.span(line.trim_matches(is_space)), "this rule is in another notation")
                .hint(format!("a rule is `state read -> write move next`, so write `{rule}`"))
        }
        None => fault,
    })
}

fn own_line<'s>(text: Text<'s>, line: &'s str) -> Result<Line<'s>, Diagnostic> {
    let (tokens, comment) = scan(text, line)?;
    let code = comment.map_or(line, |comment| &line[..line.trim_end().len() - comment.len()]);
    let span = text.span(code.trim_matches(is_space));
    let content = match &tokens[..] {
        [] => Content::Empty,
        [key, Token::Mark(Mark::Colon, _), values @ ..] => Content::Setting(name(key)?, setting(values)?),
        _ => Content::Rule(rule(&tokens, span)?),
    };
    Ok(Line { content, comment })
}

fn is(mark: Mark) -> impl Fn(&Token) -> bool {
    move |token| matches!(token, Token::Mark(found, _) if *found == mark)
}

fn term<'t, 's>(token: &'t Token<'s>) -> Result<&'t Term<'s>, Diagnostic> {
    match token {
        Token::Term(term) => Ok(term),
        Token::Mark(_, span) => Err(Diagnostic::error(*span, "expected a name here")
            .hint("as a name, this mark goes in double quotes")),
    }
}

fn name<'s>(token: &Token<'s>) -> Result<Name<'s>, Diagnostic> {
    term(token)?.plain().cloned()
}

impl<'s> Term<'s> {
    /// The name, where there may be no arguments.
    pub(super) fn plain(&self) -> Result<&Name<'s>, Diagnostic> {
        if self.arguments.is_empty() {
            Ok(&self.name)
        } else {
            Err(Diagnostic::error(self.name.span, "only a state can have arguments").hint(SHAPE))
        }
    }
}

/// Values may have commas between them, but a comma by itself is probably meant as a symbol.
fn setting<'s>(tokens: &[Token<'s>]) -> Result<Vec<Term<'s>>, Diagnostic> {
    let separated = tokens.len() % 2 == 1 && tokens.iter().skip(1).step_by(2).all(is(Mark::Comma));
    tokens.iter().step_by(if separated { 2 } else { 1 }).map(|token| term(token).cloned()).collect()
}

fn rule<'s>(tokens: &[Token<'s>], span: Span) -> Result<RuleLine<'s>, Diagnostic> {
    let fault = |span, message: &str| Diagnostic::error(span, message).hint(SHAPE);
    let arrow =
        tokens.iter().position(is(Mark::Arrow)).ok_or_else(|| fault(span, "this rule has no `->`"))?;
    let ([state, reads @ ..], [_, effects @ .., next]) = tokens.split_at(arrow) else {
        return Err(fault(tokens[arrow].span(), "a rule needs a state on each side of `->`"));
    };
    // If all that follows the arrow says what to do on the tapes, then its last word is a move and no state.
    let blame_next = |error| {
        if entries(&tokens[arrow + 1..], span, effect).is_err() {
            return error;
        }
        fault(next.span(), "the next state is missing after this move")
    };
    Ok(RuleLine {
        state: term(state)?.clone(),
        reads: entries(reads, span, pattern)?,
        effects: entries(effects, span, effect).map_err(blame_next)?,
        next: term(next)?.clone(),
        span,
    })
}

/// `value` is given at least one token.
fn entries<'s, T>(
    tokens: &[Token<'s>],
    rule: Span,
    value: fn(&[Token<'s>]) -> Result<T, Diagnostic>,
) -> Result<Vec<Entry<'s, T>>, Diagnostic> {
    if tokens.is_empty() {
        return Ok(Vec::new());
    }
    let entry = |tokens: &[Token<'s>]| {
        let (tape, rest) = match tokens {
            [tape, Token::Mark(Mark::Colon, _), rest @ ..] => (Some(name(tape)?), rest),
            _ => (None, tokens),
        };
        let last = rest.last().ok_or_else(|| {
            Diagnostic::error(tokens.last().map_or(rule, Token::span), "a tape's part of this rule is empty")
                .hint("as symbols, `,` and `:` go in double quotes")
        })?;
        Ok(Entry { tape, value: value(rest)?, span: tokens[0].span().to(last.span()) })
    };
    tokens.split(is(Mark::Comma)).map(entry).collect()
}

fn pattern<'s>(tokens: &[Token<'s>]) -> Result<Pattern<'s>, Diagnostic> {
    let names = tokens.iter().step_by(2).map(name).collect::<Result<Vec<_>, _>>()?;
    if let Some(stray) = tokens.iter().skip(1).step_by(2).find(|token| !is(Mark::Bar)(token)) {
        return Err(Diagnostic::error(stray.span(), "expected `->`, `,` or `|` before this").hint(SHAPE));
    }
    if tokens.len().is_multiple_of(2) {
        return Err(Diagnostic::error(tokens[tokens.len() - 1].span(), "expected a symbol after `|`"));
    }
    match names.iter().find(|name| name.is_wildcard() || name.is_variable()) {
        None => Ok(Pattern::OneOf(names)),
        Some(special) if names.len() > 1 => Err(Diagnostic::error(
            special.span,
            format!("`{special}` matches any symbol, so it stands alone"),
        )
        .hint("as a symbol it goes in double quotes")),
        Some(special) if special.is_wildcard() => Ok(Pattern::Any),
        Some(variable) => Ok(Pattern::Variable(variable.clone())),
    }
}

fn effect<'s>(tokens: &[Token<'s>]) -> Result<Effect<'s>, Diagnostic> {
    match tokens {
        [only] => Ok(Effect { write: None, shift: shift(only)? }),
        [write, last] => Ok(Effect { write: Some(name(write)?), shift: shift(last)? }),
        _ => {
            Err(Diagnostic::error(tokens[2].span(), "a tape takes one symbol to write and one move")
                .hint(SHAPE))
        }
    }
}

fn shift(token: &Token) -> Result<Option<Direction>, Diagnostic> {
    if is(Mark::Arrow)(token) {
        return Ok(Some(Direction::Right));
    }
    let name = name(token)?;
    match name.bare() {
        Some("L" | "l" | "←" | "<-") => Ok(Some(Direction::Left)),
        Some("R" | "r") => Ok(Some(Direction::Right)),
        Some("S" | "s" | "-" | "–" | "−") => Ok(None),
        _ => Err(Diagnostic::error(name.span, format!("expected the move `L`, `R` or `S`, found `{name}`"))
            .hint(SHAPE)),
    }
}
