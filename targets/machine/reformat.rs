//! Prints a `.tm` file again with its comments and parameters, and each paragraph of rules aligned.

use super::columns::{Columns, separated};
use crate::models::machine::tm::{self, Content, Effect, Entry, Line, Name, Pattern, RuleLine, Term};
use crate::models::machine::{Action, Text};
use crate::source::Diagnostic;
use crate::targets::{Writer, Written};
use std::fmt::Write;

pub fn reformat(source: &str) -> Result<Written, Diagnostic> {
    let mut writer = Writer::new(0);
    let mut columns = Columns::default();
    for (line, written) in tm::lines(source).zip(source.lines()) {
        let Line { content, comment } = line?;
        if let Content::Rule(line) = &content {
            rule(&mut columns, line, comment);
            continue;
        }
        columns.flush(&mut writer, " ");
        let origin = Text(source).span(written);
        match (&content, comment) {
            (Content::Setting(key, values), _) => {
                let mut text = format!("{}:", key.text.to_lowercase());
                for value in values {
                    text.push(' ');
                    term(&mut text, value);
                }
                text.extend(comment.into_iter().flat_map(|comment| ["  ", comment]));
                writer.line(origin, text);
            }
            (_, Some(comment)) => writer.line(origin, comment),
            (_, None) => writer.blank_line(),
        }
    }
    columns.flush(&mut writer, " ");
    Ok(writer.finish())
}

fn rule(columns: &mut Columns, line: &RuleLine, comment: Option<&str>) {
    term(columns.cell(), &line.state);
    columns.end_cell();
    entries(columns.cell(), &line.reads, |text, pattern| match pattern {
        Pattern::Any => text.push('*'),
        Pattern::Variable(variable) => name(text, variable),
        Pattern::OneOf(symbols) => separated(text, "|", symbols, name),
    });
    columns.end_cell();
    columns.cell().push_str("->");
    columns.end_cell();
    entries(columns.cell(), &line.effects, |text, &Effect { ref write, shift }| {
        let _ = write.as_ref().map(|symbol| write!(text, "{symbol} "));
        text.push_str(Action { tape: 0, write: None, shift }.move_letter());
    });
    columns.end_cell();
    term(columns.cell(), &line.next);
    columns.end_cell();
    columns.cell().extend(comment.into_iter().flat_map(|comment| [" ", comment]));
    columns.end_row(line.span);
}

fn entries<T>(text: &mut String, entries: &[Entry<T>], value: impl Fn(&mut String, &T)) {
    separated(text, ", ", entries, |text, entry| {
        let _ = entry.tape.as_ref().map(|tape| write!(text, "{tape}: "));
        value(text, &entry.value);
    });
}

fn name(text: &mut String, name: &Name) {
    let _ = write!(text, "{name}");
}

fn term(text: &mut String, written: &Term) {
    name(text, &written.name);
    if !written.arguments.is_empty() {
        text.push('(');
        separated(text, ", ", &written.arguments, term);
        text.push(')');
    }
}
