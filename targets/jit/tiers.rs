//! Decides which blocks have machine code, and passes a slice between the tiers.
//!
//! Compiling a block costs as much as running it from a table many thousands of times, so only hot code is
//! compiled. The table tier counts how often it enters each block. At [`Policy::hot`] entries it returns
//! here, and a region is grown around that block and compiled. Counts and code outlast a run, so many short
//! runs get as hot as one long run.
//!
//! A large program could still spend all its time in the compiler. So each compilation starts a *cooldown*:
//! nothing more is compiled until the table tier has run for about as long as that compilation took. Starting
//! the compiler has a cost too, so there is a cooldown before the first region.
//!
//! Take a program with two loops, one after the other. The first is compiled after 60,000 blocks, and becomes
//! 200 of Cranelift's instructions. That sets the cooldown to (100 + 200) × 300 = 90,000 blocks. The run leaves
//! the machine code for the second loop, of 3 blocks, which is hot after 4,096 turns as well, but stays in
//! the table tier for 30,000. If it ends before then, compiling it would not have paid.
//!
//! Machine code assumes that a narrow slot stays narrow. When one widens, the regions that rely on it are
//! discarded, and their blocks go back to the table tier until they are hot again.

use super::code::{Code, FUEL, Label, PAUSE};
use super::compile::{Compiled, Compiler};
use super::machine::Machine;
use super::region::{MAX_SIZE, Region};
use super::table::{Context, Heat};
use super::transitions::Transitions;
use crate::ir::Program;
use std::mem::take;

/// When to compile.
#[derive(Clone, Copy)]
pub struct Policy {
    /// A block is hot once the table tier has entered it this often.
    pub hot: u32,
    /// Compiling one of Cranelift's instructions takes about as long as this many blocks in the table tier.
    /// That tier has to run as long before the next region is compiled, so compiling at most doubles the time.
    pub price: i64,
    /// The size from which a program on one tape runs on [`Transitions`].
    pub large: usize,
    /// How many slices must end at one block of such a program before the table tier counts what is hot.
    pub samples: u8,
}

impl Default for Policy {
    fn default() -> Policy {
        Policy { hot: 4096, price: 300, large: MAX_SIZE, samples: 128 }
    }
}

/// What a region costs however small it is, in Cranelift's instructions. Starting the compiler costs twice that.
const OVERHEAD: usize = 100;

/// A pass from machine code to the table tier and back takes as long as this many blocks.
const HANDOVER: i64 = 8;

/// From this many runs on, a region starts at the program's entry where it can, so that a run needs no other tier.
const MANY_RUNS: u32 = 8;

/// For how many slices the table tier then takes over.
const COUNTED_SLICES: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tier {
    Table,
    /// The driver wants the run back here.
    Stop,
    Compiled {
        region: u32,
        entry: u32,
    },
}

pub struct Tiers {
    policy: Policy,
    tiers: Vec<Tier>,
    /// The table tier returns at a block whose count is due. That is always so outside [`Tier::Table`].
    heat: Vec<Heat>,
    regions: Vec<Option<Compiled>>,
    /// Made for the first region. It holds `None` on a processor that Cranelift does not support.
    compiler: Option<Option<Compiler>>,
    /// The blocks that the table tier has yet to run before more is compiled.
    cooldown: i64,
    transitions: Option<Transitions>,
    /// How many slices the transitions have ended at each block.
    samples: Vec<u8>,
    /// For how many more slices the table tier runs in place of the transitions, to count entries.
    counted_slices: u32,
    runs: u32,
}

impl Tiers {
    pub fn new(code: &Code, policy: Policy) -> Tiers {
        let blocks = code.nodes.len();
        let transitions = (code.size() >= policy.large).then(|| Transitions::new(code)).flatten();
        Tiers {
            policy,
            tiers: vec![Tier::Table; blocks],
            heat: vec![Heat { count: 0, due: policy.hot }; blocks],
            regions: Vec::new(),
            compiler: None,
            cooldown: policy.price * 2 * OVERHEAD as i64,
            transitions,
            samples: vec![0; blocks],
            counted_slices: 0,
            runs: 0,
        }
    }

    pub fn count_run(&mut self) {
        self.runs = self.runs.saturating_add(1);
    }

    #[inline]
    pub fn is_stop(&self, block: Label) -> bool {
        self.tiers[block as usize] == Tier::Stop
    }

    pub fn set_stop(&mut self, block: Label, stop: bool) {
        if stop && !self.is_stop(block) {
            self.discard(|region| region.blocks.contains(&block));
            self.set_tier(block, Tier::Stop);
        } else if !stop && self.is_stop(block) {
            self.set_tier(block, Tier::Table);
        }
    }

    fn set_tier(&mut self, block: Label, tier: Tier) {
        if std::mem::replace(&mut self.tiers[block as usize], tier) != tier {
            self.transitions.iter_mut().for_each(Transitions::clear);
        }
        let heat = &mut self.heat[block as usize];
        heat.count = heat.count.min(u32::MAX / 2);
        heat.due = if tier == Tier::Table { heat.count + self.policy.hot / 2 } else { 0 };
    }

    /// Discards the code that assumes a slot to be narrow that has widened, or that may meet a symbolic value.
    #[inline]
    pub fn notice_widening(&mut self, machine: &mut Machine, code: &Code) {
        if !machine.widened.is_empty() {
            self.discard_outdated(machine, code);
        }
    }

    #[cold]
    fn discard_outdated(&mut self, machine: &mut Machine, code: &Code) {
        let is_marked = take(&mut machine.widened).into_iter().any(|slot| machine.is_marked(slot));
        let needs_table_tier = |&block: &Label| machine.needs_table_tier(code, &code.nodes[block as usize]);
        self.discard(|region| {
            region.is_outdated(machine) || is_marked && region.blocks.iter().any(needs_table_tier)
        });
    }

    /// Brings the counts of the blocks that have machine code up to date, without making any of them due.
    fn count_compiled_blocks(&mut self) {
        for (block, count) in
            self.regions.iter_mut().flatten().flat_map(|region| region.profile.take_counts())
        {
            let heat = &mut self.heat[block as usize];
            let added = count.min((u32::MAX / 2).saturating_sub(heat.count));
            heat.count += added;
            if self.tiers[block as usize] == Tier::Table {
                heat.due += added;
            }
        }
    }

    fn discard(&mut self, is_wrong: impl Fn(&Compiled) -> bool) {
        self.count_compiled_blocks();
        for at in 0..self.regions.len() {
            for block in
                self.regions[at].take_if(|region| is_wrong(region)).into_iter().flat_map(|old| old.blocks)
            {
                if matches!(self.tiers[block as usize], Tier::Compiled { region, .. } if region as usize == at)
                {
                    self.set_tier(block, Tier::Table);
                }
            }
        }
    }

    /// Runs `block` and those that follow, until a stop or the end of the slice.
    ///
    /// # Safety
    /// The machine was made for the code and has made room for its fuel, which is enough for `block`.
    /// Every widening has been noticed.
    pub unsafe fn run(&mut self, block: &mut Label, context: &mut Context, program: &Program) {
        let mut first = true;
        self.counted_slices = self.counted_slices.saturating_sub(1);
        while context.machine.get(PAUSE) == 0 {
            let at = *block as usize;
            let is_due = self.tiers[at] == Tier::Table && self.heat[at].count >= self.heat[at].due;
            if is_due && self.compile(*block, context, program).is_none() {
                self.set_tier(*block, Tier::Table);
            }
            let compiled = match self.tiers[at] {
                Tier::Stop if !first => return,
                Tier::Compiled { region, entry } => {
                    self.regions[region as usize].as_mut().map(|code| (code, entry))
                }
                _ => None,
            };
            match compiled {
                Some((code, entry)) if context.machine.get(FUEL) >= code.reserve => {
                    // SAFETY: as the caller promises; a widening since then would have set `PAUSE`.
                    *block = unsafe { code.run(entry, context) };
                }
                Some(_) if !first => return,
                // SAFETY: as the caller promises.
                _ => unsafe { self.run_tables(block, context) },
            }
            first = false;
        }
    }

    /// Runs at least one block without machine code, unless the slice is over.
    ///
    /// # Safety
    /// As for [`Tiers::run`].
    #[inline(never)]
    unsafe fn run_tables(&mut self, block: &mut Label, context: &mut Context) {
        // SAFETY: as the caller promises.
        unsafe {
            if !self.run_transitions(block, context) {
                self.cooldown -= HANDOVER + context.run_table(block, &mut self.heat);
            }
        }
    }

    /// Returns whether any transition was taken.
    ///
    /// # Safety
    /// As for [`Tiers::run`].
    unsafe fn run_transitions(&mut self, block: &mut Label, context: &mut Context) -> bool {
        let Some(transitions) = self.transitions.as_mut().filter(|_| self.counted_slices == 0) else {
            return false;
        };
        let fuel = context.machine.get(FUEL);
        let allowed = |block: Label| self.tiers[block as usize] == Tier::Table;
        // SAFETY: as the caller promises.
        let is_spent = unsafe { transitions.run(block, context.code, context.machine, &allowed) };
        let burnt = fuel - context.machine.get(FUEL);
        // A step takes them a fraction of the time that a block takes the table tier.
        self.cooldown -= burnt / 8;
        if is_spent && burnt > 0 {
            context.machine.pause();
            let samples = &mut self.samples[*block as usize];
            *samples = (*samples + 1) % self.policy.samples;
            self.counted_slices = if *samples == 0 { COUNTED_SLICES + 1 } else { 0 };
        }
        burnt > 0
    }

    #[cold]
    fn compile(&mut self, root: Label, context: &mut Context, program: &Program) -> Option<()> {
        let code = context.code;
        let needs_table_tier =
            |block: Label| context.machine.needs_table_tier(code, &code.nodes[block as usize]);
        if self.cooldown > 0 || needs_table_tier(root) {
            return None;
        }
        self.count_compiled_blocks();
        // Where not everything fits in a region, the room is kept for blocks that run often.
        let warm = if code.size() <= MAX_SIZE { 1 } else { self.policy.hot / 64 };
        let heat = |block: Label| match self.heat[block as usize].count {
            heat if heat < warm || self.is_stop(block) || needs_table_tier(block) => 0,
            heat => heat,
        };
        let entry = program.entry().index() as Label;
        let from_entry = (self.runs >= MANY_RUNS && code.size() <= MAX_SIZE && heat(entry) > 0)
            .then(|| Region::around(entry, program, code, heat))
            .flatten()
            .filter(|region| region.members.contains_key(&root));
        let region = from_entry.or_else(|| {
            let region = Region::around(root, program, code, heat)?;
            // The first cooldown ends at any block. An entry in the middle of a loop would cut its code in two.
            let head = region.tight_loop(program).filter(|&head| self.regions.is_empty() && head != root);
            head.and_then(|head| Region::around(head, program, code, heat)).or(Some(region))
        })?;
        let compiler = self.compiler.get_or_insert_with(|| Compiler::new(program)).as_mut();
        let compiled = compiler.and_then(|compiler| compiler.compile(&region, code, context.machine));
        let size = OVERHEAD + compiled.as_ref().map_or(region.size, |compiled| compiled.size);
        self.cooldown = self.policy.price * size as i64;
        context.machine.effort += 1000 * size;
        self.regions.push(Some(compiled?));
        for (entry, block) in (0..).zip(region.entries()) {
            self.set_tier(block, Tier::Compiled { region: self.regions.len() as u32 - 1, entry });
        }
        Some(())
    }

    #[cfg(test)]
    pub fn regions_compiled(&self) -> usize {
        self.regions.len()
    }
}
