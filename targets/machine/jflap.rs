//! Writes a JFLAP file, with its diagram laid out. No two transitions overlap, since the order in
//! which JFLAP tries them does not survive saving.

use super::adapt::{accept_only_in_halting_states, spell_out};
use super::layout::layout;
use super::provenance::Provenance;
use super::rename::fit_states;
use super::rewind::{rewind, step_onto_result};
use crate::models::machine::jflap::{self, MAX_TAPES};
use crate::models::machine::{Budget, Machine, Rule, StateId};
use crate::source::{Diagnostic, FileId, Span};
use crate::targets::{Request, escape};
use crate::value::{ResultPlace, Symbol};
use std::fmt::Write;

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;

/// A file's own text, which is written as UTF-8 however it was read.
pub fn declared_as_utf8(text: &str) -> String {
    let body = text.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split_once("?>"));
    body.map_or_else(|| text.into(), |(_, body)| format!("{DECLARATION}{body}"))
}

pub fn write(
    machine: &mut Machine,
    request: &Request,
    provenance: Provenance,
    budget: &mut Budget,
) -> Result<String, Diagnostic> {
    let tapes = machine.tapes.len();
    if tapes > MAX_TAPES {
        return Err(Diagnostic::error(
            Span::NONE,
            format!("JFLAP has at most {MAX_TAPES} tapes, but this machine has {tapes}"),
        )
        .hint("`--to tm` makes a machine with one"));
    }
    end_on_result(machine, request, budget)?;
    accept_only_in_halting_states(machine);
    spell_out(machine, budget)?;
    fit_states(machine, |_, state| state.name.replace(|c| !escape::fits_xml(c), "_"));
    let mut text = format!("{DECLARATION}\n<structure>\n  <type>turing</type>\n");
    text.extend((tapes > 1).then(|| format!("  <tapes>{tapes}</tapes>\n")));
    text.push_str("  <automaton>\n");
    for (id, (state, (x, y))) in machine.states.iter().zip(layout(machine)).enumerate() {
        let _ = write!(
            text,
            r#"    <state id="{id}" name="{}"><x>{x}.0</x><y>{y}.0</y>"#,
            escape::xml(&state.name)
        );
        text.extend(provenance.line(state.span).map(|line| format!("<label>line {line}</label>")));
        text.push_str(if id == machine.start { "<initial/>" } else { "" });
        text.push_str(if state.is_final { "<final/></state>\n" } else { "</state>\n" });
    }
    for (id, state) in machine.states.iter().enumerate() {
        state.rules.iter().for_each(|rule| transition(&mut text, machine, id, rule));
    }
    Ok(text + "  </automaton>\n</structure>\n")
}

/// JFLAP's output runs from the head to the next blank.
fn end_on_result(machine: &mut Machine, request: &Request, budget: &mut Budget) -> Result<(), Diagnostic> {
    if machine.convention.result == ResultPlace::Either {
        return step_onto_result(machine, budget);
    }
    // A machine from JFLAP has an output of its own, and rewinding would add a symbol to the plain table.
    let is_from_jflap = jflap::recognise(&request.sources.text(FileId::MAIN));
    if is_from_jflap || request.core || request.two_symbols { Ok(()) } else { rewind(machine, budget) }
}

fn transition(text: &mut String, machine: &Machine, from: StateId, rule: &Rule) {
    let symbol = |symbol: Option<Symbol>| match symbol {
        None => "~".into(),
        Some(Symbol::BLANK) => String::new(),
        Some(symbol) => escape::xml(machine.alphabet.name(symbol)),
    };
    let _ = write!(text, "    <transition><from>{from}</from><to>{}</to>", rule.next);
    for tape in 0..machine.tapes.len() {
        let number = if machine.tapes.len() > 1 { format!(r#" tape="{}""#, tape + 1) } else { String::new() };
        let read = symbol(rule.symbols_on(tape).map(|symbols| symbols[0]));
        for (tag, content) in [
            ("read", &*read),
            ("write", &symbol(rule.leaves_on(tape))),
            ("move", rule.action_on(tape).move_letter()),
        ] {
            let _ = match content {
                "" => write!(text, "<{tag}{number}/>"),
                _ => write!(text, "<{tag}{number}>{content}</{tag}>"),
            };
        }
    }
    text.push_str("</transition>\n");
}
