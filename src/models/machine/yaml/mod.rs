//! Reads the YAML of turingmachine.io, bare or inside the document that it exports.

mod document;
mod keys;
mod lenient;

use super::lines::{Text, only_char};
use super::symbols::Symbols;
use super::{Action, Machine, Read, Rule, Source, State, StateId, verdict};
use crate::models::Context;
use crate::source::{Diagnostic, Errors, FileId, Span, nearest};
use crate::value::{Direction, Symbol, TapeSyntax};
use document::{CURLY_QUOTES, Document, Node, missing};
use rustc_hash::FxHashMap;

const MAX_WARNINGS: usize = 20;

/// Whether two of the keys that a machine needs start lines, or stand in the site's exported document.
pub fn recognise(text: &str) -> bool {
    let opens = |line: &str, key: &str| {
        line.trim_start().get(..key.len()).is_some_and(|start| start.eq_ignore_ascii_case(key))
    };
    let has = |key: &str| text.lines().any(|line| opens(line, key));
    let keys = ["start state:", "table:", "blank:"];
    keys.into_iter().filter(|key| has(key)).count() > 1
        || (has("source code:") && text.contains("start state"))
}

pub fn read(text: Text, context: &mut Context) -> Result<Source, Diagnostic> {
    let outer = Document::new(FileId::MAIN, text.0, 0..text.0.len());
    let root = outer.parse()?;
    let Some(wrapped) = outer.field(&root, "source code")? else {
        return Reader::source(&outer, &root, context);
    };
    let code = outer.string(wrapped)?;
    let block = outer.span(wrapped).range();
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

#[derive(Clone, Copy, PartialEq)]
struct Instruction {
    write: Option<Symbol>,
    shift: Direction,
    /// `None` stays in the state.
    next: Option<StateId>,
}

/// A key of a state, with its instruction.
struct Entry {
    /// See [`keys::comes_first`].
    comes_first: bool,
    symbols: Vec<Symbol>,
    instruction: Instruction,
    span: Span,
}

struct Reader<'d, 'y> {
    document: &'d Document<'y>,
    symbols: Symbols,
    ids: FxHashMap<String, StateId>,
    synonyms: FxHashMap<String, Instruction>,
    warnings: Vec<Diagnostic>,
    errors: Errors,
}

impl<'y> Reader<'_, 'y> {
    fn source(document: &Document<'y>, root: &Node<'y>, context: &mut Context) -> Result<Source, Diagnostic> {
        let required = |key| document.field(root, key)?.ok_or_else(|| missing(key));
        let table = document.entries(required("table")?)?;
        let mut errors = Errors::default();
        let blank =
            errors.recover(required("blank").and_then(|node| document.character(node)))?.unwrap_or(' ');
        let (ids, synonyms) = Default::default();
        let mut reader = Reader {
            document,
            symbols: Symbols::new(&blank.to_string()),
            ids,
            synonyms,
            warnings: Vec::new(),
            errors,
        };
        let mut states = Vec::new();
        for (key, _) in &table {
            let name = document.string(key)?;
            if reader.ids.insert(name.clone(), states.len()).is_some() {
                reader.errors.record(document.fault(key, format!("the state `{name}` is listed twice")))?;
            }
            states.push(State::new(name, document.span(key)));
        }
        let synonyms = document.field(root, "synonyms")?.map(|node| document.entries(node)).transpose()?;
        reader.synonyms = reader.read_synonyms(&synonyms.unwrap_or_default())?;
        for (id, (_, rules)) in table.iter().enumerate() {
            states[id].rules = reader.rules(id, rules)?;
        }
        context.warnings.extend(reader.warnings.drain(..).take(MAX_WARNINGS));
        let start = required("start state").and_then(|node| reader.state(node));
        let start = reader.errors.finish_with(start)?;
        let example = document.field(root, "input")?.map(|input| document.string(input)).transpose()?;
        // In the file's own input every character but its blank is a symbol, even `_`.
        example
            .iter()
            .flat_map(|input| input.chars())
            .try_for_each(|c| reader.symbols.intern_char(c, Span::NONE).map(drop))?;
        reader.symbols.admit(context.options.alphabet.as_deref().unwrap_or_default())?;
        let mut machine = Machine::foreign(reader.symbols.with_usual_blank(), 1, start, states);
        context.warnings.extend(verdict::guess(&mut machine, State::is_halting, &context.options));
        Ok(Source { machine, syntax: TapeSyntax::Cells { blank }, open_alphabet: true, example })
    }

    /// A faulty synonym is still defined, so that its uses cause no more errors.
    fn read_synonyms(
        &mut self,
        entries: &[(&Node<'y>, &Node<'y>)],
    ) -> Result<FxHashMap<String, Instruction>, Diagnostic> {
        const STAND_IN: Instruction = Instruction { write: None, shift: Direction::Right, next: None };
        let mut synonyms = FxHashMap::default();
        for (key, value) in entries {
            let name = self.document.string(key)?;
            let instruction = self.instruction(value);
            synonyms.insert(name, self.errors.recover(instruction)?.unwrap_or(STAND_IN));
        }
        Ok(synonyms)
    }

    fn entry(&mut self, state: StateId, key: &Node<'y>, value: &Node<'y>) -> Result<Entry, Diagnostic> {
        let text = self.document.key(key)?;
        let span = self.document.span(key);
        let symbols = self.key_symbols(&text, span)?;
        let instruction = self.instruction(value)?;
        let instruction = Instruction { next: instruction.next.or(Some(state)), ..instruction };
        Ok(Entry { comes_first: keys::comes_first(&text), symbols, instruction, span })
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

    /// The rules of a state, in which each symbol is left to the key that takes it on the site.
    fn rules(&mut self, state: StateId, node: &Node<'y>) -> Result<Vec<Rule>, Diagnostic> {
        let mut entries = Vec::new();
        for (key, value) in self.errors.recover(self.document.entries(node))?.unwrap_or_default() {
            let entry = self.entry(state, key, value);
            entries.extend(self.errors.recover(entry)?);
        }
        let mut order: Vec<usize> = (0..entries.len()).collect();
        order.sort_by_key(|&index| !entries[index].comes_first);
        let mut owners = FxHashMap::<Symbol, usize>::default();
        for index in order {
            let winner = &entries[index];
            let overwritten =
                winner.symbols.iter().filter_map(|symbol| Some((*symbol, &entries[*owners.get(symbol)?])));
            let mut changed =
                overwritten.filter(|(_, loser): &(Symbol, &Entry)| loser.instruction != winner.instruction);
            let warning = changed.next().map(|(symbol, loser)| self.overlap(symbol, winner, loser));
            self.warnings.extend(warning);
            owners.extend(winner.symbols.iter().map(|&symbol| (symbol, index)));
        }
        let rule = |(index, entry): (usize, Entry)| {
            let symbols: Vec<Symbol> =
                entry.symbols.into_iter().filter(|symbol| owners[symbol] == index).collect();
            let Instruction { write, shift, next } = entry.instruction;
            let actions = vec![Action { tape: 0, write, shift: Some(shift) }];
            (!symbols.is_empty())
                .then(|| Rule::new(vec![Read::new(0, symbols)], actions, next.unwrap_or(state), entry.span))
        };
        Ok(entries.into_iter().enumerate().filter_map(rule).collect())
    }

    fn overlap(&self, symbol: Symbol, winner: &Entry, loser: &Entry) -> Diagnostic {
        let name = self.symbols.alphabet().name(symbol);
        let hint = if loser.comes_first {
            "on turingmachine.io the later key wins, but a digit by itself counts as coming first"
        } else {
            "on turingmachine.io the later key wins"
        };
        Diagnostic::warning(
            winner.span,
            format!("two keys of this state read `{name}`, and this one is taken"),
        )
        .related(loser.span, "this is the other")
        .hint(hint)
    }

    /// The site takes a part of any length, but only one character can ever be under the head.
    fn key_symbols(&mut self, key: &str, span: Span) -> Result<Vec<Symbol>, Diagnostic> {
        let parts = keys::parts(key);
        if let Some(&idle) = parts.iter().find(|part| only_char(part).is_none()) {
            let hint = match idle {
                "" => "a space is written `' '`, and a comma `','`",
                _ if idle.starts_with(CURLY_QUOTES) => {
                    "YAML does not take curly quotes for quotes; replace them with `'`"
                }
                _ => "several symbols go in a list, such as `[0, 1]`",
            };
            let subject = if idle.is_empty() { "an empty item".into() } else { format!("`{idle}`") };
            let message = format!("{subject} never matches, since a symbol is one character");
            self.warnings.push(Diagnostic::warning(span, message).hint(hint));
        }
        parts.into_iter().filter_map(only_char).map(|c| self.symbols.intern_char(c, span)).collect()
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
        let mut write = None;
        let mut moves = Vec::new();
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
