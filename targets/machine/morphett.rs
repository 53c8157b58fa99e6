//! Writes a program for Anthony Morphett's simulator.

use super::adapt::{accept_only_in_halting_states, halting_state};
use super::columns::Columns;
use super::origins::{cite, origin};
use super::rename::{clarify_verdicts, fit_states, is_inherited_key};
use crate::models::machine::verdict::sounds_accepting;
use crate::models::machine::{Machine, Rule, State, is_halting_name, is_space};
use crate::source::Span;
use crate::targets::{Citations, Writer, Written};
use crate::value::{Direction, Symbol};

/// The simulator always starts here.
const START: &str = "0";

pub fn write(machine: &mut Machine, example: Option<&str>, mut citations: Option<Citations>) -> Written {
    let start = machine.start;
    if machine.states[start].is_halting() {
        let halt = halting_state(machine, machine.states[start].is_final);
        machine.states[start].rules.push(Rule::new(Vec::new(), Vec::new(), halt, Span::NONE));
    }
    accept_only_in_halting_states(machine);
    fit_states(machine, |id, state| if id == start { START.into() } else { name(state) });
    clarify_verdicts(machine, "halt-");
    let symbol = |symbol: Option<Symbol>| symbol.map_or("*", |symbol| machine.alphabet.name(symbol));
    let mut writer = Writer::new(0);
    let mut columns = Columns::default();
    for state in machine.start_first().map(|id| &machine.states[id]).filter(|state| !state.is_halting()) {
        writer.blank_line();
        cite(&mut writer, &mut citations, ";", state.span);
        for rule in &state.rules {
            let action = rule.action_on(0);
            let shift = match action.shift {
                Some(Direction::Left) => "l",
                Some(Direction::Right) => "r",
                None => "*",
            };
            let reads =
                rule.symbols_on(0).map_or(vec![None], |symbols| symbols.iter().copied().map(Some).collect());
            for read in reads {
                columns.row(
                    origin(state, rule),
                    [
                        &state.name,
                        symbol(read),
                        symbol(action.write.or(read)),
                        shift,
                        &machine.states[rule.next].name,
                    ],
                );
            }
        }
        columns.flush(&mut writer, " ");
    }
    if let Some(input) = example {
        writer.blank_line();
        writer.line(Span::NONE, format_args!("; $INITIAL_TAPE: {input}"));
    }
    writer.finish()
}

/// A name is one word, which starts with `halt` just if the machine stops there.
fn name(state: &State) -> String {
    let word = state.name.replace(|c: char| is_space(c) || c.is_control() || c == ';', "_");
    if !state.is_halting() {
        let is_reserved = is_halting_name(&word) || is_inherited_key(&word) || [START, "*"].contains(&&*word);
        return if is_reserved { format!("q{word}") } else { word };
    }
    match (sounds_accepting(&word) == state.is_final, state.is_final) {
        (true, _) if is_halting_name(&word) => word,
        (true, _) => format!("halt-{word}"),
        (false, true) => "halt-accept".into(),
        (false, false) => format!("halt-reject-{word}"),
    }
}
