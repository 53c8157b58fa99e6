//! The c emitter: one `main` on `unsigned int`, with the IR's memory as one array.

mod format;
mod language;
mod term;
mod writer;

pub use language::C;

use super::{Comments, Emitted, Request, Written};
use crate::ir::Program;
use crate::models::Interface;
use crate::passes::Codec;
use crate::passes::control::structure;
use crate::source::Diagnostic;
use crate::value::Notation;

const INDENT_WIDTH: usize = 4;

fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let program = structure(program, request.style);
    let interface = Interface::uniform(Notation::NATURAL, program.declarations.inputs.len());
    Ok(emitted(writer::write(program, request), interface))
}

fn emitted(Written { text, map }: Written, interface: Interface) -> Emitted {
    let size = (text.lines().count(), "lines");
    Emitted { text, map, comments: Comments::Line("//"), codec: Codec::default(), interface, size }
}
