//! Fixes inputs by adding to a program's text, which keeps its comments and its macros.

use crate::error::Error;
use crate::models::Context;
use crate::models::p::{Dialect, Source};
use crate::source::FileId;
use crate::targets::language::{FixedInputs, fresh_name};
use crate::value::{Presentation, Value};

/// The text with its first inputs fixed. A user's macro may redefine the library's operators, so in a file
/// with macros each new expression is put in a macro of its own, above the user's.
pub fn specialize(source: &Source, context: &Context, values: &[Value]) -> Result<String, Error> {
    let text = context.sources.text(FileId::MAIN);
    let inputs: Vec<String> =
        source.inputs.iter().map(|&slot| format!("X{}", source.body.variables[slot])).collect();
    let values = values.iter().map(expression).collect::<Result<Vec<_>, Error>>()?;
    let list = source.input_list.range();
    let after = &text[list.end..];
    if let [input] = &inputs[..] {
        let name = fresh_name("PAIRED", &text);
        let pairings: Vec<String> =
            values.iter().rev().map(|value| format!("  Y1 := PAR({value}, Y1)")).collect();
        let definition = format!("EXPR {name}(Y1) MACRO:\n{}\nRESULT(Y1)", pairings.join(";\n"));
        return Ok(format!("{definition}\n\n{}\n  {input} := {name}({input});{after}", &text[..list.end]));
    }
    let separator = if source.dialect == Dialect::Plang { "" } else { ";" };
    let mut definitions = String::new();
    let mut assignments = String::new();
    for (input, mut value) in inputs.iter().zip(values.iter().cloned()) {
        if !source.macros.is_empty() {
            let name = fresh_name(&format!("FIXED_{input}"), &text);
            definitions += &format!("EXPR {name} MACRO:\n  Y1 := {value}\nRESULT(Y1)\n\n");
            value = name;
        }
        assignments += &format!("\n  {input} := {value}{separator}");
    }
    // A program needs an input, so the last stays even if it is overwritten.
    let remaining = inputs[values.len().min(inputs.len() - 1)..].join(", ");
    Ok(format!("{definitions}{}({remaining}){assignments}{after}", &text[..list.start]))
}

/// A number in P's syntax. Powers stay as they are, but P has no macro for Cantor's pairs.
fn expression(value: &Value) -> Result<String, Error> {
    if let Value::Symbolic(number, _) = value
        && let Ok(expression) = number.expression(Presentation::default().max_len)
        && !number.has_pair()
    {
        return Ok(expression.replace('^', " ** "));
    }
    Ok(FixedInputs::write_out(value)?.nat().to_string())
}
