//! From a program that has been read to the text of another.

use super::{Module, Syntax};
use crate::ir;
use crate::passes::{self, Routed, Settings, Stage};
use crate::source::Diagnostic;
use crate::targets::{Emitted, Request};
use crate::value::Value;

/// The translation, and the passes that it took. A program that is only reprinted takes none.
pub fn translate(
    syntax: &dyn Syntax,
    module: Module,
    request: &Request,
    fixed_inputs: Option<Vec<Value>>,
) -> Result<(Emitted, Vec<Stage>), Diagnostic> {
    if request.model.family() == module.loaded.model.family()
        && fixed_inputs.is_none()
        && let Some(emitted) = syntax.reprint(module, request)?
    {
        return Ok((emitted, Vec::new()));
    }
    route_and_emit(module.loaded.program.clone(), request, fixed_inputs)
}

/// Takes a program through the passes that the target of `request` needs.
pub fn route(
    program: ir::Program,
    request: &Request,
    fixed_inputs: Option<Vec<Value>>,
) -> Result<Routed, Diagnostic> {
    let settings =
        Settings { style: request.style, max_program_size: request.max_program_size, fixed_inputs };
    passes::route(program, request.model.language().needs(request), &settings)
}

pub fn route_and_emit(
    program: ir::Program,
    request: &Request,
    fixed_inputs: Option<Vec<Value>>,
) -> Result<(Emitted, Vec<Stage>), Diagnostic> {
    let Routed { program, codec, stages } = route(program, request, fixed_inputs)?;
    let emitted = request.model.language().emit(program, request)?;
    Ok((Emitted { codec: codec.then(emitted.codec), ..emitted }, stages))
}
