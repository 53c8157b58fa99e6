//! What a front end is given and what it returns.

use super::{Format, Model};
use crate::ir::Program;
use crate::source::{Decoded, Diagnostic, FileId, Sources, Span, decode, nesting, typography};
use crate::value::{Notation, Presentation, Show};
use std::io::Read;
use std::path::{Path, PathBuf};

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
    /// The number of inputs, where the model does not fix it.
    pub arity: Option<usize>,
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
            arity: None,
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
    pub(crate) fn presentation(&self) -> Presentation {
        Presentation { numbers: self.numbers, show: self.show, max_len: self.max_print_size }
    }
}

/// The state of reading one program, whose own text is [`FileId::MAIN`].
#[derive(Clone, Debug)]
pub struct Context {
    pub sources: Sources,
    /// The model is always known by the time a front end sees these.
    pub options: LoadOptions,
    pub warnings: Vec<Diagnostic>,
}

impl Context {
    /// Adds a file of the program, with what typesetting has done to it undone.
    pub fn add_file(&mut self, name: &str, path: Option<&Path>, text: &str) -> FileId {
        let text = typography::tidy(text);
        let text = match self.options.model {
            // Its parser knows `- -` for a sign that comments may run on into the next line.
            Some(Model::Swhile) => typography::mend_comments(&text, &["- -"]).into(),
            Some(Model::P | Model::Rec) => typography::mend_comments(&text, &[]).into(),
            _ => text.into(),
        };
        self.sources.add(name, path, text)
    }

    /// Reads the file called `file_name` beside the one that `wanted_at` lies in, or else from the
    /// include folders. A file is read once, so equal ids reveal a cycle.
    pub fn open_neighbour(&mut self, file_name: &str, wanted_at: Span) -> Result<Option<FileId>, Diagnostic> {
        let folders = self.search_path(wanted_at.file);
        let Some(path) = folders.iter().map(|folder| folder.join(file_name)).find(|path| path.is_file())
        else {
            return Ok(None);
        };
        if let Some(file) = self.sources.find(&path) {
            return Ok(Some(file));
        }
        let Decoded { text, is_guessed } = read_file(&path, self.options.max_file_size, wanted_at)?;
        let name = path.display().to_string();
        // Only a macro on words has symbols that a wrong guess would change.
        if is_guessed && self.options.model == Some(Model::Swhile) {
            self.warnings.push(Decoded::doubt(&name));
        }
        Ok(Some(self.add_file(&name, Some(&path), &text)))
    }

    /// The folders in which the macros called from `file` are looked for.
    pub fn search_path(&self, file: FileId) -> Vec<PathBuf> {
        let own = self.sources.path(file).and_then(Path::parent).unwrap_or(Path::new(""));
        std::iter::once(own.to_path_buf()).chain(self.options.include.iter().cloned()).collect()
    }

    /// Fails if a program of `size` instructions is more than the options allow.
    pub fn check_size(&self, size: usize, span: Span) -> Result<(), Diagnostic> {
        check_size(size, self.options.max_program_size, span)
    }
}

pub fn check_size(size: usize, limit: usize, span: Span) -> Result<(), Diagnostic> {
    if size <= limit {
        return Ok(());
    }
    Err(Diagnostic::limit(span, format!("the program expands to more than {limit} instructions"))
        .hint("`--max-program-size` raises this limit"))
}

pub fn read_file(path: &Path, max_size: usize, wanted_at: Span) -> Result<Decoded, Diagnostic> {
    read_text(std::fs::File::open(path), &path.display().to_string(), max_size, wanted_at)
}

/// Reads and decodes all of `stream`, which is called `name` in messages.
pub fn read_text(
    stream: std::io::Result<impl Read>,
    name: &str,
    max_size: usize,
    wanted_at: Span,
) -> Result<Decoded, Diagnostic> {
    let max_size = max_size.min(Sources::MAX_FILE_LEN);
    let unreadable =
        |cause: &dyn std::fmt::Display| Diagnostic::error(wanted_at, format!("cannot read {name}: {cause}"));
    let mut bytes = Vec::new();
    (stream.and_then(|stream| stream.take(max_size as u64 + 1).read_to_end(&mut bytes)))
        .map_err(|cause| unreadable(&cause))?;
    if bytes.len() > max_size {
        return Err(Diagnostic::limit(wanted_at, format!("{name} has more than {max_size} bytes"))
            .hint("`--max-file-size` raises this limit, up to 1G"));
    }
    decode(&bytes).map_err(|cause| unreadable(&cause).hint("save it as plain text in UTF-8"))
}

/// What becomes of more inputs than the program has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surplus {
    Refused,
    /// The program cannot read them.
    Ignored,
    /// They count once the program is read again with a larger [`LoadOptions::arity`].
    NeedsArity,
}

/// How a program's inputs and result are typed and printed.
#[derive(Clone, Debug)]
pub struct Interface {
    /// One for each of the program's input registers.
    pub inputs: Vec<Notation>,
    pub result: Notation,
    pub surplus: Surplus,
    /// Whether an input may bring symbols of its own, as in other tools' simulators. The program is
    /// then read again with them in [`LoadOptions::alphabet`].
    pub open_alphabet: bool,
}

impl Interface {
    /// Exactly `arity` inputs, all in the same notation as the result.
    pub fn uniform(notation: Notation, arity: usize) -> Interface {
        Interface {
            inputs: vec![notation.clone(); arity],
            result: notation,
            surplus: Surplus::Refused,
            open_alphabet: false,
        }
    }
}

/// A program that a front end has read.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// A front end that serves several models says which this is.
    pub model: Model,
    pub program: Program,
    pub interface: Interface,
    /// What `mcc check` says of it, such as "3 states" or "primitive recursive".
    pub facts: Vec<String>,
}
