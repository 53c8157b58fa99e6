//! Writes a table in mcc's own format.

use super::columns::{Columns, separated};
use super::origins::{cite, origin};
use crate::models::machine::tm::{HEAD_STARTS, RESULT_PLACES, spelling};
use crate::models::machine::{Action, Machine, Rule, State, TapeId};
use crate::source::Span;
use crate::targets::{Citations, Writer, Written};
use crate::value::Symbol;
use std::borrow::Cow;

/// With more tapes than this, a rule names those that it uses.
const MAX_TAPES_BY_POSITION: usize = 3;

pub fn write(machine: &Machine, mut citations: Option<Citations>) -> Written {
    let spelled = Spelled {
        machine,
        symbols: machine.alphabet.names().map(spelling).collect(),
        states: machine.states.iter().map(|state| spelling(&state.name)).collect(),
        tapes: machine.tapes.iter().map(|name| spelling(name)).collect(),
    };
    let mut writer = Writer::new(0);
    let mut columns = Columns::default();
    spelled.settings(&mut writer);
    for (state, name) in machine.states.iter().zip(&spelled.states).filter(|(state, _)| !state.is_halting()) {
        writer.blank_line();
        cite(&mut writer, &mut citations, "//", state.span);
        for rule in &state.rules {
            columns.cell().push_str(name);
            columns.end_cell();
            spelled.reads(columns.cell(), rule);
            columns.end_cell();
            columns.cell().push_str("->");
            columns.end_cell();
            spelled.actions(columns.cell(), rule);
            columns.end_cell();
            columns.cell().push_str(&spelled.states[rule.next]);
            columns.end_row(origin(state, rule));
        }
        columns.flush(&mut writer, " ");
    }
    writer.finish()
}

/// A machine with the spelling of each of its names.
struct Spelled<'m> {
    machine: &'m Machine,
    symbols: Vec<Cow<'m, str>>,
    states: Vec<Cow<'m, str>>,
    tapes: Vec<Cow<'m, str>>,
}

impl Spelled<'_> {
    fn settings(&self, writer: &mut Writer) {
        let Machine { inputs, convention, start, .. } = self.machine;
        let states = |is_listed: fn(&State) -> bool| {
            let listed = self.machine.states.iter().zip(&self.states).filter(|(state, _)| is_listed(state));
            Some(listed.map(|(_, name)| &**name).collect::<Vec<_>>().join(" "))
                .filter(|list| !list.is_empty())
        };
        let tapes = match self.tapes.len() {
            1 => None,
            count if self.tapes[0] == "1" => Some(count.to_string()),
            _ => Some(self.tapes.join(" ")),
        };
        // The first choices are the default, but only together.
        let head = HEAD_STARTS[1..].iter().find(|choice| choice.1 == convention.start);
        let result = RESULT_PLACES[1..].iter().find(|choice| choice.1 == convention.result);
        let result = result.or(head.and(RESULT_PLACES.first()));
        let settings = [
            ("tapes", tapes),
            ("inputs", (*inputs > 1).then(|| inputs.to_string())),
            ("blank", (self.symbols[0] != "_").then(|| self.symbols[0].to_string())),
            ("symbols", Some(self.symbols[1..].join(" "))),
            ("head", head.map(|choice| choice.0.into())),
            ("result", result.map(|choice| choice.0.into())),
            ("start", Some(self.states[*start].to_string())),
            ("final", states(|state| state.is_final)),
            ("reject", states(|state| !state.is_final && state.is_halting())),
        ];
        for (key, value) in settings {
            let Some(value) = value else { continue };
            writer.line(Span::NONE, format!("{key}: {value}").trim_end());
        }
    }

    fn symbol(&self, symbol: Option<Symbol>) -> &str {
        symbol.map_or("*", |symbol| &self.symbols[symbol.index()])
    }

    /// Writes a part for every tape or, if there are many, for each of `used` after its name.
    fn parts(
        &self,
        text: &mut String,
        used: impl Iterator<Item = TapeId>,
        part: impl Fn(&mut String, TapeId),
    ) {
        if self.tapes.len() <= MAX_TAPES_BY_POSITION {
            return separated(text, ", ", 0..self.tapes.len(), part);
        }
        separated(text, ", ", used, |text, tape| {
            text.extend([&self.tapes[tape], ": "]);
            part(text, tape);
        });
    }

    fn reads(&self, text: &mut String, rule: &Rule) {
        self.parts(text, rule.reads.iter().map(|read| read.tape), |text, tape| match rule.symbols_on(tape) {
            Some(symbols) => {
                separated(text, "|", symbols, |text, &symbol| text.push_str(self.symbol(Some(symbol))))
            }
            None => text.push('*'),
        });
    }

    fn actions(&self, text: &mut String, rule: &Rule) {
        self.parts(text, rule.actions.iter().map(|action| action.tape), |text, tape| {
            let action: Action = rule.action_on(tape);
            if action.write.is_some() || self.tapes.len() <= MAX_TAPES_BY_POSITION {
                text.extend([self.symbol(rule.leaves_on(tape)), " "]);
            }
            text.push_str(action.move_letter());
        });
    }
}
