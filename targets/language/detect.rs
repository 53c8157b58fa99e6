//! Tells a program's model from its file name and its text.

use super::registry::DETECTION_ORDER;
use crate::models::{Evidence, Format, Model};
use crate::source::typography::{mend_comments, tidy};
use std::cmp::Reverse;
use std::path::Path;

/// What a file is taken to be.
#[derive(Clone, Copy, Debug)]
pub struct Detected {
    /// The most general model of its family: only reading a machine tells how many tapes it has.
    pub model: Model,
    pub format: Option<Format>,
    pub evidence: Evidence,
}

/// The extension decides. The text chooses among the models that share it, or among all if it is unknown.
pub fn detect(name: &str, text: &str) -> Option<Detected> {
    let path = Path::new(name);
    let Some((model, format)) = by_extension(path) else { return by_content(text) };
    let sharing: Vec<Model> = families().filter(|&model| has_extension(model, path)).collect();
    let chosen = if sharing.len() > 1 { most_evident(&sharing, text) } else { None };
    Some(Detected { model: chosen.map_or(model, |chosen| chosen.model), format, evidence: Evidence::Strong })
}

pub fn by_content(text: &str) -> Option<Detected> {
    most_evident(&families().collect::<Vec<_>>(), text)
}

/// The first model that has this file's extension, or else the format that has it.
pub fn by_extension(path: &Path) -> Option<(Model, Option<Format>)> {
    if let Some(model) = families().find(|&model| has_extension(model, path)) {
        return Some((model, None));
    }
    let format = Format::all().iter().find(|format| is_among(path, format.extensions()))?;
    Some((format.models()[0].family(), Some(*format)))
}

fn families() -> impl Iterator<Item = Model> {
    DETECTION_ORDER.iter().copied().filter(|&model| model.family() == model)
}

fn has_extension(model: Model, path: &Path) -> bool {
    is_among(path, model.language().profile().extensions)
}

fn is_among(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|known| own.eq_ignore_ascii_case(known)))
}

fn most_evident(models: &[Model], text: &str) -> Option<Detected> {
    let best = |text: &str| {
        let judge =
            |&model: &Model| Detected { model, format: None, evidence: model.language().recognise(text) };
        let best = models.iter().map(judge).min_by_key(|detected| Reverse(detected.evidence));
        best.filter(|best| best.evidence > Evidence::None)
    };
    let text = tidy(text);
    // A comment whose `--` a word processor has turned into a dash hides what follows it.
    best(&text).or_else(|| best(&mend_comments(&text, &[])))
}
