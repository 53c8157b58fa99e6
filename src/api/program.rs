//! Reading a program.

use super::Error;
use crate::models::{self, Context, LoadOptions, Loaded, Model};
use crate::source::{Decoded, Diagnostic, FileId, Sources, Span, nesting, typography};
use crate::value::Kind;
use clap::ValueEnum;
use std::path::Path;

/// A program of any model, read and checked.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) context: Context,
    pub(crate) loaded: Loaded,
}

impl Program {
    /// The most inputs that a program may be given.
    pub(crate) const MAX_ARITY: usize = 10_000;

    /// Reads the program in a file. Its macros are looked for beside it.
    pub fn open(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Program, Error> {
        let path = path.as_ref();
        let text = models::read_file(path, options.max_file_size, Span::NONE).map_err(Error::placeless)?;
        Program::decoded(&path.display().to_string(), Some(path), &text, options)
    }

    /// Reads a program from text. `name` stands for it in messages, and its extension tells the model.
    pub fn parse(name: &str, text: &str, options: &LoadOptions) -> Result<Program, Error> {
        let text = models::read_text(Ok(text.as_bytes()), name, options.max_file_size, Span::NONE);
        Program::decoded(name, None, &text.map_err(Error::placeless)?, options)
    }

    /// Reads a file's text, and warns if the program's meaning rests on a guess at its encoding.
    pub(crate) fn decoded(
        name: &str,
        path: Option<&Path>,
        file: &Decoded,
        options: &LoadOptions,
    ) -> Result<Program, Error> {
        let read = Program::read(name, path, &file.text, options);
        if !file.is_guessed {
            return read;
        }
        let doubt = Decoded::doubt(name);
        let mut program = read.map_err(|error| error.note(doubt.message()))?;
        // What is only in comments can be anything else.
        let masked = file.text.replace(|c: char| !c.is_ascii() && !c.is_whitespace(), "\u{fffd}");
        if !Program::read(name, path, &masked, options).is_ok_and(|masked| masked.is_same(&program)) {
            program.context.warnings.insert(0, doubt);
        }
        Ok(program)
    }

    fn is_same(&self, other: &Program) -> bool {
        self.loaded.interface.result == other.loaded.interface.result
            && self.loaded.program.to_string() == other.loaded.program.to_string()
    }

    /// The model that it was read as.
    pub fn model(&self) -> Model {
        self.loaded.model
    }

    /// What is doubtful in it, each as a message with its source line.
    pub fn warnings(&self) -> Vec<String> {
        self.render_warnings(false)
    }

    pub(crate) fn render_warnings(&self, colour: bool) -> Vec<String> {
        self.context.warnings.iter().map(|warning| warning.render(&self.context.sources, colour)).collect()
    }

    pub(crate) fn name(&self) -> &str {
        self.context.sources.name(FileId::MAIN)
    }

    pub(crate) fn error(&self, diagnostic: Diagnostic) -> Error {
        Error::new(diagnostic, &self.context.sources)
    }

    /// The same text, read again with other options.
    pub(crate) fn reread(&self, options: &LoadOptions) -> Result<Program, Error> {
        self.with_text(&self.context.sources.text(FileId::MAIN), options)
    }

    /// Reads `text` as if this program's file held it.
    pub(crate) fn with_text(&self, text: &str, options: &LoadOptions) -> Result<Program, Error> {
        Program::read(self.name(), self.context.sources.path(FileId::MAIN), text, options)
    }

    fn read(name: &str, path: Option<&Path>, text: &str, options: &LoadOptions) -> Result<Program, Error> {
        if options.arity.is_some_and(|arity| arity > Program::MAX_ARITY) {
            let message = format!("a program has at most {} inputs", Program::MAX_ARITY);
            return Err(Error::usage(message, "put them together in one value"));
        }
        let mut options = options.clone();
        let model = settle_model(name, text, &mut options)?;
        options.alphabet = options.alphabet.map(|symbols| typography::tidy(&symbols).into());
        let mut context = Context { sources: Sources::default(), options, warnings: Vec::new() };
        context.add_file(name, path, text);
        let loaded = nesting::within(context.options.max_nesting, || {
            let loaded = models::load(model, &mut context)?;
            context.check_size(loaded.program.expanded_size(), Span::NONE)?;
            Ok(loaded)
        });
        let loaded = loaded.map_err(|fault| {
            let is_foreign = model.is_machine() && models::machine::format_of(&context).is_some();
            Error::in_program(fault, &context.sources, (!is_foreign).then_some(model))
        })?;
        debug_assert_eq!(crate::ir::validate(&loaded.program), Ok(()), "after reading {name}");
        let program = Program { context, loaded };
        program.check_presentation()?;
        Ok(program)
    }

    fn check_presentation(&self) -> Result<(), Error> {
        let (options, result) = (&self.context.options, &self.loaded.interface.result);
        let misfit = |option: &str| {
            let message = format!("`{option}` does not apply to a {} program", self.model());
            Err(Error::usage(message, "`mcc run --help` says which values it is for"))
        };
        match options.show.filter(|&show| !result.can_show(show)).and_then(|show| show.to_possible_value()) {
            Some(show) => misfit(&format!("--show {}", show.get_name())),
            None if options.numbers && result.kind() == Kind::Tape => misfit("--numbers"),
            None => Ok(()),
        }
    }
}

/// Fills in the model and format that `options` leave open.
fn settle_model(name: &str, text: &str, options: &mut LoadOptions) -> Result<Model, Error> {
    let by_format = options.format.map(|format| match format.models()[0] {
        model if model.is_machine() => Model::Mtm,
        model => model,
    });
    let named = options.model.or(by_format);
    let detected = match named {
        Some(model) if !model.is_machine() => None,
        _ => models::detect(name, text),
    };
    let model = named.or(detected.map(|(model, _)| model)).ok_or_else(|| {
        let unknown = Diagnostic::error(Span::NONE, format!("cannot tell which model {name} is written in"));
        Error::placeless(unknown.hint(match Path::new(name).extension().and_then(|end| end.to_str()) {
            Some("csv" | "json" | "jsonl" | "tex" | "md" | "table") => {
                "mcc writes machines as tables, csv, json, latex and markdown, but reads no program from them"
            }
            _ => "name it with `--from`; `mcc models` lists them",
        }))
    })?;
    options.model = Some(model);
    options.format = options.format.or(detected.and_then(|(_, format)| format));
    Ok(model)
}
