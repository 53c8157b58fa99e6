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

pub use scan::{bare_len, mark_len, spelling};
pub use settings::{HEAD_STARTS, RESULT_PLACES};
pub use syntax::{Content, Effect, Entry, Line, Name, Pattern, RuleLine, Term};

use super::lines::{Text, is_space};
use super::ntm::Ntm;
use super::{Machine, Parsed, Source};
use crate::models::{Context, Evidence, Model};
use crate::source::{Diagnostic, Errors};
use crate::value::TapeSyntax;
use expand::{Expansion, Overlaps};
use settings::Settings;

pub fn lines(text: &str) -> impl Iterator<Item = Result<Line<'_>, Diagnostic>> {
    text.lines().map(move |line| parse::line(Text(text), line))
}

/// How much the text looks like a machine in this format, even if it has mistakes.
///
/// Any two words around `->` are a rule, as they are in tag systems, Markov algorithms and grammars. So it
/// takes a rule that moves a head, or a setting.
pub(super) fn recognise(text: &str) -> Evidence {
    const LINES_SEARCHED: usize = 200;
    /// A grammar may have a `start:` or `symbols:` too.
    const TELLING_KEYS: [&str; 7] =
        ["tapes", "blank", "head", "result", "final", "reject", "nondeterministic"];
    if !opens_like_own(text) {
        return Evidence::None;
    }
    let evidence = |line: &str| match sniffed(text, line) {
        Some(Content::Setting(key, values)) if settings::is_key(&key.text) && !values.is_empty() => {
            let is_telling = TELLING_KEYS.iter().any(|known| known.eq_ignore_ascii_case(&key.text));
            if is_telling { Evidence::Strong } else { Evidence::Weak }
        }
        Some(Content::Rule(rule)) if !rule.effects.is_empty() => {
            // A grammar's `S -> a S b` would write `a` and stay.
            let moves = rule.effects.iter().any(|effect| effect.value.shift.is_some());
            if moves || !rule.reads.is_empty() { Evidence::Strong } else { Evidence::Weak }
        }
        Some(_) => Evidence::None,
        None => Evidence::strong_if(line.contains(',') && textbook::respelled(line).is_some()),
    };
    code_lines(text).take(LINES_SEARCHED).map(evidence).max().unwrap_or(Evidence::None)
}

fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(|line| line.trim_matches(is_space));
    lines.filter(|line| !line.is_empty() && !line.starts_with("//"))
}

/// Whether the first line that is no comment is a setting or a rule.
pub(super) fn opens_like_own(text: &str) -> bool {
    /// How many more lines must be this format's if the first could be another format's comment.
    const WITNESSES: usize = 20;
    let mut code = code_lines(text);
    let Some(first) = code.next().filter(|first| is_own_line(text, first)) else { return false };
    if first.starts_with([';', '#', '<', '-', '%', '(', '/']) {
        return code.take(WITNESSES).all(|line| is_own_line(text, line));
    }
    // turingmachine.io has a `blank:` too.
    let is_setting =
        first.split_once(':').is_some_and(|(key, _)| settings::is_key(key.trim_matches(is_space)));
    !(is_setting && code.any(|line| line.eq_ignore_ascii_case("table:") || line.starts_with("table:")))
}

/// Detection runs on a small stack, so it does not parse a line whose arguments may nest deeply.
fn is_too_nested(line: &str) -> bool {
    const MAX_PARENTHESES: usize = 50;
    line.matches('(').count() > MAX_PARENTHESES
}

fn sniffed<'s>(text: &'s str, line: &'s str) -> Option<Content<'s>> {
    if is_too_nested(line) {
        return None;
    }
    parse::line(Text(text), line).ok().map(|line| line.content)
}

fn is_own_line(text: &str, line: &str) -> bool {
    match sniffed(text, line) {
        Some(Content::Setting(key, _)) => settings::is_key(&key.text),
        Some(Content::Rule(_)) => true,
        Some(Content::Empty) => false,
        None => is_too_nested(line) && line.contains("->"),
    }
}

/// What the setting `nondeterministic` of a well-formed text says, if it has one.
pub fn stated_choices(text: &str) -> Option<bool> {
    let mut settings = Settings::default();
    for line in lines(text).flatten() {
        if let Content::Setting(key, values) = line.content {
            settings.set(key, values).ok()?;
        }
    }
    settings.has("nondeterministic").then(|| settings.is_nondeterministic().ok())?
}

pub(super) fn read(text: Text, context: &mut Context) -> Result<Parsed, Diagnostic> {
    let mut settings = Settings::default();
    let mut expansion: Option<Expansion> = None;
    let mut errors = Errors::default();
    let mut has_rules = false;
    let mut is_sound = true;
    for line in lines(text.0) {
        let read = line.and_then(|line| match line.content {
            Content::Empty => Ok(()),
            Content::Setting(key, values) if has_rules => settings.set_after_rules(key, values),
            Content::Setting(key, values) => settings.set(key, values),
            Content::Rule(rule) => {
                has_rules = true;
                // What a rule means depends on the lines before it, so after an error only its form counts.
                match &mut expansion {
                    _ if !is_sound => {
                        tapes::check_naming(&rule.reads).and(tapes::check_naming(&rule.effects))
                    }
                    None => {
                        expansion.insert(Expansion::new(&settings, Some(&rule), &context.options)?).add(rule)
                    }
                    Some(expansion) => expansion.add(rule),
                }
            }
        });
        is_sound &= errors.recover(read)?.is_some();
    }
    // A faulty line may have been meant to give any number of tapes.
    let unstated_tapes = if is_sound { 1 } else { Machine::MAX_TAPES };
    for fault in settings.faults(expansion.as_ref().map_or(unstated_tapes, Expansion::tape_count)) {
        errors.record(fault)?;
    }
    errors.finish()?;
    let expansion = expansion.map_or_else(|| Expansion::new(&settings, None, &context.options), Ok)?;
    let has_choices = settings.is_nondeterministic()? || context.options.model == Some(Model::Ntm);
    let overlaps = if has_choices { Overlaps::Choice } else { Overlaps::Error };
    let machine = draft::machine(expansion, &settings, overlaps, &mut context.warnings)?;
    let source =
        Source { machine, syntax: TapeSyntax::Plain, open_alphabet: !settings.has("symbols"), example: None };
    Ok(if has_choices { Parsed::Nondeterministic(Ntm::new(source)) } else { Parsed::Deterministic(source) })
}
