//! Writes WHILE and WHILE1, in the paper's syntax or in HWhile's.

mod expand;
mod expression;
mod fold;
mod lift;
mod live;
mod names;
mod page;
mod print;
mod regroup;

pub use expand::lists_to_cons;
pub use expression::Expressions;
pub use page::{Origin, Page};

use super::{Comments, Emitted, Request};
use crate::ir;
use crate::models::tree_while::syntax::{Dialect, Program};
use crate::models::tree_while::{interface, parse};
use crate::models::{Context, Format, Model};
use crate::passes::control::structure;
use crate::passes::{Codec, Needs, Style};
use crate::source::{Diagnostic, FileId};

/// The most operators that folding puts in one expression of WHILE.
const READABLE_OPERATORS: usize = 32;

pub fn needs(_request: &Request) -> Needs {
    Needs::Trees
}

pub fn emit(program: ir::Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let mut program = lift::lift(structure(program, request.style));
    if request.style == Style::Compact {
        let max_operators = if request.model == Model::While1 { 1 } else { READABLE_OPERATORS };
        fold::fold(&mut program, max_operators);
        // A new `case` reads its subject once, so the subject may now fold too.
        if regroup::regroup(&mut program.body) {
            fold::fold(&mut program, max_operators);
        }
    }
    write(program, Origin::Translated, request)
}

pub fn reprint(context: &mut Context, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    let program = parse(context, FileId::MAIN)?;
    // Only HWhile can call a macro, and the macro's own file may have more operators than WHILE1 allows.
    let keeps_macros = dialect(request) == Dialect::HWhile
        && !request.core
        && (request.model == Model::While || context.options.model == Some(Model::While1));
    if !program.calls.is_empty() && !keeps_macros {
        return Ok(None);
    }
    let origin = Origin::Source(program.dialect);
    write(program, origin, request).map(Some)
}

fn dialect(request: &Request) -> Dialect {
    if request.format == Some(Format::Hwhile) { Dialect::HWhile } else { Dialect::Paper }
}

pub fn write(program: Program, origin: Origin, request: &Request) -> Result<Emitted, Diagnostic> {
    let dialect = dialect(request);
    let allowed = expand::Allowed { dialect, sugar: !request.core, nested: request.model != Model::While1 };
    let program = expand::expand(program, allowed);
    let text = print::print(&program, dialect, origin, request)?;
    Ok(emitted(text, (program.body.size(), "statements")))
}

/// A program on trees, which keeps the values that it is given.
pub fn emitted(text: String, size: (usize, &'static str)) -> Emitted {
    Emitted { text, comments: Comments::Line("//"), codec: Codec::default(), interface: interface(), size }
}
