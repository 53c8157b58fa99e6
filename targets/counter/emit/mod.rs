//! From the IR to the counter models.

use crate::ir::Program;
use crate::passes::Needs;
use crate::source::{Diagnostic, Span};
use crate::targets::{Emitted, Request};

pub fn needs(_request: &Request) -> Needs {
    Needs::Nats { memory: false, one_input: false }
}

pub fn emit(_program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    Err(Diagnostic::error(Span::NONE, format!("mcc cannot translate to {}", request.model)))
}
