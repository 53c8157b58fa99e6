//! JFLAP's XML, and what the readers of its two layouts share.

use super::diagram::File;
use super::{MAX_TAPES, version7, version8};
use crate::models::machine::lines::Text;
use crate::source::{Diagnostic, FileId, Span, nesting};
use crate::value::Direction;

pub type Element<'a> = roxmltree::Node<'a, 'a>;

pub fn read(text: &str, warnings: &mut Vec<Diagnostic>) -> Result<File, Diagnostic> {
    check_nesting(text)?;
    // XML allows nothing before its declaration, not even an empty line.
    let start = text.len() - text.trim_start().len();
    let document =
        roxmltree::Document::parse(&text[start..]).map_err(|fault| malformed(text, start, &fault))?;
    let root = document.root_element();
    let places = Places { start };
    if root.has_attribute("type") && child(root, "type").is_none() {
        version8::read(root, places, warnings)
    } else {
        version7::read(root, places)
    }
}

/// The XML parser recurses on elements.
fn check_nesting(text: &str) -> Result<(), Diagnostic> {
    const NO_ELEMENTS: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    let mut depth = 0usize;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        if let Some((open, close)) = NO_ELEMENTS.iter().find(|(open, _)| tag.starts_with(open)) {
            rest = tag[open.len()..].split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let inside;
        (inside, rest) = tag.split_at(tag_len(tag));
        depth = if inside.starts_with('/') {
            depth.saturating_sub(1)
        } else {
            depth + usize::from(!inside.ends_with('/'))
        };
        nesting::check(depth, Text(text).span(inside))?;
    }
    Ok(())
}

/// Up to the first `>` that is in no attribute.
fn tag_len(tag: &str) -> usize {
    let mut quote = None;
    let is_end = |c| {
        match quote {
            None if c == '"' || c == '\'' => quote = Some(c),
            _ => quote = quote.filter(|&open| open != c),
        }
        c == '>' && quote.is_none()
    };
    tag.find(is_end).unwrap_or(tag.len())
}

fn malformed(text: &str, start: usize, fault: &roxmltree::Error) -> Diagnostic {
    let position = fault.pos();
    let line = start
        + text[start..].split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum::<usize>();
    let at =
        text[line..].char_indices().nth(position.col as usize - 1).map_or(text.len(), |(at, _)| line + at);
    Text(text).blame_typography(Diagnostic::error(
        Span::new(FileId::MAIN, at..at),
        format!("this is not valid XML: {fault}"),
    ))
}

pub fn children<'a>(parent: Element<'a>, names: &[&str]) -> impl Iterator<Item = Element<'a>> {
    parent.children().filter(|child| names.contains(&child.tag_name().name()))
}

pub fn child<'a>(parent: Element<'a>, name: &str) -> Option<Element<'a>> {
    children(parent, &[name]).next()
}

pub fn content<'a>(element: Element<'a>) -> &'a str {
    element.text().unwrap_or_default()
}

/// Finds elements in the file, for messages about them.
#[derive(Clone, Copy)]
pub struct Places {
    /// Where the XML starts in the file.
    start: usize,
}

impl Places {
    pub fn span(self, element: Element) -> Span {
        Span::new(FileId::MAIN, self.start + element.range().start..self.start + element.range().end)
    }

    pub fn fault(self, element: Element, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(element), message)
    }

    pub fn required<'a>(self, transition: Element<'a>, name: &str) -> Result<Element<'a>, Diagnostic> {
        child(transition, name)
            .ok_or_else(|| self.fault(transition, format!("this transition has no `<{name}>`")))
    }

    pub fn tapes(self, machine: Element) -> Result<usize, Diagnostic> {
        let Some(tapes) = child(machine, "tapes") else { return Ok(1) };
        let count = content(tapes).trim().parse().ok().filter(|count| (1..=MAX_TAPES).contains(count));
        count.ok_or_else(|| self.fault(tapes, format!("JFLAP has 1 to {MAX_TAPES} tapes")))
    }

    pub fn direction(self, element: Element) -> Result<Option<Direction>, Diagnostic> {
        match content(element).trim() {
            "L" | "l" => Ok(Some(Direction::Left)),
            "R" | "r" => Ok(Some(Direction::Right)),
            "S" | "s" => Ok(None),
            text => Err(self.fault(element, format!("expected the move `L`, `R` or `S`, found `{text}`"))),
        }
    }

    pub fn no_initial_state(self, machine: Element) -> Diagnostic {
        self.fault(machine, "this machine has no initial state")
            .hint("in JFLAP, right-click a state and choose Initial")
    }

    /// Refuses a structure of the type `kind`, which is no Turing machine.
    pub fn other_automaton(self, element: Element, kind: &str) -> Diagnostic {
        let other = match kind {
            "fa" | "fsa" => "a finite automaton".into(),
            "pda" => "a pushdown automaton".into(),
            "mealy" | "mealy_machine" => "a Mealy machine".into(),
            "moore" | "moore_machine" => "a Moore machine".into(),
            "grammar" => "a grammar".into(),
            "re" | "regex" => "a regular expression".into(),
            "lsystem" => "an L-system".into(),
            other => format!("a structure of the type `{other}`"),
        };
        self.fault(element, format!("this JFLAP file holds {other}, not a Turing machine"))
    }
}
