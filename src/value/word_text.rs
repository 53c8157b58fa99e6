//! Reading and printing words.

use super::{Alphabet, BadValue, Presentation, TooLarge, Word, read_nat};

pub fn read_word(text: &str, alphabet: &Alphabet, how: &Presentation) -> Result<Word, BadValue> {
    if how.numbers {
        return Word::at_ordinal(&read_nat(text)?, alphabet.len())
            .map_err(|size| BadValue::new(0, format!("this word would have {size}")));
    }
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
    Ok(match how.numbers {
        true => word.ordinal(alphabet.len()).to_string(),
        false => alphabet.spell(word.symbols()),
    })
}
