//! Fixes inputs by adding to a program's text, which keeps its comments and its macros.

use super::alphabet_line;
use super::spelling::{Spelling, joined};
use crate::models::swhile::Parsed;
use crate::models::swhile::alphabet::symbol_lists;
use crate::source::FileId;
use crate::targets::language::Module;
use crate::value::Value;

/// Moves the remaining inputs up, from the last, and then assigns the first.
pub fn specialize(parsed: &Parsed, module: Module, values: &[Value]) -> String {
    let text = module.context.sources.text(FileId::MAIN);
    let declarations = &module.loaded.program.declarations;
    let source = parsed.main();
    let spelling = Spelling { dialect: source.dialect, text: &text };
    let fixed = values.len();
    let moves =
        (fixed + 1..=declarations.inputs.len()).rev().map(|to| format!("X{to} := X{};\n", to - fixed));
    let constants = values.iter().zip(1..).map(|(value, to)| {
        let word: String = value.word().symbols().map(|symbol| declarations.alphabet.name(symbol)).collect();
        format!("X{to} := {};\n", constant(&word, parsed.symbols().is_named, spelling))
    });
    let start = source.body.statements.first().map_or(source.body.end, |first| first.span).range().start;
    let mut remaining = text.to_string();
    remaining.insert_str(start, &moves.chain(constants).collect::<String>());
    match module.context.options.alphabet {
        Some(_) => with_alphabet(remaining, &alphabet_line(&declarations.alphabet)),
        None => remaining,
    }
}

/// `word` as an expression. Where the alphabet is not named, a word with quotes in it, or one like `'a1'`
/// that might mean the first symbol, is written symbol by symbol.
fn constant(word: &str, is_named: bool, spelling: Spelling) -> String {
    let may_be_position = word.strip_prefix('a').is_some_and(|rest| rest.parse::<usize>().is_ok());
    if !is_named && (may_be_position || word.contains(['\'', '"'])) {
        return joined(word.chars().map(|symbol| spelling.word(&symbol.to_string())), " & ");
    }
    spelling.word(word)
}

/// `text` with `line` for its alphabet, so that it loads without the option that it was written under.
fn with_alphabet(mut text: String, line: &str) -> String {
    let places: Vec<_> =
        symbol_lists(FileId::MAIN, &text).into_iter().map(|(_, span)| span.range()).collect();
    if places.is_empty() {
        return format!("{line}\n{text}");
    }
    places.into_iter().rev().for_each(|place| text.replace_range(place, line));
    text
}
