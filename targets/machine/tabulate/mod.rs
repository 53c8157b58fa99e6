//! From a program on tapes to a transition table.
//!
//! # The idea
//!
//! A state is a point in the program. One transition can read each tape, then write on it, and then move its
//! head once. So from a state's point the code is executed symbolically, forking at each test, until a path
//! needs more than that: a test, a write or a further move on a tape whose head has moved. Each path becomes
//! a rule, and the point where it stopped becomes the rule's next state.
//!
//! # Example
//!
//! ```text
//! p:  if the symbol is a {        p  a  ->  b R  p      the test, the write and the move are one rule,
//!         write b; right;                               which stops at the test on the new cell
//!         goto p
//!     }
//!     left;                       p  *  ->  * L  q      the write would be on another cell,
//! q:  write c; halt               q  *  ->  c S  halt   so it needs a state of its own
//! ```
//!
//! [`paths`] finds the states and rules, [`patterns`] joins rules and brings in wildcards, and in the compact
//! style [`minimise`] merges equivalent states.

mod minimise;
mod partition;
mod paths;
mod patterns;

use crate::ir::{Op, Program, UniqueNames};
use crate::models::machine::{Budget, Machine, State, StateId};
use crate::passes::Style;
use crate::source::Diagnostic;
use crate::targets::Request;
use crate::value::Symbol;
use paths::{Explorer, Place};
use std::collections::BTreeSet;

pub fn tabulate(program: &Program, request: &Request) -> Result<Machine, Diagnostic> {
    let declarations = &program.declarations;
    let possible = possible_symbols(program, request.style);
    let mut explorer = Explorer::new(program, request.style, &possible);
    let mut budget = Budget::new(request.max_program_size);
    let mut states = Vec::new();
    while let Some(state) = explorer.next_state() {
        budget.spend(1 + state.rules.len(), state.span)?;
        states.push(state);
    }
    let mut tapes = UniqueNames::default();
    let mut machine = Machine {
        alphabet: declarations.alphabet.clone(),
        tapes: declarations
            .regs()
            .map(|reg| tapes.claim_identifier(declarations.name(reg), "T").into())
            .collect(),
        inputs: declarations.inputs.len(),
        convention: declarations.convention,
        start: 0,
        states,
    };
    let places: &[Place] = explorer.places();
    let mut order: Vec<StateId> = (0..places.len()).collect();
    order[1..].sort_unstable_by_key(|&id| places[id]);
    machine.rearrange(&order, |id| id);
    patterns::join_rules(&mut machine, &possible);
    if request.style == Style::Compact {
        // Merging states can make rules joinable, and the other way round.
        const ROUNDS: usize = 3;
        for _ in 0..ROUNDS {
            if !minimise::merge_equivalent_states(&mut machine)
                || !patterns::join_rules(&mut machine, &possible)
            {
                break;
            }
        }
    }
    match request.style {
        Style::Textbook if machine.tapes.len() == 1 && machine.alphabet.len() <= 3 => {
            super::adapt::spell_out(&mut machine, &mut Budget::new(request.max_program_size))?
        }
        _ => patterns::use_wildcards(&mut machine, &possible),
    }
    name_apart(&mut machine.states);
    Ok(machine)
}

/// The symbols that each tape can ever hold: any if it takes an input, and otherwise those written on it.
fn possible_symbols(program: &Program, style: Style) -> Vec<Vec<Symbol>> {
    let declarations = &program.declarations;
    let mut possible = vec![BTreeSet::from([Symbol::BLANK]); declarations.registers.len()];
    let open = if style == Style::Textbook { possible.len() } else { declarations.inputs.len() };
    possible[..open].iter_mut().for_each(|symbols| symbols.extend(declarations.alphabet.symbols()));
    for instruction in program.instructions() {
        if let Op::Write(tape, symbol) = instruction.op {
            possible[tape.index()].insert(symbol);
        }
    }
    possible.into_iter().map(Vec::from_iter).collect()
}

fn name_apart(states: &mut [State]) {
    let mut names = UniqueNames::default();
    states.iter_mut().for_each(|state| state.name = names.claim(&state.name).into());
}
