//! A YAML document, with its nodes as turingmachine.io sees them.

use super::lenient::{Mended, mend};
use crate::models::machine::only_char;
use crate::source::{Diagnostic, FileId, Span, nesting};
use rustc_hash::FxHashMap;
use saphyr::{LoadableYamlNode, MarkedYaml, Marker, Scalar, YamlData};
use std::collections::hash_map::Entry;
use std::ops::Range;

pub type Node<'y> = MarkedYaml<'y>;

pub const CURLY_QUOTES: [char; 4] = ['‘', '’', '“', '”'];

/// A stretch of a file that holds one YAML document.
pub struct Document<'y> {
    file: FileId,
    text: &'y str,
    start: usize,
    mended: Mended,
}

impl<'y> Document<'y> {
    pub fn new(file: FileId, whole: &'y str, range: Range<usize>) -> Document<'y> {
        let text = &whole[range.clone()];
        Document { file, text, start: range.start, mended: mend(text) }
    }

    /// The parser counts characters.
    fn offset(&self, marker: &Marker) -> usize {
        self.mended.offsets.get(marker.index()).map_or(self.text.len(), |&at| at as usize)
    }

    fn place(&self, from: usize, to: usize) -> Span {
        Span::new(self.file, self.start + from..self.start + to.max(from))
    }

    pub fn span(&self, node: &Node) -> Span {
        self.place(self.offset(&node.span.start), self.offset(&node.span.end))
    }

    pub fn fault(&self, node: &Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(node), message)
    }

    pub fn parse(&self) -> Result<Node<'y>, Diagnostic> {
        // Blocks nest by what their lines start with, and the parser recurses on them.
        let lead = |line: &str| line.len() - line.trim_start_matches([' ', '\t', '-', '?', ':']).len();
        let deepest = self.text.lines().map(lead).max().unwrap_or(0);
        nesting::check(deepest, Span::NONE)
            .map_err(|excess| excess.note("each column of indentation is a level"))?;
        let documents = Node::load_from_iter(self.mended.chars.iter().copied()).map_err(|fault| {
            let at = self.offset(fault.marker());
            Diagnostic::error(self.place(at, at), format!("this is not valid YAML: {}", fault.info()))
        })?;
        let mut documents = documents.into_iter().filter(|document| !document.data.is_null());
        match (documents.next(), documents.next()) {
            (Some(only), None) => Ok(only),
            (_, Some(second)) => {
                Err(self.fault(&second, "a file holds one machine, but a second document starts here"))
            }
            _ => Err(missing("table")),
        }
    }

    /// The entries of a mapping, with those that it merges in through `<<`. Null and `[]` have none.
    pub fn entries<'n>(&self, node: &'n Node<'y>) -> Result<Vec<(&'n Node<'y>, &'n Node<'y>)>, Diagnostic> {
        let YamlData::Mapping(mapping) = &node.data else {
            return if node.data.is_null() || items(node).is_empty() {
                Ok(Vec::new())
            } else {
                Err(self.fault(node, "expected a mapping, `key: value`"))
            };
        };
        // A key keeps the place where it first appears, and an entry of the mapping's own beats a merged one.
        let mut entries: Vec<(&Node, &Node)> = Vec::new();
        let mut positions = FxHashMap::<&Node, usize>::default();
        for (key, value) in mapping {
            if key.data.as_str() != Some("<<") {
                match positions.entry(key) {
                    Entry::Occupied(position) => entries[*position.get()] = (key, value),
                    Entry::Vacant(position) => {
                        position.insert(entries.len());
                        entries.push((key, value));
                    }
                }
                continue;
            }
            for merged in items(value) {
                for entry in self.entries(merged)? {
                    if let Entry::Vacant(position) = positions.entry(entry.0) {
                        position.insert(entries.len());
                        entries.push(entry);
                    }
                }
            }
        }
        Ok(entries)
    }

    /// The value of `key`, unless it is missing or null.
    pub fn field<'n>(&self, node: &'n Node<'y>, key: &str) -> Result<Option<&'n Node<'y>>, Diagnostic> {
        let is_key = |name: &str| name.eq_ignore_ascii_case(key);
        let entry = self.entries(node)?.into_iter().find(|entry| entry.0.data.as_str().is_some_and(is_key));
        Ok(entry.map(|entry| entry.1).filter(|value| !value.data.is_null()))
    }

    /// A scalar as it is written, so that `0011` keeps its zeros.
    pub fn string(&self, node: &Node) -> Result<String, Diagnostic> {
        let chars = self.mended.chars.get(node.span.start.index()..node.span.end.index());
        let written: String = chars.unwrap_or_default().iter().collect();
        let written = written.trim();
        match &node.data {
            YamlData::Value(Scalar::String(text))
                if text.starts_with(CURLY_QUOTES)
                    && text.chars().count() > 1
                    && !written.starts_with(['\'', '"']) =>
            {
                Err(self
                    .fault(node, "YAML does not take curly quotes for quotes")
                    .hint("replace them with `'`"))
            }
            YamlData::Value(Scalar::String(text)) => Ok(text.to_string()),
            YamlData::Value(Scalar::Null) => Err(self
                .fault(node, "expected a value here")
                .hint("to mean `~` or a space, put it in quotes")),
            // An alias has the place of its name, and the value of its anchor.
            YamlData::Value(Scalar::Integer(number)) if written.starts_with('*') => Ok(number.to_string()),
            YamlData::Value(_) => Ok(written.into()),
            YamlData::Sequence(_) => self.key(node),
            _ => Err(self.fault(node, "expected a single value here")),
        }
    }

    pub fn character(&self, node: &Node) -> Result<char, Diagnostic> {
        let text = self.string(node)?;
        only_char(&text)
            .ok_or_else(|| self.fault(node, format!("a symbol is one character, but this is `{text}`")))
    }

    /// The string that the site makes of a key. It joins a list with commas, in which null is empty.
    pub fn key(&self, key: &Node) -> Result<String, Diagnostic> {
        match &key.data {
            YamlData::Sequence(items) => {
                let item = |item: &Node| if item.data.is_null() { Ok(String::new()) } else { self.key(item) };
                Ok(items.iter().map(item).collect::<Result<Vec<_>, _>>()?.join(","))
            }
            YamlData::Value(Scalar::Null) => Ok("null".into()),
            YamlData::Value(Scalar::String(text)) => Ok(text.to_string()),
            YamlData::Value(Scalar::Integer(number)) => Ok(number.to_string()),
            YamlData::Value(Scalar::FloatingPoint(number)) => Ok(number.to_string()),
            // The `:` in `[a, :]` makes a mapping.
            YamlData::Mapping(_) => Ok("{…}".into()),
            _ => self.string(key),
        }
    }
}

/// The items of a list, or else the node alone.
fn items<'n, 'y>(node: &'n Node<'y>) -> &'n [Node<'y>] {
    match &node.data {
        YamlData::Sequence(items) => items,
        _ => std::slice::from_ref(node),
    }
}

pub fn missing(key: &str) -> Diagnostic {
    Diagnostic::error(Span::NONE, format!("the machine has no `{key}`"))
        .hint("a turingmachine.io file needs `blank`, `start state` and `table`")
}
