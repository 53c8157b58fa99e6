//! Collects a machine's alphabet as its file is read.

use crate::source::{Diagnostic, Span};
use crate::value::{Alphabet, BLANK_SIGNS, Symbol};

pub struct Symbols(Alphabet);

impl Symbols {
    /// `blank` is the file's own name for the blank.
    pub fn new(blank: &str) -> Symbols {
        Symbols(Alphabet::new([blank]))
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.0
    }

    pub fn intern(&mut self, name: &str, span: Span) -> Result<Symbol, Diagnostic> {
        if let Some(symbol) = self.0.find(name) {
            return Ok(symbol);
        }
        if self.0.len() > Alphabet::MAX_LEN {
            return Err(Diagnostic::limit(
                span,
                format!("a machine has at most {} symbols", Alphabet::MAX_LEN),
            ));
        }
        Ok(self.0.intern(name))
    }

    pub fn intern_char(&mut self, c: char, span: Span) -> Result<Symbol, Diagnostic> {
        self.intern(c.encode_utf8(&mut [0; 4]), span)
    }

    /// Adds the symbols that an input may hold, one for each character that is no sign for the blank.
    pub fn admit(&mut self, input: &str) -> Result<(), Diagnostic> {
        let mut symbols = input.chars().filter(|c| !BLANK_SIGNS.contains(c));
        symbols.try_for_each(|c| self.intern_char(c, Span::NONE).map(drop))
    }

    /// The alphabet of another tool's file, whose blank is shown as `_` unless that is a symbol too.
    pub fn with_usual_blank(&self) -> Alphabet {
        let others = Alphabet::new(self.0.names().skip(1));
        let free = BLANK_SIGNS.iter().map(char::to_string).find(|sign| others.find(sign).is_none());
        Alphabet::new(
            [free.as_deref().unwrap_or(self.0.name(Symbol::BLANK))].into_iter().chain(others.names()),
        )
    }
}
