//! From the XML of JFLAP 6 and 7 to its diagrams.

use super::BLANK;
use super::diagram::{Condition, Diagram, Edge, File, Node, Version};
use super::xml::{Element, Places, child, children, content};
use crate::models::machine::lines::only_char;
use crate::models::machine::symbols::Symbols;
use crate::source::Diagnostic;
use crate::value::{Direction, Symbol};
use rustc_hash::FxHashMap;

pub fn read(root: Element, places: Places) -> Result<File, Diagnostic> {
    let kind = child(root, "type")
        .ok_or_else(|| places.fault(root, "this is not a JFLAP file: it has no `<type>`"))?;
    if !["turing", "turingbb"].contains(&content(kind).trim()) {
        return Err(places.other_automaton(kind, content(kind).trim()));
    }
    let mut reader = Reader {
        places,
        file: File {
            version: Version::Seven,
            tapes: places.tapes(root)?,
            symbols: Symbols::new(&BLANK.to_string()),
            diagrams: Vec::new(),
        },
        definitions: FxHashMap::default(),
        ids: FxHashMap::default(),
        wanted: vec![child(root, "automaton").unwrap_or(root)],
    };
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

const STATES: &[&str] = &["state", "block"];

struct Reader<'a> {
    places: Places,
    file: File,
    definitions: FxHashMap<&'a str, Element<'a>>,
    /// The index of each building block met so far, and the element of each diagram.
    ids: FxHashMap<&'a str, usize>,
    wanted: Vec<Element<'a>>,
}

impl<'a> Reader<'a> {
    fn diagram(&mut self, element: Element<'a>) -> Result<Diagram, Diagnostic> {
        let mut nodes = Vec::new();
        let mut indices = FxHashMap::default();
        let mut initial = None;
        for state in children(element, STATES) {
            let id = state
                .attribute("id")
                .ok_or_else(|| self.places.fault(state, "this state has no `id`"))?
                .trim();
            if indices.insert(id, nodes.len()).is_some() {
                return Err(self.places.fault(state, format!("two states have the id {id}")));
            }
            if child(state, "initial").is_some() && initial.replace(nodes.len()).is_some() {
                return Err(self.places.fault(state, "this is a second initial state"));
            }
            let name =
                child(state, "name").map(content).or(state.attribute("name")).filter(|name| !name.is_empty());
            nodes.push(Node {
                name: name.map_or_else(|| format!("q{id}"), String::from),
                is_final: child(state, "final").is_some(),
                inner: child(state, "tag").and_then(|tag| self.building_block(tag)),
                edges: Vec::new(),
                span: self.places.span(state),
            });
        }
        for transition in children(element, &["transition"]) {
            let end = |name: &str| {
                let end = self.places.required(transition, name)?;
                let id = content(end).trim();
                indices
                    .get(id)
                    .copied()
                    .ok_or_else(|| self.places.fault(end, format!("no state has the id {id}")))
            };
            let from = end("from")?;
            let to = end("to")?;
            nodes[from].edges.push(self.edge(transition, to)?);
        }
        let initial = initial.ok_or_else(|| self.places.no_initial_state(element))?;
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
            span: self.places.span(transition),
        };
        for part in children(transition, if only_reads { &["read"] } else { &["read", "write", "move"] }) {
            let tape = part
                .attribute("tape")
                .unwrap_or("1")
                .trim()
                .parse()
                .ok()
                .filter(|tape| (1..=tapes).contains(tape));
            let tape: usize = tape
                .ok_or_else(|| self.places.fault(part, format!("the tapes are numbered 1 to {tapes}")))?
                - 1;
            match (part.tag_name().name(), content(part)) {
                ("read", _) => (edge.conditions[tape], edge.variable) = self.condition(part)?,
                ("write", "~") => edge.effects[tape].0 = None,
                ("write", text) => edge.effects[tape].0 = Some(self.symbol(text, part)?),
                _ => edge.effects[tape].1 = self.places.direction(part)?,
            }
        }
        Ok(edge)
    }

    /// What a `<read>` matches, and the variable that it sets. With several tapes, only `~` is special.
    fn condition(&mut self, read: Element) -> Result<(Condition, Option<Symbol>), Diagnostic> {
        let text = content(read);
        let has_shortcuts = self.file.tapes == 1;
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
        let c = c.ok_or_else(|| {
            self.places.fault(element, format!("a symbol is one character, but this is `{text}`"))
        })?;
        self.file.symbols.intern_char(c, self.places.span(element))
    }
}
