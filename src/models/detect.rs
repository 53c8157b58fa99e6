//! Tells a program's model from its file name or, failing that, from its text.

use super::{Format, Model, c, cmm, goto, lturing, machine, p, rec, swhile, tree_while};
use crate::source::typography::{mend_comments, tidy};
use std::path::Path;

/// Whether a text looks like one model's, even if it has mistakes.
type Recogniser = fn(&str) -> bool;

/// The most distinctive come first.
const RECOGNISERS: [(Model, Recogniser); 9] = [
    (Model::P, p::recognise),
    (Model::Goto, goto::recognise),
    (Model::While, tree_while::recognise),
    (Model::Lturing, lturing::recognise),
    (Model::Cmm, cmm::recognise),
    (Model::Mtm, machine::recognise),
    (Model::Rec, rec::recognise),
    (Model::Swhile, swhile::recognise),
    (Model::C, c::recognise),
];

/// Every machine is reported as [`Model::Mtm`], since only reading it tells how many tapes it has.
pub fn detect(name: &str, text: &str) -> Option<(Model, Option<Format>)> {
    by_extension(Path::new(name)).or_else(|| {
        let text = tidy(text);
        by_content(&text).or_else(|| by_content(&mend_comments(&text, &[]))).map(|model| (model, None))
    })
}

fn by_content(text: &str) -> Option<Model> {
    RECOGNISERS.iter().find(|(_, recognise)| recognise(text)).map(|&(model, _)| model)
}

pub fn by_extension(path: &Path) -> Option<(Model, Option<Format>)> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    let extension = match extension.as_str() {
        "yml" => "yaml",
        "jflap" => "jff",
        other => other,
    };
    match Model::all().iter().find(|model| model.extension() == extension) {
        Some(model) if model.is_machine() => Some((Model::Mtm, None)),
        Some(&model) => Some((model, None)),
        None => {
            let format = Format::all().iter().find(|format| format.extension() == Some(extension));
            format.map(|&format| (Model::Mtm, Some(format)))
        }
    }
}
