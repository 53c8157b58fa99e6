//! Reading and printing words, and the stacks and vectors that they stand for.

use super::cantor::{self, Tuple};
use super::symbolic::{DEFAULT_MAX_BITS as MAX_BITS, is_expression, read_expression};
use super::{Alphabet, BadValue, Notation, Number, Presentation, Show, TooLarge, Value, Word, read_nat};

/// Reads a word, an expression for its ordinal, a stack `<x, y]` or a vector `(x, y)`.
/// A text that spells a word is that word. A bracket that is a symbol opens a stack or a vector only
/// if results are shown so.
pub fn read_word(text: &str, alphabet: &Alphabet, how: &Presentation) -> Result<Value, BadValue> {
    let spelled = read_symbols(text, alphabet).ok().filter(|_| !how.numbers);
    if let Some(word) = spelled {
        return Ok(word.into());
    }
    let opens_structure =
        |bracket: &str, show: Show| how.numbers || how.show == Some(show) || alphabet.find(bracket).is_none();
    let between = |open: &str, close: char, show: Show| {
        text.trim().strip_prefix(open)?.strip_suffix(close).filter(|_| opens_structure(open, show))
    };
    let components = |inside: &str| {
        let mut offset = text.len() - text.trim_start().len() + 1;
        let read = |piece: &str| {
            let start = offset;
            offset += piece.len() + 1;
            read_ordinal(piece, alphabet, how).map_err(|bad| bad.shifted(start))
        };
        split_components(inside, alphabet, how).into_iter().map(read).collect::<Result<Vec<Number>, _>>()
    };
    let ordinal = match (between("<", ']', Show::Stack), between("(", ')', Show::Vector)) {
        (Some(inside), _) if inside.trim().is_empty() => Number::ZERO,
        (Some(inside), _) => {
            components(inside)?.into_iter().rfold(Number::ZERO, |rest, top| cantor::push(top, rest))
        }
        (_, Some(inside)) if inside.trim().is_empty() => {
            return Err(BadValue::new(0, "a vector has at least one component").hint("the shortest is `(ε)`"));
        }
        (_, Some(inside)) => cantor::vector(components(inside)?),
        (None, None) => read_ordinal(text, alphabet, how)?,
    };
    Value::word_at(ordinal, alphabet.len())
        .map_err(|size| BadValue::new(0, format!("this word would have {size}")))
}

/// Splits at the commas that are neither in quotes nor in the brackets of an expression.
fn split_components<'t>(inside: &'t str, alphabet: &Alphabet, how: &Presentation) -> Vec<&'t str> {
    let has_parenthesis = !how.numbers && alphabet.find("(").is_some();
    let mut components = Vec::new();
    let mut start = 0;
    let mut depth = 0usize;
    let mut is_quoted = false;
    for (at, c) in inside.char_indices() {
        let follows_operator = || inside[..at].ends_with("cod2") || inside[..at].ends_with('^');
        match c {
            _ if is_quote(c) => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' if !has_parenthesis || depth > 0 || follows_operator() => depth += 1,
            ')' => depth = depth.saturating_sub(1),
            '<' if how.numbers => depth += 1,
            '>' if how.numbers => depth = depth.saturating_sub(1),
            ',' if depth == 0 => {
                components.push(&inside[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    components.push(&inside[start..]);
    components
}

fn is_quote(c: char) -> bool {
    matches!(c, '\'' | '‘' | '’')
}

/// A text that spells a word is that word. Inside an expression, a numeral is always an ordinal.
fn read_ordinal(text: &str, alphabet: &Alphabet, how: &Presentation) -> Result<Number, BadValue> {
    let word = |text: &str| read_symbols(text, alphabet).map(|word| word.ordinal(alphabet.len()));
    if how.numbers {
        return if is_expression(text) {
            read_expression(text, |_| None)
        } else {
            Ok(read_nat(text)?.into())
        };
    }
    match word(text) {
        Err(_) if text.contains('^') || text.contains("cod") && text.contains('(') => {
            read_expression(text, |text| word(text).ok())
        }
        Err(bad) if read_nat(text).is_ok() => Err(bad.hint(format!(
            "the symbols are {}; `--numbers` reads a number as the word with that ordinal",
            alphabet.listing()
        ))),
        word => Ok(word?.into()),
    }
}

fn read_symbols(text: &str, alphabet: &Alphabet) -> Result<Word, BadValue> {
    let bare = text.trim();
    if matches!(bare, "ε" | "ϵ") && alphabet.find(bare).is_none() {
        return Ok(Word::default());
    }
    let inside = bare.strip_prefix(is_quote).and_then(|rest| rest.strip_suffix(is_quote));
    let (inside, offset) = match inside {
        Some(inside) => (inside, text.len() - text.trim_start().trim_start_matches(is_quote).len()),
        None => (text, 0),
    };
    let symbols = alphabet.read(inside, |_| None).map_err(|bad| bad.shifted(offset))?;
    Ok(symbols.into_iter().collect())
}

pub fn print_word(word: &Value, alphabet: &Alphabet, how: &Presentation) -> Result<String, TooLarge> {
    match (word, how.show) {
        (Value::Word(word), _) if word.len() > how.max_len => {
            Err(TooLarge::new(&word.len().into(), "symbols"))
        }
        (_, Some(show @ (Show::Stack | Show::Vector))) => print_structure(word, show, alphabet, how),
        (Value::Word(word), _) if !how.numbers => Ok(alphabet.spell(word.symbols())),
        _ => print_ordinal(word.ordinal(alphabet.len()), alphabet, how, ""),
    }
}

/// Prints a stack or a vector. Its components are in quotes if it would be misread without them.
fn print_structure(
    word: &Value,
    show: Show,
    alphabet: &Alphabet,
    how: &Presentation,
) -> Result<String, TooLarge> {
    let ordinal = word.ordinal(alphabet.len());
    let text = print_components(&ordinal, show, alphabet, how, "")?;
    let has_punctuation = ["<", "(", ","].iter().any(|mark| alphabet.find(mark).is_some());
    let reads_back =
        || read_word(&text, alphabet, how).is_ok_and(|read| read.equals(word, MAX_BITS) == Ok(true));
    if how.numbers || !has_punctuation || reads_back() {
        Ok(text)
    } else if ordinal.is_zero() {
        // `<]` is a word of two symbols here, and has no component to quote.
        Ok("ε".into())
    } else {
        print_components(&ordinal, show, alphabet, how, "'")
    }
}

fn print_components(
    ordinal: &Number,
    show: Show,
    alphabet: &Alphabet,
    how: &Presentation,
    quote: &str,
) -> Result<String, TooLarge> {
    let mut text = String::new();
    let mut list = |component: Number| {
        text += if text.is_empty() { "" } else { ", " };
        if component.is_zero() && !how.numbers {
            text += "ε";
        } else {
            text += &print_ordinal(component, alphabet, how, quote)?;
        }
        if text.len() > how.max_len { Err(TooLarge::beyond(how.max_len, "bytes")) } else { Ok(()) }
    };
    if show == Show::Stack {
        let mut stack = ordinal.clone();
        while let Some((top, rest)) = cantor::pop(&stack, MAX_BITS)? {
            list(top)?;
            stack = rest;
        }
        return Ok(format!("<{text}]"));
    }
    let mut vector = Tuple::from_vector(ordinal, MAX_BITS)?;
    let last = match vector.last_index() {
        Number::Written(last) => (usize::try_from(last).ok())
            .filter(|&last| last <= how.max_len / 3)
            .ok_or_else(|| TooLarge::new(&(last + 1u8), "components"))?,
        Number::Symbolic(last) => return Err(last.size(1, "components")),
    };
    (0..=last).try_for_each(|index| list(vector.component(&index.into())?))?;
    Ok(format!("({text})"))
}

/// `quote` goes around a word that is spelled out.
fn print_ordinal(
    ordinal: Number,
    alphabet: &Alphabet,
    how: &Presentation,
    quote: &str,
) -> Result<String, TooLarge> {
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
        word => Ok(format!("{quote}{}{quote}", alphabet.spell(word.word().symbols()))),
    }
}
