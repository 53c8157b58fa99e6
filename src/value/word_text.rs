//! Reading and printing words, and the stacks and vectors that they stand for.

use super::cantor::{self, Tuple};
use super::{Alphabet, BadValue, Nat, Presentation, Show, TooLarge, Word, read_nat};

/// The longest code, in bits, of a stack or a vector that is typed in.
const MAX_TYPED_BITS: usize = 1 << 22;

/// Reads a word, a stack `<x, y]` or a vector `(x, y)`. Brackets that are symbols open neither.
pub fn read_word(text: &str, alphabet: &Alphabet, how: &Presentation) -> Result<Word, BadValue> {
    let between = |open: &str, close: &str| {
        let inside = text.trim().strip_prefix(open)?.strip_suffix(close)?;
        (how.numbers || alphabet.find(open).is_none()).then_some(inside)
    };
    let components = |inside: &str| {
        let mut offset = text.len() - text.trim_start().len() + 1;
        let read = |piece: &str| {
            let start = offset;
            offset += piece.len() + 1;
            read_ordinal(piece, alphabet, how).map_err(|bad| bad.shifted(start))
        };
        inside.split(',').map(read).collect::<Result<Vec<Nat>, _>>()
    };
    let ordinal = match (between("<", "]"), between("(", ")")) {
        (Some(inside), _) if inside.trim().is_empty() => Ok(Nat::ZERO),
        (Some(inside), _) => cantor::stack(&components(inside)?, MAX_TYPED_BITS),
        (_, Some(inside)) if inside.trim().is_empty() => {
            return Err(BadValue::new(0, "a vector has at least one component").hint("the shortest is `(ε)`"));
        }
        (_, Some(inside)) => Tuple::of(components(inside)?).to_vector(MAX_TYPED_BITS),
        _ if how.numbers => Ok(read_nat(text)?),
        _ => return read_symbols(text, alphabet),
    };
    (ordinal.and_then(|ordinal| Word::at_ordinal(&ordinal, alphabet.len())))
        .map_err(|size| BadValue::new(0, format!("this word would have {size}")))
}

fn read_ordinal(text: &str, alphabet: &Alphabet, how: &Presentation) -> Result<Nat, BadValue> {
    if how.numbers { read_nat(text) } else { Ok(read_symbols(text, alphabet)?.ordinal(alphabet.len())) }
}

fn read_symbols(text: &str, alphabet: &Alphabet) -> Result<Word, BadValue> {
    let bare = text.trim();
    if matches!(bare, "ε" | "ϵ") && alphabet.find(bare).is_none() {
        return Ok(Word::default());
    }
    let is_quote = |c| matches!(c, '\'' | '‘' | '’');
    let inside = bare.strip_prefix(is_quote).and_then(|rest| rest.strip_suffix(is_quote));
    let (inside, offset) = match inside {
        Some(inside) => (inside, text.len() - text.trim_start().trim_start_matches(is_quote).len()),
        None => (text, 0),
    };
    let symbols = alphabet.read(inside, |_| None).map_err(|bad| bad.shifted(offset))?;
    Ok(symbols.into_iter().collect())
}

pub fn print_word(word: &Word, alphabet: &Alphabet, how: &Presentation) -> Result<String, TooLarge> {
    if word.len() > how.max_len {
        return Err(TooLarge::new(&word.len().into(), "symbols"));
    }
    let ordinal = || word.ordinal(alphabet.len());
    match how.show {
        Some(Show::Stack) => {
            let cells = std::iter::successors(cantor::pop(&ordinal()), |(_, rest)| cantor::pop(rest));
            Ok(format!("<{}]", print_components(cells.map(|(top, _)| top), alphabet, how)?))
        }
        Some(Show::Vector) => {
            let vector = Tuple::from_vector(&ordinal());
            let last = usize::try_from(vector.last_index()).ok().filter(|&last| last <= how.max_len / 3);
            let last = last.ok_or_else(|| TooLarge::new(&(vector.last_index() + 1u8), "components"))?;
            let components = (0..=last).map(|index| vector.component(&index.into()));
            Ok(format!("({})", print_components(components, alphabet, how)?))
        }
        _ if how.numbers => Ok(ordinal().to_string()),
        _ => Ok(alphabet.spell(word.symbols())),
    }
}

fn print_components(
    ordinals: impl Iterator<Item = Nat>,
    alphabet: &Alphabet,
    how: &Presentation,
) -> Result<String, TooLarge> {
    let mut text = String::new();
    for ordinal in ordinals {
        text += if text.is_empty() { "" } else { ", " };
        match (how.numbers, ordinal.is_zero()) {
            (true, _) => text += &ordinal.to_string(),
            (false, true) => text += "ε",
            (false, false) => text += &alphabet.spell(Word::at_ordinal(&ordinal, alphabet.len())?.symbols()),
        }
        if text.len() > how.max_len {
            return Err(TooLarge::beyond(how.max_len, "bytes"));
        }
    }
    Ok(text)
}
