//! A core program whose variables are numbered from 0, ready to be renamed into another.

use super::Expansion;
use crate::models::swhile::library::{Builtin, Library};
use crate::models::swhile::lower;
use crate::passes::control::structure;
use crate::passes::{self, Needs, Settings, Style};
use crate::source::{Diagnostic, Span};
use crate::targets::swhile::core::{Body, Core, Variable, expand};
use crate::targets::swhile::separate_output;
use fixedbitset::FixedBitSet;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Routine {
    pub body: Body,
    /// Its number of statements, at any depth.
    pub size: usize,
    /// Its number of variables.
    pub variables: usize,
    /// The variable that is `Xi` in its text, for each i there.
    pub ordinary: BTreeMap<usize, Variable>,
    /// The variables that have a name in its text.
    pub names: Vec<(Variable, Box<str>)>,
    /// The variables that it may read, or give as its result, before it assigns them.
    pub read_first: Vec<Variable>,
}

impl Routine {
    /// The library is written with macros of its own, and the passes expand those.
    pub fn of_library(
        builtin: Builtin,
        arity: usize,
        library: &mut Library,
        max_size: usize,
    ) -> Result<Routine, Diagnostic> {
        let settings = Settings {
            style: Style::Compact,
            max_program_size: max_size,
            has_calls: false,
            fixed_inputs: None,
        };
        let routed = passes::route(lower::application(builtin, arity, library)?, Needs::Words, &settings)?;
        let mut program = structure(routed.program, Style::Compact);
        separate_output(&mut program);
        let body = expand::expand(&program, max_size)?;
        let mut highest = arity;
        let body = renamed(
            &body,
            &mut |variable| {
                highest = highest.max(variable.0);
                variable
            },
            None,
        );
        let ordinary = (0..=arity).map(|index| (index, Variable(index))).collect();
        Ok(Routine { size: size(&body), body, variables: highest + 1, ordinary, ..Routine::default() }
            .finished())
    }

    /// Works out [`Routine::read_first`].
    pub fn finished(mut self) -> Routine {
        let none = FixedBitSet::with_capacity(self.variables);
        let mut scan = Scan { assigned: none.clone(), read_first: none };
        scan.body(&self.body);
        scan.read(self.ordinary[&0]);
        self.read_first = scan.read_first.ones().map(Variable).collect();
        self
    }

    /// Gives each `Xi` its own number back, and the other variables the next ones, in the order of the
    /// text. One that may be read first is emptied at the start, or it would be taken for an input.
    pub fn into_program(self, arity: usize) -> Expansion {
        let mut numbers: Vec<Option<Variable>> = vec![None; self.variables];
        for (&index, variable) in &self.ordinary {
            numbers[variable.0] = Some(Variable(index));
        }
        let unset = self.read_first.iter().filter(|variable| numbers[variable.0].is_none());
        let mut body: Body = unset.map(|&variable| (Core::Empty(variable), Span::NONE)).collect();
        if body.is_empty() && self.body.is_empty() {
            body.push((Core::Empty(self.ordinary[&0]), Span::NONE));
        }
        let size = body.len() + self.size;
        body.extend(self.body);
        // Huge indices are left out of the maximum, so that numbering above it cannot overflow.
        let highest = self.ordinary.range(..usize::MAX / 2).next_back().map_or(0, |(&index, _)| index);
        let mut unused = (highest.max(arity) + 1..).filter(|index| !self.ordinary.contains_key(index));
        let mut number = |variable: Variable| {
            *numbers[variable.0]
                .get_or_insert_with(|| Variable(unused.next().expect("numbers do not run out")))
        };
        let body = renamed(&body, &mut number, None);
        let named = self.names.into_iter().filter_map(|(variable, name)| Some((numbers[variable.0]?, name)));
        let mut names: Vec<_> = named.collect();
        names.sort_by_key(|(variable, _)| variable.0);
        Expansion { body, names, size }
    }
}

/// A copy of `body` on other variables. With a `site`, every statement is attributed to that place.
pub fn renamed(body: &Body, rename: &mut dyn FnMut(Variable) -> Variable, site: Option<Span>) -> Body {
    let statement = |(statement, span): &(Core, Span)| {
        let statement = match *statement {
            Core::Empty(target) => Core::Empty(rename(target)),
            Core::Cons(target, symbol, word) => Core::Cons(rename(target), symbol, rename(word)),
            Core::Cdr(target, word) => Core::Cdr(rename(target), rename(word)),
            Core::If(symbol, word, ref body) => Core::If(symbol, rename(word), renamed(body, rename, site)),
            Core::While(word, ref body) => Core::While(rename(word), renamed(body, rename, site)),
        };
        (statement, site.unwrap_or(*span))
    };
    body.iter().map(statement).collect()
}

fn size(body: &Body) -> usize {
    let of_statement = |(statement, _): &(Core, Span)| match statement {
        Core::If(_, _, body) | Core::While(_, body) => 1 + size(body),
        _ => 1,
    };
    body.iter().map(of_statement).sum()
}

struct Scan {
    assigned: FixedBitSet,
    read_first: FixedBitSet,
}

impl Scan {
    fn read(&mut self, word: Variable) {
        if !self.assigned[word.0] {
            self.read_first.insert(word.0);
        }
    }

    /// Returns the variables that `body` is the first to assign.
    fn body(&mut self, body: &Body) -> Vec<Variable> {
        let mut newly_assigned = Vec::new();
        for (statement, _) in body {
            let target = match *statement {
                Core::Empty(target) => target,
                Core::Cons(target, _, word) | Core::Cdr(target, word) => {
                    self.read(word);
                    target
                }
                Core::If(_, word, ref inner) | Core::While(word, ref inner) => {
                    self.read(word);
                    // It may not run, so its assignments do not count after it.
                    self.body(inner).into_iter().for_each(|target| self.assigned.remove(target.0));
                    continue;
                }
            };
            newly_assigned.extend((!self.assigned.put(target.0)).then_some(target));
        }
        newly_assigned
    }
}
