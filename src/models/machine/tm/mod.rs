//! Reads mcc's own format for machines: settings, then one rule a line.

mod draft;
mod expand;
mod parse;
mod scan;
mod settings;
mod syntax;
mod tapes;
mod terms;
mod textbook;

pub use scan::spelling;
pub use settings::{HEAD_STARTS, RESULT_PLACES};
pub use syntax::{Content, Effect, Entry, Line, Name, Pattern, RuleLine, Term};

use super::Source;
use super::lines::{Text, is_space};
use crate::models::Context;
use crate::source::Diagnostic;
use crate::value::TapeSyntax;
use expand::Expansion;
use settings::Settings;

pub fn lines(text: &str) -> impl Iterator<Item = Result<Line<'_>, Diagnostic>> {
    text.lines().map(move |line| parse::line(Text(text), line))
}

/// Whether the first line that is no comment is a setting or a rule.
pub(super) fn recognise(text: &str) -> bool {
    /// How many more lines must be this format's if the first could be another format's comment.
    const WITNESSES: usize = 20;
    let lines = text.lines().map(|line| line.trim_matches(is_space));
    let mut code = lines.filter(|line| !line.is_empty() && !line.starts_with("//"));
    let Some(first) = code.next().filter(|first| is_own_line(text, first)) else { return false };
    if first.starts_with([';', '#', '<', '-', '%', '(', '/']) {
        return code.take(WITNESSES).all(|line| is_own_line(text, line));
    }
    // turingmachine.io has a `blank:` too.
    let is_setting =
        first.split_once(':').is_some_and(|(key, _)| settings::is_key(key.trim_matches(is_space)));
    !(is_setting && code.any(|line| line.eq_ignore_ascii_case("table:") || line.starts_with("table:")))
}

fn is_own_line(text: &str, line: &str) -> bool {
    /// Sniffing has no deep stack to parse nested arguments on.
    const MAX_PARENTHESES: usize = 50;
    if line.matches('(').count() > MAX_PARENTHESES {
        return line.contains("->");
    }
    match parse::line(Text(text), line).map(|line| line.content) {
        Ok(Content::Setting(key, _)) => settings::is_key(&key.text),
        Ok(Content::Rule(_)) => true,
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
    let machine = draft::machine(expansion, &settings, &mut context.warnings)?;
    Ok(Source { machine, syntax: TapeSyntax::Plain, open_alphabet: !settings.has("symbols"), example: None })
}
