//! Reads mcc's own format for machines: settings, then one rule a line.

mod expand;
mod parse;
mod scan;
mod settings;
mod syntax;
mod terms;

pub use scan::spelling;
pub use settings::{HEAD_STARTS, RESULT_PLACES};
pub use syntax::{Content, Effect, Entry, Line, Name, Pattern, RuleLine, Term};

use super::Source;
use super::lines::Text;
use crate::models::Context;
use crate::source::{Diagnostic, Span};
use crate::value::TapeSyntax;
use expand::Expansion;
use settings::Settings;

pub fn lines(text: &str) -> impl Iterator<Item = Result<Line<'_>, Diagnostic>> {
    text.lines().map(move |line| parse::line(Text(text), line))
}

pub(super) fn recognise(text: &str) -> bool {
    let first = lines(text).find(|line| !matches!(line, Ok(Line { content: Content::Empty, .. })));
    match first {
        Some(Ok(Line { content: Content::Setting(key, _), .. })) => {
            // turingmachine.io has a `blank:` too.
            settings::is_key(&key.text) && !text.lines().any(|line| line.starts_with("table:"))
        }
        // Other formats' comments could pass for a state's name.
        Some(Ok(Line { content: Content::Rule(rule), .. })) => {
            rule.state.name.is_quoted || rule.state.name.text.starts_with(char::is_alphanumeric)
        }
        _ => false,
    }
}

pub(super) fn read(text: Text, context: &mut Context) -> Result<Source, Diagnostic> {
    let mut lines = lines(text.0);
    let mut settings = Settings::default();
    let mut first_rule = None;
    while let Some(line) = first_rule.is_none().then(|| lines.next()).flatten() {
        match line?.content {
            Content::Empty => {}
            Content::Setting(key, values) => settings.set(key, values)?,
            Content::Rule(rule) => first_rule = Some(rule),
        }
    }
    let mut expansion = Expansion::new(&settings, first_rule.as_ref(), &context.options)?;
    first_rule.into_iter().try_for_each(|rule| expansion.add(rule))?;
    for line in lines {
        match line?.content {
            Content::Empty => {}
            Content::Setting(key, values) => settings.set_after_rules(key, values)?,
            Content::Rule(rule) => expansion.add(rule)?,
        }
    }
    let machine = expansion.finish(&settings, &mut context.warnings)?.ok_or_else(|| {
        Diagnostic::error(Span::NONE, "the machine has no state to start in")
            .hint("write a rule such as `scan 0 -> 1 R scan`, or name a state with `start:`")
    })?;
    Ok(Source { machine, syntax: TapeSyntax::Plain, open_alphabet: false, example: None })
}
