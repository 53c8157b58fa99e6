//! Reads bbchallenge's one line, such as `1RB1LB_1LA1RZ`: a row for each state, and in it the digit
//! to write, the move and the next state for each symbol.

use super::lines::{Text, is_space};
use super::{Machine, Rule, Source, State, verdict};
use crate::models::Context;
use crate::source::{Diagnostic, Errors, Span};
use crate::value::{Alphabet, Direction, Symbol, TapeSyntax};

const MAX_SYMBOLS: usize = 10;
const MAX_STATES: usize = 26;

/// The machines of a file, one a line, each with the remarks after it.
pub fn entries(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = text.lines().map(|line| line.trim_matches(is_space));
    let is_comment = |line: &str| ["#", "//", ";"].iter().any(|opener| line.starts_with(opener));
    lines
        .filter(move |line| !line.is_empty() && !is_comment(line))
        .map(|line| line.split_at(line.find(|c| is_space(c) || ",;#/".contains(c)).unwrap_or(line.len())))
}

pub fn recognise(text: &str) -> bool {
    // A word such as `1line` starts like a transition, so a whole state must look like some.
    let is_transition =
        |cell: &[u8]| matches!(cell, [b'0'..=b'9', b'L' | b'R' | b'l' | b'r', _] | [b'-', b'-', b'-']);
    let has_row = |machine: &str| machine.split('_').any(|row| row.as_bytes().chunks(3).all(is_transition));
    let has_two =
        |machine: &str| machine.as_bytes().windows(3).filter(|cell| is_transition(cell)).count() > 1;
    entries(text)
        .next()
        .is_some_and(|(machine, _)| looks_like_rows(machine) && (has_row(machine) || has_two(machine)))
}

fn looks_like_rows(word: &str) -> bool {
    let start = matches!(
        word.as_bytes(),
        [b'0'..=b'9', b'L' | b'R' | b'l' | b'r', _, ..] | [b'-', b'-', b'-', _, ..]
    );
    start
        && word.contains(char::is_alphabetic)
        && word.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c))
}

/// The first machine of the file. The others are only checked.
pub fn read(text: Text, context: &mut Context) -> Result<Source, Diagnostic> {
    let mut errors = Errors::default();
    let mut first = None;
    let mut count = 0;
    for (line, remarks) in entries(text.0) {
        let read = errors.recover(check_remarks(text, line, remarks).and_then(|()| machine(text, line)))?;
        first = first.or(read);
        count += 1;
    }
    errors.finish()?;
    let nothing = || Diagnostic::error(Span::NONE, "the file holds no machine").hint(EXAMPLE);
    let mut machine = first.ok_or_else(nothing)?;
    verdict::assign(&mut machine, State::is_halting, &context.options);
    if count > 1 {
        let message = format!(
            "the file holds {count} machines: `mcc run` runs each, and other commands take the first"
        );
        context.warnings.push(Diagnostic::warning(Span::NONE, message));
    }
    Ok(Source { machine, syntax: TapeSyntax::Cells { blank: '0' }, open_alphabet: false, example: None })
}

/// Older lists put spaces inside a machine, whose rest must not pass for a remark.
fn check_remarks(text: Text, line: &str, remarks: &str) -> Result<(), Diagnostic> {
    let first = remarks.split(is_space).find(|word| !word.is_empty());
    match first.filter(|word| !line.contains('_') && looks_like_rows(word) && word.len() % 3 == 0) {
        Some(word) => {
            Err(Diagnostic::error(text.span(word), "this looks like more of the machine, after a space")
                .hint("write a state's transitions side by side, and join the states with `_`"))
        }
        None => Ok(()),
    }
}

const EXAMPLE: &str = "a machine looks like `1RB1LB_1LA1RZ`, and `---` is an undefined transition";

fn machine(text: Text, line: &str) -> Result<Machine, Diagnostic> {
    let fault = |part: &str, message: String| Diagnostic::error(text.span(part), message).hint(EXAMPLE);
    if let Some(stray) = line.matches(|c: char| !c.is_ascii_alphanumeric() && !"_-".contains(c)).next() {
        return Err(fault(stray, format!("`{stray}` has no meaning in a machine")));
    }
    let rows: Vec<&str> = line.split('_').collect();
    let symbols = rows[0].len() / 3;
    if let Some(row) = rows.iter().find(|row| row.is_empty() || row.len() % 3 != 0) {
        return Err(fault(row, format!("a transition has 3 characters, but this state has {}", row.len())));
    }
    if let Some(row) = rows.iter().find(|row| row.len() != rows[0].len()) {
        return Err(fault(
            row,
            format!("the first state has {symbols} transitions, but this has {}", row.len() / 3),
        ));
    }
    if symbols > MAX_SYMBOLS || rows.len() > MAX_STATES {
        return Err(fault(
            line,
            format!("the format holds at most {MAX_STATES} states and {MAX_SYMBOLS} symbols"),
        ));
    }
    let letters = ('A'..='Z').zip(&rows);
    let mut states: Vec<State> =
        letters.map(|(letter, row)| State::new(letter.to_string(), text.span(row))).collect();
    for (id, row) in rows.iter().enumerate() {
        for read in 0..symbols {
            let cell = &row[3 * read..3 * read + 3];
            let (write, shift, next) = transition(cell, symbols).map_err(|message| fault(cell, message))?;
            let span = text.span(cell);
            // A letter past the last state halts.
            let next = states.iter().position(|state| *state.name == next).unwrap_or_else(|| {
                states.push(State::new(next, span));
                states.len() - 1
            });
            states[id].rules.push(Rule::simple(Some(Symbol::at(read)), write, shift, next, span));
        }
    }
    let digits = (1..symbols).map(|digit| digit.to_string());
    Ok(Machine::foreign(Alphabet::new(["_".to_string()].into_iter().chain(digits)), 1, 0, states))
}

/// What a cell writes, how it moves, and the name of the next state.
fn transition(cell: &str, symbols: usize) -> Result<(Option<Symbol>, Option<Direction>, String), String> {
    // Busy-beaver counts include the step that finds an undefined transition.
    if cell == "---" {
        return Ok((None, None, "halt".into()));
    }
    let write = &cell[..1];
    let shift = &cell[1..2];
    let next = &cell[2..];
    let digit = write.parse().ok().filter(|&digit| digit < symbols);
    let digit =
        digit.ok_or_else(|| format!("the symbols are 0 to {}, but this writes `{write}`", symbols - 1))?;
    let shift = match shift {
        "L" | "l" => Direction::Left,
        "R" | "r" => Direction::Right,
        _ => return Err(format!("expected the move `L` or `R`, found `{shift}`")),
    };
    if next.starts_with(char::is_alphabetic) {
        Ok((Some(Symbol::at(digit)), Some(shift), next.to_ascii_uppercase()))
    } else {
        Err(format!("expected a state's letter, found `{next}`"))
    }
}
