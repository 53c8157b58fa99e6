//! Writes a table for other programs to read. No two rules overlap, so their order does not matter.

use super::adapt::spell_out;
use super::origins::origin;
use crate::models::machine::tm::{HEAD_STARTS, RESULT_PLACES};
use crate::models::machine::{Budget, Machine, Rule, State, TapeId};
use crate::source::{Diagnostic, Span};
use crate::targets::{Writer, Written, escape};
use crate::value::Symbol;
use serde_json::json;

/// The rules, the start state's first.
fn rules(machine: &Machine) -> impl Iterator<Item = (&State, &Rule)> {
    let states = machine.start_first().map(|id| &machine.states[id]);
    states.flat_map(|state| state.rules.iter().map(move |rule| (state, rule)))
}

/// What a rule reads and writes on a tape, unless it is anything and the same again, and its move.
fn on_tape<'m>(machine: &'m Machine, rule: &Rule, tape: TapeId) -> [Option<&'m str>; 3] {
    let name = |symbol: Option<Symbol>| symbol.map(|symbol| machine.alphabet.name(symbol));
    [
        name(rule.symbols_on(tape).map(|symbols| symbols[0])),
        name(rule.leaves_on(tape)),
        Some(rule.action_on(tape).move_letter()),
    ]
}

const PARTS: [&str; 3] = ["read", "write", "move"];

fn prepare(machine: &mut Machine, budget: &mut Budget) -> Result<(), Diagnostic> {
    spell_out(machine, budget)?;
    budget.spend(machine.rule_count().saturating_mul(machine.tapes.len()), Span::NONE)
}

pub fn csv(machine: &mut Machine, budget: &mut Budget) -> Result<Written, Diagnostic> {
    prepare(machine, budget)?;
    let tapes = 0..machine.tapes.len();
    let heading = |tape: TapeId| {
        PARTS.map(|part| if tapes.len() == 1 { part.into() } else { format!("{part}_{}", tape + 1) })
    };
    let headings = ["state".into()]
        .into_iter()
        .chain(tapes.clone().flat_map(heading))
        .chain(["next".into(), "next_is_final".into()]);
    let record = |(state, rule): (&State, &Rule)| {
        let next = &machine.states[rule.next];
        let parts =
            tapes.clone().flat_map(|tape| on_tape(machine, rule, tape)).map(Option::unwrap_or_default);
        let fields = [&*state.name]
            .into_iter()
            .chain(parts)
            .chain([&*next.name, if next.is_final { "true" } else { "false" }]);
        fields.map(String::from).collect::<Vec<String>>()
    };
    let records = rules(machine).map(|(state, rule)| (origin(state, rule), record((state, rule))));
    let mut writer = Writer::new(0);
    for (origin, fields) in [(Span::NONE, headings.collect())].into_iter().chain(records) {
        writer.line(origin, escape::csv([fields]).trim_end_matches('\n'));
    }
    Ok(writer.finish())
}

pub fn json(machine: &mut Machine, budget: &mut Budget) -> Result<Written, Diagnostic> {
    prepare(machine, budget)?;
    let names = |is_listed: fn(&&State) -> bool| {
        machine.states.iter().filter(is_listed).map(|state| &*state.name).collect::<Vec<_>>()
    };
    let convention = machine.convention;
    let fields = [
        ("tapes", json!(machine.tapes.len())),
        ("inputs", json!(machine.inputs)),
        ("blank", json!(machine.alphabet.name(Symbol::BLANK))),
        ("symbols", json!(machine.alphabet.names().collect::<Vec<_>>())),
        ("head", json!(HEAD_STARTS[usize::from(convention.start == HEAD_STARTS[1].1)].0)),
        ("result", json!(RESULT_PLACES[usize::from(convention.result == RESULT_PLACES[1].1)].0)),
        ("states", json!(names(|_| true))),
        ("start", json!(*machine.states[machine.start].name)),
        ("final", json!(names(|state| state.is_final))),
    ];
    let mut writer = Writer::new(2);
    writer.line(Span::NONE, "{");
    writer.indent();
    fields.iter().for_each(|(key, value)| writer.line(Span::NONE, format_args!("\"{key}\": {value},")));
    writer.line(Span::NONE, "\"rules\": [");
    writer.indent();
    for (position, (state, rule)) in rules(machine).enumerate() {
        let part = |part: usize| {
            (0..machine.tapes.len()).map(|tape| on_tape(machine, rule, tape)[part]).collect::<Vec<_>>()
        };
        let next = &machine.states[rule.next];
        let object = json!({"state": *state.name, "read": part(0), "write": part(1), "move": part(2), "next": *next.name});
        writer.append(if position > 0 { "," } else { "" });
        writer.line(origin(state, rule), object);
    }
    for closing in ["]", "}"] {
        writer.outdent();
        writer.line(Span::NONE, closing);
    }
    Ok(writer.finish())
}
