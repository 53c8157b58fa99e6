//! Prints definitions in the core: combinators only, with the library's functions written out.

use super::Text;
use crate::models::rec::library::{Builtin, PREFIX};
use crate::models::rec::term::{Definition, Form, Term};
use crate::source::Span;
use crate::targets::writer::Writer;
use crate::value::Nat;
use dashu_base::BitTest;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// The largest numeral that is written in unary.
const UNARY: usize = 8;

/// `origin` tells the place in the source that a definition comes from.
pub fn program(definitions: &[Definition], origin: impl Fn(&Definition) -> Span) -> Text {
    let names = distinct_names(definitions);
    let mut printer = Printer { text: String::new(), names: &names, needed: BTreeSet::new() };
    let own: Vec<String> = definitions
        .iter()
        .zip(&names)
        .map(|(definition, name)| printer.definition(name, definition))
        .collect();
    // A library function uses only earlier ones, so each is met once.
    let mut library = Vec::new();
    while let Some(function) = printer.needed.pop_last() {
        library.push(printer.definition(&format!("{PREFIX}{}", function.name()), function.definition()));
    }
    let mut writer = Writer::new(2);
    library.iter().rev().for_each(|line| writer.line(Span::NONE, line));
    writer.blank_line();
    definitions.iter().zip(own).for_each(|(definition, line)| writer.line(origin(definition), line));
    let arity = definitions.last().map_or(0, |main| main.arity);
    Text { written: writer.finish(), arity, definitions: library.len() + definitions.len() }
}

/// The definitions' own names, but for those that a library function may need.
fn distinct_names(definitions: &[Definition]) -> Vec<String> {
    let taken: FxHashSet<&str> = definitions.iter().map(|definition| &*definition.name).collect();
    let name = |definition: &Definition| {
        let mut name = definition.name.clone();
        let clashes = name.strip_prefix(PREFIX).and_then(Builtin::named).is_some();
        while clashes && taken.contains(&*name) {
            name.push('_');
        }
        name
    };
    definitions.iter().map(name).collect()
}

struct Printer<'n> {
    /// The line being written.
    text: String,
    names: &'n [String],
    needed: BTreeSet<Builtin>,
}

impl Printer<'_> {
    fn definition(&mut self, name: &str, definition: &Definition) -> String {
        self.text.extend([name, " = "]);
        self.term(&definition.term, definition.arity);
        self.text.push(';');
        std::mem::take(&mut self.text)
    }

    fn term(&mut self, term: &Term, arity: usize) {
        match &term.form {
            Form::Constant(number) => self.numeral(number, arity),
            Form::Successor => self.text.push('S'),
            Form::Projection(place) => self.text.push_str(&format!("U({arity},{})", place + 1)),
            Form::Composition(outer, inner) => {
                let inner = inner.iter().map(|term| (term, arity));
                self.combination("C", [(&**outer, inner.len())].into_iter().chain(inner));
            }
            Form::Recursion(base, step) => {
                self.combination("R", [(&**base, arity - 1), (&**step, arity + 1)])
            }
            Form::Minimisation(tested) => self.combination("M", [(&**tested, arity + 1)]),
            Form::Defined(place) => self.text.push_str(&self.names[*place]),
            Form::Library(function) => self.library(*function),
        }
    }

    fn combination<'t>(&mut self, name: &str, parts: impl IntoIterator<Item = (&'t Term, usize)>) {
        self.text.push_str(name);
        for (place, (part, arity)) in parts.into_iter().enumerate() {
            self.text.push_str(if place == 0 { "(" } else { ", " });
            self.term(part, arity);
        }
        self.text.push(')');
    }

    fn library(&mut self, function: Builtin) {
        self.needed.insert(function);
        self.text.extend([PREFIX, function.name()]);
    }

    /// A large one is a sum of its two halves, so its text grows with its digits and nests little.
    fn numeral(&mut self, number: &Nat, arity: usize) {
        if let Ok(small @ ..=UNARY) = usize::try_from(number) {
            return self.text.extend(["C(S, ".repeat(small), format!("Z({arity})"), ")".repeat(small)]);
        }
        let zeros = number.trailing_zeros().unwrap_or(0);
        let half = number.bit_len() / 2;
        let (name, left, right) = if zeros + 1 == number.bit_len() {
            ("pow", Nat::from(2u8), Nat::from(zeros))
        } else if zeros >= half {
            ("mul", number >> zeros, Nat::ONE << zeros)
        } else {
            let (low, high) = number.clone().split_bits(half);
            ("add", high << half, low)
        };
        self.text.push_str("C(");
        self.library(Builtin::named(name).expect("the library has arithmetic"));
        for operand in [left, right] {
            self.text.push_str(", ");
            self.numeral(&operand, arity);
        }
        self.text.push(')');
    }
}
