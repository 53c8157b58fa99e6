//! Writes GOTO.

mod language;
mod linearise;
mod print;

pub use language::Goto;

use super::tree_while::{Origin, emitted, lists_to_cons};
use super::{Emitted, Request};
use crate::models::goto::syntax::{Instruction, Label, Positions, Program};
use crate::source::Diagnostic;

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
