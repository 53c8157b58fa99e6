//! What the parsers of WHILE, HWhile and GOTO share: keywords, variables and separators.

use super::recovery::Recovery;
use super::syntax::{Dialect, Expr};
use crate::ir::{Declarations, Reg};
use crate::models::Model;
use crate::source::{Cursor, Diagnostic, FileId, Span, TokenKind};
use crate::value::Kind;
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// How many operators an expression may have.
#[derive(Clone, Copy)]
pub enum Operators {
    Any,
    /// One at most, as this model demands.
    One(Model),
}

pub struct Reader<'s> {
    pub cursor: Cursor<'s>,
    pub(super) dialect: Dialect,
    pub(super) operators: Operators,
    /// How many zeros at the front of the current token have been read as numerals of their own.
    pub(super) zeros_read: usize,
    pub(super) recovery: Recovery,
    text: &'s str,
    /// Keywords are in lower case, which leaves `HD` and `End` free for variables, unless the
    /// program's own `read` is not.
    ignores_case: bool,
    declarations: Declarations,
    variables: FxHashMap<Cow<'s, str>, Reg>,
    /// For each variable, whether the text so far assigns it.
    is_assigned: Vec<bool>,
}

impl<'s> Reader<'s> {
    pub fn new(dialect: Dialect, operators: Operators, file: FileId, text: &'s str) -> Reader<'s> {
        let cursor = Cursor::new(dialect.lexicon(), file, text);
        Reader {
            ignores_case: dialect == Dialect::Paper && cursor.peek().text != "read",
            cursor,
            dialect,
            operators,
            zeros_read: 0,
            recovery: Recovery::default(),
            text,
            declarations: Declarations::default(),
            variables: FxHashMap::default(),
            is_assigned: Vec::new(),
        }
    }

    /// The place of the current token.
    pub fn here(&self) -> Span {
        self.cursor.peek().span
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.cursor.previous())
    }

    pub(super) fn is_one_line(&self, span: Span) -> bool {
        !self.text[span.range()].contains('\n')
    }

    pub fn at(&self, text: &str) -> bool {
        self.cursor.at(text) && (self.ignores_case || self.cursor.peek().text == text)
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.at(text) && self.cursor.eat(text)
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// The error for the current token, with a hint if it is a common slip.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let error = self.cursor.expected(what);
        match self.dialect {
            _ if self.at_name() && self.is_like_keyword(&self.cursor.peek().text) => {
                error.hint("keywords are written in lower case")
            }
            _ if self.follows_mistyped_keyword() => error
                .related(self.cursor.previous(), "this is read as a variable")
                .hint("keywords are written in lower case"),
            _ if self.cursor.at_foreign_comment() => error,
            _ if let Some(hint) = self.foreign_operator() => {
                error.related(self.cursor.previous(), "this is read as a variable").hint(hint)
            }
            _ if ["+", "-", "*", "/"].iter().any(|sign| self.at(sign)) => {
                error.hint("trees have no arithmetic: n + 1 is `cons nil N`, and n - 1 is `tl N`")
            }
            _ if ["!", "/=", "<", ">", "<=", ">="].iter().any(|sign| self.at(sign)) => {
                error.hint("a condition is any tree, and holds unless it is nil; write `X` for `X != nil`")
            }
            _ if self.at(",") => error.hint("operands have no commas between them: write `cons (hd X) Y`"),
            Dialect::Paper if self.at("=") => error.hint("assignment is `X := e`, and equality is `=? e f`"),
            Dialect::Paper if self.at("{") => {
                error.hint("braces belong to HWhile, whose programs open with `name read X {`")
            }
            _ => error,
        }
    }

    /// The last token taken, if it is a variable that nothing has assigned.
    fn previous_unassigned(&self) -> Option<&str> {
        let word = self.cursor.previous_text();
        self.variables.get(word).filter(|variable| !self.is_assigned[variable.index()]).map(|_| word)
    }

    fn follows_mistyped_keyword(&self) -> bool {
        self.previous_unassigned().is_some_and(|word| self.is_like_keyword(word))
    }

    /// What to write in place of the last token, if that is another language's operator.
    fn foreign_operator(&self) -> Option<&'static str> {
        Some(match &*self.previous_unassigned()?.to_lowercase() {
            "head" | "car" | "first" | "fst" | "tail" | "cdr" | "rest" | "snd" => {
                "the halves of a pair are `hd e` and `tl e`"
            }
            "succ" | "suc" | "pred" => "n + 1 is `cons nil N`, and n - 1 is `tl N`",
            "not" if self.dialect == Dialect::HWhile => "`not e` is written `e = nil`",
            "not" => "`not e` is written `=? e nil`",
            _ => return None,
        })
    }

    fn is_like_keyword(&self, word: &str) -> bool {
        self.dialect.keywords().iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
    }

    /// Whether the current token is a word other than a keyword.
    pub fn at_name(&self) -> bool {
        self.cursor.peek().kind == TokenKind::Word
            && !self.dialect.keywords().iter().any(|word| self.at(word))
    }

    pub fn variable(&mut self) -> Result<Reg, Diagnostic> {
        if !self.at_name() {
            let error = self.cursor.expected("a variable");
            let is_keyword = self.cursor.peek().kind == TokenKind::Word;
            return Err(if is_keyword { error.hint("a keyword cannot name a variable") } else { error });
        }
        let token = self.cursor.advance();
        Ok(*self.variables.entry(token.text).or_insert_with_key(|name| {
            self.is_assigned.push(false);
            self.declarations.declare_variable(&**name, Kind::Tree)
        }))
    }

    /// Reads `X :=`.
    pub fn target(&mut self) -> Result<Reg, Diagnostic> {
        let target = self.variable()?;
        self.is_assigned[target.index()] = true;
        if self.eat(":=") {
            return Ok(target);
        }
        let name = self.declarations.name(target);
        Err(if self.is_like_keyword(name) {
            Diagnostic::error(self.cursor.previous(), format!("`{name}` is not a keyword"))
                .hint("keywords are written in lower case")
        } else {
            self.expected("`:=`")
        })
    }

    /// Reads `X := e`.
    pub fn assignment(&mut self) -> Result<(Reg, Expr), Diagnostic> {
        Ok((self.target()?, self.expression()?))
    }

    /// Reads `read X`.
    pub fn input(&mut self) -> Result<Span, Diagnostic> {
        let start = self.here();
        if !self.eat("read") {
            let error = self.expected("`read`");
            let is_statement = self.dialect == Dialect::Paper && self.cursor.peek_second().is(":=");
            return Err(if is_statement { error.hint("a program is `read X; … write Y`") } else { error });
        }
        let input = self.variable()?;
        self.is_assigned[input.index()] = true;
        self.declarations.inputs.push(input);
        self.only_one("input")?;
        Ok(self.since(start))
    }

    /// Reads `write Y`.
    pub fn output(&mut self) -> Result<Span, Diagnostic> {
        let start = self.here();
        self.expect("write")?;
        self.declarations.output = self.variable().map_err(|error| {
            if self.cursor.at_end() {
                error
            } else {
                error.hint("`write` takes a variable, so assign the result to one first")
            }
        })?;
        self.only_one("result")?;
        Ok(self.since(start))
    }

    fn only_one(&self, what: &str) -> Result<(), Diagnostic> {
        if self.at(",") {
            Err(Diagnostic::error(self.here(), format!("a program has one {what}"))
                .hint("put several trees in one pair or list"))
        } else {
            Ok(())
        }
    }

    /// Skips any number of `;`, and tells whether they or a new line part two statements.
    pub fn separator(&mut self) -> bool {
        let found = self.at(";") || self.cursor.gap().contains('\n');
        while self.eat(";") {}
        found
    }

    /// The outcome of the whole program: that of its `last` part, unless there were errors before it.
    pub(super) fn conclude<T>(&mut self, last: Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        let last = self.recovery.errors.recover(last)?;
        std::mem::take(&mut self.recovery.errors).finish()?;
        Ok(last.expect("there was no error"))
    }

    /// The paper's listings end with nothing, `;` or a full stop.
    pub fn end_of_listing(&mut self) -> Result<(), Diagnostic> {
        let _ = self.eat(";") || self.eat(".");
        self.cursor.expect_end()
    }

    /// The variables that the text names.
    pub fn finish(self) -> Declarations {
        self.declarations
    }
}
