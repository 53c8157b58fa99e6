//! The p front end: the core language, its three kinds of macro, and the library.

pub mod core;
pub mod listing;

mod definition;
mod expand;
mod expression;
mod library;
mod lower;
mod mixfix;
mod parse;
mod pattern;
mod print;
mod scope;
mod syntax;
mod table;
mod tokens;
mod usage;

use super::{Context, Interface, Loaded, Model};
use crate::source::{Cursor, Diagnostic, FileId};
use crate::value::{Notation, Numeric};
use syntax::{MacroKind, Source};

pub fn load(context: &mut Context) -> Result<Loaded, Diagnostic> {
    let source = read(context)?;
    let facts = match source.macros.len() {
        0 => Vec::new(),
        1 => vec!["1 macro".into()],
        count => vec![format!("{count} macros")],
    };
    Ok(Loaded { model: Model::P, program: lower::program(&source), interface: interface(), facts })
}

pub fn interface() -> Interface {
    Interface::uniform(Notation::Number(Numeric::Natural), 1)
}

/// The program with every macro expanded.
pub fn expanded(context: &Context) -> Result<core::Program, Diagnostic> {
    expand::program(&read(context)?, context.options.max_program_size)
}

/// The program as it was written, laid out afresh.
pub fn formatted(context: &Context) -> Result<listing::Listing, Diagnostic> {
    Ok(print::source(&read(context)?, &context.sources.text(FileId::MAIN)))
}

/// The input variable, and the offset at which `PROGRAM(Xi)` ends.
pub fn header(context: &Context) -> Result<(String, usize), Diagnostic> {
    let (text, start) = (context.sources.text(FileId::MAIN), read(context)?.header.range().start);
    let mut cursor = Cursor::new(&tokens::LEXICON, FileId::MAIN, &text[start..]);
    let [_, _, input, close] = std::array::from_fn(|_| cursor.advance());
    Ok((input.text.into(), start + close.span.range().end))
}

fn read(context: &Context) -> Result<Source, Diagnostic> {
    let text = context.sources.text(FileId::MAIN);
    let source = parse::Parser::new(FileId::MAIN, &text, table::Table::default()).source()?;
    context.check_size(source.body.size, source.header)?;
    Ok(source)
}

/// Whether `text` looks like this model's, even if it has mistakes.
pub fn recognise(text: &str) -> bool {
    const LONGEST_PATTERN: usize = 100;
    let mut cursor = Cursor::new(&tokens::LEXICON, FileId::MAIN, text);
    match MacroKind::at(&cursor) {
        Some(_) => (0..LONGEST_PATTERN).any(|_| cursor.advance().is("MACRO")),
        None => cursor.eat("PROGRAM") && cursor.eat("(") && cursor.peek_second().is(")"),
    }
}
