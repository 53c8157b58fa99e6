//! From JFLAP's XML to its diagrams.

use super::diagram::{Condition, Diagram, Edge, File, Node};
use super::{BLANK, MAX_TAPES};
use crate::models::machine::lines::{Text, only_char};
use crate::models::machine::symbols::Symbols;
use crate::source::{Diagnostic, FileId, Span, nesting};
use crate::value::{Direction, Symbol};
use rustc_hash::FxHashMap;

type Element<'a> = roxmltree::Node<'a, 'a>;

pub fn read(text: &str) -> Result<File, Diagnostic> {
    check_nesting(text)?;
    // XML allows nothing before its declaration, not even an empty line.
    let start = text.len() - text.trim_start().len();
    let document =
        roxmltree::Document::parse(&text[start..]).map_err(|fault| malformed(text, start, &fault))?;
    let root = document.root_element();
    let mut reader = Reader {
        start,
        file: File { tapes: 1, symbols: Symbols::new(&BLANK.to_string()), diagrams: Vec::new() },
        definitions: FxHashMap::default(),
        ids: FxHashMap::default(),
        wanted: vec![child(root, "automaton").unwrap_or(root)],
    };
    reader.check_kind(root)?;
    if let Some(tapes) = child(root, "tapes") {
        let count = content(tapes).trim().parse().ok().filter(|count| (1..=MAX_TAPES).contains(count));
        reader.file.tapes =
            count.ok_or_else(|| reader.fault(tapes, format!("JFLAP has 1 to {MAX_TAPES} tapes")))?;
    }
    // JFLAP looks for a building block's definition anywhere in the file, and takes the first.
    for element in root.descendants().filter(Element::is_element) {
        reader.definitions.entry(element.tag_name().name()).or_insert(element);
    }
    while let Some(&element) = reader.wanted.get(reader.file.diagrams.len()) {
        let diagram = reader.diagram(element)?;
        reader.file.diagrams.push(diagram);
    }
    Ok(reader.file)
}

/// The XML parser recurses on elements.
fn check_nesting(text: &str) -> Result<(), Diagnostic> {
    const NO_ELEMENTS: [(&str, &str); 3] = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
    let (mut depth, mut rest) = (0usize, text);
    while let Some((_, tag)) = rest.split_once('<') {
        if let Some((open, close)) = NO_ELEMENTS.iter().find(|(open, _)| tag.starts_with(open)) {
            rest = tag[open.len()..].split_once(close).map_or("", |(_, after)| after);
            continue;
        }
        let inside;
        (inside, rest) = tag.split_at(tag_len(tag));
        depth = match inside.starts_with('/') {
            true => depth.saturating_sub(1),
            false => depth + usize::from(!inside.ends_with('/')),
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

fn children<'a>(parent: Element<'a>, names: &[&str]) -> impl Iterator<Item = Element<'a>> {
    parent.children().filter(|child| names.contains(&child.tag_name().name()))
}

fn child<'a>(parent: Element<'a>, name: &str) -> Option<Element<'a>> {
    children(parent, &[name]).next()
}

fn content<'a>(element: Element<'a>) -> &'a str {
    element.text().unwrap_or_default()
}

const STATES: &[&str] = &["state", "block"];

struct Reader<'a> {
    /// Where the XML starts in the file.
    start: usize,
    file: File,
    definitions: FxHashMap<&'a str, Element<'a>>,
    /// The index of each building block met so far, and the element of each diagram.
    ids: FxHashMap<&'a str, usize>,
    wanted: Vec<Element<'a>>,
}

impl<'a> Reader<'a> {
    fn span(&self, element: Element) -> Span {
        Span::new(FileId::MAIN, self.start + element.range().start..self.start + element.range().end)
    }

    fn fault(&self, element: Element, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(element), message)
    }

    fn check_kind(&self, root: Element) -> Result<(), Diagnostic> {
        let kind = child(root, "type")
            .ok_or_else(|| self.fault(root, "this is not a JFLAP file: it has no `<type>`"))?;
        let other = match content(kind).trim() {
            "turing" | "turingbb" => return Ok(()),
            "fa" => "a finite automaton".into(),
            "pda" => "a pushdown automaton".into(),
            "mealy" => "a Mealy machine".into(),
            "moore" => "a Moore machine".into(),
            "grammar" => "a grammar".into(),
            "re" => "a regular expression".into(),
            other => format!("a structure of the type `{other}`"),
        };
        Err(self.fault(kind, format!("this JFLAP file holds {other}, not a Turing machine")))
    }

    fn diagram(&mut self, element: Element<'a>) -> Result<Diagram, Diagnostic> {
        let (mut nodes, mut indices, mut initial) = (Vec::new(), FxHashMap::default(), None);
        for state in children(element, STATES) {
            let id = state.attribute("id").ok_or_else(|| self.fault(state, "this state has no `id`"))?.trim();
            if indices.insert(id, nodes.len()).is_some() {
                return Err(self.fault(state, format!("two states have the id {id}")));
            }
            if child(state, "initial").is_some() && initial.replace(nodes.len()).is_some() {
                return Err(self.fault(state, "this is a second initial state"));
            }
            let name =
                child(state, "name").map(content).or(state.attribute("name")).filter(|name| !name.is_empty());
            nodes.push(Node {
                name: name.map_or_else(|| format!("q{id}"), String::from),
                is_final: child(state, "final").is_some(),
                inner: child(state, "tag").and_then(|tag| self.building_block(tag)),
                edges: Vec::new(),
                span: self.span(state),
            });
        }
        for transition in children(element, &["transition"]) {
            let end = |name: &str| {
                let end = child(transition, name)
                    .ok_or_else(|| self.fault(transition, format!("this transition has no `<{name}>`")))?;
                let id = content(end).trim();
                indices.get(id).copied().ok_or_else(|| self.fault(end, format!("no state has the id {id}")))
            };
            let (from, to) = (end("from")?, end("to")?);
            nodes[from].edges.push(self.edge(transition, to)?);
        }
        let initial = initial.ok_or_else(|| {
            self.fault(element, "this machine has no initial state")
                .hint("in JFLAP, right-click a state and choose Initial")
        })?;
        Ok(Diagram { nodes, initial })
    }

    /// The diagram that `tag` names. JFLAP 7 saves a plain state as a block with an empty one.
    fn building_block(&mut self, tag: Element<'a>) -> Option<usize> {
        let name = content(tag).trim();
        let definition =
            self.definitions.get(name).filter(|&&element| children(element, STATES).next().is_some());
        definition.map(|&definition| {
            *self.ids.entry(name).or_insert_with(|| {
                self.wanted.push(definition);
                self.wanted.len() - 1
            })
        })
    }

    fn edge(&mut self, transition: Element, to: usize) -> Result<Edge, Diagnostic> {
        let tapes = self.file.tapes;
        // A transition between blocks only reads. In any other, what is left out is a blank or a move right.
        let only_reads = transition.attribute("block") == Some("true");
        let effect = if only_reads { (None, None) } else { (Some(Symbol::BLANK), Some(Direction::Right)) };
        let conditions = vec![Condition::OneOf(vec![Symbol::BLANK]); tapes];
        let mut edge = Edge {
            conditions,
            variable: None,
            effects: vec![effect; tapes],
            to,
            span: self.span(transition),
        };
        for part in children(transition, if only_reads { &["read"] } else { &["read", "write", "move"] }) {
            let tape = part
                .attribute("tape")
                .unwrap_or("1")
                .trim()
                .parse()
                .ok()
                .filter(|tape| (1..=tapes).contains(tape));
            let tape: usize =
                tape.ok_or_else(|| self.fault(part, format!("the tapes are numbered 1 to {tapes}")))? - 1;
            match (part.tag_name().name(), content(part)) {
                ("read", _) => (edge.conditions[tape], edge.variable) = self.condition(part)?,
                ("write", "~") => edge.effects[tape].0 = None,
                ("write", text) => edge.effects[tape].0 = Some(self.symbol(text, part)?),
                (_, text) => {
                    edge.effects[tape].1 = match text.trim() {
                        "L" | "l" => Some(Direction::Left),
                        "R" | "r" => Some(Direction::Right),
                        "S" | "s" => None,
                        _ => {
                            return Err(self
                                .fault(part, format!("expected the move `L`, `R` or `S`, found `{text}`")));
                        }
                    }
                }
            }
        }
        Ok(edge)
    }

    /// What a `<read>` matches, and the variable that it sets. With several tapes, only `~` is special.
    fn condition(&mut self, read: Element) -> Result<(Condition, Option<Symbol>), Diagnostic> {
        let (text, has_shortcuts) = (content(read), self.file.tapes == 1);
        if let Some(excluded) = text.strip_prefix('!').filter(|_| has_shortcuts) {
            return Ok((Condition::Not(self.symbol(excluded, read)?), None));
        }
        match text.split_once('}').filter(|(_, variable)| has_shortcuts && !variable.is_empty()) {
            Some((list, variable)) => {
                let symbols = list
                    .split(',')
                    .map(|name| self.symbol(if name == " " { name } else { name.trim() }, read));
                Ok((
                    Condition::OneOf(symbols.collect::<Result<_, _>>()?),
                    Some(self.symbol(variable.trim(), read)?),
                ))
            }
            None if text == "~" => Ok((Condition::Any, None)),
            None => Ok((Condition::OneOf(vec![self.symbol(text, read)?]), None)),
        }
    }

    fn symbol(&mut self, text: &str, element: Element) -> Result<Symbol, Diagnostic> {
        let c = if text.is_empty() { Some(BLANK) } else { only_char(text) };
        let c =
            c.ok_or_else(|| self.fault(element, format!("a symbol is one character, but this is `{text}`")))?;
        self.file.symbols.intern_char(c, self.span(element))
    }
}
