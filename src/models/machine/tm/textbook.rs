//! Help for a machine that is copied from a textbook, whose notation and conventions differ from mcc's.

use crate::models::machine::{Machine, Rule};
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
        _ if code.contains(['"', '|', ':']) => None,
        [state, read, next, write, shift] | [state, read, write, shift, next]
            if is_move(shift) && write.chars().count() == 1 =>
        {
            Some(format!("{state} {read} -> {write} {shift} {next}"))
        }
        _ => None,
    }
}

/// Warns of a machine that expects its head on the input, and so halts before it gets there.
pub fn unread_input(machine: &Machine) -> Option<Diagnostic> {
    /// A machine that has gone astray halts at once, or after the few steps that end its work.
    const STEPS: usize = 20;
    let awaits_input =
        |rule: &&Rule| rule.symbols_on(0).is_some_and(|symbols| !symbols.contains(&Symbol::BLANK));
    let first = machine.states[machine.start].rules.iter().find(awaits_input)?;
    let (mut state, mut heads, mut cells) = (machine.start, FxHashMap::default(), FxHashMap::default());
    for _ in 0..STEPS {
        let shown = |tape| *cells.get(&(tape, *heads.get(&tape).unwrap_or(&0))).unwrap_or(&Symbol::BLANK);
        let applies = |rule: &&Rule| rule.reads.iter().all(|read| read.symbols.contains(&shown(read.tape)));
        let Some(rule) = machine.states[state].rules.iter().filter(applies).min_by(|a, b| a.precedence(b))
        else {
            let message =
                "the machine halts before it reads its input, since its head starts on the blank left of it";
            let hint = "for the convention of most textbooks, add the lines `head: on-input` and `result: whole-tape`";
            return Some(Diagnostic::warning(first.span, message).hint(hint));
        };
        for action in &rule.actions {
            let head: &mut isize = heads.entry(action.tape).or_default();
            cells.extend(action.write.map(|symbol| ((action.tape, *head), symbol)));
            *head += action.shift.map_or(0, |shift| if shift == Direction::Left { -1 } else { 1 });
            if *head > 0 && action.tape < machine.inputs {
                return None;
            }
        }
        state = rule.next;
    }
    None
}
