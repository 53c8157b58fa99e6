//! Reading and printing words, and the stacks and vectors that they stand for.

use super::cantor::{self, Tuple};
use super::symbolic::{DEFAULT_MAX_BITS as MAX_BITS, is_expression, read_expression};
use super::{Alphabet, BadValue, Notation, Number, Presentation, Show, TooLarge, Value, Word, read_nat};

/// Reads a word, an expression for its ordinal, a stack `<x, y]` or a vector `(x, y)`.
/// Brackets that are symbols open neither.
pub fn read_word(text: &str, alphabet: &Alphabet, how: &Presentation) -> Result<Value, BadValue> {
    let between = |open: &str, close: &str| {
        let inside = text.trim().strip_prefix(open)?.strip_suffix(close)?;
        (how.numbers || alphabet.find(open).is_none()).then_some(inside)
    };
    let components = |inside: &str| {
        let (mut offset, mut depth) = (text.len() - text.trim_start().len() + 1, 0isize);
        let has_calls = how.numbers || alphabet.find("(").is_none();
        let separates = |c: char| {
            depth += isize::from(has_calls && c == '(') - isize::from(has_calls && c == ')');
            c == ',' && depth <= 0
        };
        let read = |piece: &str| {
            let start = offset;
            offset += piece.len() + 1;
            read_ordinal(piece, alphabet, how).map_err(|bad| bad.shifted(start))
        };
        inside.split(separates).map(read).collect::<Result<Vec<Number>, _>>()
    };
    let ordinal = match (between("<", "]"), between("(", ")")) {
        (Some(inside), _) if inside.trim().is_empty() => Number::ZERO,
        (Some(inside), _) => {
            components(inside)?.into_iter().rfold(Number::ZERO, |rest, top| cantor::push(top, rest))
        }
        (_, Some(inside)) if inside.trim().is_empty() => {
            return Err(BadValue::new(0, "a vector has at least one component").hint("the shortest is `(ε)`"));
        }
        (_, Some(inside)) => cantor::vector(components(inside)?),
        _ => match read_symbols(text, alphabet) {
            Ok(word) if !how.numbers => return Ok(word.into()),
            _ => read_ordinal(text, alphabet, how)?,
        },
    };
    Value::word_at(ordinal, alphabet.len())
        .map_err(|size| BadValue::new(0, format!("this word would have {size}")))
}

/// A text that spells a word is that word. Inside an expression, a numeral is always an ordinal.
fn read_ordinal(text: &str, alphabet: &Alphabet, how: &Presentation) -> Result<Number, BadValue> {
    let word = |text: &str| read_symbols(text, alphabet).map(|word| word.ordinal(alphabet.len()));
    match how.numbers {
        true if is_expression(text) => read_expression(text, |_| None),
        true => Ok(read_nat(text)?.into()),
        false => match word(text) {
            Err(_) if text.contains('^') || text.contains("cod") && text.contains('(') => {
                read_expression(text, |text| word(text).ok())
            }
            Err(bad) if read_nat(text).is_ok() => Err(bad.hint(format!(
                "the symbols are {}; `--numbers` reads a number as the word with that ordinal",
                alphabet.listing()
            ))),
            word => Ok(word?.into()),
        },
    }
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

pub fn print_word(word: &Value, alphabet: &Alphabet, how: &Presentation) -> Result<String, TooLarge> {
    let mut text = String::new();
    let mut list = |component: Number| {
        text += if text.is_empty() { "" } else { ", " };
        match component.is_zero() && !how.numbers {
            true => text += "ε",
            false => text += &print_ordinal(component, alphabet, how)?,
        }
        if text.len() > how.max_len { Err(TooLarge::beyond(how.max_len, "bytes")) } else { Ok(()) }
    };
    match (word, how.show) {
        (Value::Word(word), _) if word.len() > how.max_len => {
            Err(TooLarge::new(&word.len().into(), "symbols"))
        }
        (_, Some(Show::Stack)) => {
            let mut stack = word.ordinal(alphabet.len());
            while let Some((top, rest)) = cantor::pop(&stack, MAX_BITS)? {
                list(top)?;
                stack = rest;
            }
            Ok(format!("<{text}]"))
        }
        (_, Some(Show::Vector)) => {
            let mut vector = Tuple::from_vector(&word.ordinal(alphabet.len()), MAX_BITS)?;
            let last = match vector.last_index() {
                Number::Written(last) => (usize::try_from(last).ok())
                    .filter(|&last| last <= how.max_len / 3)
                    .ok_or_else(|| TooLarge::new(&(last + 1u8), "components"))?,
                Number::Symbolic(last) => return Err(last.size(1, "components")),
            };
            (0..=last).try_for_each(|index| list(vector.component(&index.into())?))?;
            Ok(format!("({text})"))
        }
        (Value::Word(word), _) if !how.numbers => Ok(alphabet.spell(word.symbols())),
        _ => print_ordinal(word.ordinal(alphabet.len()), alphabet, how),
    }
}

fn print_ordinal(ordinal: Number, alphabet: &Alphabet, how: &Presentation) -> Result<String, TooLarge> {
    if how.numbers {
        return Notation::NATURAL.print(&ordinal.into(), how);
    }
    let word = Value::word_at(ordinal, alphabet.len())?;
    match word.as_printed().unwrap_or(word) {
        Value::Symbolic(ordinal, _) => match ordinal.expression(how.max_len)? {
            text if read_symbols(&text, alphabet).is_ok() => Err(ordinal.size(alphabet.len(), "symbols")),
            text => Ok(text),
        },
        word if word.word().len() > how.max_len => Err(TooLarge::new(&word.word().len().into(), "symbols")),
        word => Ok(alphabet.spell(word.word().symbols())),
    }
}
