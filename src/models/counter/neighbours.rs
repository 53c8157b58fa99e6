//! Finds the file of a function that a program calls and does not define.

use super::reader::Name;
use crate::models::Context;
use crate::source::{Diagnostic, FileId};
use std::path::Path;

/// The file beside the caller's that is named after `function`, with the caller's extension or the model's.
pub fn open(function: &Name, extension: &str, context: &mut Context) -> Result<FileId, Diagnostic> {
    let Name { name, span } = function;
    let own = Path::new(context.sources.name(span.file)).extension().and_then(|own| own.to_str());
    let own = own.unwrap_or(extension).to_string();
    for extension in [own.as_str(), extension] {
        if let Some(file) = context.open_neighbour(&format!("{name}.{extension}"), *span)? {
            return Ok(file);
        }
    }
    Err(Diagnostic::error(*span, format!("unknown function `{name}`")).hint(format!(
        "put its program in the file {name}.{own}, beside this one or in a folder given by `-I`"
    )))
}

pub fn calls_itself(function: &Name) -> Diagnostic {
    Diagnostic::error(function.span, format!("`{}` calls itself", function.name))
        .hint("a call stands for a copy of the code, so there is no recursion; use a loop")
}
