//! Writes what the editor of turingmachine.io takes. It has no wildcards, and its head always moves.

use super::adapt::{accept_only_in_halting_states, remove_stays, spell_out};
use super::columns::separated;
use super::provenance::Provenance;
use super::rename::{clarify_verdicts, fit_states, is_inherited_key};
use crate::models::machine::verdict::sounds_accepting;
use crate::models::machine::{Action, Budget, Machine, State, StateId};
use crate::source::Diagnostic;
use crate::value::Symbol;
use rustc_hash::FxHashMap;
use std::fmt::Write;

/// YAML allows 1024 characters in a key.
const MAX_NAME_LEN: usize = 150;
const MAX_SYMBOLS_IN_KEY: usize = 100;

pub fn write(
    machine: &mut Machine,
    example: Option<&str>,
    mut provenance: Provenance,
    budget: &mut Budget,
) -> Result<String, Diagnostic> {
    accept_only_in_halting_states(machine);
    spell_out(machine, budget)?;
    remove_stays(machine, |_, _| false);
    fit_states(machine, |_, state| name(state));
    clarify_verdicts(machine, "");
    let names: Vec<String> = machine.states.iter().map(|state| scalar(&state.name)).collect();
    let symbols: Vec<String> = machine.alphabet.names().map(scalar).collect();
    let input = quoted(example.unwrap_or_default());
    let mut text =
        format!("input: {input}\nblank: {}\nstart state: {}\ntable:\n", symbols[0], names[machine.start]);
    for (id, state) in machine.states.iter().enumerate() {
        provenance.comment(&mut text, "  #", state.span);
        let _ = writeln!(text, "  {}:", names[id]);
        for (reads, action, next) in grouped(state) {
            let write = action.write.map(|symbol| format!("write: {}, ", symbols[symbol.index()]));
            let shift = action.move_letter();
            let instruction = match write {
                None if next == id => shift.into(),
                write => format!("{{{}{shift}: {}}}", write.unwrap_or_default(), names[next]),
            };
            for key in reads.chunks(MAX_SYMBOLS_IN_KEY) {
                let (open, close) = if key.len() == 1 { ("", "") } else { ("[", "]") };
                text.extend(["    ", open]);
                separated(&mut text, ", ", key, |text, symbol| text.push_str(&symbols[symbol.index()]));
                text.extend([close, ": ", &instruction, "\n"]);
            }
        }
    }
    Ok(text)
}

/// Each thing that a state does, with the symbols on which it does it.
fn grouped(state: &State) -> Vec<(Vec<Symbol>, Action, StateId)> {
    let (mut groups, mut positions) = (Vec::new(), FxHashMap::default());
    for rule in &state.rules {
        let position = *positions.entry((rule.action_on(0), rule.next)).or_insert_with(|| {
            groups.push((Vec::new(), rule.action_on(0), rule.next));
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
