//! The p emitter: nested statements, with the library's arithmetic or with counting loops.

mod arithmetic;
mod cases;
mod core;
mod godel;
mod language;
mod specialize;
mod sugar;
mod variables;

pub use language::P;

use super::language::{Module, route};
use super::{Comments, Emitted, Request};
use crate::ir::Program;
use crate::models::p::{self, listing::Listing};
use crate::models::{Context, Model};
use crate::passes::Codec;
use crate::passes::control::structure;
use crate::source::{Diagnostic, Sources, Span};
use variables::Variables;

fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let (body, variables) = statements(program, request);
    let lines = SourceLines { sources: request.sources, last: None };
    let mut listing = Listing::default();
    variables.legend().iter().for_each(|line| listing.comment(line));
    match request.core {
        true => core::program(&body, &variables, lines, request.max_program_size)?.print(&mut listing),
        false => sugar::program(&body, &variables, lines, &mut listing),
    }
    Ok(emitted(listing, 1))
}

fn statements(program: Program, request: &Request) -> (Vec<cases::Statement>, Variables) {
    let structured = structure(program, request.style);
    (cases::to_conditionals(structured.body), Variables::of(&structured.declarations))
}

/// What `--core` makes of a program that goes through the passes.
fn core_by_passes(module: Module) -> Result<p::core::Program, Diagnostic> {
    let Context { sources, options, .. } = module.context;
    let request = Request { core: true, ..Request::plain(Model::P, sources, options) };
    let (body, variables) =
        statements(route(module.loaded.program.clone(), &request, None)?.program, &request);
    core::program(&body, &variables, SourceLines { sources, last: None }, request.max_program_size)
}

fn emitted(listing: Listing, arity: usize) -> Emitted {
    Emitted {
        text: listing.text,
        map: Default::default(),
        comments: Comments::Line("--"),
        codec: Codec::default(),
        interface: p::interface(arity),
        size: (listing.statements, "statements"),
    }
}

/// Tells where the code of each source line starts.
struct SourceLines<'r> {
    sources: &'r Sources,
    last: Option<usize>,
}

impl SourceLines<'_> {
    /// A comment, if `span` is on another line than the one before it.
    fn announce(&mut self, span: Span) -> Option<String> {
        let line = self.sources.line(span)?;
        (self.last.replace(line) != Some(line)).then(|| format!("line {line}"))
    }
}
