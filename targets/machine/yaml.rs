//! Writes what the editor of turingmachine.io takes. It has no wildcards, and its head always moves.

use super::adapt::{accept_only_in_halting_states, remove_stays, spell_out};
use super::columns::separated;
use super::origins::{cite, origin};
use super::rename::{clarify_verdicts, fit_states, is_inherited_key};
use crate::models::machine::verdict::sounds_accepting;
use crate::models::machine::{Budget, Machine, Rule, State};
use crate::source::{Diagnostic, Span};
use crate::targets::{Citations, Writer, Written};
use crate::value::Symbol;
use rustc_hash::FxHashMap;

/// YAML allows 1024 characters in a key.
const MAX_NAME_LEN: usize = 150;
const MAX_SYMBOLS_IN_KEY: usize = 100;

pub fn write(
    machine: &mut Machine,
    example: Option<&str>,
    mut citations: Option<Citations>,
    budget: &mut Budget,
) -> Result<Written, Diagnostic> {
    accept_only_in_halting_states(machine);
    spell_out(machine, budget)?;
    remove_stays(machine, |_, _| false);
    fit_states(machine, |_, state| name(state));
    clarify_verdicts(machine, "");
    let names: Vec<String> = machine.states.iter().map(|state| scalar(&state.name)).collect();
    let symbols: Vec<String> = machine.alphabet.names().map(scalar).collect();
    let mut writer = Writer::new(2);
    writer.line(Span::NONE, format_args!("input: {}", quoted(example.unwrap_or_default())));
    writer.line(Span::NONE, format_args!("blank: {}", symbols[0]));
    writer.line(Span::NONE, format_args!("start state: {}", names[machine.start]));
    writer.line(Span::NONE, "table:");
    for (id, state) in machine.states.iter().enumerate() {
        writer.set_depth(1);
        cite(&mut writer, &mut citations, "#", state.span);
        writer.line(state.span, format_args!("{}:", names[id]));
        writer.indent();
        for (reads, rule) in grouped(state) {
            let action = rule.action_on(0);
            let write = action.write.map(|symbol| format!("write: {}, ", symbols[symbol.index()]));
            let shift = action.move_letter();
            let instruction = match write {
                None if rule.next == id => shift.into(),
                write => format!("{{{}{shift}: {}}}", write.unwrap_or_default(), names[rule.next]),
            };
            for key in reads.chunks(MAX_SYMBOLS_IN_KEY) {
                let mut list = String::new();
                separated(&mut list, ", ", key, |text, symbol| text.push_str(&symbols[symbol.index()]));
                let key = if key.len() == 1 { list } else { format!("[{list}]") };
                writer.line(origin(state, rule), format_args!("{key}: {instruction}"));
            }
        }
    }
    Ok(writer.finish())
}

/// The first rule for each thing that a state does, with all the symbols on which it does that.
fn grouped(state: &State) -> Vec<(Vec<Symbol>, &Rule)> {
    let mut groups = Vec::new();
    let mut positions = FxHashMap::default();
    for rule in &state.rules {
        let position = *positions.entry((rule.action_on(0), rule.next)).or_insert_with(|| {
            groups.push((Vec::new(), rule));
            groups.len() - 1
        });
        groups[position].0.extend(&rule.reads[0].symbols);
    }
    groups
}

fn name(state: &State) -> String {
    let name: String = state.name.chars().take(MAX_NAME_LEN).collect();
    match (state.is_halting() && sounds_accepting(&name) != state.is_final, state.is_final) {
        (true, true) => "accept".into(),
        (true, false) => format!("reject {name}"),
        _ if is_inherited_key(&name) || name == "<<" => format!("q{name}"),
        _ => name,
    }
}

/// `text` as it is if every version of YAML reads it as that, and otherwise in quotes.
fn scalar(text: &str) -> String {
    const KEYWORDS: [&str; 9] = ["null", "true", "false", "yes", "no", "on", "off", "y", "n"];
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !KEYWORDS.iter().any(|keyword| keyword.eq_ignore_ascii_case(text));
    let is_digit = matches!(text.as_bytes(), [b'0'..=b'9']);
    if is_word || is_digit { text.into() } else { quoted(text) }
}

fn quoted(text: &str) -> String {
    let needs_escape = |c: char| {
        c.is_control() || (c.is_whitespace() && c != ' ') || matches!(c, '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    if !text.contains(needs_escape) {
        return format!("'{}'", text.replace('\'', "''"));
    }
    let escape = |c: char| {
        if needs_escape(c) || c == '"' || c == '\\' { format!("\\u{:04x}", u32::from(c)) } else { c.into() }
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
