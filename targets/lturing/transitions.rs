//! The paper's construction (Proposition 10): a `case` for each state, then a sequence for each
//! transition, then `halt`, to which missing transitions and halting states lead.

use crate::models::lturing::{Instruction, Line, Listing, SYMBOLS, Statement, Target};
use crate::models::machine::{Machine, StateId};
use crate::source::Span;

/// Stands for the last line until its place is known.
const HALT: Target = Target::MAX;

pub fn listing(machine: &Machine) -> Listing {
    let has_case = |&id: &StateId| id == machine.start || !machine.states[id].is_halting();
    let working: Vec<StateId> = machine.start_first().filter(has_case).collect();
    let mut places = vec![HALT; machine.states.len()];
    working.iter().enumerate().for_each(|(place, &id)| places[id] = place);
    let mut lines = Vec::new();
    let mut sequences = Vec::new();
    for &id in &working {
        let state = &machine.states[id];
        let row = machine.row(state);
        let name = state.name.escape_debug();
        let arms = SYMBOLS.map(|(spelling, symbol)| {
            let Some(rule) = row[symbol.index()] else { return (symbol, HALT) };
            let first = sequences.len();
            let action = rule.action_on(0);
            let write = action.write.filter(|&written| written != symbol).map(Instruction::Write);
            let steps =
                [write, action.shift.map(Instruction::Move), Some(Instruction::Goto(places[rule.next]))];
            sequences
                .extend(steps.into_iter().flatten().map(|step| Line::new(Statement::Core(step), Span::NONE)));
            sequences[first].beside = Some(format!("// state {name} reads {spelling}"));
            (symbol, working.len() + first)
        });
        let beside = Some(format!("// state {name}"));
        lines.push(Line { beside, ..Line::new(Statement::Case(arms.into()), state.span) });
    }
    lines.append(&mut sequences);
    let halt = lines.len();
    lines.push(Line::new(Statement::Halt, Span::NONE));
    for (at, line) in lines.iter_mut().enumerate() {
        line.label = Some((at + 1).to_string());
        line.statement.targets_mut().into_iter().for_each(|target| *target = halt.min(*target));
    }
    Listing { lines, closing_comments: Vec::new() }
}
