//! What a front end is given: the files of a program, and the options.

use super::LoadOptions;
use crate::source::{Decoded, Diagnostic, FileId, Sources, Span, decode, typography};
use std::io::Read;
use std::path::{Path, PathBuf};

/// How a language's files are read, before they are parsed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Lexical {
    /// Set if comments open with `--`, which a word processor may have turned into a dash. It lists the
    /// spellings that are to be left as they are.
    pub dash_comments: Option<&'static [&'static str]>,
    /// Whether programs name symbols, which a wrong guess at a macro file's encoding would change.
    pub has_symbols: bool,
}

/// The state of reading one program, whose own text is [`FileId::MAIN`].
#[derive(Clone, Debug)]
pub struct Context {
    pub sources: Sources,
    /// The model is always known by the time a front end sees these.
    pub options: LoadOptions,
    pub warnings: Vec<Diagnostic>,
    lexical: Lexical,
}

impl Context {
    pub fn new(options: LoadOptions, lexical: Lexical) -> Context {
        Context { sources: Sources::default(), options, warnings: Vec::new(), lexical }
    }

    /// Adds a file of the program, with what typesetting has done to it undone.
    pub fn add_file(&mut self, name: &str, path: Option<&Path>, text: &str) -> FileId {
        let text = typography::tidy(text);
        let text = match self.lexical.dash_comments {
            Some(kept) => typography::mend_comments(&text, kept).into(),
            None => text.into(),
        };
        self.sources.add(name, path, text)
    }

    /// Reads the file called `file_name` beside the one that `wanted_at` lies in, or else from the
    /// include folders. A file is read once, so equal ids reveal a cycle.
    pub fn open_neighbour(&mut self, file_name: &str, wanted_at: Span) -> Result<Option<FileId>, Diagnostic> {
        let Some(path) = self.neighbours(file_name, wanted_at.file).next() else { return Ok(None) };
        if let Some(file) = self.sources.find(&path) {
            return Ok(Some(file));
        }
        let Decoded { text, is_guessed } = self.options.read(&path, wanted_at)?;
        let name = path.display().to_string();
        if is_guessed && self.lexical.has_symbols {
            self.warnings.push(Decoded::encoding_warning(&name));
        }
        Ok(Some(self.add_file(&name, Some(&path), &text)))
    }

    /// The files called `file_name` in the search path of `file`.
    pub fn neighbours(&self, file_name: &str, file: FileId) -> impl Iterator<Item = PathBuf> {
        let paths = self.search_path(file).into_iter().map(move |folder| folder.join(file_name));
        paths.filter(|path| self.options.files.is_file(path))
    }

    /// The names, without `extension`, of the files that have it in the search path of `file`.
    pub fn neighbour_stems(&self, file: FileId, extension: &str) -> Vec<String> {
        (self.search_path(file).iter())
            .flat_map(|folder| self.options.files.list(folder))
            .filter(|path| path.extension().is_some_and(|own| own == extension))
            .filter_map(|path| Some(path.file_stem()?.to_str()?.into()))
            .collect()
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
    decode(bytes).map_err(|cause| unreadable(&cause).hint("save it as plain text in UTF-8"))
}
