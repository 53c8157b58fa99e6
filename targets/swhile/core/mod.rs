//! While programs with no macros, as Definition 1 has them.

pub mod macros;

mod expand;

use super::lines::Lines;
use crate::ir::Structured;
use crate::source::{Diagnostic, Span};
use crate::targets::Request;
use crate::value::{Alphabet, Symbol};
use std::fmt;

/// The variable `Xi`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Variable(usize);

enum Core {
    Empty(Variable),
    Cons(Variable, Symbol, Variable),
    Cdr(Variable, Variable),
    If(Symbol, Variable, Body),
    While(Variable, Body),
}

/// Statements, each with the place that it comes from. A nested one is never empty.
type Body = Vec<(Core, Span)>;

pub fn write(program: &Structured, request: &Request, lines: &mut Lines) -> Result<(), Diagnostic> {
    let body = expand::expand(program, request.max_program_size)?;
    print(&body, &program.declarations.alphabet, lines);
    Ok(())
}

pub fn write_expansion(expansion: &macros::Expansion, alphabet: &Alphabet, lines: &mut Lines) {
    for names in expansion.names.chunks(5) {
        let legend: Vec<String> =
            names.iter().map(|(variable, name)| format!("{variable} is {name}")).collect();
        lines.line(format_args!("-- {}", legend.join(", ")));
    }
    print(&expansion.body, alphabet, lines);
}

fn print(body: &Body, alphabet: &Alphabet, lines: &mut Lines) {
    for (statement, span) in body {
        let mut nested = None;
        match statement {
            Core::Empty(target) => lines.statement(*span, format_args!("{target} := ε;")),
            Core::Cons(target, symbol, word) => {
                lines.statement(*span, format_args!("{target} := cons_{}({word});", alphabet.name(*symbol)));
            }
            Core::Cdr(target, word) => lines.statement(*span, format_args!("{target} := cdr({word});")),
            Core::If(symbol, word, body) => {
                lines.statement(*span, format_args!("if car_{}?({word}) then", alphabet.name(*symbol)));
                nested = Some((body, "end if;"));
            }
            Core::While(word, body) => {
                lines.statement(*span, format_args!("while nonem?({word}) loop"));
                nested = Some((body, "end loop;"));
            }
        }
        if let Some((body, closing)) = nested {
            lines.writer.indent();
            print(body, alphabet, lines);
            lines.writer.outdent();
            lines.line(closing);
        }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "X{}", self.0)
    }
}
