//! Reading and printing what is written on a tape.

use super::{Alphabet, BadValue, Inscription, Run, Symbol, TooLarge};
use std::fmt::Write;

/// How a machine's input is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeSyntax {
    /// White space only separates symbols.
    Plain,
    /// A space is a blank, and the head starts on the symbol after a `*`.
    Morphett,
}

pub fn read_tape(text: &str, alphabet: &Alphabet, syntax: TapeSyntax) -> Result<Inscription, BadValue> {
    let blank = |c| {
        let is_blank = matches!(c, '⊔' | '□') || (c == ' ' && syntax == TapeSyntax::Morphett);
        is_blank.then_some(Symbol::BLANK)
    };
    let mark = text.split_once('*').filter(|_| syntax == TapeSyntax::Morphett);
    let (before, after) = mark.unwrap_or(("", text));
    let mut symbols = alphabet.read(before, blank)?;
    let head_offset = symbols.len();
    symbols.extend(alphabet.read(after, blank).map_err(|bad| bad.shifted(text.len() - after.len()))?);
    let mut inscription = Inscription::new(symbols);
    inscription.head_offset = head_offset;
    Ok(inscription)
}

/// Prints cell by cell or, past [`Inscription::MAX_PLAIN_LEN`] cells, as runs: `1^5 (01)^300 2`.
pub fn print_tape(tape: &Inscription, alphabet: &Alphabet, max_len: usize) -> Result<String, TooLarge> {
    if let Ok(symbols) = tape.symbols(Inscription::MAX_PLAIN_LEN) {
        return Ok(alphabet.spell(symbols));
    }
    let mut text = String::new();
    let mut print = |run: Run| {
        let block = alphabet.spell(run.block.iter().copied());
        let gap = if text.is_empty() { "" } else { " " };
        let _ = match (run.count.is_one(), run.block.len()) {
            (true, _) => write!(text, "{gap}{block}"),
            (false, 1) => write!(text, "{gap}{block}^{}", run.count),
            (false, _) => write!(text, "{gap}({block})^{}", run.count),
        };
        match text.len() > max_len {
            true => Err(TooLarge::beyond(max_len, "characters")),
            false => Ok(()),
        }
    };
    for run in tape.runs() {
        match run.count.is_one() {
            true => find_runs(&run.block).try_for_each(&mut print)?,
            false => print(run.clone())?,
        }
    }
    Ok(text)
}

/// Splits cells into long repeats of one symbol and the stretches between them.
fn find_runs(mut cells: &[Symbol]) -> impl Iterator<Item = Run> {
    const WORTH_A_COUNT: usize = 8;
    let repeats = |window: &[Symbol]| window.iter().all(|&symbol| symbol == window[0]);
    std::iter::from_fn(move || {
        let first = *cells.first()?;
        let plain = cells.windows(WORTH_A_COUNT).position(repeats).unwrap_or(cells.len());
        let (block, count) = match plain {
            0 => (vec![first], cells.iter().take_while(|&&symbol| symbol == first).count()),
            _ => (cells[..plain].to_vec(), 1),
        };
        cells = &cells[block.len() * count..];
        Some(Run { block, count: count.into() })
    })
}
