//! Changes to a table for the formats that lack wildcards, rules that do not move the head, or final states
//! with rules. All keep the result and acceptance.

use crate::models::machine::{Action, Budget, Machine, Read, Rule, State, StateId, disjoint};
use crate::source::{Diagnostic, Span};
use crate::value::{Direction, Symbol};
use rustc_hash::FxHashMap;

/// Makes the rules of each state disjoint, with one symbol for each tape that they read.
/// With one tape, no wildcard is left.
pub fn spell_out(machine: &mut Machine, budget: &mut Budget) -> Result<(), Diagnostic> {
    let Machine { alphabet, tapes, states, .. } = machine;
    for state in states {
        state.rules.sort_by(Rule::precedence);
        let mut pending = disjoint(&std::mem::take(&mut state.rules), alphabet, budget)?;
        while let Some(mut rule) = pending.pop() {
            if tapes.len() == 1 && rule.reads.is_empty() {
                rule.reads.push(Read::new(0, alphabet.symbols().collect()));
            }
            let Some(position) = rule.reads.iter().position(|read| read.symbols.len() > 1) else {
                state.rules.push(Rule::new(rule.reads, rule.actions, rule.next, rule.span));
                continue;
            };
            for symbol in std::mem::take(&mut rule.reads[position].symbols) {
                budget.spend(1, rule.span)?;
                rule.reads[position].symbols = vec![symbol];
                pending.push(rule.clone());
            }
        }
        state.rules.sort_by(|a, b| a.reads.cmp(&b.reads));
    }
    Ok(())
}

/// Adds a state under `wish`, or under a longer name if that is taken.
pub fn add_state(machine: &mut Machine, wish: &str) -> StateId {
    let mut name = wish.to_string();
    while machine.states.iter().any(|state| *state.name == name) {
        name.push('_');
    }
    machine.states.push(State::new(name, Span::NONE));
    machine.states.len() - 1
}

/// A state without rules that accepts or rejects, added if there is none. It is not the start.
pub fn halting_state(machine: &mut Machine, accepts: bool) -> StateId {
    let fits = |(id, state): (StateId, &State)| {
        id != machine.start && state.is_halting() && state.is_final == accepts
    };
    machine.states.iter().enumerate().position(fits).unwrap_or_else(|| {
        let id = add_state(machine, if accepts { "halt" } else { "reject" });
        machine.states[id].is_final = accepts;
        id
    })
}

/// Makes a final state that has rules an ordinary one, which goes to a final state where it used to halt.
pub fn accept_only_in_halting_states(machine: &mut Machine) {
    let mut accept = None;
    for id in 0..machine.states.len() {
        let state = &mut machine.states[id];
        if state.is_halting()
            || !std::mem::take(&mut state.is_final)
            || state.rules.iter().any(|rule| rule.reads.is_empty())
        {
            continue;
        }
        let accept = *accept.get_or_insert_with(|| halting_state(machine, true));
        machine.states[id].rules.push(Rule::new(Vec::new(), Vec::new(), accept, Span::NONE));
    }
}

/// What a machine with one tape does from a state and a symbol until its head moves.
#[derive(Clone, Copy)]
enum Fate {
    Moves { write: Symbol, shift: Direction, next: StateId },
    Halts { write: Symbol, state: StateId },
    Loops,
}

/// Replaces each rule that does not move the head, unless `may_stay` allows it, by its effect up to the next
/// move. One that leads to a halt moves right, which does not change a result that is the whole tape. The
/// table must have been through [`spell_out`].
pub fn remove_stays(machine: &mut Machine, may_stay: impl Fn(&Machine, &Rule) -> bool) {
    let mut fates = Fates { known: FxHashMap::default() };
    let mut changes = Vec::new();
    for (id, state) in machine.states.iter().enumerate() {
        for (position, rule) in state.rules.iter().enumerate() {
            if rule.action_on(0).shift.is_none() && !may_stay(machine, rule) {
                changes.push((id, position, fates.of(machine, id, rule.reads[0].symbols[0])));
            }
        }
    }
    if changes.is_empty() {
        return;
    }
    let mut halts = [None; 2];
    let mut forever = None;
    for (id, position, fate) in changes {
        let (write, shift, next) = match fate {
            Fate::Moves { write, shift, next } => (Some(write), shift, next),
            Fate::Halts { write, state } if machine.states[state].is_halting() => {
                (Some(write), Direction::Right, state)
            }
            Fate::Halts { write, state } => {
                let accepts = machine.states[state].is_final;
                let halt = halts[usize::from(accepts)].get_or_insert_with(|| halting_state(machine, accepts));
                (Some(write), Direction::Right, *halt)
            }
            Fate::Loops => (None, Direction::Left, *forever.get_or_insert_with(|| add_endless_loop(machine))),
        };
        let rule = &mut machine.states[id].rules[position];
        *rule = Rule::new(
            rule.reads.clone(),
            vec![Action { tape: 0, write, shift: Some(shift) }],
            next,
            rule.span,
        );
    }
    drop_unreachable(machine);
}

struct Fates {
    known: FxHashMap<(StateId, Symbol), Fate>,
}

impl Fates {
    fn of(&mut self, machine: &Machine, mut state: StateId, mut symbol: Symbol) -> Fate {
        let mut chain = Vec::new();
        let fate = loop {
            chain.push((state, symbol));
            // Each pair on the chain is provisionally marked as looping, which is right if the chain returns
            // to it.
            if let Some(fate) = self.known.insert((state, symbol), Fate::Loops) {
                break fate;
            }
            let rules = &machine.states[state].rules;
            let Ok(position) = rules.binary_search_by_key(&symbol, |rule| rule.reads[0].symbols[0]) else {
                break Fate::Halts { write: symbol, state };
            };
            let Action { write, shift, .. } = rules[position].action_on(0);
            (state, symbol) = (rules[position].next, write.unwrap_or(symbol));
            if let Some(shift) = shift {
                break Fate::Moves { write: symbol, shift, next: state };
            }
        };
        self.known.extend(chain.into_iter().map(|cell| (cell, fate)));
        fate
    }
}

/// Two states that go back and forth, so that the tape does not grow.
fn add_endless_loop(machine: &mut Machine) -> StateId {
    let there = add_state(machine, "forever");
    let back = add_state(machine, "forever_back");
    for (id, shift, next) in [(there, Direction::Right, back), (back, Direction::Left, there)] {
        let rule = |symbol| Rule::simple(Some(symbol), None, Some(shift), next, Span::NONE);
        machine.states[id].rules = machine.alphabet.symbols().map(rule).collect();
    }
    there
}

/// How many transitions each state is from the start, if it can be reached.
pub fn distances(machine: &Machine) -> Vec<Option<usize>> {
    let mut distances = vec![None; machine.states.len()];
    let mut queue = std::collections::VecDeque::from([(machine.start, 0)]);
    while let Some((id, distance)) = queue.pop_front() {
        if distances[id].is_none() {
            distances[id] = Some(distance);
            queue.extend(machine.states[id].rules.iter().map(|rule| (rule.next, distance + 1)));
        }
    }
    distances
}

fn drop_unreachable(machine: &mut Machine) {
    let distances = distances(machine);
    let reachable: Vec<StateId> = (0..distances.len()).filter(|&id| distances[id].is_some()).collect();
    machine.rearrange(&reachable, |id| id);
}
