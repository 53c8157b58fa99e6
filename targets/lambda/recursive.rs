//! Recursive functions as terms on Church numerals: the classical proof that they are λ-definable.
//!
//! Each of the schemes becomes a term, with one version for each number of arguments, so a definition keeps its
//! shape. `plus = R(U(1,1), C(S, U(3,2)))` becomes
//!
//! ```text
//! plus = recurse-1 pick-1-of-1 (compose-1-3 succ pick-2-of-3)
//! ```
//!
//! Composition and recursion `eval` what they pass on. That makes a term undefined wherever its function is, even
//! if the undefined argument is never looked at.

use super::data::Encoding;
use super::library::Library;
use super::{Draft, wrapped};
use crate::ir::UniqueNames;
use crate::models::rec::library::Builtin;
use crate::models::rec::term::{Definition, Form, Term};
use crate::source::Span;
use std::collections::BTreeMap;

/// The functions of rec's library that have a classical term, which is far quicker than their recursion.
const CLASSICAL: [&str; 7] = ["pred", "add", "sub", "mul", "pow", "div", "mod"];

struct Emitter {
    library: Library,
    names: UniqueNames,
    /// Those of the definitions so far.
    defined: Vec<String>,
    builtins: BTreeMap<Builtin, String>,
    /// Each definition, with its place in the source.
    lines: Vec<(Span, String)>,
}

/// The last of `definitions` is the program.
pub fn draft(definitions: &[Definition]) -> Draft {
    let library = Encoding::Church.library();
    let names = library.other_names([]);
    let mut emitter =
        Emitter { library, names, defined: Vec::new(), builtins: BTreeMap::new(), lines: Vec::new() };
    for definition in definitions {
        let name = emitter.define(definition);
        emitter.defined.push(name);
    }
    let arity = definitions.last().map_or(0, |main| main.arity);
    let mut writer = Draft::writer(arity);
    emitter.library.write(&mut writer);
    for (origin, text) in &emitter.lines {
        for (index, line) in wrapped(text).enumerate() {
            writer.line(*origin, format_args!("{}{line}", if index == 0 { "" } else { "  " }));
        }
    }
    Draft { written: writer.finish(), arity }
}

/// ` x1 x2 … xn`
fn variables(letter: char, count: usize) -> String {
    (1..=count).map(|index| format!(" {letter}{index}")).collect()
}

impl Emitter {
    fn define(&mut self, definition: &Definition) -> String {
        let value = self.term(&definition.term, definition.arity);
        let name = self.names.claim_identifier(&definition.name, "f");
        self.lines.push((definition.term.span, format!("{name} = {value}")));
        name
    }

    fn argument(&mut self, term: &Term, arity: usize) -> String {
        let text = self.term(term, arity);
        if text.contains(' ') { format!("({text})") } else { text }
    }

    /// `arity` is the number of arguments that `term` is given.
    fn term(&mut self, term: &Term, arity: usize) -> String {
        let xs = variables('x', arity);
        match &term.form {
            Form::Constant(number) if arity == 0 => number.to_string(),
            Form::Constant(number) => format!("\\{}. {number}", xs.trim_start()),
            Form::Successor => self.library.call("succ").into(),
            Form::Projection(index) => {
                self.library.call_made(format!("pick-{}-of-{arity}", index + 1), |name| {
                    format!("{name} = \\{}. x{}", xs.trim_start(), index + 1)
                })
            }
            Form::Composition(outer, inner) => {
                let mut text = self.composition(inner.len(), arity);
                text.extend([" ", &self.argument(outer, inner.len())]);
                inner.iter().for_each(|term| text.extend([" ", &self.argument(term, arity)]));
                text
            }
            Form::Recursion(base, step) => {
                let scheme = self.recursion(arity - 1);
                format!("{scheme} {} {}", self.argument(base, arity - 1), self.argument(step, arity + 1))
            }
            Form::Minimisation(tested) => {
                format!("{} {}", self.minimisation(arity), self.argument(tested, arity + 1))
            }
            Form::Defined(index) => self.defined[*index].clone(),
            Form::Library(function) if CLASSICAL.contains(&function.name()) => {
                self.library.call(function.name()).into()
            }
            Form::Library(function) => {
                if !self.builtins.contains_key(function) {
                    let name = self.define(function.definition());
                    self.builtins.insert(*function, name);
                }
                self.builtins[function].clone()
            }
        }
    }

    fn composition(&mut self, inner: usize, arity: usize) -> String {
        let xs = variables('x', arity);
        self.library.call_made(format!("compose-{inner}-{arity}"), |name| {
            let evaluations: String =
                (1..=inner).map(|index| format!(" eval (g{index}{xs}) \\y{index}.")).collect();
            format!("{name} = \\f{}{xs}.{evaluations} f{}", variables('g', inner), variables('y', inner))
        })
    }

    /// `others` is the number of arguments besides the counter.
    fn recursion(&mut self, others: usize) -> String {
        let xs = variables('x', others);
        self.library.call_made(format!("recurse-{others}"), |name| {
            format!("{name} = \\g h. Y \\f n{xs}. iszero n (g{xs}) (eval (pred n) \\m. eval (f m{xs}) \\y. h m y{xs})")
        })
    }

    fn minimisation(&mut self, arity: usize) -> String {
        let xs = variables('x', arity);
        self.library.call_made(format!("minimise-{arity}"), |name| {
            format!("{name} = \\f{xs}. Y (\\search n. iszero (f n{xs}) n (search (succ n))) 0")
        })
    }
}
