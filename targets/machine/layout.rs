//! Places a machine's states for JFLAP, which draws each transition as a straight arrow.

use super::adapt::distances;
use crate::models::machine::{Machine, StateId};
use std::collections::BTreeSet;

type Point = (usize, usize);

pub fn layout(machine: &Machine) -> Vec<Point> {
    /// A larger diagram is unreadable anyway, and moving its states off the arrows takes quadratic time.
    const MAX_CLEARED: usize = 300;
    let mut positions = in_columns(machine);
    let states = machine.states.iter().enumerate();
    let arrows: BTreeSet<(StateId, StateId)> = states
        .flat_map(|(id, state)| state.rules.iter().map(move |rule| (id.min(rule.next), id.max(rule.next))))
        .filter(|(from, to)| from != to)
        .collect();
    if positions.len().max(arrows.len()) <= MAX_CLEARED {
        (0..2).for_each(|_| step_aside(&mut positions, &arrows));
    }
    positions
}

/// Moves each state sideways, to where the fewest arrows run through it and its own arrows run through the
/// fewest states. An arrow through a state looks like two arrows, to it and from it.
fn step_aside(positions: &mut [Point], arrows: &BTreeSet<(StateId, StateId)>) {
    for id in 0..positions.len() {
        let home = positions[id].0;
        let hits_at = |&x: &usize| {
            positions[id].0 = x;
            let hits = |&(from, to): &(StateId, StateId)| {
                let suspects = if from == id || to == id { 0..positions.len() } else { id..id + 1 };
                let others = suspects.filter(|&other| other != from && other != to);
                others.filter(|&other| runs_through(positions[from], positions[to], positions[other])).count()
            };
            arrows.iter().map(hits).sum::<usize>()
        };
        let places = [home, home + 35, home.saturating_sub(35), home + 60, home.saturating_sub(60)];
        positions[id].0 = places.into_iter().filter(|&x| x >= 45).min_by_key(hits_at).unwrap_or(home);
    }
}

fn runs_through(from: Point, to: Point, state: Point) -> bool {
    /// A little more than a state's radius.
    const CLEARANCE: f64 = 26.0;
    let offset = |point: Point| (point.0 as f64 - from.0 as f64, point.1 as f64 - from.1 as f64);
    let (dx, dy) = offset(to);
    let (x, y) = offset(state);
    let along = ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
    (x - along * dx).hypot(y - along * dy) < CLEARANCE
}

/// A column for each distance from the start, in bands that snake down the page. Every other column is
/// lowered, so that a transition that skips a column does not run through its states.
fn in_columns(machine: &Machine) -> Vec<Point> {
    const COLUMNS_IN_BAND: usize = 6;
    const MARGIN: usize = 80;
    const LABEL_HEIGHT: usize = 15;
    let distances = distances(machine);
    let unreachable = distances.iter().flatten().max().map_or(0, |farthest| farthest + 1);
    let mut columns = vec![Vec::new(); unreachable + 1];
    distances.iter().enumerate().for_each(|(id, distance)| columns[distance.unwrap_or(unreachable)].push(id));
    let width = 110 + 70 * machine.tapes.len();
    let mut positions = vec![(0, 0); distances.len()];
    let mut top = 0;
    for (number, band) in columns.chunks(COLUMNS_IN_BAND).enumerate() {
        let mut bottom = top;
        for (index, column) in band.iter().enumerate() {
            let x = MARGIN + width * if number % 2 == 0 { index } else { COLUMNS_IN_BAND - 1 - index };
            let mut y = top + index % 2 * MARGIN;
            for &id in column {
                // JFLAP stacks the labels of a state's loops above it.
                let loops = machine.states[id].rules.iter().filter(|rule| rule.next == id).count();
                y += MARGIN * 3 / 2 + LABEL_HEIGHT * loops;
                positions[id] = (x, y);
            }
            bottom = bottom.max(y);
        }
        top = bottom + MARGIN;
    }
    positions
}
