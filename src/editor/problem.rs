//! Errors and warnings, at the places where an editor shows them.

use super::position::Positions;
use super::{Class, Document, Place, Range};
use crate::course::lint::lint;
use crate::source::{Diagnostic, FileId, Severity, Sources, Span};
use crate::{Error, Program};
use rustc_hash::FxHashMap;
use serde::Serialize;
use std::io::Read;
use std::path::Path;

pub struct Checked {
    pub program: Result<Program, Error>,
    /// The errors or, if there are none, the warnings of `mcc check`.
    pub problems: Vec<Problem>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Problem {
    pub is_error: bool,
    pub message: String,
    pub note: Option<String>,
    pub hint: Option<String>,
    /// Its place in the document, which for a problem in a macro's file is the call that leads there. `None` is
    /// the program as a whole.
    pub range: Option<Range>,
    /// Its place in a macro's file, if it lies there.
    pub origin: Option<Place>,
    pub related: Vec<Related>,
}

/// A second place that has a part in a problem.
#[derive(Clone, Debug, Serialize)]
pub struct Related {
    pub place: Place,
    pub message: String,
}

impl Document {
    /// Reads the text as a program, with the macros that it calls.
    pub fn check(&self) -> Checked {
        let program = self.read();
        let problems = match &program {
            Ok(program) => {
                self.problems(program.raw_warnings().iter().chain(&lint(program)), program.sources())
            }
            Err(error) => self.problems(error.diagnostic().all(), error.sources()),
        };
        Checked { program, problems }
    }

    fn problems<'d>(
        &self,
        diagnostics: impl Iterator<Item = &'d Diagnostic>,
        sources: &Sources,
    ) -> Vec<Problem> {
        let mut locator = Locator { document: self, sources, macros: FxHashMap::default() };
        diagnostics.map(|diagnostic| locator.problem(diagnostic)).collect()
    }

    /// The first call that leads to the file at `wanted`, directly or through other files.
    fn call_leading_to(&self, wanted: &Path) -> Option<Range> {
        let mut seen: Vec<_> = self.path().map(Path::to_path_buf).into_iter().collect();
        for (call, file) in self.called_files() {
            let mut pending = vec![file];
            while let Some(path) = pending.pop() {
                if path == wanted {
                    return Some(call);
                }
                if !seen.contains(&path) {
                    let callee = self.neighbour(&path);
                    pending.extend(callee.iter().flat_map(Document::called_files).map(|(_, file)| file));
                    seen.push(path);
                }
            }
        }
        None
    }

    /// The first call of each macro that has a file of its own, with that file.
    fn called_files(&self) -> Vec<(Range, std::path::PathBuf)> {
        let outline = self.outline();
        let mut names = rustc_hash::FxHashSet::default();
        (outline.indices())
            .filter(|&at| matches!(outline[at].class, Class::Function | Class::Library))
            .filter(|&at| names.insert(&outline[at].name))
            .filter_map(|at| Some((self.positions.range(outline[at].range.clone()), self.macro_file(at)?)))
            .collect()
    }

    /// The file of one of its macros.
    pub(super) fn neighbour(&self, path: &Path) -> Option<Document> {
        let mut bytes = Vec::new();
        let limit = self.options.max_file_size as u64;
        self.options.files.open(path).ok()?.take(limit.saturating_add(1)).read_to_end(&mut bytes).ok()?;
        // An editor shows no byte-order mark, and decodes other encodings much as mcc does.
        let text = match std::str::from_utf8(&bytes) {
            Ok(text) if !text.contains('\0') => text.trim_start_matches('\u{feff}').to_string(),
            _ => crate::source::decode(bytes).ok()?.text,
        };
        Some(Document::new(&path.display().to_string(), Some(path), &text, &self.context.options))
    }
}

/// Turns the spans of one reading into places.
struct Locator<'d> {
    document: &'d Document,
    sources: &'d Sources,
    /// The positions of each macro's file, and the call that leads to it.
    macros: FxHashMap<FileId, (Positions, Option<Range>)>,
}

impl Locator<'_> {
    fn problem(&mut self, diagnostic: &Diagnostic) -> Problem {
        let place = self.place(diagnostic.span());
        let range = match self.macros.get(&diagnostic.span().file) {
            Some(&(_, call)) => call,
            None => place.as_ref().map(|place| place.range),
        };
        let related = (diagnostic.related_places().iter()).filter_map(|(span, message)| {
            Some(Related { place: self.place(*span)?, message: message.clone() })
        });
        Problem {
            is_error: diagnostic.severity() == Severity::Error,
            message: diagnostic.message().into(),
            note: diagnostic.note_text().map(String::from),
            hint: diagnostic.hint_text().map(String::from),
            range,
            origin: place.filter(|place| place.path.is_some()),
            related: related.collect(),
        }
    }

    fn place(&mut self, span: Span) -> Option<Place> {
        self.sources.line(span)?;
        if span.file == FileId::MAIN {
            return Some(Place { path: None, range: self.document.positions.range(span.range()) });
        }
        let path = self.sources.path(span.file)?;
        let (positions, _) = self.macros.entry(span.file).or_insert_with(|| {
            let read = self.sources.text(span.file);
            let file = self.document.neighbour(path);
            let typed = file.as_ref().map_or(&*read, |file| &file.typed);
            (Positions::new(typed, &read), self.document.call_leading_to(path))
        });
        Some(Place { path: Some(path.into()), range: positions.range(span.range()) })
    }
}
