//! Reads the Turing machines of JFLAP 6 and 7.

mod diagram;
mod flatten;
mod xml;

use super::lines::Text;
use super::{Budget, Source};
use crate::models::Context;
use crate::source::Diagnostic;
use crate::value::TapeSyntax;

/// JFLAP's blank, which its files also write as an empty element.
pub const BLANK: char = '□';

pub const MAX_TAPES: usize = 5;

pub(super) fn recognise(text: &str) -> bool {
    text.trim_start().starts_with('<') && text.contains("<structure")
}

pub(super) fn read(text: Text, context: &mut Context) -> Result<Source, Diagnostic> {
    let mut file = xml::read(text.0)?;
    file.symbols.admit(context.options.alphabet.as_deref().unwrap_or_default())?;
    for node in file.diagrams.iter_mut().flat_map(|diagram| &mut diagram.nodes) {
        node.order_edges(&mut context.warnings)?;
    }
    let machine = flatten::flatten(&file, &mut Budget::new(context.options.max_program_size))?;
    Ok(Source { machine, syntax: TapeSyntax::Cells { blank: BLANK }, open_alphabet: true, example: None })
}
