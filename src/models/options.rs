//! The user's choices about reading a program.

use super::counter::urm::CopyInto;
use super::{Format, Model, read_text};
use crate::source::{Decoded, Diagnostic, Disk, Files, Span, nesting};
use crate::value::{Presentation, Show};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How to read a program, and how its values are typed and printed.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoadOptions {
    /// The model, if it is not to be told from the file's extension or content.
    pub model: Option<Model>,
    /// The format, likewise.
    pub format: Option<Format>,
    /// The ordered alphabet of a string while program, or further symbols for a machine's tape.
    pub alphabet: Option<String>,
    /// Where to look for macros that are not beside their caller.
    pub include: Vec<PathBuf>,
    /// Where the program and its macros are read from.
    pub files: Arc<dyn Files>,
    /// The number of inputs, where the model does not fix it.
    pub arity: Option<usize>,
    /// The variables that take the inputs of a counter program, if not the usual ones.
    pub input_variables: Vec<String>,
    /// The variable that holds its result, likewise.
    pub result_variable: Option<String>,
    /// The number of the first line of a URM program that does not number its lines.
    pub first_line: Option<usize>,
    /// Which way such a program's `COPY` copies.
    pub copy_into: Option<CopyInto>,
    /// Words are typed and printed as their ordinals.
    pub numbers: bool,
    /// What the result is printed as.
    pub show: Option<Show>,
    /// The states of a machine that accept, whatever its file says or suggests.
    pub accept: Vec<String>,
    /// The states that reject, likewise.
    pub reject: Vec<String>,
    /// The most bytes that a file may have.
    pub max_file_size: usize,
    /// The most instructions that a program may have with its macros expanded, or after any pass.
    pub max_program_size: usize,
    /// The most levels that statements and expressions may nest, from 100 to 100,000.
    pub max_nesting: usize,
    /// The most bytes that a printed value may have.
    pub max_print_size: usize,
}

impl Default for LoadOptions {
    fn default() -> LoadOptions {
        LoadOptions {
            model: None,
            format: None,
            alphabet: None,
            include: Vec::new(),
            files: Arc::new(Disk),
            arity: None,
            input_variables: Vec::new(),
            result_variable: None,
            first_line: None,
            copy_into: None,
            numbers: false,
            show: None,
            accept: Vec::new(),
            reject: Vec::new(),
            max_file_size: 128 << 20,
            max_program_size: 10_000_000,
            max_nesting: nesting::DEFAULT,
            max_print_size: Presentation::default().max_len,
        }
    }
}

impl LoadOptions {
    /// The text of a program's file. `wanted_at` is blamed if it cannot be read.
    pub(crate) fn read(&self, path: &Path, wanted_at: Span) -> Result<Decoded, Diagnostic> {
        read_text(self.files.open(path), &path.display().to_string(), self.max_file_size, wanted_at)
    }

    /// Whether they say where the inputs or the result are.
    pub(crate) fn names_variables(&self) -> bool {
        !self.input_variables.is_empty() || self.result_variable.is_some()
    }

    /// Whether they choose between two readings of a URM program.
    pub(crate) fn settles_reading(&self) -> bool {
        self.first_line.is_some() || self.copy_into.is_some()
    }

    pub(crate) fn presentation(&self) -> Presentation {
        Presentation { numbers: self.numbers, show: self.show, max_len: self.max_print_size }
    }
}
