//! The library: the book's functions, written in swhile and lowered when a program first uses them.
//!
//! To add one, write its definition in a `.swhile` file here and list it in `entries.rs`.
//!
//! The definitions serve every alphabet, through two forms that users' programs do not have:
//! - `if car_s?(W) then P end if` has a copy of P for each symbol. In P, `s` is that symbol, and `r`
//!   and `t` are the ones before and after it.
//! - A `procedure` is expanded in place, and its `X1`, `X2`, … are its caller's variables. It saves
//!   the copies that a call makes, which are slow on a tape. It must initialise its other variables.

pub mod entries;

mod names;
mod natives;

pub use entries::Entry;
pub use names::{Builtin, find, names};

use super::alphabet::Symbols;
use super::syntax::Body;
use super::{lower, parser};
use crate::ir::Function;
use crate::source::FileId;
use rustc_hash::FxHashMap;
use std::sync::Arc;

const TEXTS: [&str; 5] = [
    include_str!("words.swhile"),
    include_str!("order.swhile"),
    include_str!("arithmetic.swhile"),
    include_str!("structures.swhile"),
    include_str!("programs.swhile"),
];

/// The library's functions over one alphabet.
pub struct Library {
    pub symbols: Symbols,
    lowered: FxHashMap<&'static str, Arc<Function>>,
    /// The function whose definition is being lowered.
    current: Option<&'static Entry>,
}

impl Library {
    pub fn new(symbols: Symbols) -> Library {
        Library { symbols, lowered: FxHashMap::default(), current: None }
    }

    pub fn function(&mut self, entry: &'static Entry) -> Arc<Function> {
        if let Some(function) = self.lowered.get(entry.name) {
            return function.clone();
        }
        let caller = self.current.replace(entry);
        let definition = lower::definition(&definition("function", entry.name), entry.arity, self);
        self.current = caller;
        let native = entry.native.map(|native| native.build(entry, &definition));
        let function = Function::new(entry.name, definition, native);
        self.lowered.insert(entry.name, function.clone());
        function
    }

    /// Why the `⊥` that is being lowered has no value.
    pub fn reason_for_undefined(&self) -> &'static str {
        self.current
            .and_then(|entry| entry.undefined)
            .unwrap_or("the program reached `⊥`, the undefined value")
    }
}

pub fn procedure(name: &str) -> Body {
    definition("procedure", name)
}

/// Parses the statements between `kind name is` and `end name;`, and nothing else of the library.
fn definition(kind: &str, name: &str) -> Body {
    let (opening, closing) = (format!("\n{kind} {name} is\n"), format!("\nend {name};"));
    let text = TEXTS.iter().find_map(|text| Some(text.split_once(&opening)?.1.split_once(&closing)?.0));
    let source = parser::parse(FileId::BUILT_IN, text.expect("the library defines what it lists"));
    source.expect("the library is well formed").body
}
