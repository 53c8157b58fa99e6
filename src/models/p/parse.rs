//! The parser's state, and the grammar of statements.
//!
//! Users' macros extend the grammar, so the parser tries each macro that can start at a token and keeps the
//! longest match. It memoises what it has read at each place, as a packrat parser does, which keeps that
//! linear.

use super::pattern::{Position, Precedence, index_of_variable};
use super::syntax::{Action, Block, Expr, Slot, Statement, Variable};
use super::table::Table;
use super::tokens;
use crate::source::{Cursor, Diagnostic, FileId, Lexicon, Span, nesting};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

pub type Parsed<T> = Result<T, Diagnostic>;

/// What was read at some place, and the cursor after it.
pub type Attempt<'s, T> = Parsed<(T, Cursor<'s>)>;

pub struct Parser<'s> {
    pub cursor: Cursor<'s>,
    pub lexicon: &'static Lexicon,
    pub table: Table,
    pub variables: Variables,
    pub notes: BTreeSet<Span>,
    pub expressions: FxHashMap<(usize, Precedence), Attempt<'s, Arc<Expr>>>,
    blocks: FxHashMap<(usize, bool), Attempt<'s, Arc<Block>>>,
    pub text: &'s str,
    /// Whether a `SUCC` has been read, or two statements with no `;` between them.
    pub has_plang_syntax: bool,
    /// The depth of nesting. The cursor's own count will not do, since a memoised cursor may come from
    /// another depth.
    depth: usize,
}

/// The variables of the body being read.
#[derive(Default)]
pub struct Variables {
    pub in_macro: bool,
    pub indices: Vec<Variable>,
    slots: FxHashMap<Variable, Slot>,
}

impl Variables {
    pub fn of_macro(parameters: &[Variable]) -> Variables {
        Variables {
            in_macro: true,
            indices: parameters.to_vec(),
            slots: parameters.iter().copied().zip(0..).collect(),
        }
    }
}

pub fn check_depth(depth: usize, span: Span) -> Parsed<()> {
    nesting::check(depth, span).map_err(|excess| excess.note("the bodies of macros count too"))
}

impl<'s> Parser<'s> {
    pub fn new(file: FileId, text: &'s str, table: Table) -> Parser<'s> {
        let lexicon = tokens::lexicon(text);
        Parser {
            cursor: Cursor::new(lexicon, file, text),
            lexicon,
            table,
            variables: Variables::default(),
            notes: BTreeSet::new(),
            expressions: FxHashMap::default(),
            blocks: FxHashMap::default(),
            text,
            has_plang_syntax: false,
            depth: 0,
        }
    }

    pub fn offset(&self) -> usize {
        offset(&self.cursor)
    }

    /// Reads something one level deeper, and leaves the cursor where it was.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Attempt<'s, T> {
        let start = self.cursor.clone();
        // A level of the tree takes at most two attempts: the macro, and its argument.
        check_depth(self.depth / 2, start.peek().span)?;
        self.depth += 1;
        let outcome = read(self);
        self.depth -= 1;
        let end = std::mem::replace(&mut self.cursor, start);
        Ok((outcome?, end))
    }

    pub fn accept<T>(&mut self, attempt: Attempt<'s, T>) -> Parsed<T> {
        let (found, end) = attempt?;
        self.cursor = end;
        Ok(found)
    }

    pub fn variable(&mut self) -> Parsed<Slot> {
        let Variables { in_macro, indices, slots } = &mut self.variables;
        let index = index_of_variable(&self.cursor, if *in_macro { 'Y' } else { 'X' })?;
        self.cursor.advance();
        Ok(*slots.entry(index).or_insert_with(|| {
            indices.push(index);
            indices.len() - 1
        }))
    }

    pub fn block(&mut self) -> Parsed<Arc<Block>> {
        let attempt = self.attempt(Self::statements);
        self.accept(attempt)
    }

    /// At the very end of a pattern no token would close a list, so the argument is a `single` statement.
    pub fn block_argument(&mut self, single: bool) -> Parsed<Arc<Block>> {
        let key = (self.offset(), single);
        if !self.blocks.contains_key(&key) {
            let attempt = self.attempt(if single { Self::single_statement } else { Self::statements });
            self.blocks.insert(key, attempt);
        }
        self.accept(self.blocks[&key].clone())
    }

    fn single_statement(&mut self) -> Parsed<Arc<Block>> {
        let statement = self.statement()?.ok_or_else(|| self.cursor.expected("a statement"))?;
        Ok(self.block_of(vec![statement]))
    }

    fn statements(&mut self) -> Parsed<Arc<Block>> {
        let mut statements = Vec::new();
        loop {
            self.skip_note();
            let Some(statement) = self.statement()? else { break };
            statements.push(statement);
            if self.cursor.eat(";") {
                continue;
            } else if !self.at_next_statement() {
                break;
            }
            self.has_plang_syntax = true;
        }
        Ok(self.block_of(statements))
    }

    /// Whether a list of statements goes on here although no `;` says so. It does not at a word
    /// that ends a list in one of the user's macros, such as the `WHILE` of `DO Y1 WHILE Y2 OD`.
    pub fn at_next_statement(&self) -> bool {
        let token = self.cursor.peek();
        if tokens::variable(token).is_some() {
            return self.cursor.peek_second().is(":=");
        }
        let is_macro = || !self.table.candidates(&self.cursor, Position::Statement, true).is_empty();
        (token.is("WHILE") || is_macro()) && !self.table.may_follow_statements(token)
    }

    fn block_of(&self, mut statements: Vec<Statement>) -> Arc<Block> {
        statements.shrink_to_fit();
        let depth = statements.iter().map(|statement| statement.action.depth()).max().unwrap_or(0);
        Arc::new(Block { statements, depth, end: self.offset() })
    }

    pub fn skip_note(&mut self) {
        let Some(len) = tokens::note_len(&self.cursor, self.text) else { return };
        if self
            .table
            .patterns()
            .any(|pattern| pattern.position == Position::AfterVariable && pattern.name == "-")
        {
            return;
        }
        let note = Span::new(self.cursor.peek().span.file, self.offset()..self.offset() + len);
        self.notes.insert(note);
        while self.offset() < note.range().end {
            self.cursor.advance();
        }
    }

    /// `None` at a token that may close a list of statements.
    pub fn statement(&mut self) -> Parsed<Option<Statement>> {
        if !self.expressions.is_empty() {
            self.expressions = FxHashMap::default();
        }
        let start = self.cursor.peek().span;
        let action = if tokens::variable(self.cursor.peek()).is_some() {
            self.after_variable()?
        } else if self.cursor.eat("WHILE") {
            let condition = self.expression(Precedence::Any)?;
            self.cursor.expect("DO")?;
            let body = self.block()?;
            self.cursor.expect("END").map_err(|fault| fault.related(start, "this loop is still open"))?;
            Action::While(condition, body)
        } else if let Some(attempt) =
            self.longest(self.table.candidates(&self.cursor, Position::Statement, true), None)
        {
            Action::Use(self.accept(attempt)?)
        } else if tokens::is_name(self.cursor.peek()) && !self.is_closing_word() {
            return Err(self.unknown("statement"));
        } else {
            return Ok(None);
        };
        let span = start.to(self.cursor.previous());
        check_depth(action.depth(), span)?;
        Ok(Some(Statement { action, span }))
    }

    pub fn is_closing_word(&self) -> bool {
        let name = tokens::whole_name(&self.cursor);
        let is_macro = || self.table.patterns().any(|pattern| pattern.name == name);
        let word = self.cursor.peek().text.to_ascii_uppercase();
        matches!(&*word, "END" | "RESULT" | "PROGRAM") || (self.table.has_word(&word) && !is_macro())
    }

    fn after_variable(&mut self) -> Parsed<Action> {
        let (slot, variable) = self.variable_expression()?;
        let candidates = self.table.candidates(&self.cursor, Position::AfterVariable, true);
        let by_macro = self.longest(candidates, Some(&variable));
        if self.cursor.eat(":=") {
            let value = self.expression(Precedence::Any);
            let beats = |end: &Cursor| {
                value.as_ref().is_ok_and(|value| value.form.is_core() || self.offset() > offset(end))
            };
            return match by_macro {
                Some(Ok((call, end))) if !beats(&end) => self.accept(Ok((Action::Use(call), end))),
                _ => Ok(Action::Assign(slot, value?)),
            };
        }
        match by_macro {
            Some(attempt) => self.accept(attempt).map(Action::Use),
            None if self.variables.in_macro && !self.cursor.at("=") => Ok(Action::Parameter(slot)),
            None => Err(self.cursor.expected("`:=`")),
        }
    }
}

pub fn offset(cursor: &Cursor) -> usize {
    cursor.peek().span.range().start
}
