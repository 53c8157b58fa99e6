//! Reading and printing what is written on a tape.

use super::{Alphabet, BadValue, Inscription, Run, Symbol, TooLarge};
use std::fmt::Write;

/// How a machine's input is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeSyntax {
    /// White space only separates symbols.
    Plain,
    /// Each character is a cell, and the blank may also be typed as in the machine's file.
    Cells { blank: char },
    /// A space is a blank, and the head starts on the symbol after a `*`.
    Morphett,
}

/// What stands for the blank unless it is a symbol of the machine's, in the order of preference.
pub const BLANK_SIGNS: [char; 3] = ['_', '□', '⊔'];

pub fn read_tape(text: &str, alphabet: &Alphabet, syntax: TapeSyntax) -> Result<Inscription, BadValue> {
    let own_blank = match syntax {
        TapeSyntax::Plain => {
            let blank = |c| BLANK_SIGNS.contains(&c).then_some(Symbol::BLANK);
            return alphabet.read(text, blank).map(Inscription::new);
        }
        TapeSyntax::Cells { blank } => blank,
        TapeSyntax::Morphett => ' ',
    };
    let (mut symbols, mut head_offset) = (Vec::new(), None);
    for (at, c) in text.char_indices() {
        // Text copied from a page has no-break spaces for spaces.
        let plain = if c == '\u{a0}' { ' ' } else { c };
        match alphabet.find(c.encode_utf8(&mut [0; 4])) {
            _ if c == '*' && syntax == TapeSyntax::Morphett => {
                head_offset = head_offset.or(Some(symbols.len()))
            }
            Some(symbol) => symbols.push(symbol),
            None if plain == own_blank || BLANK_SIGNS.contains(&c) => symbols.push(Symbol::BLANK),
            None => {
                let hint = format!("the symbols are {}", alphabet.listing());
                return Err(BadValue::new(at, format!("`{c}` is not in the alphabet")).hint(hint));
            }
        }
    }
    let mut inscription = Inscription::new(symbols);
    inscription.head_offset = head_offset.unwrap_or(0);
    Ok(inscription)
}

/// Prints cell by cell or, past [`Inscription::MAX_PLAIN_LEN`] cells, as runs: `1^5 (01)^300 2`.
pub fn print_tape(tape: &Inscription, alphabet: &Alphabet, max_len: usize) -> Result<String, TooLarge> {
    if let Ok(mut symbols) = tape.symbols(Inscription::MAX_PLAIN_LEN) {
        // Only an input in Morphett's syntax places the head.
        if tape.head_offset > 0 {
            symbols.resize(symbols.len().max(tape.head_offset), Symbol::BLANK);
            let after = symbols.split_off(tape.head_offset);
            return Ok(format!("{}*{}", alphabet.spell(symbols), alphabet.spell(after)));
        }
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
