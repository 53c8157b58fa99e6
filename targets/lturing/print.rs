//! Prints a listing, with its statements in one column.

use crate::models::lturing::{Instruction, Listing, SYMBOLS, Statement, Target};
use crate::source::Span;
use crate::targets::{Writer, Written};
use crate::value::{Direction, Symbol};

/// A longer label stands on a line of its own.
const MAX_LABEL_WIDTH: usize = 12;

pub fn print(listing: &Listing) -> Written {
    let widths = listing.lines.iter().filter_map(|line| Some(line.label.as_ref()?.chars().count() + 2));
    let column = widths.map(|width| if width > MAX_LABEL_WIDTH + 2 { 4 } else { width }).max().unwrap_or(0);
    let mut writer = Writer::new(0);
    for (at, line) in listing.lines.iter().enumerate() {
        comments(&mut writer, &line.above);
        let mut text = match line.label.as_ref().map(|label| format!("{label}: ")) {
            Some(label) if label.chars().count() > column => {
                writer.line(Span::NONE, label.trim_end());
                " ".repeat(column)
            }
            Some(label) if label.starts_with(|c: char| c.is_ascii_digit()) => format!("{label:>column$}"),
            label => format!("{:column$}", label.unwrap_or_default()),
        };
        statement(&mut text, &line.statement, listing);
        text.push_str(if at + 1 < listing.lines.len() { ";" } else { "" });
        text.extend(line.beside.iter().flat_map(|comment| ["  ", comment]));
        writer.line(line.span, text);
    }
    comments(&mut writer, &listing.closing_comments);
    writer.finish()
}

/// An empty comment stands for a blank line.
fn comments(writer: &mut Writer, comments: &[String]) {
    for comment in comments {
        if comment.is_empty() { writer.blank_line() } else { writer.line(Span::NONE, comment) }
    }
}

fn statement(text: &mut String, statement: &Statement, listing: &Listing) {
    let label = |target: Target| listing.lines[target].label.as_deref().expect("a target has a label");
    let name = |symbol: Symbol| SYMBOLS.iter().find(|known| known.1 == symbol).map_or("_", |known| known.0);
    match *statement {
        Statement::Core(Instruction::Move(Direction::Left)) => text.push_str("left"),
        Statement::Core(Instruction::Move(Direction::Right)) => text.push_str("right"),
        Statement::Core(Instruction::Write(symbol)) => text.extend(["write ", name(symbol)]),
        Statement::Core(Instruction::Goto(target)) => text.extend(["goto ", label(target)]),
        Statement::Core(Instruction::If { symbol, then, otherwise }) => {
            text.extend(["if ", name(symbol), " then goto ", label(then), " else goto ", label(otherwise)]);
        }
        Statement::Case(ref arms) => {
            for (position, &(symbol, target)) in arms.iter().enumerate() {
                let before = if position == 0 { "case s of " } else { "; " };
                text.extend([before, name(symbol), " => goto ", label(target)]);
            }
        }
        Statement::Halt => text.push_str("halt"),
    }
}
