//! Tells whether every loop's number of turns is known on entry, which is what R can express.

use crate::ir::{BlockId, Exit, Program, Reg};
use crate::passes::control::loops::{self, CountingLoop, Loop};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub struct Recursion {
    pub counting: CountingLoop,
    pub blocks: BTreeSet<BlockId>,
    pub assigned: BTreeSet<Reg>,
}

pub type Loops = FxHashMap<BlockId, Recursion>;

/// Every loop by its header, if all of them count and nothing diverges. Every block is reachable.
pub fn all_loops(program: &Program) -> Option<Loops> {
    if program.blocks().any(|(_, block)| matches!(block.exit, Exit::Diverge(_))) {
        return None;
    }
    let loops = loops::Loops::of(program).ok()?;
    let recursion = |cycle: &Loop| {
        let counting = loops.counting(program, cycle)?;
        let assigned = cycle.assignments(program).map(|(reg, _)| reg).collect();
        Some((cycle.header, Recursion { counting, blocks: cycle.blocks.clone(), assigned }))
    };
    loops.all.iter().map(recursion).collect()
}
