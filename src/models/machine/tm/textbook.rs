//! Help for a machine that is copied from a textbook, whose notation and conventions differ from mcc's.

use crate::models::machine::{Machine, Rule, TapeId};
use crate::source::Diagnostic;
use crate::value::{Direction, Symbol};
use rustc_hash::FxHashMap;

/// mcc's spelling of a quintuple such as `δ(p, a) = (q, b, R)` or `p, a -> b, R, q`.
pub fn respelled(line: &str) -> Option<String> {
    let code = line.split("//").next()?.replace("->", " ");
    let words = code.split(|c: char| c.is_whitespace() || "(),=→↦;".contains(c));
    let words: Vec<&str> = words.filter(|word| !["", "δ", "delta"].contains(word)).take(6).collect();
    let is_move = |word| ["L", "R", "S", "l", "r", "s"].contains(&word);
    match words[..] {
        _ if code.contains(['"', '|', ':']) || reads_several_tapes(line) => None,
        [state, read, next, write, shift] | [state, read, write, shift, next]
            if is_move(shift) && write.chars().count() == 1 =>
        {
            Some(format!("{state} {read} -> {write} {shift} {next}"))
        }
        _ => None,
    }
}

/// Whether the line opens like mcc's `state a, b ->`, which no quintuple does.
fn reads_several_tapes(line: &str) -> bool {
    let left = ["->", "→"].iter().find_map(|arrow| line.split_once(arrow));
    let first_part = left.and_then(|(left, _)| left.split_once(','));
    first_part.is_some_and(|(part, _)| !part.contains('(') && part.split_whitespace().count() == 2)
}

/// Warns of a machine that expects its head on the input.
pub fn unread_input(machine: &Machine) -> Option<Diagnostic> {
    let awaits_input =
        |rule: &&Rule| rule.symbols_on(0).is_some_and(|symbols| !symbols.contains(&Symbol::BLANK));
    let first = machine.states[machine.start].rules.iter().find(awaits_input)?;
    let message = if halts_unread(machine) {
        "the machine halts before it reads its input, since its head starts on the blank left of it"
    } else if rules(machine).all(|rule| rule.next != machine.start) {
        "this rule never applies, since the head starts on the blank left of the input"
    } else {
        return None;
    };
    let hint = "for the convention of most textbooks, add the line `head: on-input`";
    Some(Diagnostic::warning(first.span, message).hint(hint))
}

/// Whether it soon halts, on any input, without having looked at it.
fn halts_unread(machine: &Machine) -> bool {
    const STEPS: usize = 20;
    let (mut state, mut heads, mut cells) =
        (machine.start, FxHashMap::<TapeId, isize>::default(), FxHashMap::default());
    for _ in 0..STEPS {
        let rules = &machine.states[state].rules;
        let head = |tape| *heads.get(&tape).unwrap_or(&0);
        if rules
            .iter()
            .flat_map(|rule| &rule.reads)
            .any(|read| read.tape < machine.inputs && head(read.tape) > 0)
        {
            return false;
        }
        let shown = |tape| cells.get(&(tape, head(tape))).unwrap_or(&Symbol::BLANK);
        let applies = |rule: &&Rule| rule.reads.iter().all(|read| read.symbols.contains(shown(read.tape)));
        let Some(rule) = rules.iter().filter(applies).min_by(|a, b| a.precedence(b)) else { return true };
        for action in &rule.actions {
            let head = heads.entry(action.tape).or_default();
            cells.extend(action.write.map(|symbol| ((action.tape, *head), symbol)));
            *head += action.shift.map_or(0, |shift| if shift == Direction::Left { -1 } else { 1 });
        }
        state = rule.next;
    }
    false
}

/// Warns of a machine that reads a `B` or the like, and has no rule for the blank.
pub fn unnamed_blank(machine: &Machine) -> Option<Diagnostic> {
    let reads = |rule: &Rule, symbol| rule.reads.iter().any(|read| read.symbols.contains(&symbol));
    if rules(machine).any(|rule| rule.reads.is_empty() || reads(rule, Symbol::BLANK)) {
        return None;
    }
    ["B", "blank", "Δ", "␣", "#"].into_iter().find_map(|name| {
        let symbol = machine.alphabet.find(name)?;
        let rule = rules(machine).find(|rule| reads(rule, symbol))?;
        let message = format!("`{name}` is an ordinary symbol, and no rule reads the blank `_`");
        Some(
            Diagnostic::warning(rule.span, message)
                .hint(format!("if it is the blank, start the file with `blank: {name}`")),
        )
    })
}

fn rules(machine: &Machine) -> impl Iterator<Item = &Rule> {
    machine.states.iter().flat_map(|state| &state.rules)
}
