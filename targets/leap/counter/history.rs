//! Cycle detection: notices that the latest moves of a run are one sequence twice over.
//!
//! After the moves `A B C B D B C B D`, the last D also came 4 moves earlier, and the last 4 moves equal
//! the 4 before them, which rolling hashes tell in constant time. So `B C B D` is proposed as a cycle.
//! A proposal is only a guess at what to prove. One that fails is not made again for a while, and the
//! wait doubles each time.

use crate::ir::BlockId;
use rustc_hash::FxHashMap;

/// More moves than this are forgotten, so the longest period is half as long.
const CAPACITY: usize = 1 << 14;

/// How many earlier occurrences of a move are tried as the start of a period.
const LOOK_BACK: usize = 16;

/// A cycle that was proposed in vain waits up to 2 to this power times its length.
const MAX_BACKOFF: u32 = 10;

/// What an interruption counts for in that wait.
const MISSED_MOVES: u64 = 512;

/// The base of the rolling hash: 2^64 divided by the golden ratio.
const BASE: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Block(BlockId),
    /// A leap by the rule with this number.
    Leap(u32),
}

impl Move {
    fn code(self) -> u64 {
        let number = match self {
            Move::Block(block) => 2 * block.index() as u64 + 2,
            Move::Leap(rule) => 2 * u64::from(rule) + 1,
        };
        let mixed = number.wrapping_mul(BASE);
        (mixed ^ (mixed >> 29)).wrapping_mul(BASE)
    }
}

#[derive(Clone, Copy)]
struct Entry {
    made: Move,
    /// The index of the same move's last occurrence.
    previous: Option<usize>,
    /// Of all moves up to this one: a rolling hash, and a sum that ignores their order.
    hash: u64,
    sum: u64,
    /// `BASE` to the power of the index.
    power: u64,
}

/// A sequence of moves that has just been made twice.
pub struct Cycle {
    pub moves: Vec<Move>,
    /// A hash that is the same for every rotation of the moves.
    key: u64,
}

impl Cycle {
    /// The one of its blocks that comes first in the program.
    pub fn first_block(&self) -> Option<BlockId> {
        self.moves
            .iter()
            .filter_map(|made| if let Move::Block(block) = *made { Some(block) } else { None })
            .min()
    }
}

/// A period that has been noticed, until the run gets to the move where its cycle is to start.
#[derive(Clone, Copy)]
struct Pending {
    period: usize,
    due: usize,
    key: u64,
}

#[derive(Default)]
pub struct History {
    entries: Vec<Entry>,
    latest: FxHashMap<Move, usize>,
    pending: Option<Pending>,
    /// Counts all moves, the forgotten too.
    clock: u64,
    /// For each cycle, wherever it starts: how often it was proposed, and when it may be again.
    proposed: FxHashMap<u64, (u32, u64)>,
}

impl History {
    /// Notes that moves were missed.
    pub fn interrupt(&mut self) {
        self.forget_moves();
        self.clock += MISSED_MOVES;
    }

    fn forget_moves(&mut self) {
        self.entries.clear();
        self.latest.clear();
        self.pending = None;
    }

    pub fn push(&mut self, made: Move) {
        if self.entries.len() == CAPACITY {
            self.forget_moves();
        }
        let at = self.entries.len();
        let last = self.entries.last();
        let (hash, sum, power) = last.map_or((0, 0, 1), |it| (it.hash, it.sum, it.power.wrapping_mul(BASE)));
        let hash = hash.wrapping_mul(BASE).wrapping_add(made.code());
        let sum = sum.wrapping_add(made.code());
        self.entries.push(Entry { made, previous: self.latest.insert(made, at), hash, sum, power });
        self.clock += 1;
        self.pending.take_if(|pending| at >= pending.due || self.entries[at - pending.period].made != made);
        if self.pending.is_none() {
            self.pending = self.find_period();
        }
    }

    /// The cycle that the run seems about to go through again.
    pub fn proposal(&mut self) -> Option<Cycle> {
        let Pending { period, due, key } = self.pending.take_if(|it| it.due == self.entries.len())?;
        Some(Cycle { moves: self.entries[due - period..].iter().map(|entry| entry.made).collect(), key })
    }

    /// Lets a cycle whose proof was worth the while be proposed again at once.
    pub fn reward(&mut self, cycle: &Cycle) {
        self.proposed.remove(&cycle.key);
    }

    /// The hash of the `len` moves that end at `end`.
    fn hash(&self, end: usize, len: usize) -> u64 {
        let before = self.entries[end - len].hash.wrapping_mul(self.entries[len].power);
        self.entries[end].hash.wrapping_sub(before)
    }

    fn find_period(&mut self) -> Option<Pending> {
        let last = self.entries.len() - 1;
        let mut earlier = last;
        // The last period found. Its multiples are the same cycle, and are skipped.
        let mut shorter = None;
        for _ in 0..LOOK_BACK {
            earlier = self.entries[earlier].previous.filter(|earlier| 2 * earlier >= last)?;
            let period = last - earlier;
            let repeats_every = |shift| self.hash(last, period) == self.hash(last - shift, period);
            if !repeats_every(period) || shorter.is_some_and(repeats_every) {
                continue;
            }
            shorter = Some(period);
            if self.proposed.len() > CAPACITY {
                self.proposed.clear();
            }
            let key = self.entries[last].sum.wrapping_sub(self.entries[earlier].sum);
            let (times, not_before) = self.proposed.entry(key).or_default();
            if *not_before <= self.clock {
                *times = MAX_BACKOFF.min(*times + 1);
                *not_before = self.clock + ((period as u64) << *times);
                return Some(Pending {
                    period,
                    due: last + 1 + start_of(&self.entries[earlier + 1..])?,
                    key,
                });
            }
        }
        None
    }
}

/// Where a cycle is best cut: at its rarest block, and of those at the first in the program. That is
/// the top of the outermost loop, where fewest values are in flight.
fn start_of(cycle: &[Entry]) -> Option<usize> {
    let mut counts: FxHashMap<Move, usize> = FxHashMap::default();
    cycle.iter().for_each(|entry| *counts.entry(entry.made).or_default() += 1);
    let rank = |(at, entry): (usize, &Entry)| match entry.made {
        Move::Block(block) => Some((counts[&entry.made], block, at)),
        Move::Leap(_) => None,
    };
    cycle.iter().enumerate().filter_map(rank).min().map(|(.., at)| at)
}
