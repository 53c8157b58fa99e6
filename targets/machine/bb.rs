//! Writes bbchallenge's one line.

use super::adapt::{remove_stays, spell_out};
use super::columns::separated;
use crate::models::machine::{Budget, Machine, Rule, StateId};
use crate::source::{Diagnostic, Span};
use crate::targets::{Writer, Written};
use crate::value::Symbol;

const HALT: char = 'Z';

/// The symbols but the blank must be named 1, 2, … in some order.
pub fn write(machine: &mut Machine, budget: &mut Budget) -> Result<Written, Diagnostic> {
    spell_out(machine, budget)?;
    remove_stays(machine, is_undefined);
    let has_row = |&id: &StateId| id == machine.start || !machine.states[id].is_halting();
    let working: Vec<StateId> = machine.start_first().filter(has_row).collect();
    let mut rules = machine.states.iter().flat_map(|state| &state.rules);
    let needs_halt = rules.any(|rule| !has_row(&rule.next) && !is_undefined(machine, rule));
    let most = ('A'..=HALT).count() - usize::from(needs_halt);
    if working.len() > most {
        let message =
            format!("the format bb holds at most {most} states, but this machine has {}", working.len());
        return Err(Diagnostic::error(Span::NONE, message).hint("the other formats have no such limit"));
    }
    let letter = |id: StateId| {
        ('A'..).zip(&working).find(|&(_, &state)| state == id).map_or(HALT, |(letter, _)| letter)
    };
    let digit = |symbol| if symbol == Symbol::BLANK { "0" } else { machine.alphabet.name(symbol) };
    let mut columns: Vec<Symbol> = machine.alphabet.symbols().collect();
    columns.sort_by_key(|&symbol| digit(symbol));
    let mut text = String::new();
    separated(&mut text, "_", &working, |text, &id| {
        let row = machine.row(&machine.states[id]);
        for &symbol in &columns {
            match row[symbol.index()].filter(|rule| !is_undefined(machine, rule)) {
                Some(rule) => {
                    let action = rule.action_on(0);
                    text.extend([digit(action.write.unwrap_or(symbol)), action.move_letter()]);
                    text.push(letter(rule.next));
                }
                None => text.push_str("---"),
            }
        }
        // The format has at least two symbols.
        text.push_str(if columns.len() == 1 { "---" } else { "" });
    });
    let mut writer = Writer::new(0);
    writer.line(machine.states[machine.start].span, text);
    Ok(writer.finish())
}

/// Whether a rule is what `---` means: one step that only halts.
fn is_undefined(machine: &Machine, rule: &Rule) -> bool {
    rule.actions.is_empty() && machine.states[rule.next].is_halting()
}
