//! Macros and their expansion, by C's rules: arguments first, and no macro inside itself.

use crate::models::Context;
use crate::models::c::token::{Lexeme, is, lexemes};
use crate::plural::counted;
use crate::source::{Diagnostic, Token, TokenKind, nesting};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::rc::Rc;

/// A token that is put in takes about as much memory as this many instructions.
const TOKEN_SIZE: usize = 4;

struct Macro<'s> {
    parameters: Option<Vec<Cow<'s, str>>>,
    body: Vec<Token<'s>>,
}

#[derive(Clone)]
struct Piece<'s> {
    token: Token<'s>,
    /// A macro's name met inside its own expansion stays as it is for good.
    is_spent: bool,
}

enum Pending<'s> {
    Piece(Piece<'s>),
    EndOf(Cow<'s, str>),
}

pub struct Macros<'s, 'c> {
    context: &'c Context,
    defined: FxHashMap<Cow<'s, str>, Rc<Macro<'s>>>,
    active: FxHashSet<Cow<'s, str>>,
    tokens_put_in: usize,
}

impl<'s, 'c> Macros<'s, 'c> {
    pub fn new(context: &'c Context) -> Macros<'s, 'c> {
        Macros { context, defined: FxHashMap::default(), active: FxHashSet::default(), tokens_put_in: 0 }
    }

    pub fn has(&self, name: &Token) -> bool {
        self.defined.contains_key(&*name.text)
    }

    /// Carries out `text`, which is lines of `#define`.
    pub fn define_all(&mut self, text: &'static str) -> Result<(), Diagnostic> {
        for line in text.lines() {
            if let [_, _, name, body @ .., _] = &lexemes(line).collect::<Vec<_>>()[..] {
                self.define(&name.token, body)?;
            }
        }
        Ok(())
    }

    pub fn forget(&mut self, name: &Token) {
        self.defined.remove(&*name.text);
    }

    pub fn define(&mut self, name: &Token<'s>, mut rest: &[Lexeme<'s>]) -> Result<(), Diagnostic> {
        let mut parameters = None;
        if rest.first().is_some_and(|open| is(&open.token, "(") && open.gap.is_empty()) {
            let malformed = || {
                Diagnostic::error(name.span, "a macro's parameters are names with commas between them")
                    .hint("a variable number of arguments is outside mcc's subset of C")
            };
            let close = rest.iter().position(|lexeme| is(&lexeme.token, ")")).ok_or_else(malformed)?;
            let list = rest[1..close].split(|lexeme| is(&lexeme.token, ",")).filter(|_| close > 1);
            let names = list.map(|parameter| match parameter {
                [Lexeme { token, .. }] if token.kind == TokenKind::Word => Ok(token.text.clone()),
                _ => Err(malformed()),
            });
            (parameters, rest) = (Some(names.collect::<Result<_, _>>()?), &rest[close + 1..]);
        }
        let body: Vec<Token> = rest.iter().map(|lexeme| lexeme.token.clone()).collect();
        if let Some(mark) = body.iter().find(|token| is(token, "#") || is(token, "##")) {
            let message = format!("the macro operator `{}` is outside mcc's subset of C", mark.text);
            return Err(Diagnostic::error(mark.span, message));
        }
        self.defined.insert(name.text.clone(), Rc::new(Macro { parameters, body }));
        Ok(())
    }

    /// What a macro puts in has the place of its call.
    pub fn expand(&mut self, tokens: Vec<Token<'s>>) -> Result<Vec<Token<'s>>, Diagnostic> {
        if !tokens.iter().any(|token| token.kind == TokenKind::Word && self.has(token)) {
            return Ok(tokens);
        }
        let pieces = tokens.into_iter().map(|token| Piece { token, is_spent: false }).collect();
        Ok(self.rescan(pieces, 0)?.into_iter().map(|piece| piece.token).collect())
    }

    fn rescan(&mut self, pieces: Vec<Piece<'s>>, depth: usize) -> Result<Vec<Piece<'s>>, Diagnostic> {
        let mut pending: Vec<Pending> = pieces.into_iter().rev().map(Pending::Piece).collect();
        let mut output = Vec::new();
        while let Some(piece) = self.next(&mut pending) {
            let name = &piece.token;
            let is_name = name.kind == TokenKind::Word && !piece.is_spent;
            let Some(definition) = self.defined.get(&name.text).filter(|_| is_name).cloned() else {
                output.push(piece);
                continue;
            };
            let parameters = definition.parameters.as_deref();
            let arguments = match parameters {
                None => Vec::new(),
                Some(parameters) => match self.next(&mut pending) {
                    Some(open) if is(&open.token, "(") => {
                        self.arguments(name, parameters.len(), &mut pending, depth)?
                    }
                    other => {
                        pending.extend(other.map(Pending::Piece));
                        output.push(piece);
                        continue;
                    }
                },
            };
            self.active.insert(name.text.clone());
            pending.push(Pending::EndOf(name.text.clone()));
            for token in definition.body.iter().rev() {
                let own = [Piece { token: Token { span: name.span, ..token.clone() }, is_spent: false }];
                let position =
                    parameters.unwrap_or_default().iter().position(|parameter| is(token, parameter));
                let pieces = position.map_or(&own[..], |position| &arguments[position]);
                self.tokens_put_in += pieces.len().max(1);
                self.context.check_size(self.tokens_put_in * TOKEN_SIZE, name.span)?;
                pending.extend(pieces.iter().rev().cloned().map(Pending::Piece));
            }
        }
        Ok(output)
    }

    fn next(&mut self, pending: &mut Vec<Pending<'s>>) -> Option<Piece<'s>> {
        loop {
            match pending.pop()? {
                Pending::EndOf(name) => drop(self.active.remove(&name)),
                Pending::Piece(Piece { token, is_spent }) => {
                    return Some(Piece { is_spent: is_spent || self.active.contains(&token.text), token });
                }
            }
        }
    }

    /// Takes a call's arguments and its closing bracket, and expands each argument.
    fn arguments(
        &mut self,
        name: &Token,
        arity: usize,
        pending: &mut Vec<Pending<'s>>,
        depth: usize,
    ) -> Result<Vec<Vec<Piece<'s>>>, Diagnostic> {
        nesting::check(depth + 1, name.span)?;
        let mut arguments = Vec::new();
        let mut current = Vec::new();
        let mut brackets = 0usize;
        loop {
            let unclosed = || Diagnostic::error(name.span, "this call of a macro is never closed");
            let piece = self.next(pending).ok_or_else(unclosed)?;
            let opens = is(&piece.token, "(");
            let closes = is(&piece.token, ")");
            if brackets == 0 && closes {
                break;
            } else if brackets == 0 && is(&piece.token, ",") {
                arguments.push(std::mem::take(&mut current));
            } else {
                brackets = brackets + usize::from(opens) - usize::from(closes);
                current.push(piece);
            }
        }
        // Nested calls copy their arguments at every level.
        self.tokens_put_in += arguments.iter().map(Vec::len).sum::<usize>() + current.len();
        self.context.check_size(self.tokens_put_in * TOKEN_SIZE, name.span)?;
        if arity > 0 || !current.is_empty() || !arguments.is_empty() {
            arguments.push(current);
        }
        if arguments.len() != arity {
            let message = format!(
                "the macro `{}` takes {}, but got {}",
                name.text,
                counted(arity, "arguments"),
                arguments.len()
            );
            return Err(Diagnostic::error(name.span, message));
        }
        arguments.into_iter().map(|argument| self.rescan(argument, depth + 1)).collect()
    }
}
