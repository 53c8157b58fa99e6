//! Writes WHILE and WHILE1, in the paper's syntax or in HWhile's.

mod expand;
mod expression;
mod fold;
mod godel;
mod language;
mod lift;
mod live;
mod names;
mod page;
mod print;
mod regroup;

pub use expand::lists_to_cons;
pub use expression::Expressions;
pub use page::{Origin, Page};

pub use language::While;

use super::{Comments, Emitted, Request};
use crate::ir;
use crate::models::tree_while::interface;
use crate::models::tree_while::syntax::{Dialect, Program};
use crate::models::{Format, Model};
use crate::passes::control::structure;
use crate::passes::{Codec, Style};
use crate::source::Diagnostic;

/// The most operators that folding puts in one expression of WHILE.
const READABLE_OPERATORS: usize = 32;

fn emit(program: ir::Program, request: &Request) -> Result<Emitted, Diagnostic> {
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
    Emitted {
        text,
        map: Default::default(),
        comments: Comments::Line("//"),
        codec: Codec::default(),
        interface: interface(),
        size,
    }
}
