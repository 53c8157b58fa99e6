//! Prints clauses one a line, with their comments and the blank lines between them.

use super::parse::LEXICON;
use super::syntax::{Clause, Node, Pattern, Shape};
use crate::source::{Cursor, FileId};

/// `text` is what the clauses were read from. A comment inside a clause moves above it.
pub fn clauses(clauses: &[Clause], text: &str) -> String {
    let mut cursor = Cursor::new(&LEXICON, FileId::MAIN, text);
    let mut out = String::new();
    for clause in clauses {
        between(cursor.gap(), &mut out);
        while !cursor.advance().is(";") && !cursor.at_end() {
            cursor.gap().lines().filter_map(comment).for_each(|comment| out.extend([comment, "\n"]));
        }
        out.push_str(&clause.name);
        if let Some(parameters) = &clause.parameters {
            list(parameters, ", ", &mut out, |parameter, out| match &parameter.pattern {
                Pattern::Variable(name) => out.push_str(name),
                Pattern::Zero => out.push('0'),
                Pattern::Successor(name) => out.extend([name, "+1"]),
            });
        }
        out.push_str(" = ");
        node(&clause.body, &mut out);
        out.push_str(";\n");
    }
    between(cursor.gap(), &mut out);
    format!("{}\n", out.trim_end())
}

fn comment(line: &str) -> Option<&str> {
    Some(line.trim()).filter(|comment| !comment.is_empty())
}

/// Prints what lies between two clauses.
fn between(gap: &str, out: &mut String) {
    for (number, line) in gap.split_inclusive('\n').enumerate() {
        match comment(line) {
            Some(comment) if number == 0 && out.pop().is_some() => out.extend(["  ", comment, "\n"]),
            Some(comment) => out.extend([comment, "\n"]),
            None if number > 0 && line.ends_with('\n') && !out.is_empty() && !out.ends_with("\n\n") => {
                out.push('\n')
            }
            None => {}
        }
    }
}

fn list<T>(items: &[T], separator: &str, out: &mut String, print: impl Fn(&T, &mut String)) {
    out.push('(');
    for (place, item) in items.iter().enumerate() {
        out.push_str(if place == 0 { "" } else { separator });
        print(item, out);
    }
    out.push(')');
}

fn node(this: &Node, out: &mut String) {
    match &this.shape {
        Shape::Name(name) => out.push_str(name),
        Shape::Numeral(number) => out.push_str(&number.to_string()),
        Shape::Apply(head, arguments) => {
            node(head, out);
            list(arguments, if head.name() == Some("U") { "," } else { ", " }, out, node);
        }
        Shape::Infix(operator, sides) => {
            node(&sides[0], out);
            out.extend([" ", operator.sign, " "]);
            node(&sides[1], out);
        }
        Shape::Parenthesised(inner) => list(std::slice::from_ref(&**inner), "", out, node),
    }
}
