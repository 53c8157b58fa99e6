//! Reads a program and the files of the functions that it calls, and tells what each name stands for.

use super::alphabet::{AlphabetLine, alphabet_line};
use super::library::{self, Builtin};
use super::parser::{parse, primitive};
use super::survey::Survey;
use super::syntax::{Declaration, Definition, Dialect, Name, Signature, Source, variable_index};
use crate::models::Context;
use crate::source::{Diagnostic, FileId, Span, nearest, nesting};
use rustc_hash::FxHashMap;

/// How many levels of the limit on nesting are charged for one file's call of another.
const LEVELS_OF_CALL: usize = 20;

/// One file, or one `def` in a file.
pub struct Unit {
    pub origin: Origin,
    /// What its first caller calls it.
    pub name: Box<str>,
    pub source: Source,
    pub survey: Survey,
    pub alphabet: Option<AlphabetLine>,
    /// The meaning of each name that is called or declared, by its spelling.
    pub callees: FxHashMap<Box<str>, Callee>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The program of a file, which in a file of definitions is `main`.
    File(FileId),
    /// Any other definition, by the place of its name.
    Definition(Span),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Callee {
    /// A variable, whose component is meant.
    Vector,
    Builtin(Builtin),
    /// A position in the list of units.
    Unit(usize),
}

/// The units of a program, each after those that it calls. The main one is therefore last.
pub fn link(context: &mut Context) -> Result<Vec<Unit>, Diagnostic> {
    let mut linker =
        Linker { context, units: Vec::new(), active: Vec::new(), definitions: FxHashMap::default() };
    let stem = linker.context.sources.path(FileId::MAIN).and_then(|path| path.file_stem()?.to_str());
    let name = stem.unwrap_or("main").into();
    linker.read(FileId::MAIN, name)?;
    Ok(linker.units)
}

impl Unit {
    pub fn signatures(&self) -> impl Iterator<Item = &Signature> {
        let declarations = self.source.header.iter().flat_map(|header| &header.declarations);
        declarations.filter_map(|declaration| match declaration {
            Declaration::Function(signature) => Some(signature),
            Declaration::Type { .. } => None,
        })
    }
}

struct Linker<'c> {
    context: &'c mut Context,
    units: Vec<Unit>,
    /// The chain of calls that leads to the file being read.
    active: Vec<(Origin, Box<str>)>,
    /// The definitions of each file read so far, by their names without a final `?`.
    definitions: FxHashMap<(FileId, Box<str>), Definition>,
}

impl Linker<'_> {
    fn read(&mut self, file: FileId, name: Box<str>) -> Result<usize, Diagnostic> {
        let text = self.context.sources.text(file);
        let source = parse(file, &text)?;
        self.context.warnings.extend(source.warnings.iter().cloned());
        let by_name = |definition: &Definition| {
            ((file, definition.name.text.trim_end_matches('?').into()), definition.clone())
        };
        self.definitions.extend(source.definitions.iter().map(by_name));
        self.add(Origin::File(file), name, source, alphabet_line(file, &text)?)
    }

    /// Adds a unit, after those that it calls.
    fn add(
        &mut self,
        origin: Origin,
        name: Box<str>,
        source: Source,
        alphabet: Option<AlphabetLine>,
    ) -> Result<usize, Diagnostic> {
        let survey = Survey::of(&source.body);
        self.active.push((origin, name.clone()));
        let mut unit = Unit { origin, name, source, survey, alphabet, callees: FxHashMap::default() };
        let declared = unit.signatures().filter(|signature| names_a_function(signature));
        let names =
            unit.survey.calls.iter().map(|call| &call.0).chain(declared.map(|signature| &signature.name));
        let mut callees = FxHashMap::default();
        for name in names {
            if !callees.contains_key(&name.text) {
                let callee = match unit.source.dialect {
                    Dialect::Book => self.resolve(name, &unit.survey)?,
                    Dialect::Keapp => self.resolve_in_definition(name, &unit.survey)?,
                };
                callees.insert(name.text.clone(), callee);
            }
        }
        unit.callees = callees;
        self.active.pop();
        self.units.push(unit);
        Ok(self.units.len() - 1)
    }

    /// The file's own definitions come first, then KEApp's functions, and then all that any file may call.
    fn resolve_in_definition(&mut self, name: &Name, survey: &Survey) -> Result<Callee, Diagnostic> {
        let stem = name.text.trim_end_matches('?');
        let Some(definition) = self.definitions.get(&(name.span.file, stem.into())).cloned() else {
            return library::find_basque(stem)
                .map_or_else(|| self.resolve(name, survey), |builtin| Ok(Callee::Builtin(builtin)));
        };
        let origin = if stem == "main" {
            Origin::File(name.span.file)
        } else {
            Origin::Definition(definition.name.span)
        };
        if let Some(position) = self.linked(origin, name)? {
            return Ok(Callee::Unit(position));
        }
        let source = Source {
            dialect: Dialect::Keapp,
            header: None,
            body: definition.body,
            definitions: Vec::new(),
            warnings: Vec::new(),
        };
        self.add(origin, name.text.clone(), source, None).map(Callee::Unit)
    }

    /// The book's names always mean the library's functions. Its English names, and variables that
    /// are only assigned whole, give way to a file of the same name. KEApp's names give way to both.
    fn resolve(&mut self, name: &Name, survey: &Survey) -> Result<Callee, Diagnostic> {
        if variable_index(&name.text).is_some() || survey.usage(&name.text).is_vector {
            return Ok(Callee::Vector);
        }
        let is_variable = survey.is_variable(&name.text);
        let found = library::find(&name.text);
        // `TOP := top(S)` is plain enough, but `TOP(0)` may be meant as a component.
        if is_variable && found.is_some() && !name.text.contains(char::is_lowercase) {
            let message = format!("`{}` is a variable, but here it calls the library's function", name.text);
            let hint = "write the function in lower case, or give the vector another name";
            self.context.warnings.push(Diagnostic::warning(name.span, message).hint(hint));
        }
        let fallback = match found {
            Some(found) if found.is_reserved => {
                self.warn_if_hidden(name);
                return Ok(Callee::Builtin(found.builtin));
            }
            Some(found) => Some(Callee::Builtin(found.builtin)),
            None if is_variable => Some(Callee::Vector),
            None => library::find_basque(&name.text).map(Callee::Builtin),
        };
        match (self.open(name, is_variable)?, fallback) {
            (Some(file), Some(fallback)) if file == name.span.file => Ok(fallback),
            (Some(file), _) => self.unit(file, name).map(Callee::Unit),
            (None, fallback) => fallback.ok_or_else(|| self.unknown(name, survey)),
        }
    }

    fn warn_if_hidden(&mut self, name: &Name) {
        let file_name = format!("{}.swhile", name.text.trim_end_matches('?'));
        let own = self.context.sources.path(name.span.file);
        if self.context.neighbours(&file_name, name.span.file).any(|path| Some(&*path) != own) {
            let message = format!("`{}` is in the library, so `{file_name}` is not used", name.text);
            let warning = Diagnostic::warning(name.span, message).hint("give your function another name");
            self.context.warnings.push(warning);
        }
    }

    /// A predicate's file may leave out the `?`, which not every file system allows.
    fn open(&mut self, name: &Name, exact_case: bool) -> Result<Option<FileId>, Diagnostic> {
        let lower = name.text.to_lowercase();
        let mut stems = vec![&*name.text, name.text.trim_end_matches('?')];
        stems.extend([&*lower, lower.trim_end_matches('?')].into_iter().filter(|_| !exact_case));
        stems.dedup();
        for stem in stems {
            if let Some(file) = self.context.open_neighbour(&format!("{stem}.swhile"), name.span)? {
                return Ok(Some(file));
            }
        }
        Ok(None)
    }

    fn unit(&mut self, file: FileId, name: &Name) -> Result<usize, Diagnostic> {
        self.linked(Origin::File(file), name)?.map_or_else(|| self.read(file, name.text.clone()), Ok)
    }

    /// The position of the unit that `name` calls, if it has been added. Fails if the call may not be made.
    fn linked(&self, origin: Origin, name: &Name) -> Result<Option<usize>, Diagnostic> {
        if let Some(start) = self.active.iter().position(|active| active.0 == origin) {
            let cycle: Vec<&str> =
                self.active[start..].iter().map(|active| &*active.1).chain([&*name.text]).collect();
            return Err(Diagnostic::error(name.span, format!("a cycle of calls: {}", cycle.join(" → ")))
                .hint("a macro stands for its text, so it cannot call itself; use a loop"));
        }
        nesting::check(self.active.len() * LEVELS_OF_CALL, name.span)?;
        Ok(self.units.iter().position(|unit| unit.origin == origin))
    }

    fn unknown(&self, name: &Name, survey: &Survey) -> Diagnostic {
        let files = self.context.neighbour_stems(name.span.file, "swhile");
        let completed = format!("{}?", name.text);
        let predicate = primitive(&completed).map(|_| &*completed);
        let candidates = (library::names().map(|name| -> &str { name }))
            .chain(["cdr", "nonem?", "cons_a", "car_a?"])
            .chain(files.iter().map(String::as_str))
            .chain(
                self.definitions.keys().filter(|(file, _)| *file == name.span.file).map(|(_, stem)| &**stem),
            )
            .chain(survey.assigned());
        let stem = name.text.trim_end_matches('?');
        let hint = match predicate.or_else(|| nearest(&name.text, candidates)) {
            _ if ["car", "cons"].iter().any(|bare| stem.eq_ignore_ascii_case(bare)) => {
                "the symbol is part of the name: `car_a?(X)` tests for a first `a`, and `cons_a(X)` puts one in front"
                    .into()
            }
            Some(near) => {
                format!("the nearest name is `{near}`; a function of your own goes in `{stem}.swhile`")
            }
            None => {
                format!("put its program in `{stem}.swhile`, beside this file or in a folder given with `-I`")
            }
        };
        Diagnostic::error(name.span, format!("unknown function `{}`", name.text)).hint(hint)
    }
}

/// Whether `signature` declares something other than an operator, `⊥` or a core operation.
pub fn names_a_function(signature: &Signature) -> bool {
    let name = &*signature.name.text;
    !(signature.quoted || name == "⊥" || name.eq_ignore_ascii_case("undefined") || primitive(name).is_some())
}
