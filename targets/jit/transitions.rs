//! A quicker table tier for large programs on one tape, which spread their time over more loops than
//! are worth compiling.
//!
//! From a block and the symbol under the head, the program's course is settled until it has moved and
//! looks at the tape again. Each such stretch is worked out when it is first met, and kept as one transition.
//! For example, the three blocks "if the symbol is 1", "write 0, move right" and "jump to q2" become the
//! entry for 1 in the row of the first: write 0, move +1, and go on with the row of q2.

use super::code::{Code, FREE, FUEL, Inst, Label, Leave, Slot};
use super::machine::{Machine, read_cell, write_cell};
use crate::value::Kind;

/// The table is emptied when it has this many transitions.
const MAX_LEN: usize = 1 << 23;

/// The most blocks in one transition.
const MAX_BLOCKS: usize = 32;

const NO_ROW: u32 = u32::MAX;

/// From the lowest byte: the symbol written, the move, the work, the free work, and the next row.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Transition(u64);

impl Transition {
    // Every true transition has work.
    const UNKNOWN: Transition = Transition(0);
    /// The block is for another tier.
    const NONE: Transition = Transition(1);

    fn new(written: u8, shift: i8, work: u8, free: u8, row: u32) -> Transition {
        Transition(u64::from(u32::from_le_bytes([written, shift as u8, work, free])) | u64::from(row) << 32)
    }

    fn written(self) -> u16 {
        (self.0 as u8).into()
    }

    fn shift(self) -> i64 {
        ((self.0 >> 8) as i8).into()
    }

    fn work(self) -> i64 {
        ((self.0 >> 16) as u8).into()
    }

    fn free(self) -> i64 {
        ((self.0 >> 24) as u8).into()
    }

    fn row(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// Whether the two differ at most in what they write.
    fn is_like(self, other: Transition) -> bool {
        (self.0 ^ other.0) >> 8 == 0
    }
}

pub struct Transitions {
    tape: Slot,
    /// A row of one transition a symbol, for each block that one has led to.
    table: Vec<Transition>,
    /// Where each block's row starts.
    rows: Vec<u32>,
    /// The block of each row.
    blocks: Vec<Label>,
}

impl Transitions {
    /// `None` unless the only register is a tape of bytes.
    pub fn new(code: &Code) -> Option<Transitions> {
        let tape = code
            .slots_of(Kind::Tape)
            .next()
            .filter(|_| code.register_count() == 1 && code.cell_bytes == 1)?;
        Some(Transitions {
            tape,
            table: Vec::new(),
            rows: vec![NO_ROW; code.nodes.len()],
            blocks: Vec::new(),
        })
    }

    pub fn clear(&mut self) {
        self.blocks.drain(..).for_each(|block| self.rows[block as usize] = NO_ROW);
        self.table.clear();
    }

    /// Runs from `block` through the blocks that are `allowed`, which must not have changed since the table
    /// was cleared. Returns whether it stopped for lack of fuel.
    ///
    /// # Safety
    /// The machine was made for `code`, and has made room for its fuel.
    pub unsafe fn run(
        &mut self,
        block: &mut Label,
        code: &Code,
        machine: &mut Machine,
        allowed: &dyn Fn(Label) -> bool,
    ) -> bool {
        if self.table.len() >= MAX_LEN {
            self.clear();
        }
        let mut head = machine.get(self.tape);
        let mut fuel = machine.get(FUEL);
        let mut free = machine.get(FREE);
        let mut row = self.row(*block, code) as usize;
        // SAFETY: a transition moves no further than the fuel that it takes.
        let read = |head| usize::from(unsafe { read_cell(head, 1) });
        let is_spent = loop {
            let symbol = read(head);
            let first = self.table[row + symbol];
            if first == Transition::UNKNOWN {
                let derived = self.derive(self.blocks[row / code.symbols], symbol as u8, code, allowed);
                self.table[row + symbol] = derived.unwrap_or(Transition::NONE);
                continue;
            } else if first == Transition::NONE || first.work() > fuel {
                break first != Transition::NONE;
            }
            // While a scan goes on, where the head will be does not depend on what it reads.
            let mut next = first;
            let scans = first.row() == row;
            loop {
                // SAFETY: as for `read`.
                unsafe { write_cell(head, 1, next.written()) };
                (head, fuel, free) = (head + first.shift(), fuel - first.work(), free + first.free());
                if !scans {
                    break;
                }
                next = self.table[row + read(head)];
                if !next.is_like(first) || first.work() > fuel {
                    break;
                }
            }
            row = first.row();
        };
        *block = self.blocks[row / code.symbols];
        machine.put(self.tape, head);
        machine.put(FUEL, fuel);
        machine.put(FREE, free);
        is_spent
    }

    fn row(&mut self, block: Label, code: &Code) -> u32 {
        if self.rows[block as usize] == NO_ROW {
            self.rows[block as usize] = self.table.len() as u32;
            self.blocks.push(block);
            self.table.resize(self.table.len() + code.symbols, Transition::UNKNOWN);
        }
        self.rows[block as usize]
    }

    #[cold]
    fn derive(
        &mut self,
        block: Label,
        symbol: u8,
        code: &Code,
        allowed: &dyn Fn(Label) -> bool,
    ) -> Option<Transition> {
        let start = Stretch { next: block, symbol, shift: 0, work: 0, free: 0 };
        let longer = |stretch: &Stretch| allowed(stretch.next).then(|| stretch.longer(code)).flatten();
        let stretch = std::iter::successors(Some(start), longer).take(MAX_BLOCKS).last()?;
        let Stretch { next, symbol, shift, work, free } = stretch;
        (work > 0).then(|| Transition::new(symbol, shift, work, free, self.row(next, code)))
    }
}

/// The effect of some blocks in a row, which touch only the cell where they start.
#[derive(Clone, Copy)]
struct Stretch {
    next: Label,
    symbol: u8,
    shift: i8,
    work: u8,
    free: u8,
}

impl Stretch {
    fn longer(mut self, code: &Code) -> Option<Stretch> {
        let node = &code.nodes[self.next as usize];
        self.work = self.work.checked_add(node.work.try_into().ok()?)?;
        self.free += node.free as u8;
        for inst in code.insts_of(node) {
            match *inst {
                Inst::Write(_, symbol) if self.shift == 0 => self.symbol = symbol as u8,
                Inst::Move(_, cells) => self.shift = self.shift.checked_add(cells)?,
                _ => return None,
            }
        }
        self.next = match &node.leave {
            Leave::Jump(target) => *target,
            Leave::Choose(choice) if self.shift == 0 => code.choose(choice, self.symbol.into()),
            _ => return None,
        };
        Some(self)
    }
}
