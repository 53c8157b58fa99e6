//! The p emitter: nested statements, with the library's arithmetic or with counting loops.

mod cases;
mod core;
mod godel;
mod language;
mod listing;
mod reprint;
mod specialize;
mod sugar;
mod variables;

pub use language::P;

use super::language::{Module, route};
use super::writer::Written;
use super::{Comments, Emitted, Request};
use crate::ir::Program;
use crate::models::p::{self, Dialect};
use crate::models::{Context, Model};
use crate::passes::Codec;
use crate::passes::control::structure;
use crate::source::Diagnostic;
use listing::Listing;
use variables::Variables;

fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let (body, variables) = statements(program, request);
    let mut listing = Listing::new(Dialect::Notes);
    variables.legend().iter().for_each(|line| listing.comment(line));
    if request.core {
        core::translate::program(&body, &variables, request)?.print(&mut listing);
    } else {
        sugar::program(&body, &variables, request.sources, &mut listing);
    }
    Ok(emitted(listing, 1))
}

fn statements(program: Program, request: &Request) -> (Vec<cases::Statement>, Variables) {
    let structured = structure(program, request.style);
    (cases::to_conditionals(structured.body), Variables::of(&structured.declarations))
}

/// What `--core` makes of a program that goes through the passes.
fn core_by_passes(module: Module) -> Result<core::Program, Diagnostic> {
    let Context { sources, options, .. } = module.context;
    let request = Request { core: true, ..Request::plain(Model::P, sources, options) };
    let (body, variables) =
        statements(route(module.loaded.program.clone(), &request, None)?.program, &request);
    core::translate::program(&body, &variables, &request)
}

fn emitted(listing: Listing, arity: usize) -> Emitted {
    let size = (listing.statements, "statements");
    let Written { text, map } = listing.finish();
    Emitted {
        text,
        map,
        comments: Comments::Line("--"),
        codec: Codec::default(),
        interface: p::interface(arity),
        size,
    }
}
