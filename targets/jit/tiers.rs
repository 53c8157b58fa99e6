//! Decides which blocks have machine code, and passes a slice between the tiers.

use super::code::{Code, FUEL, Label, PAUSE, Slot};
use super::compile::{Compiled, Compiler};
use super::machine::Machine;
use super::region::{MAX_SIZE, Region};
use super::table::{Context, Stopped};
use crate::ir::Program;

/// When to compile.
#[derive(Clone, Copy)]
pub struct Policy {
    /// A block is hot once the table tier has entered it this often.
    pub hot: u32,
    /// Compiling an instruction takes about as long as this many blocks in the table tier. That tier
    /// has to run as long before the next region is compiled, so compiling at most doubles the time.
    pub price: i64,
}

impl Default for Policy {
    fn default() -> Policy {
        Policy { hot: 4096, price: 1000 }
    }
}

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
    /// How often each block was entered, up to `hot`, which it is for all but those of [`Tier::Table`].
    heat: Vec<u32>,
    regions: Vec<Option<Compiled>>,
    /// Made for the first region. It holds `None` on a processor that Cranelift does not support.
    compiler: Option<Option<Compiler>>,
    /// The blocks that the table tier has yet to run before more is compiled.
    debt: i64,
}

impl Tiers {
    pub fn new(code: &Code, policy: Policy) -> Tiers {
        let blocks = code.nodes.len();
        let (tiers, heat) = (vec![Tier::Table; blocks], vec![0; blocks]);
        Tiers { policy, tiers, heat, regions: Vec::new(), compiler: None, debt: 0 }
    }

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
        self.tiers[block as usize] = tier;
        self.heat[block as usize] = if tier == Tier::Table { self.policy.hot / 2 } else { self.policy.hot };
    }

    /// Drops the code that takes for narrow a slot that no longer is.
    pub fn notice_widening(&mut self, machine: &mut Machine) {
        if !machine.widened.is_empty() {
            machine.widened.clear();
            self.discard(|region| region.narrow.iter().any(|&slot: &Slot| machine.wide[slot as usize]));
        }
    }

    fn discard(&mut self, is_wrong: impl Fn(&Compiled) -> bool) {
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
        while context.machine.get(PAUSE) == 0 {
            let at = *block as usize;
            let is_due = self.tiers[at] == Tier::Table && self.heat[at] == self.policy.hot;
            if is_due && self.compile(*block, context, program).is_none() {
                self.set_tier(*block, Tier::Table);
            }
            let compiled = match self.tiers[at] {
                Tier::Stop if !first => return,
                Tier::Compiled { region, entry } => {
                    self.regions[region as usize].as_ref().map(|code| (code, entry))
                }
                _ => None,
            };
            match compiled {
                Some((code, entry)) if context.machine.get(FUEL) >= code.overdraft => {
                    // SAFETY: as the caller promises; a widening since then would have set `PAUSE`.
                    *block = unsafe { code.run(entry, context) };
                }
                Some(_) if !first => return,
                _ => {
                    // SAFETY: as the caller promises.
                    let (stopped, blocks) =
                        unsafe { context.run_table(block, &mut self.heat, self.policy.hot) };
                    self.debt -= blocks;
                    if stopped == Stopped::SliceOver {
                        return;
                    }
                }
            }
            first = false;
        }
    }

    fn compile(&mut self, root: Label, context: &mut Context, program: &Program) -> Option<()> {
        if self.debt > 0 {
            return None;
        }
        let code = context.code;
        // Where not everything fits in a region, the room is kept for blocks that run often.
        let warm = if code.nodes.len() + code.insts.len() <= MAX_SIZE { 1 } else { self.policy.hot / 64 };
        let heat = |block: Label| match self.heat[block as usize] {
            heat if heat < warm || self.is_stop(block) => 0,
            heat => heat,
        };
        let region = Region::around(root, program, code, heat)?;
        /// What a region costs however small it is, in instructions.
        const OVERHEAD: usize = 20;
        self.debt = self.policy.price * (region.size + OVERHEAD) as i64;
        context.machine.effort += 1000 * region.size;
        let compiler = self.compiler.get_or_insert_with(|| Compiler::new(program)).as_mut()?;
        self.regions.push(Some(compiler.compile(&region, code, context.machine)?));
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
