//! Prints clauses one a line, with their comments and the blank lines between them.

use super::Text;
use crate::models::rec::syntax::{Clause, Node, Pattern, Postfix, Shape};
use crate::models::rec::{LEXICON, Parsed};
use crate::source::{Cursor, FileId, Span};
use crate::targets::writer::Writer;

/// `text` is what the program was read from. A comment inside a clause moves above it, and a
/// directive stays as it is written.
pub fn program(parsed: &Parsed, text: &str) -> Text {
    let clauses = parsed.source.clauses.iter().map(|clause| (clause.span, Some(clause)));
    let directives = parsed.source.directives.iter().map(|directive| (directive.span, None));
    let mut items: Vec<(Span, Option<&Clause>)> = clauses.chain(directives).collect();
    items.sort_by_key(|item| item.0);
    let mut cursor = Cursor::new(&LEXICON, FileId::MAIN, text);
    let mut writer = Writer::new(2);
    for (span, item) in items {
        between(cursor.gap(), &mut writer);
        while cursor.advance().span.range().end < span.range().end {
            let inside = cursor.gap().lines().filter_map(comment).filter(|_| item.is_some());
            inside.for_each(|comment| writer.line(Span::NONE, comment));
        }
        writer.line(span, item.map_or_else(|| text[span.range()].into(), clause));
    }
    between(cursor.gap(), &mut writer);
    Text { written: writer.finish(), arity: parsed.arity(), definitions: parsed.definitions.len() }
}

fn clause(clause: &Clause) -> String {
    let mut line = clause.name.clone();
    if let Some(parameters) = &clause.parameters {
        list(parameters, ["(", ", ", ")"], &mut line, |parameter, out| match &parameter.pattern {
            Pattern::Variable(name) => out.push_str(name),
            Pattern::Zero => out.push('0'),
            Pattern::Successor(name) => out.extend([name, "+1"]),
        });
    }
    line.push_str(" = ");
    node(&clause.body, &mut line);
    line + ";"
}

fn comment(line: &str) -> Option<&str> {
    Some(line.trim()).filter(|comment| !comment.is_empty())
}

/// Prints what lies between two clauses.
fn between(gap: &str, writer: &mut Writer) {
    for (number, line) in gap.split_inclusive('\n').enumerate() {
        match comment(line) {
            Some(comment) if number == 0 && !writer.is_empty() => writer.append(format_args!("  {comment}")),
            Some(comment) => writer.line(Span::NONE, comment),
            None if number > 0 && line.ends_with('\n') => writer.blank_line(),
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
