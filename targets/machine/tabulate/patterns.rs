//! Rewrites what the rules of a state read, without changing what the state does.
//! `possible` has the symbols that each tape can hold; what a rule does on others does not matter.

use crate::models::machine::{Action, Machine, Read, Rule, State};
use crate::value::{Direction, Symbol};

/// What a rule does, as a key to sort by.
fn outcome(rule: &Rule) -> impl Ord + use<> {
    let key =
        |action: &Action| (action.tape, action.write, action.shift.map(|shift| shift == Direction::Right));
    (rule.next, rule.actions.iter().map(key).collect::<Vec<_>>())
}

fn does_the_same(a: &Rule, b: &Rule) -> bool {
    a.next == b.next && a.actions == b.actions
}

/// Joins rules that do the same and differ only in the symbols of one tape. Says whether there were any.
pub fn join_rules(machine: &mut Machine, possible: &[Vec<Symbol>]) -> bool {
    let before = machine.rule_count();
    for State { rules, .. } in machine.states.iter_mut().filter(|state| state.rules.len() > 1) {
        rules.sort_by_cached_key(outcome);
        loop {
            let count = rules.len();
            rules.dedup_by(|rule, kept| join(kept, rule, possible));
            if rules.len() == count {
                break;
            }
        }
    }
    machine.rule_count() < before
}

fn join(kept: &mut Rule, rule: &Rule, possible: &[Vec<Symbol>]) -> bool {
    if !does_the_same(kept, rule) || kept.precedence(rule).is_ne() {
        return false;
    }
    let mut differing =
        (0..rule.reads.len()).filter(|&position| kept.reads[position] != rule.reads[position]);
    let (Some(position), None) = (differing.next(), differing.next()) else { return false };
    let Read { tape, symbols } = &rule.reads[position];
    kept.reads[position] = Read::new(*tape, [&kept.reads[position].symbols[..], symbols].concat());
    if kept.reads[position].symbols.len() == possible[*tape].len() {
        kept.reads.remove(position);
    }
    true
}

/// In each state that has a rule for every case, the group of like rules that names most symbols becomes one
/// wildcard rule. A wildcard has the lowest precedence, so it applies in exactly the cases that they did.
pub fn use_wildcards(machine: &mut Machine, possible: &[Vec<Symbol>]) {
    let weight = |alike: &[Rule]| {
        alike.iter().flat_map(|rule| &rule.reads).map(|read| read.symbols.len()).sum::<usize>()
    };
    for State { rules, .. } in machine.states.iter_mut().filter(|state| state.rules.len() > 1) {
        rules.sort_by_cached_key(outcome);
        let heaviest = rules.chunk_by(does_the_same).max_by_key(|alike| weight(alike));
        let replaced = heaviest.filter(|alike| weight(alike) > 1 && is_total(rules, possible));
        let wildcard = replaced.map(|alike| Rule { reads: Vec::new(), ..alike[0].clone() });
        rules.retain(|rule| !wildcard.as_ref().is_some_and(|wildcard| does_the_same(rule, wildcard)));
        rules.sort_by(|a, b| a.reads.cmp(&b.reads));
        rules.extend(wildcard);
    }
}

/// Whether rules that never overlap leave no case out, by counting the cases.
fn is_total(rules: &[Rule], possible: &[Vec<Symbol>]) -> bool {
    let mut tapes: Vec<usize> = rules.iter().flat_map(|rule| &rule.reads).map(|read| read.tape).collect();
    tapes.sort_unstable();
    tapes.dedup();
    let cases = |rule: Option<&Rule>| {
        let symbols = |tape: usize| rule.and_then(|rule| rule.symbols_on(tape)).unwrap_or(&possible[tape]);
        tapes.iter().try_fold(1u128, |cases, &tape| cases.checked_mul(symbols(tape).len() as u128))
    };
    cases(None).is_some_and(|all| rules.iter().filter_map(|rule| cases(Some(rule))).sum::<u128>() == all)
}
