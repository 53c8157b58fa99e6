//! Case files: inputs with what a program should make of them.

mod json_lines;
mod pattern;
mod spreadsheet;
mod table;

pub use table::{Case, Cases, Form};

use crate::models::read_file;
use crate::source::{Decoded, Diagnostic, FileId, Sources, Span, typography};
use crate::value::Tally;
use crate::{Error, LoadOptions, Show, Status};
use clap::ValueEnum;
use std::borrow::Cow;
use std::path::{Path, PathBuf};

/// The text of a case file, which its cases borrow from.
pub struct CaseText {
    path: PathBuf,
    text: String,
    is_guessed: bool,
}

pub struct CaseFile<'t> {
    pub cases: Cases<'t>,
    /// Whether a value has characters whose encoding had to be guessed.
    pub rests_on_guess: bool,
    /// The headings that mean nothing to mcc.
    pub ignored_columns: Vec<String>,
    pub text: &'t CaseText,
}

/// A case while it is being read.
#[derive(Debug, Default)]
struct Draft<'t> {
    inputs: Vec<Cow<'t, str>>,
    /// See [`Case::as_list`].
    as_list: Option<String>,
    result: Option<Cow<'t, str>>,
    steps: Option<Cow<'t, str>>,
    /// Its other fields.
    form: Form,
}

/// The options that a case can set.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Flags {
    numbers: bool,
    alphabet: Option<Box<str>>,
    show: Option<Show>,
}

impl Flags {
    pub fn applied_to(&self, options: &LoadOptions) -> LoadOptions {
        LoadOptions {
            numbers: self.numbers || options.numbers,
            alphabet: self.alphabet.as_deref().map(String::from).or(options.alphabet.clone()),
            show: self.show.or(options.show),
            ..options.clone()
        }
    }

    /// The flags that a case needs for these options.
    pub fn words_for(options: &LoadOptions) -> Vec<String> {
        let show = options
            .show
            .and_then(|show| show.to_possible_value())
            .map(|show| format!("--show={}", show.get_name()));
        let alphabet = options.alphabet.as_ref().map(|symbols| format!("--alphabet={symbols}"));
        [options.numbers.then(|| "--numbers".into()), alphabet, show].into_iter().flatten().collect()
    }

    fn read<'w>(words: impl Iterator<Item = &'w str>) -> Result<Flags, String> {
        let mut words = words.flat_map(|word| word.splitn(2, '='));
        let mut flags = Flags::default();
        while let Some(flag) = words.next() {
            let mut value = || words.next().ok_or_else(|| format!("`{flag}` needs a value"));
            match flag {
                "--numbers" => flags.numbers = true,
                "--alphabet" => flags.alphabet = Some(value()?.into()),
                "--show" => flags.show = Some(Show::from_str(value()?, true)?),
                _ => {
                    return Err(format!(
                        "a case can set `--numbers`, `--alphabet` and `--show`, but not `{flag}`"
                    ));
                }
            }
        }
        Ok(flags)
    }
}

/// What a key or a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Field {
    Input,
    File,
    Flags,
    Result,
    Steps,
    Accepted,
    Status,
    Remark,
}

impl Field {
    fn named(name: &str) -> Option<Field> {
        let name = trimmed_lowercase(name);
        Some(match name.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ' || c == '_') {
            "input" | "inputs" | "entrada" | "entradas" => Field::Input,
            "file" | "program" | "fichero" | "archivo" => Field::File,
            "flags" | "options" => Field::Flags,
            "result" | "expected" | "output" | "expected result" | "expected output" | "resultado"
            | "salida" => Field::Result,
            "steps" | "pasos" => Field::Steps,
            "accepted" | "accept" | "accepts" => Field::Accepted,
            "status" => Field::Status,
            "name" | "id" | "case" | "comment" | "note" | "notes" | "description" | "state" | "nonblank"
            | "reason" | "method" | "steps_size" | "steps_exact" | "nonblank_size" | "nonblank_exact" => {
                Field::Remark
            }
            _ => return None,
        })
    }
}

fn trimmed_lowercase(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return text.into();
    }
    text.trim().to_lowercase().into()
}

impl<'t> Draft<'t> {
    /// Sets a field from its text. An empty text is a value for an input or a result, and leaves any other
    /// field unset.
    fn set(&mut self, field: Field, text: impl Into<Cow<'t, str>>) -> Result<(), String> {
        let text = text.into();
        match field {
            Field::Input => self.inputs.push(text),
            Field::Result => self.result = Some(text),
            Field::Remark => {}
            _ if text.trim().is_empty() => {}
            Field::File => self.form.file = Some(text.trim().into()),
            Field::Flags => self.form.flags = Flags::read(text.split_whitespace())?,
            Field::Steps => {
                let count = Tally::read(&text).map_err(|bad| format!("in the steps: {}", bad.message))?;
                self.steps = count.map(|_| text);
            }
            Field::Accepted => {
                self.form.accepted = Some(match &*trimmed_lowercase(&text) {
                    "true" | "yes" | "1" | "accept" | "accepts" | "verdadero" => true,
                    "false" | "no" | "0" | "reject" | "rejects" | "falso" => false,
                    _ => return Err(format!("`accepted` is true or false, not `{text}`")),
                });
            }
            Field::Status => {
                let word = trimmed_lowercase(&text);
                let named = [Status::Halted, Status::Limit, Status::Diverges]
                    .into_iter()
                    .find(|status| status.name() == word);
                self.form.status = Some(
                    named.ok_or_else(|| format!("a status is halted, limit or diverges, not `{text}`"))?,
                );
            }
        }
        Ok(())
    }

    fn form(&self) -> Result<Form, String> {
        if self.result.is_none() && self.form.accepted.is_none() && self.form.status.is_none() {
            return Err("this case has no `result`, `accepted` or `status`".into());
        }
        Ok(Form {
            has_result: self.result.is_some(),
            has_steps: self.steps.is_some(),
            arity: self.inputs.len(),
            has_list: self.as_list.is_some(),
            ..self.form.clone()
        })
    }
}

fn is_ascii(case: Case) -> bool {
    case.inputs().chain(case.result()).chain(case.form.flags.alphabet.as_deref()).all(str::is_ascii)
}

/// A fault in a case file, and the byte at which its line starts.
type Fault = (usize, String);

impl CaseText {
    pub fn read(path: &Path, max_size: usize) -> Result<CaseText, Error> {
        let Decoded { text, is_guessed } = read_file(path, max_size, Span::NONE).map_err(Error::placeless)?;
        Ok(CaseText { is_guessed, ..CaseText::new(path, text) })
    }

    pub fn new(path: &Path, mut text: String) -> CaseText {
        if let Cow::Owned(tidied) = typography::tidy(&text) {
            text = tidied;
        }
        CaseText { path: path.into(), text, is_guessed: false }
    }

    /// Reads JSON Lines or CSV, whichever the file holds.
    pub fn parse(&self) -> Result<CaseFile<'_>, Error> {
        let text = &self.text;
        let is_json = text.trim_start_matches(|c: char| c.is_whitespace() || c == '[').starts_with('{')
            || self.path.extension().is_some_and(|end| end == "jsonl" || end == "json");
        let mut ignored_columns = Vec::new();
        let cases =
            if is_json { json_lines::read(text) } else { spreadsheet::read(text, &mut ignored_columns) };
        let cases = cases.and_then(|cases| {
            if cases.rows.is_empty() { Err((0, "the file has no cases".into())) } else { Ok(cases) }
        });
        let cases = cases.map_err(|(start, message)| {
            let example = if is_json {
                r#"a line looks like {"inputs": ["ab"], "result": "ba"}"#
            } else {
                "the first row names the columns, such as input,result"
            };
            Error::new(Diagnostic::error(line_at(text, start), message).hint(example), &self.sources())
        })?;
        let rests_on_guess = self.is_guessed && !cases.iter().all(is_ascii);
        Ok(CaseFile { rests_on_guess, cases, ignored_columns, text: self })
    }

    /// A copy of the text, for a diagnostic.
    pub fn sources(&self) -> Sources {
        let mut sources = Sources::default();
        sources.add(&self.path.display().to_string(), Some(&self.path), self.text.as_str().into());
        sources
    }

    pub fn place_of(&self, case: Case) -> Span {
        case.start().map_or(Span::NONE, |start| line_at(&self.text, start))
    }
}

fn line_at(text: &str, start: usize) -> Span {
    let start = text.len() - text[start..].trim_start_matches('\n').len();
    let end = text[start..].find('\n').map_or(text.len(), |len| start + len);
    Span::new(FileId::MAIN, start..end)
}

/// The entry point for the fuzz target, since case files are not part of the library's API.
#[cfg(fuzzing)]
pub fn count_cases(path: &Path) -> Result<usize, Error> {
    Ok(CaseText::read(path, usize::MAX)?.parse()?.cases.iter().count())
}
