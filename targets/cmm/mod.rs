//! The C-- emitter. It writes macros, and `--core` is their expansion: there memory is reached by
//! patching operands, and jump tables by patching jumps.

mod godel;
mod language;
mod print;
mod translate;

use print::bare_positions;

pub use language::Cmm;

use super::{Comments, Emitted, Request, Written};
use crate::ir::Program;
use crate::models::cmm::{Assembly, assemble};
use crate::models::{Interface, Surplus};
use crate::passes::Codec;
use crate::source::Diagnostic;
use crate::value::Notation;

fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let items = translate::translate(&program, request.sources);
    let assembly = assemble(&items, request.max_program_size)?;
    let interface = Interface::uniform(Notation::NATURAL, assembly.inputs.len());
    Ok(printed(&assembly, Interface { surplus: Surplus::NeedsArity, ..interface }, request))
}

fn printed(assembly: &Assembly, interface: Interface, request: &Request) -> Emitted {
    let Written { text, map } =
        if request.core { print::core(assembly) } else { print::sugared(assembly.items) };
    Emitted {
        text,
        map,
        comments: Comments::Line("//"),
        codec: Codec::default(),
        interface,
        size: (assembly.image.len(), "positions"),
    }
}
