//! Prints a syntax tree with its macros and its comments.

use super::listing::Listing;
use crate::models::p::syntax::{
    Action, Argument, Block, Dialect, Expr, Form, Slot, Source, Statement, Use, Variable,
};
use crate::models::p::tokens::{self, LEXICON};
use crate::source::{Cursor, FileId, Span};
use std::collections::VecDeque;

pub fn source(source: &Source, text: &str) -> Listing {
    let mut printer = Printer {
        listing: Listing::new(source.dialect),
        dialect: source.dialect,
        comments: comments(source, text),
        letter: 'Y',
        variables: &[],
    };
    for definition in &source.macros {
        printer.variables = &definition.body.variables;
        printer.comments_before(definition.header.range().start);
        printer.listing.heading(
            definition.header,
            &format!("{} {} MACRO:", definition.kind.keyword(), definition.pattern),
        );
        printer.block(&definition.body.block);
        let last =
            definition.result.map_or("END".into(), |result| format!("RESULT({})", printer.variable(result)));
        printer.listing.heading(Span::NONE, &last);
        printer.listing.blank_line();
    }
    (printer.letter, printer.variables) = ('X', &source.body.variables);
    printer.comments_before(source.header.range().start);
    let inputs: Vec<String> = source.inputs.iter().map(|&input| printer.variable(input)).collect();
    printer.listing.heading(source.header, &format!("PROGRAM({})", inputs.join(", ")));
    printer.block(&source.body.block);
    printer.listing.heading(Span::NONE, &format!("RESULT({})", printer.variable(source.result)));
    printer.comments_before(usize::MAX);
    printer.listing
}

struct Comment {
    /// The offset of the token that follows it.
    before: usize,
    text: String,
    /// Whether it shares its line with code.
    beside: bool,
}

fn comments(source: &Source, text: &str) -> VecDeque<Comment> {
    let mut cursor = Cursor::new(tokens::lexicon(text), FileId::MAIN, text);
    let mut notes = source.notes.iter().map(|note| note.range()).peekable();
    let mut comments = VecDeque::new();
    let mut note_end = None;
    loop {
        let before = cursor.peek().span.range().start;
        let gap = &text[cursor.previous().range().end.max(note_end.unwrap_or(0)).min(before)..before];
        for (line, comment) in gap.lines().enumerate() {
            if let Some(start) = comment.find(['#', '-', '‐', '‑', '–', '−']) {
                comments.push_back(Comment {
                    before,
                    text: comment[start..].trim_end().into(),
                    beside: line == 0,
                });
            }
        }
        if let Some(note) = notes.next_if(|note| note.start == before) {
            note_end = Some(note.end);
            comments.push_back(Comment { before, text: format!("-- {}", &text[note]), beside: true });
        }
        if cursor.at_end() {
            return comments;
        }
        cursor.advance();
    }
}

struct Printer<'t> {
    listing: Listing,
    dialect: Dialect,
    comments: VecDeque<Comment>,
    letter: char,
    variables: &'t [Variable],
}

impl Printer<'_> {
    fn comments_before(&mut self, offset: usize) {
        while let Some(comment) = self.comments.pop_front_if(|comment| comment.before <= offset) {
            if comment.beside {
                self.listing.comment_beside(&comment.text)
            } else {
                self.listing.comment(&comment.text)
            }
        }
    }

    fn variable(&self, slot: Slot) -> String {
        format!("{}{}", self.letter, self.variables[slot])
    }

    fn block(&mut self, block: &Block) {
        self.listing.indent();
        for statement in &block.statements {
            self.comments_before(statement.span.range().start);
            self.statement(statement);
        }
        self.comments_before(block.end);
        self.listing.outdent();
    }

    fn statement(&mut self, statement: &Statement) {
        let origin = statement.span;
        match &statement.action {
            Action::Assign(target, value) => {
                self.listing
                    .statement(origin, &format!("{} := {}", self.variable(*target), self.text_of(value)));
            }
            Action::While(condition, body) => {
                self.listing.statement(origin, &format!("WHILE {} DO", self.text_of(condition)));
                self.block(body);
                self.listing.continuation("END");
            }
            Action::Parameter(slot) => self.listing.statement(origin, &self.variable(*slot)),
            Action::Use(call) => {
                let mut line = String::new();
                let mut is_first = true;
                let mut write = |listing: &mut Listing, text: &str| {
                    if std::mem::take(&mut is_first) {
                        listing.statement(origin, text)
                    } else {
                        listing.continuation(text)
                    }
                };
                for (before, block) in self.call(call, &mut line) {
                    write(&mut self.listing, before.trim());
                    self.block(block);
                }
                if !line.trim().is_empty() {
                    write(&mut self.listing, line.trim());
                }
            }
        }
    }

    /// Adds the use of a macro to `line`. Each argument of statements breaks the line, and is
    /// returned with the text that comes before it.
    fn call<'u>(&self, call: &'u Use, line: &mut String) -> Vec<(String, &'u Block)> {
        let mut arguments = call.arguments.iter();
        let mut blocks = Vec::new();
        for item in &call.definition.pattern.items {
            let argument = if item.fixed.is_none() { arguments.next() } else { None };
            line.push_str(if item.spaced { " " } else { "" });
            match argument {
                Some(Argument::Value(value)) => self.expr(value, line),
                Some(Argument::Statements(block)) => blocks.push((std::mem::take(line), &**block)),
                None => append(line, item.fixed.as_deref().unwrap_or("")),
            }
        }
        blocks
    }

    fn text_of(&self, expr: &Expr) -> String {
        let mut text = String::new();
        self.expr(expr, &mut text);
        text
    }

    fn expr(&self, expr: &Expr, line: &mut String) {
        let (before, inner, after) = match &expr.form {
            Form::Variable(slot) => return append(line, &self.variable(*slot)),
            Form::Numeral(number) => return append(line, &number.to_string()),
            Form::Use(call) => return drop(self.call(call, line)),
            Form::Successor(inner) if self.dialect == Dialect::Plang => ("SUCC(", inner, ")"),
            Form::NonZero(inner) if self.dialect == Dialect::Plang => ("", inner, " != 0"),
            Form::Successor(inner) => ("SUC(", inner, ")"),
            Form::Predecessor(inner) => ("PRED(", inner, ")"),
            Form::Parenthesised(inner) => ("(", inner, ")"),
            Form::NonZero(inner) => ("", inner, " =/ 0"),
        };
        append(line, before);
        self.expr(inner, line);
        line.push_str(after);
    }
}

/// Adds a token, after a space if it would otherwise run into the last one.
fn append(line: &mut String, token: &str) {
    if let (Some(last), Some(first)) = (line.chars().next_back(), token.chars().next()) {
        let in_word = |c: char| c.is_alphanumeric() || c == '_';
        let joined = String::from_iter([last, first]);
        if (in_word(last) && in_word(first)) || joined == "--" || LEXICON.marks.contains(&&*joined) {
            line.push(' ');
        }
    }
    line.push_str(token);
}
