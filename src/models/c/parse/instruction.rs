//! The raw instructions of C-- and their names, which may stand where a statement does.

use super::{Parsed, Parser, is};
use crate::models::c::check::no_positions;
use crate::models::c::syntax::{Instruction, Label, Name, Statement};
use crate::models::c::token::raw_parts;
use crate::source::{Token, TokenKind};

impl<'s> Parser<'_, 's> {
    pub(super) fn instruction(&mut self) -> Parsed<Option<Statement<'s>>> {
        let start = self.peek().span;
        if let Some(instruction) = self.instruction_name() {
            self.advance();
            self.eat(";");
            return Ok(Some(Statement::Instruction(instruction, start)));
        }
        let Some((action, place, length)) = self.raw_instruction() else { return Ok(None) };
        self.position += length;
        let span = start.to(self.previous());
        let cell = Name { text: format!("Z_{place}").into(), span };
        let instruction = match (action, place.strip_prefix(':')) {
            ('*', Some(label)) => {
                return Ok(Some(Statement::Goto(Name { text: label.to_string().into(), span })));
            }
            ('*', None) | (_, Some(_)) => return Err(no_positions(span)),
            ('1', _) => Instruction::Mark(cell),
            ('0', _) => Instruction::Clear(cell),
            _ => Instruction::Compare((place != "1").then_some(cell)),
        };
        Ok(Some(Statement::Instruction(instruction, span)))
    }

    /// These words are no keywords of C, so a program may use them for its own variables and functions.
    fn instruction_name(&self) -> Option<Instruction<'s>> {
        let word = self.peek();
        let instruction = match &*word.text {
            "INIT" => Instruction::Init,
            "JUMP" => Instruction::Compare(None),
            "NADA" => Instruction::Nothing,
            _ => return None,
        };
        let is_own = is(self.ahead(1), "(") || self.declared.contains(&word.text);
        (word.kind == TokenKind::Word && !is_own).then_some(instruction)
    }

    /// The main symbol, the place and the number of tokens of the instruction that comes next.
    fn raw_instruction(&self) -> Option<(char, String, usize)> {
        let first = self.peek();
        if let Some((action, place)) = raw_parts(first).filter(|parts| parts.0 != '←') {
            return Some((action, place.into(), 1));
        }
        let is_digit = first.kind == TokenKind::Number && matches!(&*first.text, "0" | "1");
        let is_raised = is(self.ahead(1), "^") && self.ahead(2).kind == TokenKind::Number;
        let (place, length) = if is_raised { (&*self.ahead(2).text, 3) } else { ("1", 1) };
        // `1;` and `1^2;` are expressions of C.
        let starts_statement = |next: &Token| {
            next.kind != TokenKind::Mark || raw_parts(next).is_some() || is(next, "=") || is(next, "}")
        };
        let is_instruction = is(first, "=")
            || (is(first, "*") && is_raised)
            || (is_digit && starts_statement(self.ahead(length)));
        Some((first.text.chars().next().filter(|_| is_instruction)?, place.into(), length))
    }

    /// Takes the labels that are written `←:name`, after the statement that they name.
    pub(super) fn arrows(&mut self) -> Vec<Label<'s>> {
        let mut labels = Vec::new();
        while let Some(('←', place)) = raw_parts(self.peek()) {
            let text = place.trim_start_matches(':').to_string().into();
            labels.push(Label::Named(Name { text, span: self.advance().span }));
        }
        labels
    }
}
