//! A program's ordered alphabet: the one that it names, or else `a`, `b` and the symbols that appear.

use super::parser::LEXICON;
use super::syntax::{Constant, Letter};
use crate::source::{Cursor, Diagnostic, FileId, Span};
use crate::value::{Alphabet, Nat, Symbol, Word};
use std::collections::BTreeSet;
use unicode_normalization::UnicodeNormalization;

/// A comment that names the alphabet.
#[derive(Clone, Debug)]
pub struct AlphabetLine {
    pub alphabet: Alphabet,
    pub span: Span,
}

fn is_dash(c: char) -> bool {
    matches!(c, '-' | '‐' | '‑' | '–' | '−')
}

/// The comment in a line that has no token, or else nothing.
pub fn comment_in(line: &str) -> &str {
    line.trim_start_matches(|c| !(is_dash(c) || c == '—')).trim_end()
}

/// What follows the mark that opens `comment`.
pub fn comment_text(comment: &str) -> &str {
    let second = || comment.strip_prefix(is_dash)?.trim_start_matches(' ').strip_prefix(is_dash);
    comment.strip_prefix('—').or_else(second).unwrap_or(comment)
}

/// The list of symbols in `comment`, if it is an alphabet line.
pub fn listed_symbols(comment: &str) -> Option<&str> {
    let (key, list) = comment_text(comment).split_once(':')?;
    ["alphabet", "alfabeto"].iter().any(|word| key.trim().eq_ignore_ascii_case(word)).then_some(list)
}

/// Calls `visit` with the offset and the text of each stretch between two tokens.
pub fn for_each_gap<'s>(text: &'s str, mut visit: impl FnMut(usize, &'s str)) {
    let mut cursor = Cursor::new(&LEXICON, FileId::MAIN, text);
    loop {
        visit(cursor.previous().range().end, cursor.gap());
        if cursor.at_end() {
            return;
        }
        cursor.advance();
    }
}

/// The lists of symbols in `text`, each with the place of its comment.
pub fn symbol_lists(file: FileId, text: &str) -> Vec<(&str, Span)> {
    let mut lists = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        // No token spans two lines, so only a line that might have a list need be scanned.
        if line.match_indices(':').any(|(colon, _)| !line[colon..].starts_with(":=")) {
            for_each_gap(line, |_, gap| {
                let comment = comment_in(gap);
                let end = start + line.trim_end().len();
                lists.extend(
                    listed_symbols(comment).map(|list| (list, Span::new(file, end - comment.len()..end))),
                );
            });
        }
        start += line.len();
    }
    lists
}

pub fn alphabet_line(file: FileId, text: &str) -> Result<Option<AlphabetLine>, Diagnostic> {
    let mut first: Option<AlphabetLine> = None;
    for (list, span) in symbol_lists(file, text) {
        let line = AlphabetLine { alphabet: read_alphabet(list, span)?, span };
        let first = first.get_or_insert_with(|| line.clone());
        if first.alphabet != line.alphabet {
            return Err(Diagnostic::error(span, "this is a second alphabet")
                .related(first.span, "the first")
                .hint("a program has one alphabet; remove one of the lines"));
        }
    }
    Ok(first)
}

/// Reads `abc`, `a b c` or `{a, b, c}`.
pub fn read_alphabet(list: &str, span: Span) -> Result<Alphabet, Diagnostic> {
    let refuse = |message: String| {
        Err(Diagnostic::error(span, message).hint("list the symbols in order, as in `abc`"))
    };
    let list: String = list.trim().nfkc().collect();
    let list = list.strip_prefix('{').and_then(|inside| inside.strip_suffix('}')).unwrap_or(&list);
    let pieces: Vec<&str> =
        list.split(|c: char| c == ',' || c.is_whitespace()).filter(|piece| !piece.is_empty()).collect();
    if let Some(long) = pieces.iter().find(|piece| pieces.len() > 1 && piece.chars().count() > 1) {
        return refuse(format!("a symbol of the alphabet is one character, which `{long:.40}` is not"));
    }
    let is_sentence = |piece: &str| {
        let marks: Vec<(usize, char)> =
            piece.chars().enumerate().filter(|(_, c)| !c.is_alphanumeric()).collect();
        let count = piece.chars().count();
        matches!(marks[..], [(1, '-')] if count == 3)
            || matches!(marks[..], [(at, '.' | ';')] if at > 0 && at + 1 == count)
    };
    if matches!(pieces[..], [only] if is_sentence(only)) {
        let message = format!("in `{list}`, is the punctuation a symbol of the alphabet?");
        return Err(Diagnostic::error(span, message)
            .hint("if so, put spaces between the symbols; if not, list them all without it"));
    }
    let mut alphabet = Alphabet::default();
    for symbol in pieces.concat().chars() {
        let name = symbol.to_string();
        if "ε'\"‘’“”".contains(symbol) || symbol.is_control() {
            return refuse(format!("`{}` cannot be a symbol of the alphabet", symbol.escape_debug()));
        } else if alphabet.find(&name).is_some() {
            return refuse(format!("the alphabet has `{symbol}` twice"));
        } else if alphabet.len() == Alphabet::MAX_LEN {
            return Err(too_many_symbols(span));
        }
        alphabet.intern(&name);
    }
    if alphabet.len() == 0 { refuse("the alphabet has no symbol".into()) } else { Ok(alphabet) }
}

fn too_many_symbols(span: Span) -> Diagnostic {
    Diagnostic::limit(span, format!("the alphabet has more than {} symbols", Alphabet::MAX_LEN))
}

/// The alphabet that a program is lowered with.
#[derive(Clone, Debug)]
pub struct Symbols {
    pub alphabet: Alphabet,
    /// Whether the user named it, so that its size and order can be relied on.
    pub is_named: bool,
}

impl Symbols {
    pub fn inferred(appearing: BTreeSet<char>) -> Result<Symbols, Diagnostic> {
        if appearing.len() + 2 > Alphabet::MAX_LEN {
            return Err(too_many_symbols(Span::NONE));
        }
        let appearing = appearing.into_iter().filter(|&c| !(c.is_whitespace() || c == 'ε'));
        let alphabet = Alphabet::new(['a', 'b'].into_iter().chain(appearing).map(String::from));
        Ok(Symbols { alphabet, is_named: false })
    }

    /// Fails unless the alphabet is named. `what` is the construct whose meaning depends on it.
    pub fn require_order(&self, what: &str, span: Span) -> Result<(), Diagnostic> {
        if self.is_named {
            return Ok(());
        }
        Err(Diagnostic::error(span, format!("{what} depends on the alphabet, and none is named"))
            .hint("add a line such as `-- alphabet: ab`, or give `--alphabet ab`"))
    }

    pub fn symbol(&self, letter: Letter, span: Span) -> Result<Symbol, Diagnostic> {
        let count = self.alphabet.len();
        let found = match letter {
            Letter::Named(symbol) => self.alphabet.find(symbol.encode_utf8(&mut [0; 4])),
            Letter::Nth(1) => Some(Symbol(0)),
            Letter::Nth(position) => {
                self.require_order(&format!("the symbol `{letter}`"), span)?;
                (1..=count).contains(&position).then(|| Symbol::at(position - 1))
            }
            Letter::Last => {
                self.require_order(&format!("the symbol `{letter}`"), span)?;
                Some(Symbol::at(count - 1))
            }
        };
        found.ok_or_else(|| {
            Diagnostic::error(span, format!("`{letter}` is not in the alphabet"))
                .hint(format!("the symbols are {}", self.alphabet.listing()))
        })
    }

    pub fn word(&self, constant: &Constant, span: Span) -> Result<Word, Diagnostic> {
        let numeral = |ordinal: &Nat, what: &str| {
            if !ordinal.is_zero() {
                self.require_order(what, span)?;
            }
            Word::at_ordinal(ordinal, self.alphabet.len()).map_err(|size| {
                Diagnostic::limit(span, format!("this numeral is a word of {size}"))
                    .hint("over two symbols or more, it would be short")
            })
        };
        match constant {
            Constant::Empty | Constant::EmptyStack | Constant::Boolean(false) => Ok(Word::default()),
            Constant::Boolean(true) => Ok(Word::from_iter([Symbol(0)])),
            Constant::Numeral(ordinal) => numeral(ordinal, "a numeral"),
            Constant::SymbolCount => numeral(&self.alphabet.len().into(), "`NSIM`"),
            Constant::Word(text) => {
                let position = text.strip_prefix('a').and_then(|digits| digits.parse().ok());
                if position.is_some() {
                    self.require_order(&format!("whether `'{text}'` is one symbol or several"), span)?;
                }
                let word = text.chars().map(|symbol| self.symbol(Letter::Named(symbol), span));
                word.collect::<Result<_, _>>().or_else(|unknown_symbol| {
                    // If the characters of `'a2'` are not all symbols, it means the alphabet's second symbol.
                    let symbol = position.and_then(|position| self.symbol(Letter::Nth(position), span).ok());
                    symbol.map(|symbol| Word::from_iter([symbol])).ok_or(unknown_symbol)
                })
            }
        }
    }
}
