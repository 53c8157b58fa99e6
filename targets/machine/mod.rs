//! Writes Turing machines: a program is tabulated, and the table is written in one of the formats.

mod columns;
mod provenance;
mod reformat;
mod rename;
mod tabulate;
mod tm;

pub use tabulate::tabulate;

use super::{Comments, Emitted, Request};
use crate::ir::Program;
use crate::models::machine::{self, Machine, Source};
use crate::models::{Context, Format, Model};
use crate::passes::{Codec, CodecError, Needs, TapeSymbols};
use crate::source::{Diagnostic, FileId, Span};
use crate::value::{Symbol, TapeConvention, TapeSyntax, Value};
use provenance::Provenance;

pub fn needs(request: &Request) -> Needs {
    let symbols = match request.format {
        _ if request.two_symbols => TapeSymbols::Unary,
        Some(Format::Bb) => TapeSymbols::AtMost(9),
        _ => TapeSymbols::Any,
    };
    let is_foreign =
        matches!(request.format, Some(Format::Morphett | Format::Bb | Format::Jflap | Format::Yaml));
    Needs::Tapes {
        one_tape: request.model == Model::Tm,
        symbols,
        convention: is_foreign.then_some(TapeConvention::FOREIGN),
    }
}

pub fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let machine = tabulate(&program, request)?;
    drop(program);
    write(machine, None, request, Provenance::of(request.sources))
}

pub fn reprint(context: &mut Context, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    let source = machine::read(context)?;
    if !meets(&source.machine, needs(request)) {
        return Ok(None);
    }
    if request.format.is_none() && machine::format_of(context).is_none() && !request.core {
        let text = reformat::reformat(&context.sources.text(FileId::MAIN))?;
        return Ok(Some(emitted(text, Comments::Line("//"), Codec::default(), &source)));
    }
    let mut emitted = write(source.machine, source.example, request, Provenance::default())?;
    if request.format != Some(Format::Morphett) {
        emitted.codec = emitted.codec.then(Codec::pointwise("", with_usual_head, Ok));
    }
    Ok(Some(emitted))
}

fn with_usual_head(input: Value) -> Result<Value, CodecError> {
    match input.inscription().head_offset {
        0 => Ok(input),
        _ => Err(CodecError::invalid("only the format morphett can start the head inside the input")),
    }
}

/// Whether the table can be written as it is, with no pass.
fn meets(machine: &Machine, needs: Needs) -> bool {
    let Needs::Tapes { one_tape, symbols, convention } = needs else { return false };
    let has_symbols = match symbols {
        TapeSymbols::Any => true,
        TapeSymbols::AtMost(most) => machine.alphabet.len() <= most + 1,
        TapeSymbols::Binary => machine.alphabet.names().eq(["_", "0", "1"]),
        TapeSymbols::Unary => machine.alphabet.names().eq(["_", "1"]),
    };
    has_symbols
        && (!one_tape || machine.tapes.len() == 1)
        && convention.is_none_or(|wanted| wanted == machine.convention)
}

fn write(
    mut machine: Machine,
    example: Option<String>,
    request: &Request,
    provenance: Provenance,
) -> Result<Emitted, Diagnostic> {
    if request.format.is_some() {
        return Err(Diagnostic::error(Span::NONE, "mcc cannot write this format yet"));
    }
    // White space separates the symbols of an input, unless each is one character.
    let is_compact = machine.alphabet.is_single_characters();
    let fits = |name: &str| is_compact || !name.contains(char::is_whitespace);
    let blank = machine.alphabet.name(Symbol::BLANK).to_string();
    let codec = rename::rename_symbols(&mut machine.alphabet, &blank, fits, rename::spare_letters());
    let text = tm::write(&machine, provenance);
    Ok(emitted(
        text,
        Comments::Line("//"),
        codec,
        &Source { machine, syntax: TapeSyntax::Plain, open_alphabet: false, example },
    ))
}

fn emitted(text: String, comments: Comments, codec: Codec, source: &Source) -> Emitted {
    Emitted {
        text,
        comments,
        codec,
        interface: source.interface(),
        size: (source.machine.states.len(), "states"),
    }
}
