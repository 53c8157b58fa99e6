//! The thesis's `#definecc`: a replacement that holds in one function, or outside all functions.

use crate::models::c::token::{is, is_keyword};
use crate::source::{Token, TokenKind};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

type Replacements<'s> = FxHashMap<Cow<'s, str>, Vec<Token<'s>>>;

#[derive(Default)]
pub struct Renaming<'s> {
    outside: Replacements<'s>,
    /// Those of the function whose body is being read.
    inside: Option<Replacements<'s>>,
    /// How many brackets of any kind are open.
    depth: usize,
    head: Head,
}

/// How much of a function's head, `name(…)`, has just been read at the top level.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Head {
    #[default]
    None,
    Name,
    Parameters,
}

impl<'s> Renaming<'s> {
    pub fn define(&mut self, name: &Token<'s>, replacement: Vec<Token<'s>>) {
        self.inside.as_mut().unwrap_or(&mut self.outside).insert(name.text.clone(), replacement);
    }

    /// Adds the program's next token to `output`, or else what replaces it.
    pub fn push(&mut self, token: Token<'s>, output: &mut Vec<Token<'s>>) {
        self.follow(&token);
        let replacements = self.inside.as_ref().unwrap_or(&self.outside);
        match replacements.get(&token.text).filter(|_| token.kind == TokenKind::Word) {
            Some(replacement) => {
                output.extend(replacement.iter().map(|new| Token { span: token.span, ..new.clone() }))
            }
            None => output.push(token),
        }
    }

    fn follow(&mut self, token: &Token) {
        if self.depth == 0 {
            if self.head == Head::Parameters && is(token, "{") {
                self.inside = Some(Replacements::default());
            }
            self.head = match token.kind {
                TokenKind::Word if !is_keyword(&token.text) => Head::Name,
                _ if self.head == Head::Name && is(token, "(") => Head::Parameters,
                _ => Head::None,
            };
        }
        if is(token, "(") || is(token, "{") {
            self.depth += 1;
        } else if is(token, ")") || is(token, "}") {
            self.depth = self.depth.saturating_sub(1);
            self.inside.take_if(|_| self.depth == 0);
        }
    }
}
