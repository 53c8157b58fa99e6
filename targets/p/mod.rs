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

use super::{Comments, Emitted, Request};
use crate::ir::Program;
use crate::models::p::{self, listing::Listing};
use crate::passes::Codec;
use crate::passes::control::structure;
use crate::source::{Diagnostic, Sources, Span};
use variables::Variables;

fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let structured = structure(program, request.style);
    let variables = Variables::of(&structured.declarations);
    let body = cases::to_conditionals(structured.body);
    let lines = SourceLines { sources: request.sources, last: None };
    let mut listing = Listing::default();
    variables.legend().iter().for_each(|line| listing.comment(line));
    match request.core {
        true => core::program(&body, &variables, lines, request.max_program_size)?.print(&mut listing),
        false => sugar::program(&body, &variables, lines, &mut listing),
    }
    Ok(emitted(listing))
}

fn emitted(listing: Listing) -> Emitted {
    Emitted {
        text: listing.text,
        map: Default::default(),
        comments: Comments::Line("--"),
        codec: Codec::default(),
        interface: p::interface(),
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
