//! Writes WHILE and WHILE1, in the paper's syntax or in HWhile's.

mod expand;
mod expression;
mod godel;
mod language;
mod lift;
mod names;
mod page;
mod print;
mod regroup;

pub use expand::lists_to_cons;
pub use expression::Expressions;
pub use page::{Origin, Page};

pub use language::While;

use super::{Comments, Emitted, Request, Written};
use crate::ir;
use crate::models::tree_while::interface;
use crate::models::tree_while::syntax::{Dialect, Program};
use crate::models::{Format, Model};
use crate::passes::control::structure;
use crate::passes::treeify::{Folding, fold, treeify};
use crate::passes::{Codec, Style};
use crate::source::Diagnostic;

/// The most operators that folding puts in one expression of WHILE.
const READABLE_OPERATORS: usize = 32;

fn emit(program: ir::Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let ir::Structured { declarations, body } = structure(program, request.style);
    let mut body = treeify(body);
    if request.style != Style::Textbook {
        let max_operators = if request.model == Model::While1 { 1 } else { READABLE_OPERATORS };
        let folding = Folding { max_operators, into_loop_tests: true, guards_division: false };
        fold(&mut body, declarations.output, folding);
        regroup::fill_first_branches(&mut body, max_operators);
        // A new `case` reads its subject once, so the subject may now fold too.
        if regroup::make_cases(&mut body) {
            fold(&mut body, declarations.output, folding);
        }
    }
    write(lift::lift(declarations, body, request.style), Origin::Translated, request)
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
pub fn emitted(Written { text, map }: Written, size: (usize, &'static str)) -> Emitted {
    Emitted {
        text,
        map,
        comments: Comments::Line("//"),
        codec: Codec::default(),
        interface: interface(),
        size,
    }
}
