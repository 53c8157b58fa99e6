//! Prints definitions in the core: combinators only, with the library's functions written out.

use super::Text;
use super::library::Builtin;
use super::term::{Definition, Form, Term};
use crate::value::Nat;
use dashu_base::BitTest;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// Goes before the name of a library function.
const PREFIX: &str = "lib_";

/// The largest numeral that is written in unary.
const UNARY: usize = 8;

pub fn program(definitions: &[Definition]) -> Text {
    let names = distinct_names(definitions);
    let mut printer = Printer { text: String::new(), names: &names, needed: BTreeSet::new() };
    for (definition, name) in definitions.iter().zip(&names) {
        printer.definition(name, definition);
    }
    let mut parts = vec![std::mem::take(&mut printer.text)];
    while let Some(function) = printer.needed.pop_last() {
        printer.definition(&format!("{PREFIX}{}", function.name()), function.definition());
        parts.push(std::mem::take(&mut printer.text));
    }
    let count = parts.len() - 1 + definitions.len();
    if parts.len() > 1 {
        parts[0].insert(0, '\n');
    }
    parts.reverse();
    Text { text: parts.concat(), arity: definitions.last().map_or(0, |main| main.arity), definitions: count }
}

/// The library function that this defines exactly as [`program`] prints it. It is the same function,
/// so it may be run natively, which is what lets an expanded program finish.
pub fn copied_from_library(definition: &Definition) -> Option<Builtin> {
    let function = Builtin::named(definition.name.strip_prefix(PREFIX)?)?;
    let text = |definition: &Definition| {
        let mut printer = Printer { text: String::new(), names: &[], needed: BTreeSet::new() };
        printer.term(&definition.term, definition.arity);
        (definition.arity, printer.text)
    };
    (text(definition) == text(function.definition())).then_some(function)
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
    text: String,
    names: &'n [String],
    needed: BTreeSet<Builtin>,
}

impl Printer<'_> {
    fn definition(&mut self, name: &str, definition: &Definition) {
        self.text.extend([name, " = "]);
        self.term(&definition.term, definition.arity);
        self.text.push_str(";\n");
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
            Form::Defined(place) => self.text.push_str(self.names.get(*place).map_or("?", String::as_str)),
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
