//! Which tape each part of a rule is about.

use super::Entry;
use crate::models::machine::TapeId;
use crate::source::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub struct Tapes {
    pub names: Vec<Arc<str>>,
    ids: FxHashMap<Arc<str>, TapeId>,
}

impl Tapes {
    pub fn new(names: Vec<Arc<str>>) -> Tapes {
        Tapes { ids: names.iter().cloned().zip(0..).collect(), names }
    }

    /// The tape of each entry.
    pub fn of<T>(&self, entries: &[Entry<T>]) -> Result<Vec<TapeId>, Diagnostic> {
        let count = self.names.len();
        let Some((first, last)) = entries.first().zip(entries.last()) else { return Ok(Vec::new()) };
        if entries.iter().all(|entry| entry.tape.is_none()) {
            let message = || format!("this covers {} of the machine's {count} tapes", entries.len());
            if entries.len() == count {
                return Ok((0..count).collect());
            }
            let fault = Diagnostic::error(first.span.to(last.span), message())
                .hint("give every tape a part, with commas between them, or name the tapes, as in `2: a`");
            return Err(match &self.names[..] {
                [only] if only.starts_with(char::is_alphabetic) => fault
                    .note(format!("`tapes: {only}` names one tape; a number of tapes is written in digits")),
                _ => fault,
            });
        }
        let mut tapes = Vec::with_capacity(entries.len());
        let mut seen = FxHashSet::default();
        for entry in entries {
            let fault = |message: String| Diagnostic::error(entry.span, message);
            let name = entry.tape.as_ref().ok_or_else(|| unnamed_part(entry))?;
            let by_number = || name.text.parse::<usize>().ok()?.checked_sub(1).filter(|&tape| tape < count);
            let tape = self.ids.get(&*name.text).copied().or_else(by_number).ok_or_else(|| {
                fault(format!("there is no tape `{name}`"))
                    .hint("`tapes:` gives the tapes' number or their names")
            })?;
            if entries.len() > 1 && !seen.insert(tape) {
                return Err(fault(format!("the tape `{name}` is named twice")));
            }
            tapes.push(tape);
        }
        Ok(tapes)
    }
}

/// Fails if only some of the entries name their tapes, which is wrong whatever tapes there are.
pub fn check_naming<T>(entries: &[Entry<T>]) -> Result<(), Diagnostic> {
    match entries.iter().find(|entry| entry.tape.is_none()) {
        Some(entry) if entries.iter().any(|other| other.tape.is_some()) => Err(unnamed_part(entry)),
        _ => Ok(()),
    }
}

fn unnamed_part<T>(entry: &Entry<T>) -> Diagnostic {
    Diagnostic::error(entry.span, "this part must name its tape, as the others do")
}
