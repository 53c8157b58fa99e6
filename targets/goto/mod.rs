//! The goto emitter.

use super::{Emitted, Request};
use crate::ir::Program;
use crate::models::Context;
use crate::passes::Needs;
use crate::source::{Diagnostic, Span};

pub fn needs(_request: &Request) -> Needs {
    Needs::Trees
}

pub fn emit(_program: Program, _request: &Request) -> Result<Emitted, Diagnostic> {
    Err(Diagnostic::error(Span::NONE, "mcc cannot write this model yet"))
}

pub fn reprint(_context: &mut Context, _request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    Ok(None)
}
