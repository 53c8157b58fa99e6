//! Reads RAM programs.

use super::syntax::{Address, Instruction, Operand};
use crate::models::counter::labels::Labels;
use crate::models::counter::reader::{Name, Reader};
use crate::models::counter::schoening::syntax::Variable;
use crate::models::counter::{Line, Listing, Source};
use crate::models::{Context, Model};
use crate::source::{Diagnostic, Errors, FileId, Lexicon, nearest};
use dashu_int::IBig;

pub static LEXICON: Lexicon = Lexicon {
    line_comments: &["#", ";", "//", "--"],
    block_comments: &[("/*", "*/")],
    marks: &[],
    word_extras: &['-', '.'],
    quotes: &[],
    escapes: false,
};

pub const OPERATIONS: &[&str] =
    &["LOAD", "STORE", "ADD", "SUB", "MULT", "MUL", "DIV", "READ", "WRITE", "JUMP", "JGTZ", "JZERO", "HALT"];
const FORMS: &str = "an instruction is an operation and its operand: a constant `=5`, a register `5`, \
                     the register `*5` that register 5 names, or a label";

#[derive(Default)]
struct Draft {
    labels: Vec<Name>,
    /// A jump's target is 0 until its label is resolved.
    line: Option<Line<Instruction>>,
    target: Option<Name>,
}

pub fn parse(context: &mut Context) -> Result<Source, Diagnostic> {
    let text = context.sources.text(FileId::MAIN);
    let mut reader = Reader::new(&LEXICON, FileId::MAIN, &text);
    let mut drafts = Vec::new();
    reader.each_line(FORMS, |reader| line(reader).map(|draft| drafts.push(draft)));
    let rows = reader.finish()?;
    let mut errors = Errors::default();
    let mut positions = Labels::default();
    let mut labels = vec![None];
    for draft in &drafts {
        let position = labels.len() - 1;
        for label in &draft.labels {
            errors.recover(positions.define(label, position))?;
            labels[position] = Some(label.name.clone());
        }
        labels.extend(draft.line.as_ref().map(|_| None));
    }
    let mut lines = Vec::new();
    for Draft { line, target, .. } in drafts {
        let Some(mut line) = line else { continue };
        if let (Some(position), Some(label)) = (line.instruction.target_mut(), target) {
            *position = errors.recover(positions.find(&label))?.unwrap_or(0);
        }
        lines.push(line);
    }
    errors.finish()?;
    Ok(Source { labels, ..Source::new(Model::Ram, Listing::Ram(lines), Variable::Indexed(0), rows) })
}

/// Whether the first line is an instruction that names a register or a constant.
pub fn recognise(text: &str) -> bool {
    let first = Reader::new(&LEXICON, FileId::MAIN, text).first_line(|reader| {
        let draft = line(reader)?;
        if draft.line.is_some() {
            return Ok(draft);
        }
        reader.continue_on_next_line();
        line(reader)
    });
    first.is_some_and(|draft| draft.line.is_some_and(|line| line.instruction != Instruction::Halt))
}

fn line(reader: &mut Reader) -> Result<Draft, Diagnostic> {
    let start = reader.here();
    let mut draft = Draft::default();
    while !reader.is_line_over() && reader.peek_second().is(":") {
        reader.mark_label();
        draft.labels.push(reader.name("a label")?);
        reader.advance();
    }
    if reader.is_line_over() {
        return Ok(draft);
    }
    reader.mark_row(0);
    if !reader.at_any(OPERATIONS) {
        let meant = nearest(&reader.peek().text, OPERATIONS.iter().copied());
        return Err(reader.expected("an operation").hint(match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("the operations are {}; a label ends with `:`", OPERATIONS.join(", ")),
        }));
    }
    let operation = reader.advance().text.to_ascii_uppercase();
    let mut instruction = match operation.as_str() {
        "LOAD" => Instruction::Load(operand(reader)?),
        "STORE" => Instruction::Store(destination(reader)?),
        "ADD" => Instruction::Add(operand(reader)?),
        "SUB" => Instruction::Subtract(operand(reader)?),
        "MULT" | "MUL" => Instruction::Multiply(operand(reader)?),
        "DIV" => Instruction::Divide(operand(reader)?),
        "READ" => Instruction::Read(destination(reader)?),
        "WRITE" => Instruction::Write(operand(reader)?),
        "JUMP" => Instruction::Jump(0),
        "JGTZ" => Instruction::JumpIfPositive(0),
        "JZERO" => Instruction::JumpIfZero(0),
        _ => Instruction::Halt,
    };
    if instruction.target_mut().is_some() {
        draft.target = Some(reader.name("a label")?);
    }
    Ok(Draft { line: Some(Line::new(instruction, reader.since(start))), ..draft })
}

fn operand(reader: &mut Reader) -> Result<Operand, Diagnostic> {
    if !reader.eat("=") {
        return address(reader).map(Operand::At);
    }
    let is_negative = !reader.eat("+") && reader.eat("-");
    let magnitude = IBig::from(reader.natural("a number")?);
    Ok(Operand::Constant(if is_negative { -magnitude } else { magnitude }))
}

fn destination(reader: &mut Reader) -> Result<Address, Diagnostic> {
    if reader.at("=") {
        return Err(Diagnostic::error(reader.here(), "nothing can be put in a constant")
            .hint("leave out the `=` to name a register"));
    }
    address(reader)
}

fn address(reader: &mut Reader) -> Result<Address, Diagnostic> {
    let mode = if reader.eat_any(&["*", "^"]) { Address::Indirect } else { Address::Direct };
    let number = reader.index(&["R"], "the number of a register")?;
    if reader.at("[") {
        return Err(Diagnostic::error(reader.here(), "a register holds one number, not an array")
            .hint("keep an array in registers that follow each other, and use `*2` for the one that register 2 names"));
    }
    Ok(mode(number))
}
