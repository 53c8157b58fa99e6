//! Makes a machine halt with its first head on the result's first symbol, where JFLAP's output starts.
//! The final tape and the verdict stay the same, and so does the encoding of inputs and results.
//!
//! A machine cannot tell a gap from the end of what it has written. So, unless it is known where the
//! head halts, it writes a *filler* on each blank that it leaves, and the cells that it has been on
//! have no gap. Where it used to halt, four states clear up. With `·` for the filler:
//!
//! ```text
//! _··ab·c[·]_    go left to the first blank,
//! _[·]·ab·c·_    erase fillers up to the first symbol,
//! ___[a]b·c·_    go right to the next blank,
//! ___ab·c[·]_    and erase the other fillers on the way back.
//! ___[a]b_c__
//! ```

use super::adapt::add_state;
use crate::models::machine::{Action, Budget, Machine, Read, Rule, StateId, disjoint};
use crate::source::{Diagnostic, Span};
use crate::value::Direction::{self, Left, Right};
use crate::value::Symbol;

/// For a machine that halts on the blank left of its result.
pub fn step_onto_result(machine: &mut Machine, budget: &mut Budget) -> Result<(), Diagnostic> {
    let step = Rule::simple(Some(Symbol::BLANK), None, Some(Right), 0, Span::NONE);
    continue_from_halts(machine, &step, budget, add_halt)
}

/// For a machine whose result is its whole first tape, wherever the head halts.
pub fn rewind(machine: &mut Machine, budget: &mut Budget) -> Result<(), Diagnostic> {
    let own_states = machine.states.len();
    let symbols: Vec<Symbol> = machine.alphabet.symbols().skip(1).collect();
    let mut entries = Vec::new();
    let step = Rule::simple(None, None, Some(Left), 0, Span::NONE);
    continue_from_halts(machine, &step, budget, |machine, accepts| {
        let entry = add_state(machine, &format!("rewind_{}", verdict(accepts)));
        entries.push((entry, accepts));
        entry
    })?;
    if entries.is_empty() {
        return Ok(());
    }
    let filler = machine.alphabet.fresh(&["·", "␣"]);
    for state in &mut machine.states[..own_states] {
        let rules = std::mem::take(&mut state.rules).into_iter();
        state.rules = rules.flat_map(|rule| with_filler(&rule, &symbols, filler)).collect();
        budget.spend(state.rules.iter().map(Rule::size).sum(), state.span)?;
    }
    entries.into_iter().for_each(|(entry, accepts)| clear_up(machine, entry, accepts, &symbols, filler));
    Ok(())
}

fn verdict(accepts: bool) -> &'static str {
    if accepts { "accept" } else { "reject" }
}

fn add_halt(machine: &mut Machine, accepts: bool) -> StateId {
    let halt = add_state(machine, verdict(accepts));
    machine.states[halt].is_final = accepts;
    halt
}

/// Makes the rules disjoint, and adds `step` wherever the machine halted on what `step` reads. It leads
/// to the state that `sequel` adds for that verdict.
fn continue_from_halts(
    machine: &mut Machine,
    step: &Rule,
    budget: &mut Budget,
    mut sequel: impl FnMut(&mut Machine, bool) -> StateId,
) -> Result<(), Diagnostic> {
    const UNKNOWN: StateId = StateId::MAX;
    let mut sequels = [None; 2];
    for id in 0..machine.states.len() {
        let mut rules = std::mem::take(&mut machine.states[id].rules);
        rules.sort_by(Rule::precedence);
        rules.push(Rule { next: UNKNOWN, ..step.clone() });
        let mut rules = disjoint(&rules, &machine.alphabet, budget)?;
        let accepts = std::mem::take(&mut machine.states[id].is_final);
        for rule in rules.iter_mut().filter(|rule| rule.next == UNKNOWN) {
            rule.next = *sequels[usize::from(accepts)].get_or_insert_with(|| sequel(machine, accepts));
        }
        machine.states[id].rules = rules;
    }
    Ok(())
}

/// The rules that do the work of `rule`, but take the filler for a blank and move off no blank.
fn with_filler(rule: &Rule, nonblank: &[Symbol], filler: Symbol) -> Vec<Rule> {
    let own = rule.action_on(0);
    let reads_blank = rule.symbols_on(0).is_none_or(|symbols| symbols.contains(&Symbol::BLANK));
    let others: Vec<Symbol> = rule
        .symbols_on(0)
        .unwrap_or(nonblank)
        .iter()
        .copied()
        .filter(|&symbol| symbol != Symbol::BLANK)
        .collect();
    let variant = |symbols: Vec<Symbol>, write: Option<Symbol>| {
        let write = if own.shift.is_some() && write == Some(Symbol::BLANK) { Some(filler) } else { write };
        let reads = rule.reads.iter().filter(|read| read.tape != 0).cloned().chain([Read::new(0, symbols)]);
        let actions =
            rule.actions.iter().filter(|action| action.tape != 0).copied().chain([Action { write, ..own }]);
        Rule::new(reads.collect(), actions.collect(), rule.next, rule.span)
    };
    let on_blank =
        reads_blank.then(|| variant(vec![Symbol::BLANK, filler], own.write.or(Some(Symbol::BLANK))));
    let on_others = (!others.is_empty()).then(|| variant(others, own.write));
    on_blank.into_iter().chain(on_others).collect()
}

/// Gives `entry` its rules, and adds the states that follow it.
fn clear_up(machine: &mut Machine, entry: StateId, accepts: bool, symbols: &[Symbol], filler: Symbol) {
    let [trim, forward, back] =
        ["trim", "forward", "back"].map(|stage| add_state(machine, &format!("{stage}_{}", verdict(accepts))));
    let halt = add_halt(machine, accepts);
    let mut rule =
        |state: StateId, reads: &[Symbol], write: Option<Symbol>, shift: Option<Direction>, next| {
            let rules = reads.iter().map(|&read| Rule::simple(Some(read), write, shift, next, Span::NONE));
            machine.states[state].rules.extend(rules);
        };
    let written = [symbols, &[filler]].concat();
    let blank = Symbol::BLANK;
    rule(entry, &written, None, Some(Left), entry);
    rule(entry, &[blank], None, Some(Right), trim);
    rule(trim, &[filler], Some(blank), Some(Right), trim);
    rule(trim, &[blank], None, None, halt);
    rule(trim, symbols, None, Some(Right), forward);
    rule(forward, &written, None, Some(Right), forward);
    rule(forward, &[blank], None, Some(Left), back);
    rule(back, &[filler], Some(blank), Some(Left), back);
    rule(back, symbols, None, Some(Left), back);
    rule(back, &[blank], None, Some(Right), halt);
}
