//! The labels that a program defines, and what they stand for.

use super::reader::Name;
use crate::source::{Diagnostic, Span, nearest};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

/// A generated program can have thousands of doubtful jumps, which help no one.
pub const MAX_WARNINGS: usize = 10;

pub struct Labels<T>(FxHashMap<Arc<str>, (T, Span)>);

/// Whether a jump to this label is plainly meant to end the run, if no line has it.
pub fn names_the_end(label: &str) -> bool {
    ["halt", "h", "stop", "end", "exit", "arrêt"].contains(&label.to_lowercase().as_str())
}

/// The warning for a jump to a label that no line has, in a model where that halts.
pub fn halts_by_accident(label: &Name, meant: Option<&str>) -> Diagnostic {
    let Name { name, span } = label;
    Diagnostic::warning(*span, format!("no line has the label `{name}`, so a jump to it halts")).hint(
        match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "if that is meant, call it `END`".into(),
        },
    )
}

impl<T> Default for Labels<T> {
    fn default() -> Self {
        Labels(FxHashMap::default())
    }
}

impl<T: Copy> Labels<T> {
    pub fn define(&mut self, label: &Name, meaning: T) -> Result<(), Diagnostic> {
        match self.0.entry(label.name.clone()) {
            Entry::Occupied(first) => Err(Diagnostic::error(label.span, "this label is used twice")
                .related(first.get().1, "it is first used here")
                .hint("give one of the two another name")),
            Entry::Vacant(entry) => {
                entry.insert((meaning, label.span));
                Ok(())
            }
        }
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.0.get(name).map(|&(meaning, _)| meaning)
    }

    /// The label that `name` may be a misspelling of.
    pub fn nearest(&self, name: &str) -> Option<&str> {
        // One number is no misspelling of another.
        let stem = |label: &str| label.trim_end_matches(|c: char| c.is_ascii_digit()).to_string();
        let is_numbered_alike =
            |known: &str| known != stem(known) && name != stem(name) && stem(known) == stem(name);
        nearest(name, self.0.keys().map(|known| &**known).filter(|known| !is_numbered_alike(known)))
    }

    /// The meaning of a label that must be defined. If only one differs from it in case alone, it is that one.
    pub fn find(&self, label: &Name) -> Result<T, Diagnostic> {
        let Name { name, span } = label;
        let in_another_case = || {
            let mut matches = self.0.iter().filter(|(known, _)| known.eq_ignore_ascii_case(name));
            matches.next().filter(|_| matches.next().is_none()).map(|(_, &(meaning, _))| meaning)
        };
        self.get(name).or_else(in_another_case).ok_or_else(|| {
            Diagnostic::error(*span, format!("unknown label `{name}`")).hint(match self.nearest(name) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("put `{name}:` before an instruction, or write `{name}: HALT` at the end"),
            })
        })
    }
}
