//! A one-tape program seen as a transition table, which is worked out as far as a run needs it.

use crate::ir::{BlockId, Exit, Op, Program};
use crate::targets::engine::{Content, State};
use crate::value::{Direction, Nat, Symbol, Tape};
use rustc_hash::FxHashMap;

/// The instructions and exits after which a transition ends even though the head has not moved.
const MAX_TRANSITION_LEN: usize = 64;

/// An instruction or an exit of the program: a state of the table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    block: BlockId,
    index: u32,
}

/// A run whose tape is held cell by cell.
pub struct Configuration {
    pub place: Place,
    pub tape: Tape,
    pub steps: Nat,
}

impl From<State> for Configuration {
    fn from(mut state: State) -> Configuration {
        let Some(Content::Tape(tape)) = state.registers.pop() else {
            unreachable!("the only register is a tape")
        };
        Configuration {
            place: Place { block: state.block, index: state.index as u32 },
            tape,
            steps: state.steps,
        }
    }
}

impl From<Configuration> for State {
    fn from(Configuration { place, tape, steps }: Configuration) -> State {
        State { block: place.block, index: place.index as usize, registers: vec![Content::Tape(tape)], steps }
    }
}

#[derive(Clone, Copy)]
pub struct Transition {
    pub write: Symbol,
    /// −1, 0 or 1 cells to the right.
    pub shift: isize,
    pub next: Place,
    /// In the program's steps.
    pub cost: u64,
}

pub struct Table<'p> {
    pub program: &'p Program,
    known: FxHashMap<(Place, Symbol), Option<Transition>>,
}

impl<'p> Table<'p> {
    pub fn new(program: &'p Program) -> Table<'p> {
        Table { program, known: FxHashMap::default() }
    }

    /// `None` if the run ends before the head moves.
    #[inline]
    pub fn transition(&mut self, place: Place, read: Symbol) -> Option<Transition> {
        match self.known.get(&(place, read)) {
            Some(&transition) => transition,
            None => *self.known.entry((place, read)).or_insert(derive(self.program, place, read)),
        }
    }
}

/// Goes up to the first move, and then along jumps, so that all rules that enter a state meet in one place.
fn derive(program: &Program, start: Place, mut symbol: Symbol) -> Option<Transition> {
    let mut place = start;
    let mut shift = 0;
    let mut cost = 0;
    for _ in 0..MAX_TRANSITION_LEN {
        let block = &program[place.block];
        if let Some(instruction) = block.instructions.get(place.index as usize) {
            match instruction.op {
                _ if shift != 0 => break,
                Op::Write(_, written) => symbol = written,
                Op::Move(_, Direction::Left) => shift = -1,
                Op::Move(_, Direction::Right) => shift = 1,
                Op::Assign(..) | Op::Store { .. } => unreachable!("the only register is a tape"),
            }
            cost += u64::from(instruction.cost);
            place.index += 1;
            continue;
        }
        let next = match &block.exit {
            Exit::Jump(target) => *target,
            _ if shift != 0 => break,
            Exit::Switch { cases, otherwise, .. } => Exit::case_for(cases, *otherwise, symbol),
            Exit::Halt { .. } | Exit::Diverge(_) => return None,
            Exit::Branch { .. } | Exit::Table { .. } => unreachable!("only the tape is tested"),
        };
        cost += u64::from(block.exit_cost);
        place = Place { block: next, index: 0 };
        if place == start {
            break;
        }
    }
    Some(Transition { write: symbol, shift, next: place, cost })
}
