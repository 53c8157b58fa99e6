//! The machine front end.

use super::{Context, Loaded};
use crate::source::{Diagnostic, Span};

pub fn load(_context: &mut Context) -> Result<Loaded, Diagnostic> {
    Err(Diagnostic::error(Span::NONE, "mcc cannot read this model yet"))
}

/// Whether `text` looks like this model's, even if it has mistakes.
pub fn recognise(_text: &str) -> bool {
    false
}
