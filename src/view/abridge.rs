//! Values in about as many characters as there is room for, in time that does not grow with their size.

use crate::value::{Alphabet, Nat, Notation, Presentation, Role, Show, Tree, Value, Word};
use dashu_base::BitTest;
use std::f64::consts::LOG10_2;

/// A longer word is not turned into its ordinal at every step.
const MAX_NUMBERED_LEN: usize = 1 << 14;

/// A symbolic number with more bits is not written out at every step.
const MAX_WRITTEN_BITS: usize = 1 << 16;

/// `text` on one line, cut to `width` characters.
pub fn line(text: &str, width: usize) -> String {
    let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let mut kept: String = chars.by_ref().take(width).collect();
    if chars.next().is_some() {
        kept.pop();
        kept.push('…');
    }
    kept
}

/// In full, or like `1.2345…e678`.
pub fn number(number: &Nat, width: usize) -> String {
    let bits = number.bit_len();
    if bits <= 64 || bits as f64 * LOG10_2 <= width as f64 {
        return number.to_string();
    }
    let top = u64::try_from(number >> (bits - 64)).expect("64 bits are left");
    let logarithm = (top as f64).log10() + (bits - 64) as f64 * LOG10_2;
    // The margin keeps a power of ten from coming out as 9.9999….
    let logarithm = logarithm * (1.0 + 4.0 * f64::EPSILON);
    let digits = (10f64.powf(logarithm.fract()) * 1e4).floor();
    format!("{:.4}…e{}", digits / 1e4, logarithm.floor())
}

/// A nat, a word or a tree. `how.max_len` is the width.
pub fn value(value: &Value, alphabet: &Alphabet, how: &Presentation) -> String {
    match value {
        Value::Nat(nat) => number(nat, how.max_len),
        Value::Word(symbols) => word(symbols, alphabet, how),
        Value::Tree(tree) => {
            let is_huge = |count: &Nat| count.bit_len() > 64;
            let styled = how.show.is_some() && !tree.as_numeral().is_some_and(is_huge);
            let whole = styled.then(|| Notation::Tree.print(value, how).ok()).flatten();
            whole.unwrap_or_else(|| list(tree, how.max_len))
        }
        Value::Symbolic(number, role) => match (value.clone().written_out(MAX_WRITTEN_BITS), role) {
            (Ok(written), _) => self::value(&written, alphabet, how),
            (Err(size), Role::Word { .. }) if !how.numbers && how.show.is_none() => format!("…({size})"),
            (Err(_), _) => {
                number.expression(how.max_len).unwrap_or_else(|_| format!("…({})", number.size(10, "digits")))
            }
        },
        Value::Tape(_) | Value::Memory(_) => unreachable!("no variable is a whole tape or memory"),
    }
}

fn word(word: &Word, alphabet: &Alphabet, how: &Presentation) -> String {
    let width = how.max_len;
    if matches!(how.show, Some(Show::Stack | Show::Vector))
        && let Ok(text) = Notation::Word(alphabet.clone()).print(&word.clone().into(), how)
    {
        return text;
    }
    match word.len() {
        len if how.numbers && len <= MAX_NUMBERED_LEN.max(4 * width) => {
            number(&word.ordinal(alphabet.len()), width)
        }
        len if how.numbers => format!("…({len} symbols)"),
        0 => "ε".into(),
        len if len <= width => alphabet.spell(word.symbols()),
        len => format!(
            "{}…({len} symbols)",
            alphabet.spell(word.symbols().take(width.saturating_sub(16).max(1)))
        ),
    }
}

/// A number or a list, with `…` for the items that there is no room for.
fn list(tree: &Tree, width: usize) -> String {
    let mut text = String::new();
    // What is left of each list that is open.
    let mut open: Vec<Tree> = Vec::new();
    let mut next = Some(tree.clone());
    loop {
        match (next.take(), open.last_mut()) {
            (Some(ref item), _) if let Some(count) = item.as_numeral() => text += &number(count, width),
            (Some(_), Some(rest)) if text.len() >= width => {
                *rest = Tree::NIL;
                text.push('…');
            }
            (Some(item), _) => {
                text.push('[');
                open.push(item.tail());
                next = Some(item.head());
            }
            (None, Some(rest)) if rest.is_nil() || text.len() >= width => {
                text += if rest.is_nil() { "]" } else { ", …]" };
                open.pop();
            }
            (None, Some(rest)) => {
                text += ", ";
                next = Some(rest.head());
                *rest = rest.tail();
            }
            (None, None) => return text,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_number_keeps_its_first_digits_and_its_size() {
        assert_eq!(number(&Nat::from(2u8).pow(1000), 40), "1.0715…e301");
        assert_eq!(number(&Nat::from(10u8).pow(500), 40), "1.0000…e500");
    }

    #[test]
    fn a_tree_of_exponential_size_is_cut_short() {
        let tree = (0..200).fold(Tree::numeral(2u8), |tree, _| Tree::cons(tree.clone(), tree));
        assert_eq!(list(&tree, 3), "[[[…], …], …]");
        assert_eq!(list(&Tree::list((1u8..100).map(Tree::numeral)), 10), "[1, 2, 3, 4, …]");
    }
}
