//! The definitions that emitted terms build on. A program gets only those that it uses.

use crate::ir::UniqueNames;
use crate::models::lambda::lex::{self, Kind};
use crate::source::Span;
use crate::targets::Writer;
use rustc_hash::FxHashMap;

pub const COMMON: &str = include_str!("library/common.lam");
pub const TREES: &str = include_str!("library/trees.lam");
pub const BINARY: &str = include_str!("library/binary.lam");
pub const CHURCH: &str = include_str!("library/church.lam");

struct Entry {
    /// Its lines, with the comments above it.
    text: String,
    is_used: bool,
}

/// Each definition uses only itself and earlier ones.
#[derive(Default)]
pub struct Library {
    entries: Vec<Entry>,
    places: FxHashMap<String, usize>,
}

impl Library {
    pub fn of(files: &[&str]) -> Library {
        let mut library = Library::default();
        files.iter().for_each(|file| library.add(file));
        library
    }

    /// Adds the definitions of `text`. Their further lines are indented.
    pub fn add(&mut self, text: &str) {
        let mut comments = String::new();
        for line in text.lines() {
            if line.starts_with("--") {
                comments.extend([line, "\n"]);
            } else if let Some(entry) = self.entries.last_mut().filter(|_| line.starts_with(' ')) {
                entry.text.extend(["\n", line]);
            } else {
                let name = line.split(' ').next().unwrap_or(line);
                self.places.insert(name.into(), self.entries.len());
                self.entries.push(Entry { text: std::mem::take(&mut comments) + line, is_used: false });
            }
        }
    }

    /// Marks a definition as used, and returns its name.
    pub fn call<'n>(&mut self, name: &'n str) -> &'n str {
        self.entries[self.places[name]].is_used = true;
        name
    }

    /// The same for a definition that is made on its first use.
    pub fn call_made(&mut self, name: String, text: impl FnOnce(&str) -> String) -> String {
        if !self.places.contains_key(&name) {
            self.add(&text(&name));
        }
        self.call(&name);
        name
    }

    /// Names for a program's own variables and definitions, which hide none of the present ones, nor any of `taken`.
    pub fn other_names<'n>(&'n self, taken: impl IntoIterator<Item = &'n str>) -> UniqueNames {
        let keywords = ["let", "in", "main", "goto", "label", "return"];
        UniqueNames::avoiding(self.places.keys().map(String::as_str).chain(keywords).chain(taken))
    }

    /// Writes the definitions that are used, and those that they use.
    pub fn write(mut self, writer: &mut Writer) {
        for index in (0..self.entries.len()).rev() {
            if self.entries[index].is_used {
                let text = &self.entries[index].text;
                let tokens = lex::tokens(text).expect("the library is well formed").list;
                let names = tokens
                    .iter()
                    .filter(|token| token.kind == Kind::Name)
                    .map(|name| &text[name.span.range()]);
                let needed: Vec<usize> = names.filter_map(|name| self.places.get(name).copied()).collect();
                needed
                    .into_iter()
                    .filter(|&other| other < index)
                    .for_each(|other| self.entries[other].is_used = true);
            }
        }
        for entry in self.entries.iter().filter(|entry| entry.is_used) {
            if entry.text.starts_with("--") {
                writer.blank_line();
            }
            entry.text.lines().for_each(|line| writer.line(Span::NONE, line));
        }
        writer.blank_line();
    }
}
