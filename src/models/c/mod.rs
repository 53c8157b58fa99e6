//! The c front end: tokens, preprocessor, parser, type checker and lowering, in that order.

mod check;
mod literal;
mod lower;
mod parse;
mod preprocess;
mod specialize;
mod syntax;
mod token;
mod typed;
mod types;

pub use preprocess::preprocess;
pub use specialize::specialize;
pub use token::{Lexeme, is_keyword, keywords, lexemes, starts_type};
pub use typed::Unit;

use super::{Context, Interface, Loaded, Model, Surplus};
use crate::plural::counted;
use crate::source::{Diagnostic, FileId, Span};
use crate::value::Notation;

/// The main file as a tree with its names resolved and its types checked.
pub fn parse(context: &mut Context) -> Result<Unit, Diagnostic> {
    let text = context.sources.text(FileId::MAIN);
    context.warnings.extend(token::continued_comment(&text));
    context.warnings.extend(token::doubtful_dash(&text));
    parse::program(&preprocess(&text, context)?)
        .and_then(|items| check::program(items, context.options.arity))
        .map_err(|fault| token::blame_case(fault, &text))
}

pub fn lower(unit: &Unit, context: &Context) -> Result<Loaded, Diagnostic> {
    let program = lower::program(unit, context)?;
    context.check_size(program.size(), Span::NONE)?;
    let input = |&variable: &usize| Notation::Number(unit.variables[variable].ty.numeric());
    let interface = Interface {
        inputs: unit.inputs.iter().map(input).collect(),
        result: Notation::Number(unit.result),
        surplus: Surplus::Refused,
        open_alphabet: false,
    };
    let facts = match unit.functions.len() - 1 {
        0 => Vec::new(),
        count => vec![counted(count, "functions")],
    };
    Ok(Loaded { model: Model::C, program, interface, facts })
}

/// Whether `text` looks like this model's, even if it has mistakes.
pub fn recognise(text: &str) -> bool {
    let mut tokens = lexemes(text).map(|lexeme| lexeme.token.text);
    match tokens.next().as_deref() {
        Some("#") => tokens.next().is_some_and(|word| preprocess::DIRECTIVES.contains(&&*word)),
        Some(word) => starts_type(word) || matches!(word, "RETURN" | "struct" | "typedef" | "enum"),
        None => false,
    }
}
