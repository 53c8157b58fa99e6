//! The macros that a piece of text may use, indexed by the first fixed token of their patterns.

use super::library;
use super::pattern::{Pattern, Position};
use super::syntax::{Macro, Takes};
use super::tokens;
use crate::source::{Cursor, Token};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub struct Table {
    own: FxHashMap<String, Vec<Arc<Macro>>>,
    /// The fixed tokens of the user's patterns, in upper case.
    words: FxHashSet<String>,
    /// What follows a list of statements in the user's patterns: a token in upper case, or `None`
    /// for another parameter.
    after_statements: FxHashSet<Option<String>>,
    /// How many of the library's macros may be used.
    visible: usize,
}

impl Default for Table {
    fn default() -> Table {
        Table::of_library(usize::MAX)
    }
}

impl Table {
    /// The first `visible` macros of the library.
    pub fn of_library(visible: usize) -> Table {
        Table {
            own: FxHashMap::default(),
            words: FxHashSet::default(),
            after_statements: FxHashSet::default(),
            visible,
        }
    }

    pub fn define(&mut self, definition: Arc<Macro>) {
        self.words.extend(fixed_tokens(&definition.pattern).map(str::to_ascii_uppercase));
        let items = &definition.pattern.items;
        let places = (0..items.len()).filter(|&place| items[place].fixed.is_none());
        let lists =
            places.zip(&definition.parameters).filter(|(_, parameter)| parameter.takes == Takes::Statements);
        let following = lists.filter_map(|(place, _)| items.get(place + 1));
        self.after_statements
            .extend(following.map(|item| item.fixed.as_deref().map(str::to_ascii_uppercase)));
        self.own.entry(definition.pattern.name.clone()).or_default().push(definition);
    }

    pub fn has_own(&self) -> bool {
        !self.own.is_empty()
    }

    /// The macros whose first fixed token may be the one at the cursor, oldest first.
    pub fn candidates(&self, cursor: &Cursor, position: Position, with_library: bool) -> Vec<Arc<Macro>> {
        if tokens::variable(cursor.peek()).is_some() || matches!(&*cursor.peek().text, ";" | "," | ")") {
            return Vec::new();
        }
        let named = |name: &str| -> Vec<Arc<Macro>> {
            let built_in = library::named(name, position, if with_library { self.visible } else { 0 });
            let own = self.own.get(name).into_iter().flatten().filter(|own| own.pattern.position == position);
            built_in.chain(own.cloned()).collect()
        };
        let name = tokens::whole_name(cursor);
        let found = named(&name);
        match name.split_once('-') {
            // The hyphen in `OMEGA-1` is a subtraction.
            Some((word, _)) if found.is_empty() => named(word),
            _ => found,
        }
    }

    /// Whether some pattern has this token, which is in upper case.
    pub fn has_word(&self, word: &str) -> bool {
        self.words.contains(word) || library::patterns().flat_map(fixed_tokens).any(|fixed| fixed == word)
    }

    /// Whether `token` may end a list of statements in a use of one of the user's macros.
    pub fn may_follow_statements(&self, token: &Token) -> bool {
        self.after_statements.contains(&None)
            || self.after_statements.contains(&Some(tokens::spelling(token).to_ascii_uppercase()))
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        let own = self.own.values().flatten().map(|definition| &definition.pattern);
        own.chain(library::patterns().map(|pattern| -> &Pattern { pattern }))
    }
}

fn fixed_tokens(pattern: &Pattern) -> impl Iterator<Item = &str> {
    pattern.items.iter().filter_map(|item| item.fixed.as_deref())
}
