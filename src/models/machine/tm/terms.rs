//! Interns terms, which are names applied to arguments, so that equal states have equal ids.

use crate::source::{Diagnostic, Span, nesting};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;

pub type TermId = usize;

pub struct Ground<'s> {
    pub name: Cow<'s, str>,
    pub arguments: Vec<TermId>,
    /// What it is called as a state, such as `find(a, done)`.
    pub title: Arc<str>,
    depth: usize,
}

#[derive(Default)]
pub struct Terms<'s> {
    all: Vec<Ground<'s>>,
    ids: FxHashMap<(Cow<'s, str>, Vec<TermId>), TermId>,
}

impl<'s> Terms<'s> {
    /// Titles can double in length at each level. Past this, a number stands for the arguments.
    const MAX_TITLE_LEN: usize = 120;

    pub fn get(&self, id: TermId) -> &Ground<'s> {
        &self.all[id]
    }

    pub fn intern(
        &mut self,
        name: Cow<'s, str>,
        arguments: Vec<TermId>,
        span: Span,
    ) -> Result<TermId, Diagnostic> {
        let key = (name, arguments);
        if let Some(&id) = self.ids.get(&key) {
            return Ok(id);
        }
        let id = self.all.len();
        let (name, arguments) = key.clone();
        let depth = arguments.iter().map(|&argument| self.all[argument].depth + 1).max().unwrap_or(0);
        // An infinite expansion has terms of every depth, so this limit catches it early.
        nesting::check(depth, span).map_err(|excess| {
            excess.note("a state that leads back to itself with a larger argument makes a table with no end")
        })?;
        let titles: Vec<&str> = arguments.iter().map(|&argument| &*self.all[argument].title).collect();
        let title = match titles.iter().map(|title| title.len() + 2).sum() {
            0 => Arc::from(&*name),
            1..=Self::MAX_TITLE_LEN => format!("{name}({})", titles.join(", ")).into(),
            _ => format!("{name}(#{id})").into(),
        };
        self.all.push(Ground { name, arguments, title, depth });
        self.ids.insert(key, id);
        Ok(id)
    }
}
