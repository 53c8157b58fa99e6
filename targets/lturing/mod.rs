//! Writes LTURING.

mod blocks;
mod print;
mod transitions;

use super::{Comments, Emitted, Request};
use crate::ir::Program;
use crate::models::Context;
use crate::models::lturing::{self, Listing};
use crate::passes::{Codec, Needs, Style, TapeSymbols};
use crate::source::{Diagnostic, FileId};
use crate::value::TapeConvention;

pub fn needs(_request: &Request) -> Needs {
    Needs::Tapes { one_tape: true, symbols: TapeSymbols::Binary, convention: Some(TapeConvention::default()) }
}

pub fn emit(program: Program, request: &Request) -> Result<Emitted, Diagnostic> {
    let mut listing = match request.style {
        Style::Compact => blocks::listing(&program.without_unreachable()),
        Style::Textbook => transitions::listing(&super::machine::tabulate(&program, request)?),
    };
    let mut previous = None;
    for line in &mut listing.lines {
        if let Some(number) = request.sources.line(line.span).filter(|&number| previous != Some(number)) {
            let name = line.beside.take().map_or("//".into(), |comment| comment + ",");
            line.beside = Some(format!("{name} line {number}"));
            previous = Some(number);
        }
    }
    Ok(written(listing, request))
}

pub fn reprint(context: &mut Context, request: &Request) -> Result<Option<Emitted>, Diagnostic> {
    Ok(Some(written(lturing::parse(&context.sources.text(FileId::MAIN))?, request)))
}

fn written(listing: Listing, request: &Request) -> Emitted {
    let listing = if request.core { lturing::expand(listing) } else { listing };
    Emitted {
        text: print::print(&listing),
        comments: Comments::Line("//"),
        codec: Codec::default(),
        interface: lturing::interface(),
        size: (listing.lines.len(), "instructions"),
    }
}
