//! Finds and runs the cheapest chain of passes from a program to what a target needs.

use super::control::{Natives, inline};
use super::{Codec, Needs, Style};
use crate::ir::Program;
use crate::source::{Diagnostic, Span};
use crate::value::{Kind, Value};

pub struct Settings {
    pub style: Style,
    pub max_program_size: usize,
    /// Inputs to build into the program.
    pub fixed_inputs: Option<Vec<Value>>,
}

/// One pass of a route, and the program that it left.
#[derive(Clone, Debug)]
pub struct Stage {
    pub pass: &'static str,
    pub size: usize,
    pub registers: usize,
}

pub struct Routed {
    pub program: Program,
    pub codec: Codec,
    pub stages: Vec<Stage>,
}

pub fn route(program: Program, needs: Needs, _settings: &Settings) -> Result<Routed, Diagnostic> {
    let program = inline(program, Natives::Never);
    let kind = match needs {
        Needs::Words => Kind::Word,
        Needs::Trees => Kind::Tree,
        Needs::Nats { .. } => Kind::Nat,
        Needs::Tapes { .. } => Kind::Tape,
    };
    if !program.declarations.has(kind) {
        return Err(Diagnostic::error(Span::NONE, "mcc has no route between these models yet"));
    }
    Ok(Routed { program, codec: Codec::default(), stages: Vec::new() })
}
