//! The C-- emitter. It writes macros, and `--core` is their expansion: there memory is reached by
//! patching operands, and jump tables by patching jumps.

mod print;
mod translate;

pub use print::bare_positions;

use super::{Comments, Emitted, Request};
use crate::ir::Program;
use crate::models::cmm::{Assembly, assemble, interface_of, parse};
use crate::models::{Context, Interface, Surplus};
use crate::passes::{Codec, Needs};
use crate::source::{Diagnostic, FileId};
use crate::value::Notation;

pub fn needs(_request: &Request) -> Needs {
    Needs::Nats { memory: true, one_input: false }
}

pub fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let items = translate::translate(&program, request.sources);
    let assembly = assemble(&items, request.max_program_size)?;
    let interface = Interface::uniform(Notation::NATURAL, assembly.inputs.len());
    Ok(printed(&assembly, Interface { surplus: Surplus::NeedsArity, ..interface }, request))
}

pub fn reprint(context: &mut Context, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    let items = parse(FileId::MAIN, &context.sources.text(FileId::MAIN))?;
    let assembly = assemble(&items, request.max_program_size)?;
    let interface =
        Interface { surplus: Surplus::NeedsArity, ..interface_of(&assembly, context.options.arity) };
    Ok(Some(printed(&assembly, interface, request)))
}

fn printed(assembly: &Assembly, interface: Interface, request: &Request) -> Emitted {
    Emitted {
        text: if request.core { print::core(assembly) } else { print::sugared(assembly.items) },
        comments: Comments::Line("//"),
        codec: Codec::default(),
        interface,
        size: (assembly.image.len(), "positions"),
    }
}
