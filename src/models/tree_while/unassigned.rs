//! The warnings about WHILE and GOTO variables that are read but never assigned.

use super::syntax::Dialect;
use crate::ir::{self, Declarations, Reg};
use crate::source::{Diagnostic, Sources, Span};
use rustc_hash::{FxHashMap, FxHashSet};

/// A program with this many names is generated, and its names are all alike.
const MAX_HANDWRITTEN_NAMES: usize = 200;

/// One warning for each such variable. Starting as nil is legal, so most are for `mcc check` only.
#[derive(Default)]
pub struct Unassigned {
    /// For the names that look like misspellings of another or of a keyword. Every command gives these.
    pub misspelt: Vec<Diagnostic>,
    pub others: Vec<Diagnostic>,
}

impl Unassigned {
    /// `variables` are those of the text that `code` was lowered from.
    pub fn find(
        code: &ir::Program,
        variables: &Declarations,
        dialect: Dialect,
        sources: &Sources,
    ) -> Unassigned {
        let mut found = Unassigned::default();
        let mut reads = code.unassigned_reads();
        if reads.is_empty() {
            return found;
        }
        // Variables are numbered in the order of their first mention.
        reads.sort_by_key(|&(reg, _)| reg.index());
        let unassigned: FxHashSet<Reg> = reads.iter().map(|&(reg, _)| reg).collect();
        let assigned =
            variables.regs().filter(|reg| !unassigned.contains(reg)).map(|reg| variables.name(reg));
        let meaningful = assigned.chain(dialect.keywords().iter().copied());
        let by_letters: FxHashMap<String, &str> =
            meaningful.map(|name| (name.to_lowercase(), name)).collect();
        for (reg, step) in reads {
            let name = code.declarations.name(reg);
            let message = format!("`{name}` is never assigned, so it is always nil");
            let warning = Diagnostic::warning(place_of(name, step, sources), message);
            match likely_meant(name, &by_letters) {
                Some(meant) => found.misspelt.push(warning.hint(format!("did you mean `{meant}`?"))),
                None => found.others.push(warning.hint("check the spelling of its name")),
            }
        }
        found
    }
}

/// The name that differs from `name` only in case or, if that is long enough to tell, by one edit.
fn likely_meant<'n>(name: &str, by_letters: &FxHashMap<String, &'n str>) -> Option<&'n str> {
    let is_distinctive = name.len() > 3
        && !name.contains(|c: char| c.is_ascii_digit())
        && by_letters.len() < MAX_HANDWRITTEN_NAMES;
    let is_near = |other: &&&str| strsim::osa_distance(name, other) == 1;
    let nearest = || is_distinctive.then(|| by_letters.values().filter(is_near).min()).flatten();
    by_letters.get(&name.to_lowercase()).or_else(nearest).copied()
}

/// The first mention of `name` in the statement at `step`, or else all of that.
fn place_of(name: &str, step: Span, sources: &Sources) -> Span {
    if step == Span::NONE {
        return step;
    }
    let text = sources.text(step.file);
    let statement = &text[step.range()];
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'');
    let stands_alone = |&at: &usize| {
        !statement[..at].ends_with(is_in_name) && !statement[at + name.len()..].starts_with(is_in_name)
    };
    let start =
        statement.match_indices(name).map(|(at, _)| at).find(stands_alone).map(|at| step.range().start + at);
    start.map_or(step, |start| Span::new(step.file, start..start + name.len()))
}
