//! Prints clauses one a line, with their comments and the blank lines between them.

use super::parse::LEXICON;
use super::syntax::{Clause, Node, Pattern, Postfix, Shape, Source};
use crate::source::{Cursor, FileId, Span};

/// `text` is what the source was read from. A comment inside a clause moves above it, and a
/// directive stays as it is written.
pub fn source(source: &Source, text: &str) -> String {
    let clauses = source.clauses.iter().map(|clause| (clause.span, Some(clause)));
    let mut items: Vec<(Span, Option<&Clause>)> =
        clauses.chain(source.directives.iter().map(|directive| (directive.span, None))).collect();
    items.sort_by_key(|item| item.0);
    let mut cursor = Cursor::new(&LEXICON, FileId::MAIN, text);
    let mut out = String::new();
    for (span, item) in items {
        between(cursor.gap(), &mut out);
        while cursor.advance().span.range().end < span.range().end {
            let inside = cursor.gap().lines().filter_map(comment).filter(|_| item.is_some());
            inside.for_each(|comment| out.extend([comment, "\n"]));
        }
        match item {
            Some(item) => clause(item, &mut out),
            None => out.extend([&text[span.range()], "\n"]),
        }
    }
    between(cursor.gap(), &mut out);
    format!("{}\n", out.trim_end())
}

fn clause(clause: &Clause, out: &mut String) {
    out.push_str(&clause.name);
    if let Some(parameters) = &clause.parameters {
        list(parameters, ["(", ", ", ")"], out, |parameter, out| match &parameter.pattern {
            Pattern::Variable(name) => out.push_str(name),
            Pattern::Zero => out.push('0'),
            Pattern::Successor(name) => out.extend([name, "+1"]),
        });
    }
    out.push_str(" = ");
    node(&clause.body, out);
    out.push_str(";\n");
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

fn list<T>(
    items: &[T],
    [open, separator, close]: [&str; 3],
    out: &mut String,
    print: impl Fn(&T, &mut String),
) {
    out.push_str(open);
    for (place, item) in items.iter().enumerate() {
        out.push_str(if place == 0 { "" } else { separator });
        print(item, out);
    }
    out.push_str(close);
}

fn node(this: &Node, out: &mut String) {
    match &this.shape {
        Shape::Name(name) => out.push_str(name),
        Shape::Numeral(number) => out.push_str(&number.to_string()),
        Shape::Apply(head, arguments) => {
            node(head, out);
            list(arguments, ["(", if head.name() == Some("U") { "," } else { ", " }, ")"], out, node);
        }
        Shape::Projection { spelling, .. } => out.push_str(spelling),
        Shape::Combination(head, parts) => {
            node(head, out);
            list(parts, ["[", ", ", "]"], out, node);
        }
        Shape::Composition(outer, inner) => {
            node(outer, out);
            out.push_str(" ∘ ");
            node(inner, out);
        }
        Shape::Tuple(functions) => list(functions, ["(", ", ", ")"], out, node),
        Shape::Postfix(postfix, inner) => {
            node(inner, out);
            out.push(match postfix {
                Postfix::Successor => '\'',
                Postfix::Factorial => '!',
            });
        }
        Shape::Infix(operator, sides) => {
            node(&sides[0], out);
            out.extend([" ", operator.sign, " "]);
            node(&sides[1], out);
        }
        Shape::Parenthesised(inner) => list(std::slice::from_ref(&**inner), ["(", "", ")"], out, node),
    }
}
