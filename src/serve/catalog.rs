//! What the page has to choose from. It is all taken from the program's own lists.

use super::Folder;
use crate::course::cases::CaseText;
use crate::examples::EXAMPLES;
use crate::targets::language::detect;
use crate::{Format, Model, Style};
use clap::ValueEnum;
use include_dir::Dir;
use serde_json::{Value, json};
use std::path::Path;

pub fn catalog(folder: &Folder) -> Value {
    let model = |model: &Model| {
        let profile = model.language().profile();
        json!({
            "name": name(model), "about": about(model), "extension": model.extension(),
            "manual": profile.manual, "isMachine": model.is_machine(), "isTarget": model.is_target(),
            "hasTwoRegisterForm": model.language().has_two_register_form(),
        })
    };
    let format = |format: &Format| {
        let models: Vec<String> =
            Model::sources().iter().filter(|&&model| format.holds(model)).map(name).collect();
        json!({"name": name(format), "about": about(format), "extension": format.extension(), "models": models})
    };
    let style = |style: &Style| json!({"name": name(style), "about": about(style)});
    json!({
        "folder": folder.root().to_string_lossy(),
        "named": folder.named().map(Path::to_string_lossy),
        "models": Model::sources().iter().map(model).collect::<Vec<_>>(),
        "formats": Format::all().iter().map(format).collect::<Vec<_>>(),
        "styles": Style::value_variants().iter().map(style).collect::<Vec<_>>(),
        "examples": examples(),
        "pages": {
            "formats": include_str!("../../docs/formats.md"),
            "counters": include_str!("../../docs/models/counters.md"),
        },
    })
}

pub fn name(value: &impl ValueEnum) -> String {
    value.to_possible_value().map(|value| value.get_name().into()).unwrap_or_default()
}

pub fn about(value: &impl ValueEnum) -> String {
    value.to_possible_value().and_then(|value| value.get_help().map(ToString::to_string)).unwrap_or_default()
}

/// Each with its cases, of which the first gives the inputs that it opens with.
fn examples() -> Vec<Value> {
    let text = EXAMPLES
        .get_file("cases.jsonl")
        .and_then(|file| Some(CaseText::new(file.path(), file.contents_utf8()?.into())));
    let case_file = text.as_ref().and_then(|text| text.parse().ok());
    let example = |file: &include_dir::File| {
        let path = file.path().to_str()?.replace('\\', "/");
        let text = file.contents_utf8()?;
        let model = detect(&path, text)?.model;
        let own = case_file
            .iter()
            .flat_map(|file| file.cases.with_form(|form| form.file.as_deref() == Some(&path)));
        let own: Vec<Value> = own.map(super::jobs::case_to_json).collect();
        Some(json!({"path": path, "text": text, "model": name(&model), "cases": own}))
    };
    EXAMPLES.dirs().flat_map(Dir::files).filter_map(example).collect()
}
