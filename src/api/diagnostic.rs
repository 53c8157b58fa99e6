//! Errors and warnings as data, for editors and scripts.

use super::{Error, Program};
use crate::source::{self, Severity, Sources};

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is an error or a warning.
    pub severity: Severity,
    /// The cause, in one line.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// Its place, unless it concerns the whole program.
    pub location: Option<Location>,
}

/// A stretch of a file. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The file's name, which may be that of a macro's file.
    pub file: String,
    /// The line of its first character.
    pub line: usize,
    /// The column of its first character.
    pub column: usize,
    /// The line on which it ends.
    pub end_line: usize,
    /// The column after its last character.
    pub end_column: usize,
}

impl Diagnostic {
    pub(crate) fn new(diagnostic: &source::Diagnostic, sources: &Sources) -> Diagnostic {
        let span = diagnostic.span();
        let start = sources.position(span.file, span.range().start);
        let end = sources.position(span.file, span.range().end);
        let location = start.zip(end).map(|((line, column), (end_line, end_column))| Location {
            file: sources.name(span.file).into(),
            line,
            column,
            end_line,
            end_column,
        });
        Diagnostic {
            severity: diagnostic.severity(),
            message: diagnostic.message().into(),
            hint: diagnostic.hint_text().map(String::from),
            location,
        }
    }
}

impl Error {
    /// Every error that was found, in the order of the text. [`Error::message`] is that of the first.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.diagnostic().all().map(|error| Diagnostic::new(error, self.sources())).collect()
    }
}

impl Program {
    /// The [warnings](Program::warnings), as data.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.context.warnings.iter().map(|warning| Diagnostic::new(warning, self.sources())).collect()
    }
}
