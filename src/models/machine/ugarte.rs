//! Reads the programs of Martin Ugarte's turingmachinesimulator.com. After the settings, a rule for k
//! tapes is two lines: `state,r1,…,rk`, then `next,w1,…,wk,m1,…,mk`.

use super::lines::{Text, is_space, only_char};
use super::symbols::Symbols;
use super::{Action, Machine, Read, Rule, Source, State, StateId, verdict};
use crate::models::Context;
use crate::source::{Diagnostic, Errors, Span};
use crate::value::{Direction, Symbol, TapeSyntax};
use rustc_hash::FxHashMap;

const SHAPE: &str = "a rule is two lines, `state,read` and `next,write,move`; more tapes make \
    `state,read1,read2` and `next,write1,write2,move1,move2`";

/// In an input, a space is a blank too.
pub const SYNTAX: TapeSyntax = TapeSyntax::Cells { blank: ' ' };

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    Name,
    Init,
    Accept,
}

/// The lines that hold more than a comment, without it.
fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().map(|line| line.split_once("//").map_or(line, |(code, _)| code));
    code.map(|code| code.trim_matches(is_space)).filter(|code| !code.is_empty())
}

fn setting(line: &str) -> Option<(Key, &str)> {
    let (word, value) = line.split_once(':')?;
    let keys = [("name", Key::Name), ("init", Key::Init), ("accept", Key::Accept)];
    let (_, key) =
        keys.into_iter().find(|(known, _)| word.trim_matches(is_space).eq_ignore_ascii_case(known))?;
    Some((key, value.trim_matches(is_space)))
}

fn fields(line: &str) -> Vec<&str> {
    line.split(',').map(|field| field.trim_matches(is_space)).collect()
}

fn direction(field: &str) -> Option<Option<Direction>> {
    match field {
        "<" => Some(Some(Direction::Left)),
        ">" => Some(Some(Direction::Right)),
        "-" | "–" | "−" => Some(None),
        _ => None,
    }
}

/// Whether the text opens with a setting, and has `init:` beside `accept:` or a line that ends in a move.
pub fn recognise(text: &str) -> bool {
    const LINES_SEARCHED: usize = 50;
    let lines: Vec<&str> = code_lines(text).take(LINES_SEARCHED).collect();
    let has = |wanted: Key| lines.iter().any(|line| setting(line).is_some_and(|(key, _)| key == wanted));
    let ends_in_move =
        |line: &&str| matches!(fields(line)[..], [_, _, .., last] if direction(last).is_some());
    let signs = [has(Key::Init), has(Key::Accept), lines.iter().any(ends_in_move)];
    lines.first().is_some_and(|first| setting(first).is_some())
        && signs.iter().filter(|&&sign| sign).count() >= 2
}

pub fn read(text: Text, context: &mut Context) -> Result<Source, Diagnostic> {
    let (settings, rules): (Vec<&str>, Vec<&str>) =
        code_lines(text.0).partition(|line| setting(line).is_some());
    let tapes = count_tapes(&rules);
    let mut reader =
        Reader { text, symbols: Symbols::new("_"), states: Vec::new(), ids: FxHashMap::default(), tapes };
    let mut errors = Errors::default();
    let mut rest = &rules[..];
    while !rest.is_empty() {
        // A rule is two lines. To recover from a missing one, a line is read alone if it makes no rule with
        // the next, but the two after it do.
        let is_alone = shaped_for(rest) != Some(tapes) && shaped_for(&rest[1..]) == Some(tapes);
        let lines;
        (lines, rest) = rest.split_at(if is_alone { 1 } else { rest.len().min(2) });
        errors.recover(reader.rule(lines[0], lines.get(1).copied()))?;
    }
    let start = errors.recover(reader.settings(&settings, &mut context.warnings))?;
    errors.finish()?;
    let start = start.expect("there was no error");
    let Reader { mut symbols, mut states, .. } = reader;
    for state in &mut states {
        keep_last_rules(state, &mut context.warnings);
        if state.is_final && !state.is_halting() {
            let hint = "turingmachinesimulator.com accepts as soon as it enters a state of `accept:`";
            context.warnings.push(verdict::dropped_rule(&state.name, state.rules[0].span, hint));
            state.rules.clear();
        }
    }
    symbols.admit(&context.options.alphabet.as_deref().unwrap_or_default().replace(is_space, ""))?;
    let mut order: Vec<StateId> = (0..states.len()).collect();
    order.sort_by_key(|&id| (states[id].is_halting(), states[id].span));
    let mut machine = Machine::foreign(symbols.with_usual_blank(), tapes, start, states);
    machine.inputs = 1;
    machine.rearrange(&order, |id| id);
    Ok(Source { machine, syntax: SYNTAX, open_alphabet: true, example: None })
}

/// The number of tapes for which the first two of `lines` have the parts of a rule, if there is one.
fn shaped_for(lines: &[&str]) -> Option<usize> {
    let [first, second, ..] = lines else { return None };
    let tapes = first.matches(',').count();
    (tapes > 0 && second.matches(',').count() == 2 * tapes).then_some(tapes)
}

/// As many as the first well-formed rule has, so that a faulty one does not make all the others look wrong.
fn count_tapes(lines: &[&str]) -> usize {
    let well_formed = lines.windows(2).find_map(shaped_for);
    well_formed
        .or(lines.first().map(|line| line.matches(',').count()))
        .unwrap_or(1)
        .clamp(1, Machine::MAX_TAPES)
}

/// Of two rules that read the same, the later replaces the earlier.
fn keep_last_rules(state: &mut State, warnings: &mut Vec<Diagnostic>) {
    const MAX_WARNINGS: usize = 20;
    let mut positions = FxHashMap::default();
    for rule in std::mem::take(&mut state.rules) {
        let position = *positions.entry(rule.reads.clone()).or_insert(state.rules.len());
        let Some(earlier) = state.rules.get_mut(position) else {
            state.rules.push(rule);
            continue;
        };
        if (&earlier.actions, earlier.next) != (&rule.actions, rule.next) && warnings.len() < MAX_WARNINGS {
            let message = format!("two rules of `{}` read the same, and this later one is taken", state.name);
            let warning = Diagnostic::warning(rule.span, message).related(earlier.span, "this is the other");
            warnings.push(warning.hint("the machine is deterministic; remove or change one of them"));
        }
        *earlier = rule;
    }
}

struct Reader<'s> {
    text: Text<'s>,
    symbols: Symbols,
    states: Vec<State>,
    ids: FxHashMap<&'s str, StateId>,
    tapes: usize,
}

impl<'s> Reader<'s> {
    fn fault(&self, part: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.text.span(part), message).hint(SHAPE)
    }

    fn state(&mut self, name: &'s str) -> Result<StateId, Diagnostic> {
        if name.is_empty() {
            return Err(self.fault(name, "expected a state here"));
        }
        Ok(*self.ids.entry(name).or_insert_with(|| {
            self.states.push(State::new(name, self.text.span(name)));
            self.states.len() - 1
        }))
    }

    fn symbol(&mut self, field: &str) -> Result<Symbol, Diagnostic> {
        let span = self.text.span(field);
        match only_char(field) {
            Some(c) => self.symbols.intern_char(c, span),
            None if field.is_empty() => {
                Err(Diagnostic::error(span, "expected a symbol here").hint("the blank is `_`"))
            }
            None => Err(self.fault(field, format!("a symbol is one character, but this is `{field}`"))),
        }
    }

    fn rule(&mut self, first: &'s str, second: Option<&'s str>) -> Result<(), Diagnostic> {
        let condition = fields(first);
        let tapes = self.tapes;
        if second.is_none() && condition.len() == 1 + 2 * tapes {
            return Err(self.fault(first, "this rule has no first line"));
        }
        self.check_count(first, "first", condition.len(), 1 + tapes)?;
        let second = second.ok_or_else(|| self.fault(first, "this rule has no second line"))?;
        let effect = fields(second);
        self.check_count(second, "second", effect.len(), 1 + 2 * tapes)?;
        let state = self.state(condition[0])?;
        let mut reads = Vec::new();
        let mut actions = Vec::new();
        for tape in 0..tapes {
            reads.push(Read::new(tape, vec![self.symbol(condition[1 + tape])?]));
            let write = Some(self.symbol(effect[1 + tape])?);
            let field = effect[1 + tapes + tape];
            let shift = direction(field).ok_or_else(|| {
                self.fault(field, format!("expected the move `<`, `>` or `-`, found `{field}`"))
            })?;
            actions.push(Action { tape, write, shift });
        }
        let span = self.text.span(first).to(self.text.span(second));
        let rule = Rule::new(reads, actions, self.state(effect[0])?, span);
        let state = &mut self.states[state];
        if state.is_halting() {
            state.span = span;
        }
        state.rules.push(rule);
        Ok(())
    }

    fn check_count(&self, line: &str, which: &str, found: usize, expected: usize) -> Result<(), Diagnostic> {
        if found == expected {
            return Ok(());
        }
        let message =
            format!("the {which} line of a rule of this machine has {expected} parts, but this has {found}");
        Err(self.fault(line, message))
    }

    /// Marks the accepting states, and returns the start state.
    fn settings(&mut self, lines: &[&'s str], warnings: &mut Vec<Diagnostic>) -> Result<StateId, Diagnostic> {
        let mut start = None;
        let has_rules = !self.states.is_empty();
        for (key, value) in lines.iter().filter_map(|line| setting(line)) {
            match key {
                Key::Name => {}
                Key::Init => {
                    let id = self.state(value)?;
                    if start.replace(id).is_some_and(|earlier| earlier != id) {
                        return Err(Diagnostic::error(self.text.span(value), "this is a second start state"));
                    }
                }
                Key::Accept => {
                    for name in fields(value).into_iter().filter(|name| !name.is_empty()) {
                        let id = self.state(name)?;
                        self.states[id].is_final = true;
                    }
                }
            }
        }
        let start = start.ok_or_else(|| {
            Diagnostic::error(Span::NONE, "the machine has no start state")
                .hint("name it in a line such as `init: q0`")
        })?;
        let state = &self.states[start];
        if has_rules && state.is_halting() && !state.is_final {
            let message =
                format!("the start state `{}` has no rules, so the machine rejects at once", state.name);
            warnings.push(Diagnostic::warning(state.span, message));
        }
        Ok(start)
    }
}
