//! From a program that has been read to the text of another.

use super::{Module, Syntax, Target};
use crate::ir;
use crate::models::Model;
use crate::passes::{self, Codec, Data, Needs, PassName, Routed, Settings, Stage, Style};
use crate::source::{Diagnostic, Span};
use crate::targets::{Emitted, Request};
use crate::value::Value;

/// The translation, and the passes that it took. A program that is reprinted or translated directly takes none.
pub fn translate(
    syntax: &dyn Syntax,
    module: Module,
    request: &Request,
    fixed_inputs: Option<Vec<Value>>,
) -> Result<(Emitted, Vec<Stage>), Diagnostic> {
    if request.model.family() == module.loaded.model.family()
        && fixed_inputs.is_none()
        && request.small.is_none()
        && let Some(emitted) = syntax.reprint(module, request)?
    {
        return Ok((emitted, Vec::new()));
    }
    if fixed_inputs.is_none()
        && let Some(emitted) = syntax.translate_directly(module, request)?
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
    let (needs, has_calls) = (target(request)?.needs(request), target(request)?.has_calls(request));
    let settings = Settings {
        style: request.style,
        max_program_size: request.max_program_size,
        has_calls,
        fixed_inputs,
    };
    if let Some(search) = request.small {
        return passes::small::route(program, needs, &settings, search);
    }
    let has_anchors =
        request.style == Style::Textbook && matches!(Data::of(&program), Data::Trees | Data::Tapes);
    let mut routed = passes::route(with_continuations(program, ir::Block::is_glue), needs, &settings)?;
    let is_cleaned_up = routed.stages.iter().any(|stage| stage.pass == PassName::CleanUp);
    if has_anchors && matches!(needs, Needs::Tapes { .. }) && !is_cleaned_up {
        // One transition may finish a step and go on with others, but each step starts in an anchor's state.
        routed.program = with_continuations(routed.program, |block, index| !(block.anchor && index == 0));
    }
    Ok(routed)
}

pub fn route_and_emit(
    program: ir::Program,
    request: &Request,
    fixed_inputs: Option<Vec<Value>>,
) -> Result<(Emitted, Vec<Stage>), Diagnostic> {
    let drops_inputs = fixed_inputs.is_some() && target(request)?.awaits_inputs();
    let Routed { mut program, mut codec, stages } = route(program, request, fixed_inputs)?;
    if drops_inputs {
        program.declarations.inputs.clear();
        codec = codec.then(Codec::new("", |_| Ok(Vec::new()), Ok));
    }
    let emitted = target(request)?.emit(program, request)?;
    Ok((Emitted { codec: codec.then(emitted.codec), ..emitted }, stages))
}

fn target(request: &Request) -> Result<&'static dyn Target, Diagnostic> {
    request.model.language().target().ok_or_else(|| source_only(request.model))
}

/// The error for a translation to a model that is no [`Target`].
pub fn source_only(model: Model) -> Diagnostic {
    let message = format!("{model} is a source only: mcc translates from it, and not to it");
    Diagnostic::error(Span::NONE, message).hint("`mcc models` lists the models that are targets")
}

/// Marks the instructions and exits that `chosen` picks by their index as [`crate::source::Span::continuation`]s.
fn with_continuations(mut program: ir::Program, chosen: impl Fn(&ir::Block, usize) -> bool) -> ir::Program {
    program.map_spans(|block, index| {
        let span = block.span_at(index);
        if chosen(block, index) { span.continuation() } else { span }
    });
    program
}
