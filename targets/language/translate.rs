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

pub(super) fn route_and_emit(
    program: ir::Program,
    request: &Request,
    fixed_inputs: Option<Vec<Value>>,
) -> Result<(Emitted, Vec<Stage>), Diagnostic> {
    let target = request.model.language();
    let settings =
        Settings { style: request.style, max_program_size: request.max_program_size, fixed_inputs };
    let Routed { program, codec, stages } = passes::route(program, target.needs(request), &settings)?;
    let emitted = target.emit(program, request)?;
    Ok((Emitted { codec: codec.then(emitted.codec), ..emitted }, stages))
}
