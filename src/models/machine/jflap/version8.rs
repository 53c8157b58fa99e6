//! From the XML of JFLAP 8 to its diagrams. Every part of a machine is a `<structure type="…">`, and the
//! machine itself may lie inside the structures of the editor that saved it.

use super::BLANK;
use super::diagram::{Condition, Diagram, Edge, File, Node, Version};
use super::library::{is_compound_block, share_first_move, simple_block};
use super::xml::{Element, Places, child, children, content};
use crate::models::machine::symbols::Symbols;
use crate::source::Diagnostic;
use crate::value::Symbol;
use rustc_hash::FxHashMap;

/// The structures that only add a layout to the first one inside them.
const WRAPPERS: [&str; 3] = ["editor_panel", "transition_graph", "block_tm_graph"];

pub fn read(root: Element, places: Places, warnings: &mut Vec<Diagnostic>) -> Result<File, Diagnostic> {
    let machine = unwrapped(root);
    let blank = part(machine, "blank_symbol").and_then(|blank| child(blank, "value")).map(content);
    let blank = blank.filter(|blank| !blank.is_empty()).map_or(BLANK.to_string(), String::from);
    let file = File {
        version: Version::Eight,
        tapes: places.tapes(machine)?,
        symbols: Symbols::new(&blank),
        diagrams: Vec::new(),
    };
    let mut reader = Reader { places, file, wanted: vec![machine], outdated: None };
    while let Some(&element) = reader.wanted.get(reader.file.diagrams.len()) {
        let library_block = reader.library_block(element);
        let diagram = library_block.map_or_else(|| reader.diagram(element), Ok)?;
        reader.file.diagrams.push(diagram);
    }
    warnings.extend(reader.outdated);
    let mut file = reader.file;
    (0..file.diagrams.len()).for_each(|index| share_first_move(&mut file.diagrams, index));
    Ok(file)
}

fn kind<'a>(structure: Element<'a>) -> &'a str {
    structure.attribute("type").unwrap_or_default()
}

fn unwrapped(mut structure: Element) -> Element {
    while let Some(inner) = child(structure, "structure").filter(|_| WRAPPERS.contains(&kind(structure))) {
        structure = inner;
    }
    structure
}

fn part<'a>(machine: Element<'a>, wanted: &str) -> Option<Element<'a>> {
    children(machine, &["structure"]).find(|&structure| kind(structure) == wanted)
}

/// The elements of one of a machine's sets, which may be missing if it is empty.
fn members<'a>(machine: Element<'a>, set: &str) -> impl Iterator<Item = Element<'a>> + use<'a> {
    part(machine, set).into_iter().flat_map(|set| set.children().filter(Element::is_element))
}

struct Reader<'a> {
    places: Places,
    file: File,
    /// The element of each diagram.
    wanted: Vec<Element<'a>>,
    /// The warning for the first of the library's blocks whose saved copy lacks a symbol.
    outdated: Option<Diagnostic>,
}

impl<'a> Reader<'a> {
    /// What takes the place of `machine`, if it is the saved copy of a simple block of the library.
    fn library_block(&mut self, machine: Element<'a>) -> Option<Diagram> {
        let block = machine.parent_element().filter(|parent| parent.has_tag_name("block"))?;
        let name = content(child(block, "name")?);
        let lacks = |symbol: &&str| members(machine, "tape_alph").all(|own| content(own) != *symbol);
        if is_compound_block(name)
            && self.outdated.is_none()
            && let Some(symbol) = members(self.wanted[0], "tape_alph").map(content).find(lacks)
        {
            let message =
                format!("the block `{name}` was saved without rules for `{symbol}`, which JFLAP would add");
            self.outdated = Some(Diagnostic::warning(self.places.span(block), message));
        }
        simple_block(name, self.file.symbols.alphabet(), self.places.span(block))
            .filter(|_| self.file.tapes == 1)
    }

    fn diagram(&mut self, machine: Element<'a>) -> Result<Diagram, Diagnostic> {
        let places = self.places;
        let has_blocks = match kind(machine) {
            "turing" => false,
            "block_tm" => true,
            other => return Err(places.other_automaton(machine, other)),
        };
        if places.tapes(machine)? != self.file.tapes {
            return Err(places.fault(machine, "mcc runs building blocks with one tape only"));
        }
        for symbol in members(machine, "tape_alph") {
            self.symbol(content(symbol), symbol)?;
        }
        let mut nodes = Vec::new();
        let mut indices = FxHashMap::default();
        for state in members(machine, if has_blocks { "block_set" } else { "state_set" }) {
            let id = self.id(state)?;
            if indices.insert(id, nodes.len()).is_some() {
                return Err(places.fault(state, format!("two states have the id {id}")));
            }
            nodes.push(self.node(state, id));
        }
        let index = |reader: &Self, state: Element<'a>| {
            let id = reader.id(state)?;
            indices.get(id).copied().ok_or_else(|| places.fault(state, format!("no state has the id {id}")))
        };
        for state in members(machine, "final_states") {
            nodes[index(self, state)?].is_final = true;
        }
        for transition in members(machine, "transition_set") {
            let from = index(self, places.required(transition, "from")?)?;
            let to = index(self, places.required(transition, "to")?)?;
            let edge = if has_blocks { self.block_edge(transition, to) } else { self.edge(transition, to) };
            nodes[from].edges.push(edge?);
        }
        let start = members(machine, "start_state").find(|&state| child(state, "id").is_some());
        let initial = index(self, start.ok_or_else(|| places.no_initial_state(machine))?)?;
        Ok(Diagram { nodes, initial })
    }

    fn id(&self, state: Element<'a>) -> Result<&'a str, Diagnostic> {
        let id = child(state, "id").ok_or_else(|| self.places.fault(state, "this state has no `<id>`"))?;
        Ok(content(id).trim())
    }

    fn node(&mut self, state: Element<'a>, id: &str) -> Node {
        let name = child(state, "name").map(content).filter(|name| !name.is_empty());
        let inner = child(state, "structure").map(|inner| {
            self.wanted.push(unwrapped(inner));
            self.wanted.len() - 1
        });
        Node {
            name: name.map_or_else(|| format!("q{id}"), String::from),
            is_final: false,
            inner,
            edges: Vec::new(),
            span: self.places.span(state),
        }
    }

    /// Between states, `~` and `!` are ordinary symbols.
    fn edge(&mut self, transition: Element<'a>, to: usize) -> Result<Edge, Diagnostic> {
        let places = self.places;
        let span = places.span(transition);
        let mut edge = Edge { conditions: Vec::new(), variable: None, effects: Vec::new(), to, span };
        for tape in 0..self.file.tapes {
            let field = |name: &str| places.required(transition, &format!("{name}{tape}"));
            let read = field("read")?;
            edge.conditions.push(Condition::OneOf(vec![self.symbol(content(read), read)?]));
            let write = field("write")?;
            edge.effects.push((Some(self.symbol(content(write), write)?), places.direction(field("move")?)?));
        }
        Ok(edge)
    }

    /// A transition between blocks only reads.
    fn block_edge(&mut self, transition: Element<'a>, to: usize) -> Result<Edge, Diagnostic> {
        let read = self.places.required(transition, "read")?;
        let text = content(read);
        let condition = match text.strip_prefix('!') {
            Some(excluded) => Condition::Not(self.symbol(excluded, read)?),
            None if text == "~" => Condition::Any,
            None => Condition::OneOf(vec![self.symbol(text, read)?]),
        };
        let span = self.places.span(transition);
        Ok(Edge { conditions: vec![condition], variable: None, effects: vec![(None, None)], to, span })
    }

    /// In JFLAP's custom mode a symbol may have several characters.
    fn symbol(&mut self, text: &str, element: Element) -> Result<Symbol, Diagnostic> {
        match text.trim() {
            "" if text != " " => Ok(Symbol::BLANK),
            "" => self.file.symbols.intern(text, self.places.span(element)),
            name if name.contains(char::is_whitespace) => {
                Err(self.places.fault(element, format!("the symbol `{name}` could not be typed in an input")))
            }
            name => self.file.symbols.intern(name, self.places.span(element)),
        }
    }
}
