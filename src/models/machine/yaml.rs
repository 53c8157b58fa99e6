//! Reads the YAML of turingmachine.io, bare or inside the document that it exports.

use super::lines::{Text, only_char};
use super::symbols::Symbols;
use super::{Action, Machine, Read, Rule, Source, State, StateId};
use crate::models::Context;
use crate::source::{Diagnostic, FileId, Span, nearest, nesting};
use crate::value::{Direction, Symbol, TapeSyntax};
use rustc_hash::FxHashMap;
use saphyr::{LoadableYamlNode, MarkedYaml, Marker, Scalar, YamlData};
use std::ops::Range;

type Node<'y> = MarkedYaml<'y>;

pub fn recognise(text: &str) -> bool {
    let opens = |line: &str, key: &str| {
        line.trim_start().get(..key.len()).is_some_and(|start| start.eq_ignore_ascii_case(key))
    };
    let has = |key: &str| text.lines().any(|line| opens(line, key));
    has("start state:") || has("source code:") || (has("table:") && has("blank:"))
}

pub fn read(text: Text, context: &mut Context) -> Result<Source, Diagnostic> {
    let outer = Document::new(FileId::MAIN, text.0, 0..text.0.len());
    let root = outer.parse()?;
    let Some(wrapped) = outer.field(&root, "source code")? else {
        return Reader::source(&outer, &root, context);
    };
    let (code, block) = (outer.string(wrapped)?, outer.span(wrapped).range());
    // A literal block is valid YAML where it stands, so messages can point into the user's own file.
    let block = text.0[block.clone()].find('\n').map_or(block.end, |end| block.start + end + 1)..block.end;
    let content = |text: &'_ str| {
        text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
    };
    let inner = if content(&text.0[block.clone()]) == content(&code) {
        Document::new(FileId::MAIN, text.0, block)
    } else {
        let name = format!("{} (source code)", context.sources.name(FileId::MAIN));
        Document::new(context.sources.add(&name, None, code.as_str().into()), &code, 0..code.len())
    };
    Reader::source(&inner, &inner.parse()?, context)
}

/// A stretch of a file that holds one YAML document.
struct Document<'y> {
    file: FileId,
    text: &'y str,
    start: usize,
    /// Where each character starts, unless all are ASCII. The parser counts characters.
    offsets: Option<Vec<u32>>,
}

impl<'y> Document<'y> {
    fn new(file: FileId, whole: &'y str, range: Range<usize>) -> Document<'y> {
        let (start, text) = (range.start, &whole[range]);
        let offsets = (!text.is_ascii()).then(|| text.char_indices().map(|(at, _)| at as u32).collect());
        Document { file, text, start, offsets }
    }

    fn offset(&self, marker: &Marker) -> usize {
        match &self.offsets {
            Some(offsets) => offsets.get(marker.index()).map_or(self.text.len(), |&at| at as usize),
            None => marker.index().min(self.text.len()),
        }
    }

    fn place(&self, from: usize, to: usize) -> Span {
        Span::new(self.file, self.start + from..self.start + to.max(from))
    }

    fn span(&self, node: &Node) -> Span {
        self.place(self.offset(&node.span.start), self.offset(&node.span.end))
    }

    fn fault(&self, node: &Node, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(node), message)
    }

    fn parse(&self) -> Result<Node<'y>, Diagnostic> {
        // Blocks nest by what their lines start with, and the parser recurses on them.
        let lead = |line: &str| line.len() - line.trim_start_matches([' ', '\t', '-', '?', ':']).len();
        let deepest = self.text.lines().map(lead).max().unwrap_or(0);
        nesting::check(deepest, Span::NONE)
            .map_err(|excess| excess.note("each column of indentation is a level"))?;
        // A no-break space is text to YAML, so a file indented with them would be misread.
        let is_space = |c| matches!(c, '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{c}');
        let plain = self.text.chars().map(|c| if is_space(c) { ' ' } else { c });
        let documents = Node::load_from_iter(plain).map_err(|fault| {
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

    /// The entries of a mapping, with those that it merges in through `<<`. Null has none.
    fn entries<'n>(&self, node: &'n Node<'y>) -> Result<Vec<(&'n Node<'y>, &'n Node<'y>)>, Diagnostic> {
        let YamlData::Mapping(mapping) = &node.data else {
            return if node.data.is_null() {
                Ok(Vec::new())
            } else {
                Err(self.fault(node, "expected a mapping, `key: value`"))
            };
        };
        let is_merge = |(key, _): &(&Node, &Node)| key.data.as_str() == Some("<<");
        let (merges, mut entries): (Vec<_>, Vec<_>) = mapping.iter().partition(is_merge);
        for merged in merges.iter().flat_map(|(_, value)| items(value)) {
            let mut keys: std::collections::HashSet<&Node> = entries.iter().map(|entry| entry.0).collect();
            entries.extend(self.entries(merged)?.into_iter().filter(|entry| keys.insert(entry.0)));
        }
        Ok(entries)
    }

    /// The value of `key`, unless it is missing or null.
    fn field<'n>(&self, node: &'n Node<'y>, key: &str) -> Result<Option<&'n Node<'y>>, Diagnostic> {
        let is_key = |name: &str| name.eq_ignore_ascii_case(key);
        let entry = self.entries(node)?.into_iter().find(|entry| entry.0.data.as_str().is_some_and(is_key));
        Ok(entry.map(|entry| entry.1).filter(|value| !value.data.is_null()))
    }

    /// A scalar as it is written, so that `0011` keeps its zeros.
    fn string(&self, node: &Node) -> Result<String, Diagnostic> {
        let written = self
            .text
            .get(self.offset(&node.span.start)..self.offset(&node.span.end))
            .unwrap_or_default()
            .trim();
        match &node.data {
            YamlData::Value(Scalar::String(text))
                if text.starts_with(['‘', '’', '“', '”'])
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
            _ => Err(self.fault(node, "expected a single value here")),
        }
    }

    fn character(&self, node: &Node) -> Result<char, Diagnostic> {
        let text = self.string(node)?;
        only_char(&text)
            .ok_or_else(|| self.fault(node, format!("a symbol is one character, but this is `{text}`")))
    }

    /// The symbols of a key. The tool joins a list with commas and splits it again, so `a,b` is a list too.
    fn characters(&self, key: &Node) -> Result<Vec<char>, Diagnostic> {
        let joined =
            items(key).iter().map(|item| self.string(item)).collect::<Result<Vec<_>, _>>()?.join(",");
        let chars: Vec<char> = joined.chars().collect();
        match chars.len() % 2 == 1 && chars.iter().skip(1).step_by(2).all(|&c| c == ',') {
            true => Ok(chars.into_iter().step_by(2).collect()),
            false => Err(self
                .fault(key, format!("a symbol is one character, but this is `{joined}`"))
                .hint("several symbols go in a list, such as `[0, 1]`")),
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

fn missing(key: &str) -> Diagnostic {
    Diagnostic::error(Span::NONE, format!("the machine has no `{key}`"))
        .hint("a turingmachine.io file needs `blank`, `start state` and `table`")
}

#[derive(Clone, Copy)]
struct Instruction {
    write: Option<Symbol>,
    shift: Direction,
    /// `None` stays in the state.
    next: Option<StateId>,
}

struct Reader<'d, 'y> {
    document: &'d Document<'y>,
    symbols: Symbols,
    ids: FxHashMap<String, StateId>,
    synonyms: FxHashMap<String, Instruction>,
}

impl<'y> Reader<'_, 'y> {
    fn source(document: &Document<'y>, root: &Node<'y>, context: &mut Context) -> Result<Source, Diagnostic> {
        let required = |key| document.field(root, key)?.ok_or_else(|| missing(key));
        let (table, blank) = (document.entries(required("table")?)?, document.character(required("blank")?)?);
        let (ids, synonyms) = Default::default();
        let mut reader = Reader { document, symbols: Symbols::new(&blank.to_string()), ids, synonyms };
        let mut states = Vec::new();
        for (key, _) in &table {
            let name = document.string(key)?;
            if reader.ids.insert(name.clone(), states.len()).is_some() {
                return Err(document.fault(key, format!("the state `{name}` is listed twice")));
            }
            states.push(State::new(name, document.span(key)));
        }
        let synonyms = document.field(root, "synonyms")?.map(|node| document.entries(node)).transpose()?;
        let synonyms = synonyms
            .into_iter()
            .flatten()
            .map(|(key, value)| Ok((document.string(key)?, reader.instruction(value)?)));
        reader.synonyms = synonyms.collect::<Result<_, Diagnostic>>()?;
        for (id, (_, rules)) in table.iter().enumerate() {
            let rules = document.entries(rules)?.into_iter().map(|(key, value)| reader.rule(id, key, value));
            states[id].rules = rules.collect::<Result<_, _>>()?;
            states[id].is_final = states[id].is_halting() && super::sounds_accepting(&states[id].name);
        }
        context.warnings.extend(super::guessed_acceptance(&states));
        let start = reader.state(required("start state")?)?;
        let example = document.field(root, "input")?.map(|input| document.string(input)).transpose()?;
        // In the file's own input every character but its blank is a symbol, even `_`.
        example
            .iter()
            .flat_map(|input| input.chars())
            .try_for_each(|c| reader.symbols.intern_char(c, Span::NONE).map(drop))?;
        reader.symbols.admit(context.options.alphabet.as_deref().unwrap_or_default())?;
        let machine = Machine::foreign(reader.symbols.with_usual_blank(), 1, start, states);
        Ok(Source { machine, syntax: TapeSyntax::Cells { blank }, open_alphabet: true, example })
    }

    fn state(&self, node: &Node) -> Result<StateId, Diagnostic> {
        let name = self.document.string(node)?;
        self.ids.get(&name).copied().ok_or_else(|| {
            let hint = match nearest(&name, self.ids.keys().map(String::as_str)) {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("a halting state is listed with nothing after it: `{name}:`"),
            };
            self.document.fault(node, format!("the state `{name}` is not in the table")).hint(hint)
        })
    }

    fn rule(&mut self, state: StateId, key: &Node<'y>, value: &Node<'y>) -> Result<Rule, Diagnostic> {
        let span = self.document.span(key);
        let symbols = self.document.characters(key)?.into_iter().map(|c| self.symbols.intern_char(c, span));
        let read = Read::new(0, symbols.collect::<Result<_, _>>()?);
        let Instruction { write, shift, next } = self.instruction(value)?;
        Ok(Rule::new(
            vec![read],
            vec![Action { tape: 0, write, shift: Some(shift) }],
            next.unwrap_or(state),
            span,
        ))
    }

    fn instruction(&mut self, node: &Node<'y>) -> Result<Instruction, Diagnostic> {
        const SHAPE: &str =
            "an instruction is `L`, `R`, a synonym, or a mapping such as `{write: 1, R: next}`";
        let document = self.document;
        let direction = |word: &str| {
            [("L", Direction::Left), ("R", Direction::Right)]
                .into_iter()
                .find(|known| known.0.eq_ignore_ascii_case(word))
        };
        if !node.data.is_mapping() {
            let word = document.string(node).map_err(|fault| fault.hint(SHAPE))?;
            let moving = direction(&word).map(|(_, shift)| Instruction { write: None, shift, next: None });
            // The site knows the moves in upper case only, so a synonym may be called `l` or `r`.
            let synonym = self.synonyms.get(&word).copied().filter(|_| word != "L" && word != "R");
            return (synonym.or(moving))
                .ok_or_else(|| document.fault(node, format!("`{word}` is not an instruction")).hint(SHAPE));
        }
        let (mut write, mut moves) = (None, Vec::new());
        for (key, value) in document.entries(node)? {
            let word = document.string(key)?;
            match direction(&word) {
                Some((_, shift)) => {
                    moves.push((shift, (!value.data.is_null()).then(|| self.state(value)).transpose()?))
                }
                None if word.eq_ignore_ascii_case("write") => {
                    write = Some(self.symbols.intern_char(document.character(value)?, document.span(value))?)
                }
                None => {
                    return Err(document
                        .fault(key, format!("an instruction has no key `{word}`"))
                        .hint(SHAPE));
                }
            }
        }
        match moves[..] {
            [(shift, next)] => Ok(Instruction { write, shift, next }),
            _ => Err(document.fault(node, "an instruction needs exactly one of `L` and `R`").hint(SHAPE)),
        }
    }
}
