//! Executes a program symbolically, as far as one transition can go. See [`super`] for the idea.

use crate::ir::{BlockId, Exit, Op, Program};
use crate::models::machine::{Action, Read, Rule, State, StateId, TapeId};
use crate::passes::Style;
use crate::source::Span;
use crate::value::{Direction, HeadStart, Symbol};
use rustc_hash::FxHashMap;

/// The instructions and exits that one rule may cover, which keeps the whole search linear.
const MAX_PATH_LEN: usize = 256;

/// The tapes that one rule may read. Each multiplies the rules of a state.
const MAX_TAPES_READ: usize = 4;

/// Once a state has this many rules, its paths stop before a test that other paths share, since going on
/// would copy that test's rules into this state too.
const MAX_RULES_TO_COPY: usize = 64;

/// What a state stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// Before the instruction with this index, or before the exit if that is past the last.
    At(BlockId, usize),
    Halt {
        accepts: bool,
    },
}

/// The reads and actions of the rule being built.
#[derive(Clone, Default)]
struct Path {
    reads: Vec<Read>,
    actions: Vec<Action>,
    len: usize,
    /// Whether it has entered a block that other paths enter too.
    has_joined: bool,
}

impl Path {
    fn action(&mut self, tape: TapeId) -> &mut Action {
        let position = self.actions.iter().position(|action| action.tape == tape).unwrap_or_else(|| {
            self.actions.push(Action { tape, write: None, shift: None });
            self.actions.len() - 1
        });
        &mut self.actions[position]
    }

    fn has_acted(&self) -> bool {
        self.actions.iter().any(|action| action.write.is_some() || action.shift.is_some())
    }

    fn narrowed(&self, tape: TapeId, symbols: Vec<Symbol>) -> Path {
        let mut path = self.clone();
        path.reads.retain(|read| read.tape != tape);
        path.reads.push(Read { tape, symbols });
        path
    }
}

pub struct Explorer<'p> {
    program: &'p Program,
    style: Style,
    possible: &'p [Vec<Symbol>],
    is_join: Vec<bool>,
    /// The place of each state found so far; the first `explored` of them have been given out.
    places: Vec<Place>,
    ids: FxHashMap<Place, StateId>,
    explored: usize,
    /// The rules of the state being explored.
    rules: Vec<Rule>,
}

impl<'p> Explorer<'p> {
    pub fn new(program: &'p Program, style: Style, possible: &'p [Vec<Symbol>]) -> Explorer<'p> {
        let is_join = |id| {
            let mut predecessors = program.predecessors(id);
            predecessors
                .next()
                .is_some_and(|first| id == program.entry() || predecessors.any(|other| other != first))
        };
        let is_join = program.blocks().map(|(id, _)| is_join(id)).collect();
        let (places, ids, rules) = Default::default();
        let mut explorer = Explorer { program, style, possible, is_join, places, ids, explored: 0, rules };
        explorer.state_at(Place::At(program.entry(), 0));
        for (id, _) in program.blocks().filter(|(_, block)| block.anchor && style == Style::Textbook) {
            explorer.state_at(Place::At(id, 0));
        }
        explorer
    }

    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// The states in the order of their ids. Their rules never overlap, and their names may repeat.
    pub fn next_state(&mut self) -> Option<State> {
        let state = match *self.places.get(self.explored)? {
            Place::Halt { accepts } => {
                State { is_final: accepts, ..State::new(if accepts { "halt" } else { "reject" }, Span::NONE) }
            }
            Place::At(id, index) => {
                let block = &self.program[id];
                let mut state =
                    State::new(block.label.clone().unwrap_or_else(|| "q".into()), block.span_at(index));
                match block.exit {
                    Exit::Halt { accepts } if index == block.instructions.len() => state.is_final = accepts,
                    _ => self.follow(id, index, Path::default()),
                }
                State { rules: std::mem::take(&mut self.rules), ..state }
            }
        };
        self.explored += 1;
        Some(state)
    }

    fn state_at(&mut self, place: Place) -> StateId {
        *self.ids.entry(place).or_insert_with(|| {
            self.places.push(place);
            self.places.len() - 1
        })
    }

    /// Adds the rules for all the ways in which `path` goes on from a point.
    fn follow(&mut self, mut id: BlockId, mut index: usize, mut path: Path) {
        let program = self.program;
        let end = loop {
            let block = &program[id];
            let here = Place::At(id, index);
            let is_anchor = index == 0 && block.anchor && self.style == Style::Textbook;
            if path.len == MAX_PATH_LEN || (path.len > 0 && (is_anchor || here == self.places[self.explored]))
            {
                break here;
            }
            path.has_joined |= path.len > 0 && index == 0 && self.is_join[id.index()];
            path.len += 1;
            if let Some(instruction) = block.instructions.get(index) {
                if !self.absorb(&instruction.op, &mut path) {
                    break here;
                }
                index += 1;
                continue;
            }
            let target = match &block.exit {
                Exit::Jump(target) => *target,
                Exit::Switch { on, cases, otherwise } => {
                    let tape = on.index();
                    let Some(mut ways) = self.ways(&mut path, tape, cases, *otherwise) else { break here };
                    if ways.len() > 1 {
                        return ways.drain(..).for_each(|(target, symbols)| {
                            self.follow(target, 0, path.narrowed(tape, symbols))
                        });
                    }
                    ways[0].0
                }
                // A machine rejects by having no rule.
                Exit::Halt { accepts: false } if !path.has_acted() => return,
                Exit::Halt { accepts } => break Place::Halt { accepts: *accepts },
                Exit::Diverge(_) => break here,
                other => unreachable!("{other:?} is not a test of a tape"),
            };
            (id, index) = (target, 0);
        };
        let next = self.state_at(end);
        self.rules.push(Rule::new(path.reads, path.actions, next, Span::NONE));
    }

    /// Adds `op` to the transition, and says whether it could. It cannot once that tape's head has moved,
    /// unless `op` just moves it back.
    fn absorb(&self, op: &Op, path: &mut Path) -> bool {
        let action = path.action(op.changes().index());
        let undoes = |direction: Direction, shift: Direction| {
            self.style == Style::Compact && shift == direction.opposite()
        };
        match (op, action.shift) {
            (&Op::Write(_, symbol), None) => action.write = Some(symbol),
            (&Op::Move(_, direction), None) => action.shift = Some(direction),
            (&Op::Move(_, direction), Some(shift)) if undoes(direction, shift) => action.shift = None,
            _ => return false,
        }
        true
    }

    /// The targets of a switch, each with the symbols that lead there, unless the transition must end before it.
    fn ways(
        &self,
        path: &mut Path,
        tape: TapeId,
        cases: &[(Symbol, BlockId)],
        otherwise: BlockId,
    ) -> Option<Vec<(BlockId, Vec<Symbol>)>> {
        let Action { write, shift: None, .. } = *path.action(tape) else { return None };
        let read = path.reads.iter().find(|read| read.tape == tape);
        let symbols = match (&write, read) {
            (Some(written), _) => std::slice::from_ref(written),
            (None, Some(read)) => &read.symbols,
            (None, None) if self.starts_on_blank(tape) => &[Symbol::BLANK],
            (None, None) => &self.possible[tape][..],
        };
        let mut targets: Vec<(BlockId, Symbol)> = symbols.iter().map(|&symbol| (otherwise, symbol)).collect();
        for (symbol, target) in cases {
            symbols.binary_search(symbol).into_iter().for_each(|position| targets[position].0 = *target);
        }
        targets.sort_unstable();
        let way = |alike: &[(BlockId, Symbol)]| (alike[0].0, alike.iter().map(|pair| pair.1).collect());
        let ways: Vec<_> = targets.chunk_by(|a, b| a.0 == b.0).map(way).collect();
        // Going on through a test that other paths share copies its rules into this state. That is always
        // done for a path's first test, where it saves a step in each turn of many loops.
        let is_further_copy = path.has_joined && !path.reads.is_empty();
        let copies_too_much = is_further_copy && (path.has_acted() || self.rules.len() >= MAX_RULES_TO_COPY);
        let may_read = read.is_some() || (path.reads.len() < MAX_TAPES_READ && !copies_too_much);
        (ways.len() == 1 || may_read).then_some(ways)
    }

    /// Whether this tape's head is known to be on a blank: the state being explored is the start, nothing
    /// jumps back to it, and the head does not start on an input.
    fn starts_on_blank(&self, tape: TapeId) -> bool {
        let declarations = &self.program.declarations;
        self.style == Style::Compact
            && self.explored == 0
            && !self.is_join[self.program.entry().index()]
            && (tape >= declarations.inputs.len() || declarations.convention.start == HeadStart::BeforeInput)
    }
}
