//! The machine that reads and writes whole blocks of cells (Marxen and Buntrock 1990).
//!
//! Its state holds the block behind the head, so that a head that steps back a little on its way across a
//! run of blocks is still seen to cross it. That block and the one ahead make up the *window*.

use super::table::{Place, Table};
use crate::value::{Direction, Symbol};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::rc::Rc;

/// The transitions after which a macro step ends even though the head is still in the window.
const MAX_TRANSITIONS: usize = 1 << 10;

/// The work of looking up a new macro step, apart from its transitions.
const NEW_STEP_WORK: usize = 8;

/// The name of a block of cells.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Block(pub u32);

impl Block {
    pub const BLANK: Block = Block(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MacroState {
    pub place: Place,
    pub behind: Block,
    pub facing: Direction,
    /// The head's cell in the window, from the left.
    pub head: u32,
}

/// The name of a [`MacroState`], with the side that it reads from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StateId {
    pub number: u32,
    pub facing: Direction,
}

/// Takes a block from the side that the state faces, and puts one on some side.
#[derive(Clone, Copy)]
pub struct MacroStep {
    pub write: Block,
    pub onto: Direction,
    pub next: StateId,
    pub cost: u64,
}

impl MacroStep {
    /// Whether this step from `state` will be repeated over a whole run of equal blocks.
    pub fn chains(&self, state: StateId) -> bool {
        self.next == state && self.onto != state.facing
    }
}

pub struct MacroMachine {
    pub block_size: usize,
    blocks: Names<Rc<[Symbol]>>,
    states: Names<MacroState>,
    steps: FxHashMap<(u32, Block), Option<MacroStep>>,
}

impl MacroMachine {
    pub fn new(block_size: usize) -> MacroMachine {
        let blocks = Names::new();
        let states = Names::new();
        let mut machine = MacroMachine { block_size, blocks, states, steps: FxHashMap::default() };
        machine.block(&vec![Symbol::BLANK; block_size]);
        machine
    }

    pub fn block(&mut self, cells: &[Symbol]) -> Block {
        Block(self.blocks.numbers.get(cells).copied().unwrap_or_else(|| self.blocks.number(cells.into())))
    }

    pub fn cells(&self, block: Block) -> &[Symbol] {
        &self.blocks.items[block.0 as usize]
    }

    pub fn state_id(&mut self, state: MacroState) -> StateId {
        StateId { number: self.states.number(state), facing: state.facing }
    }

    pub fn state(&self, id: StateId) -> MacroState {
        self.states.items[id.number as usize]
    }

    pub fn known_steps(&self) -> usize {
        self.steps.len()
    }

    pub fn window(&self, id: StateId, ahead: Block) -> Vec<Symbol> {
        let behind = self.cells(self.state(id).behind);
        let ahead = self.cells(ahead);
        match id.facing {
            Direction::Left => [ahead, behind].concat(),
            Direction::Right => [behind, ahead].concat(),
        }
    }

    /// `None` if the run ends in the window.
    #[inline]
    pub fn step(
        &mut self,
        table: &mut Table,
        id: StateId,
        ahead: Block,
        work: &mut usize,
    ) -> Option<MacroStep> {
        if let Some(&step) = self.steps.get(&(id.number, ahead)) {
            return step;
        }
        let step = self.derive(table, id, ahead, work);
        self.steps.insert((id.number, ahead), step);
        step
    }

    fn derive(
        &mut self,
        table: &mut Table,
        id: StateId,
        ahead: Block,
        work: &mut usize,
    ) -> Option<MacroStep> {
        let MacroState { mut place, facing, head, .. } = self.state(id);
        let mut window = self.window(id, ahead);
        let mut head = head as isize;
        let mut cost = 0;
        let mut transitions = 0;
        while transitions < MAX_TRANSITIONS
            && let Some(cell) = window.get_mut(head as usize)
        {
            let transition = table.transition(place, *cell)?;
            (*cell, place) = (transition.write, transition.next);
            head += transition.shift;
            cost += transition.cost;
            transitions += 1;
        }
        *work += NEW_STEP_WORK + transitions / 4;

        let size = self.block_size as isize;
        let (facing, onto, head) = match head {
            -1 => (Direction::Left, Direction::Right, size - 1),
            _ if head == 2 * size => (Direction::Right, Direction::Left, size),
            _ => (facing, facing, head),
        };
        let (left, right) = window.split_at(self.block_size);
        let (write, behind) = if onto == Direction::Left { (left, right) } else { (right, left) };
        let write = self.block(write);
        let behind = self.block(behind);
        let next = self.state_id(MacroState { place, behind, facing, head: head as u32 });
        Some(MacroStep { write, onto, next, cost })
    }
}

/// Numbers things in the order in which they are first met.
struct Names<T> {
    items: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T: Clone + Eq + Hash> Names<T> {
    fn new() -> Names<T> {
        Names { items: Vec::new(), numbers: FxHashMap::default() }
    }

    fn number(&mut self, item: T) -> u32 {
        *self.numbers.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() as u32 - 1
        })
    }
}
