//! The c emitter: one `main` on `unsigned int`, with the IR's memory as one array.

mod fold;
mod format;
mod term;
mod writer;

use super::{Comments, Emitted, Request};
use crate::ir::Program;
use crate::models::{Context, Interface, c};
use crate::passes::control::structure;
use crate::passes::{Codec, Needs};
use crate::source::{Diagnostic, FileId};
use crate::value::Notation;

/// Deeper lines are indented no further, which keeps the text linear in the size of the program.
const MAX_INDENT: usize = 32;

fn indentation(depth: usize) -> String {
    "    ".repeat(depth.min(MAX_INDENT))
}

pub fn needs(_request: &Request) -> Needs {
    Needs::Nats { memory: true, one_input: false }
}

pub fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let program = structure(program, request.style);
    let interface = Interface::uniform(Notation::NATURAL, program.declarations.inputs.len());
    Ok(emitted(writer::write(&program, request), interface))
}

/// The core of a C program is what the preprocessor makes of it.
pub fn reprint(context: &mut Context, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    let text = context.sources.text(FileId::MAIN);
    let formatted = if request.core {
        let bare = |token| c::Lexeme { token, gap: "", starts_line: false };
        format::format(&text, c::preprocess(&text, context)?.into_iter().map(bare))
    } else {
        format::format(&text, c::lexemes(&text))
    };
    Ok(Some(emitted(formatted, c::load(context)?.interface)))
}

fn emitted(text: String, interface: Interface) -> Emitted {
    let size = (text.lines().count(), "lines");
    Emitted { text, comments: Comments::Line("//"), codec: Codec::default(), interface, size }
}
