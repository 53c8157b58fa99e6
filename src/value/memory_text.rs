//! Reading and printing the positions of a C-- program.

use super::{BadValue, Memory, Nat, TooLarge, read_nat};
use dashu_base::BitTest;
use std::fmt::Write;

/// More empty positions than this in a row, past the program's text, are printed as their count.
const LONGEST_GAP: usize = 64;

/// Prints positions 1, 2, … as a program: all that have one of `symbols`, and on to the last that is
/// not empty. Those past `symbols` have the symbol `1`.
pub fn print_memory(memory: &Memory, symbols: &[char], max_len: usize) -> Result<String, TooLarge> {
    let too_large = || TooLarge::beyond(max_len, "characters");
    let mut text = String::new();
    let mut next = Nat::ONE;
    let written = (1..=symbols.len()).map(|position| (Nat::from(position), memory.load(&position.into())));
    let further = memory.cells().filter(|(position, _)| **position > Nat::from(symbols.len()));
    let cells = written.chain(further.map(|(position, number)| (position.clone(), number.clone())));
    for (index, (position, number)) in cells.enumerate() {
        // A digit holds less than four bits.
        if text.len() + number.bit_len() / 4 > max_len {
            return Err(too_large());
        }
        let gap = &position - next;
        match usize::try_from(&gap) {
            Ok(gap @ ..=LONGEST_GAP) => text += &"- ".repeat(gap),
            _ => text += &format!("({gap} empty) "),
        }
        write_position(&mut text, symbols.get(index).copied().unwrap_or('1'), &number);
        text.push(' ');
        next = position + 1u8;
    }
    text.pop();
    if text.len() > max_len { Err(too_large()) } else { Ok(text) }
}

/// The inverse of [`print_memory`].
pub fn read_memory(text: &str, symbols: &[char]) -> Result<Memory, BadValue> {
    let mut memory = Memory::default();
    let mut position = Nat::ONE;
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let offset = text.len() - rest.len();
        let count = |digits: &str, at: usize| read_nat(digits).map_err(|bad| bad.shifted(offset + at));
        if let Some((gap, after)) = rest.strip_prefix('(').and_then(|gap| gap.split_once(" empty)")) {
            position += count(gap, 1)?;
            rest = after.trim_start();
            continue;
        }
        let (token, after) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let symbol = usize::try_from(&position).ok().and_then(|at| symbols.get(at - 1)).unwrap_or(&'1');
        let number = match &token[first.len_utf8()..] {
            "" if first == '-' => Nat::ZERO,
            _ if first != *symbol => {
                return Err(BadValue::new(offset, format!("position {position} holds `{symbol}` or `-`")));
            }
            marks if marks.chars().all(|c| c == '\'') => Nat::from(marks.len() + 1),
            power => match power.strip_prefix('^').filter(|digits| !digits.is_empty()) {
                Some(digits) => count(digits, token.len() - digits.len())?,
                None => return Err(BadValue::new(offset, "a position is written like `1^13` or `-`")),
            },
        };
        memory.store(position.clone(), number);
        position += 1u8;
        rest = after.trim_start();
    }
    Ok(memory)
}

/// Writes the position that has this main symbol and refers to position `number`; with 0 it is empty.
fn write_position(text: &mut String, symbol: char, number: &Nat) {
    text.push(if number.is_zero() { '-' } else { symbol });
    if *number > Nat::ONE {
        write!(text, "^{number}").expect("writing to a string cannot fail");
    }
}
