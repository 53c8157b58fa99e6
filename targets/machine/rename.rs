//! New names for the symbols that a format cannot hold.

use crate::passes::Codec;
use crate::value::{Alphabet, Symbol};

/// Renames each symbol but the blank for which `fits` fails, to the first of `spares` that fits and is
/// free. There must be enough. The values stay the same, so the codec only describes the change.
pub fn rename_symbols(
    alphabet: &mut Alphabet,
    blank: &str,
    fits: impl Fn(&str) -> bool,
    spares: impl Iterator<Item = char>,
) -> Codec {
    let old = alphabet.clone();
    let is_free = |name: &String| {
        name != blank && fits(name) && old.find(name).is_none_or(|symbol| symbol == Symbol::BLANK)
    };
    let mut spares = spares.map(String::from).filter(is_free);
    let mut changes = Vec::new();
    *alphabet = Alphabet::new([blank]);
    for name in old.names().skip(1) {
        if name != blank && fits(name) {
            alphabet.intern(name);
        } else {
            let spare = spares.next().expect("the format has enough symbols");
            changes.push(format!("`{name}` is written `{spare}`"));
            alphabet.intern(&spare);
        }
    }
    match changes.is_empty() {
        true => Codec::default(),
        false => Codec::pointwise(format!("The symbol {}.", changes.join(", ")), Ok, Ok),
    }
}

/// Distinct letters and digits that are one UTF-16 unit each, more than any alphabet has symbols.
pub fn spare_letters() -> impl Iterator<Item = char> {
    let scripts =
        ['A'..='Z', 'a'..='z', '0'..='9', 'α'..='ω', '\u{4e00}'..='\u{9fff}', '\u{ac00}'..='\u{d7a3}'];
    scripts.into_iter().flatten()
}
