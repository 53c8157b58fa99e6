//! Estimates how often a region's blocks have run, since machine code does not count them.
//!
//! Suppose an inner loop of 200 turns is compiled, and the outer loop is not. Only the outer loop's count goes on
//! rising, so by the time that it is hot, the inner loop seems to be left after a turn or two, and is not unrolled.
//! But the work between two side exits is known, and is shared out as the counts were when the region was compiled.

use crate::targets::jit::code::{Code, Label};
use crate::targets::jit::region::Region;

/// The work between two exits is averaged over about this many, so that an earlier phase of the run is forgotten.
const WINDOW: f64 = 64.0;

pub struct Profile {
    /// How often each block is entered for a unit of work.
    shares: Vec<(Label, f64)>,
    work_since_exit: i64,
    work_per_exit: f64,
    exits: f64,
}

impl Profile {
    pub fn new(region: &Region, code: &Code) -> Profile {
        let count = |block: Label| f64::from(region.heat(block));
        let work: f64 = region.order.iter().map(|&at| count(at) * code.nodes[at as usize].work as f64).sum();
        let shares = region.order.iter().map(|&block| (block, count(block) / work.max(1.0))).collect();
        Profile { shares, work_since_exit: 0, work_per_exit: 0.0, exits: 0.0 }
    }

    /// Notes a call of the code, which either took a side exit or ran out of fuel.
    pub fn record(&mut self, work: i64, took_exit: bool) {
        self.work_since_exit += work;
        if took_exit {
            self.exits += 1.0;
            let work = std::mem::take(&mut self.work_since_exit) as f64;
            self.work_per_exit += (work - self.work_per_exit) / self.exits.min(WINDOW);
        }
    }

    /// About how often each block has been entered since this was last asked.
    pub fn take_counts(&mut self) -> impl Iterator<Item = (Label, u32)> {
        let work = std::mem::take(&mut self.exits) * self.work_per_exit;
        let shares = if work > 0.0 { &self.shares[..] } else { &[] };
        shares.iter().map(move |&(block, share)| (block, (share * work) as u32))
    }
}
