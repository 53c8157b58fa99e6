//! Writes the models that have one instruction a line.

use super::Page;
use crate::models::counter::fractran::syntax::Fraction;
use crate::models::counter::ram::syntax::{Address, Operand};
use crate::models::counter::{Line, MAX_INDEX, davis, minsky, ram, urm};
use crate::source::Span;
use std::collections::BTreeSet;

pub fn davis(page: &mut Page, lines: &[Line<davis::syntax::Instruction>]) {
    use davis::syntax::{Action, Instruction};
    let last_label = lines.iter().filter_map(|line| line.instruction.label).max();
    let margin = last_label.map_or(0, |label| format!("[{label}] ").len());
    for line in lines {
        let Instruction { label, variable, action } = line.instruction;
        let label = label.map(|label| format!("[{label}]")).unwrap_or_default();
        let instruction = match action {
            Action::Keep => format!("{variable} <- {variable}"),
            Action::Increment => format!("{variable} <- {variable} + 1"),
            Action::Decrement => format!("{variable} <- {variable} - 1"),
            Action::JumpIfNonzero(target) => format!("IF {variable} != 0 GOTO {target}"),
        };
        page.line(line, format_args!("{label:margin$}{instruction}"));
    }
}

pub fn minsky(page: &mut Page, lines: &[Line<minsky::syntax::Instruction>]) {
    use minsky::syntax::Instruction::{Decrement, Halt, Increment};
    for (position, line) in lines.iter().enumerate() {
        match line.instruction {
            Increment { register, next } => {
                page.line(line, format_args!("L{position}: R{register}+ -> L{next}"))
            }
            Decrement { register, positive, zero } => {
                page.line(line, format_args!("L{position}: R{register}- -> L{positive}, L{zero}"));
            }
            Halt => page.line(line, format_args!("L{position}: HALT")),
        }
    }
}

pub fn urm(page: &mut Page, lines: &[Line<urm::syntax::Instruction>]) {
    use urm::syntax::Instruction::{JumpIfEqual, Successor, Transfer, Zero};
    for line in lines {
        match line.instruction {
            Zero(register) => page.line(line, format_args!("Z({register})")),
            Successor(register) => page.line(line, format_args!("S({register})")),
            Transfer { from, to } => page.line(line, format_args!("T({from}, {to})")),
            JumpIfEqual(left, right, target) => {
                page.line(line, format_args!("J({left}, {right}, {})", target.min(MAX_INDEX - 1) + 1));
            }
        }
    }
}

pub fn ram(page: &mut Page, lines: &[Line<ram::syntax::Instruction>]) {
    use ram::syntax::Instruction;
    let end = lines.len();
    let targets: BTreeSet<usize> =
        lines.iter().filter_map(|line| Some(line.instruction.target()?.min(end))).collect();
    let name = |position: usize| format!("L{}", position.min(end) + 1);
    let margin = targets.last().map_or(0, |&last| name(last).len() + 2);
    let address = |address: &Address| match address {
        Address::Direct(number) => number.to_string(),
        Address::Indirect(number) => format!("*{number}"),
    };
    let operand = |operand: &Operand| match operand {
        Operand::Constant(value) => format!("={value}"),
        Operand::At(place) => address(place),
    };
    let halt = targets.contains(&end).then(|| Line::new(Instruction::Halt, Span::NONE));
    for (position, line) in lines.iter().chain(&halt).enumerate() {
        let label = if targets.contains(&position) { format!("{}:", name(position)) } else { String::new() };
        let instruction = match &line.instruction {
            Instruction::Load(value) => format!("LOAD {}", operand(value)),
            Instruction::Store(place) => format!("STORE {}", address(place)),
            Instruction::Add(value) => format!("ADD {}", operand(value)),
            Instruction::Subtract(value) => format!("SUB {}", operand(value)),
            Instruction::Multiply(value) => format!("MULT {}", operand(value)),
            Instruction::Divide(value) => format!("DIV {}", operand(value)),
            Instruction::Read(place) => format!("READ {}", address(place)),
            Instruction::Write(value) => format!("WRITE {}", operand(value)),
            Instruction::Jump(target) => format!("JUMP {}", name(*target)),
            Instruction::JumpIfPositive(target) => format!("JGTZ {}", name(*target)),
            Instruction::JumpIfZero(target) => format!("JZERO {}", name(*target)),
            Instruction::Halt => "HALT".into(),
        };
        page.line(line, format_args!("{label:margin$}{instruction}"));
    }
}

pub fn fractran(page: &mut Page, lines: &[Line<Fraction>]) {
    if lines.is_empty() {
        page.writer.line(Span::NONE, "[]");
    }
    for (line, count) in lines.iter().zip(1..) {
        let Fraction { numerator, denominator } = &line.instruction;
        let comma = if count < lines.len() { "," } else { "" };
        page.line(line, format_args!("{numerator}/{denominator}{comma}"));
    }
}
