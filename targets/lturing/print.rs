//! Prints a listing, with its statements in one column.

use crate::models::lturing::{Instruction, Listing, SYMBOLS, Statement, Target};
use crate::value::{Direction, Symbol};
use std::fmt::Write;

/// A longer label stands on a line of its own.
const MAX_LABEL_WIDTH: usize = 12;

pub fn print(listing: &Listing) -> String {
    let widths = listing.lines.iter().filter_map(|line| Some(line.label.as_ref()?.chars().count() + 2));
    let column = widths.map(|width| if width > MAX_LABEL_WIDTH + 2 { 4 } else { width }).max().unwrap_or(0);
    let mut text = String::new();
    for (at, line) in listing.lines.iter().enumerate() {
        comments(&mut text, &line.above);
        let _ = match line.label.as_ref().map(|label| format!("{label}: ")) {
            Some(label) if label.chars().count() > column => {
                write!(text, "{}\n{:column$}", label.trim_end(), "")
            }
            Some(label) if label.starts_with(|c: char| c.is_ascii_digit()) => {
                write!(text, "{label:>column$}")
            }
            label => write!(text, "{:column$}", label.unwrap_or_default()),
        };
        statement(&mut text, &line.statement, listing);
        text.push_str(if at + 1 < listing.lines.len() { ";" } else { "" });
        text.extend(line.beside.iter().flat_map(|comment| ["  ", comment]));
        text.push('\n');
    }
    comments(&mut text, &listing.closing_comments);
    text.truncate(text.trim_end().len());
    text + "\n"
}

fn comments(text: &mut String, comments: &[String]) {
    for comment in comments {
        if !comment.is_empty() || !(text.is_empty() || text.ends_with("\n\n")) {
            text.extend([comment, "\n"]);
        }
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
