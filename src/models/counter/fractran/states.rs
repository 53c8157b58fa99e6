//! Finds the *state primes* of a large FRACTRAN program, which [`by_states`](super::by_states) turns into control flow.
//!
//! Such a program is nearly always a machine: most of its primes stand for states, and the number has just
//! one of them at a time. In `3·11/7, 7/(2·11), 13/11`, the primes 7, 11 and 13 are states, and 2 and 3 are
//! counters. In state 7 only the first fraction can apply, so the code for that state tries no other, and
//! then jumps to the code for state 11. A step thus costs the same however long the program is, and a loop
//! of the machine is a short loop of the IR, which can leap.

use super::basis::{Basis, Powers};
use crate::value::Nat;

/// With fewer states than this, trying every fraction is quick enough, and gives simpler code to translate.
const MIN_STATES: usize = 24;

/// A fraction that needs no state is copied into the code of every state. The states are given up if that
/// makes more than this many copies for each fraction of the program.
const MAX_MEAN_COPIES: usize = 8;

/// One side of a fraction.
pub struct Side {
    /// The number of its state, from 1, or 0 for none.
    pub state: usize,
    /// The other elements, by their index in the basis, with their exponents.
    pub counters: Vec<(usize, usize)>,
}

pub struct Machine {
    /// The index in the basis of each state.
    pub states: Vec<usize>,
    /// The numerator and the denominator of each fraction.
    pub fractions: Vec<[Side; 2]>,
    /// For no state, and then for each state, the positions of the fractions to try.
    pub candidates: Vec<Vec<usize>>,
}

impl Machine {
    /// `None` if the program does not look like a large machine.
    pub fn recognise(basis: &Basis) -> Option<Machine> {
        let index = |element: &Nat| basis.elements.binary_search(element).expect("it is of the basis");
        let indexed =
            |powers: &Powers| powers.iter().map(|(element, exponent)| (index(element), *exponent)).collect();
        let mut fractions: Vec<[Side; 2]> = basis
            .fractions
            .iter()
            .map(|sides| sides.each_ref().map(|powers| Side { state: 0, counters: indexed(powers) }))
            .collect();
        let states = choose_states(fractions.as_flattened_mut(), basis.elements.len());
        if states.len() < MIN_STATES {
            return None;
        }
        let candidates = candidates(&fractions, states.len())?;
        Some(Machine { states, fractions, candidates })
    }
}

/// Takes an element for a state if it is never squared, and never on one side with another state. Programmers
/// give the small primes to the counters, so the largest are asked first. An element that occurs only as `1/p` is
/// an input that is thrown away, and may have any exponent. `sides` has each numerator and then its denominator.
fn choose_states(sides: &mut [Side], element_count: usize) -> Vec<usize> {
    let mut occurrences: Vec<Vec<(usize, usize)>> = vec![Vec::new(); element_count];
    for (position, side) in sides.iter().enumerate() {
        side.counters.iter().for_each(|&(index, exponent)| occurrences[index].push((position, exponent)));
    }
    let mut states = Vec::new();
    for (index, occurrences) in occurrences.iter().enumerate().rev() {
        let is_one = |side: &Side| side.state == 0 && side.counters.is_empty();
        let is_cleared = |&(position, _): &(usize, usize)| position % 2 == 1 && is_one(&sides[position - 1]);
        let could_be_state =
            |&(position, exponent): &(usize, usize)| exponent == 1 && sides[position].state == 0;
        if occurrences.iter().all(could_be_state) && !occurrences.iter().all(is_cleared) {
            states.push(index);
            for &(position, _) in occurrences {
                sides[position].state = states.len();
                sides[position].counters.retain(|counter| counter.0 != index);
            }
        }
    }
    states
}

/// In each state, the fractions that need it or need none, up to the first that is sure to apply.
fn candidates(fractions: &[[Side; 2]], state_count: usize) -> Option<Vec<Vec<usize>>> {
    let mut candidates = vec![Vec::new(); state_count + 1];
    let mut is_open = vec![true; state_count + 1];
    // The states that no fraction so far is sure to apply in.
    let mut open: Vec<usize> = (0..=state_count).collect();
    let mut budget = MAX_MEAN_COPIES * fractions.len();
    for (position, [_, needed]) in fractions.iter().enumerate() {
        if needed.state == 0 {
            open.retain(|&state| is_open[state]);
        }
        let states = if needed.state == 0 { &open[..] } else { std::slice::from_ref(&needed.state) };
        budget = budget.checked_sub(states.len())?;
        for &state in states {
            if is_open[state] {
                candidates[state].push(position);
                is_open[state] = !needed.counters.is_empty();
            }
        }
    }
    Some(candidates)
}
