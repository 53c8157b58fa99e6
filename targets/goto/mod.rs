//! Writes GOTO.

mod linearise;
mod print;

use super::tree_while::{Origin, emitted, lists_to_cons};
use super::{Emitted, Request};
use crate::ir;
use crate::models::Context;
use crate::models::goto::parse;
use crate::models::goto::syntax::{Instruction, Label, Positions, Program};
use crate::models::tree_while::syntax::Dialect;
use crate::passes::Needs;
use crate::source::Diagnostic;

pub fn needs(_request: &Request) -> Needs {
    Needs::Trees
}

pub fn emit(program: ir::Program, request: &Request) -> Result<Emitted, Diagnostic> {
    write(&linearise::linearise(program, request.style), Origin::Translated, request)
}

pub fn reprint(context: &mut Context, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    let mut program = parse(context)?;
    if request.core {
        remove_sugar(&mut program)?;
    }
    write(&program, Origin::Source(Dialect::Paper), request).map(Some)
}

fn write(program: &Program, origin: Origin, request: &Request) -> Result<Emitted, Diagnostic> {
    Ok(emitted(print::print(program, origin, request)?, (program.lines.len(), "instructions")))
}

/// Labels every instruction with its position, and nothing else.
fn remove_sugar(program: &mut Program) -> Result<(), Diagnostic> {
    let positions = Positions::of(program)?;
    let number = |label: &mut Label| positions.find(label).map(|position| *label = Label::at(position));
    for (line, position) in program.lines.iter_mut().zip(1..) {
        line.labels = vec![Label::at(position)];
        match &mut line.instruction {
            Instruction::Assign(_, value) => lists_to_cons(value),
            Instruction::Goto(label) => number(label)?,
            Instruction::If { then, otherwise, .. } => number(then).and(number(otherwise))?,
        }
    }
    program.end_labels.clear();
    Ok(())
}
