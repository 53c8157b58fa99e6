//! Fixes inputs by adding to a program's text, which keeps its comments and its macros.

use crate::error::Error;
use crate::models::Context;
use crate::models::p::{self, Source};
use crate::source::FileId;
use crate::targets::language::{FixedInputs, fresh_name};
use crate::value::{Presentation, Value};

/// Adds `X := PAR(s, X)`, in a macro that comes before any other that might hide the library's `PAR`.
pub fn specialize(source: &Source, context: &Context, values: &[Value]) -> Result<String, Error> {
    let text = context.sources.text(FileId::MAIN);
    let (input, end) = p::header(source, &text);
    let (before, after) = text.split_at(end);
    let name = fresh_name("PAIRED", &text);
    let pairing = |value| Ok(format!("  Y1 := PAR({}, Y1)", expression(value)?));
    let pairings = values.iter().rev().map(pairing).collect::<Result<Vec<_>, Error>>()?;
    let definition = format!("EXPR {name}(Y1) MACRO:\n{}\nRESULT(Y1)", pairings.join(";\n"));
    Ok(format!("{definition}\n\n{before}\n  {input} := {name}({input});{after}"))
}

/// A number in P's syntax. Powers stay as they are, but P has no macro for Cantor's pairs.
fn expression(value: &Value) -> Result<String, Error> {
    if let Value::Symbolic(number, _) = value
        && let Ok(expression) = number.expression(Presentation::default().max_len)
        && !expression.contains("cod")
    {
        return Ok(expression.replace('^', " ** "));
    }
    Ok(FixedInputs::write_out(value)?.nat().to_string())
}
