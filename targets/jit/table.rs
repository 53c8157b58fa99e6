//! The table tier: runs [`Code`] as it stands, and counts how often each block is entered.

use super::code::{Code, FREE, FUEL, Label, Leave, Node, PAUSE, VERDICT};
use super::machine::{Machine, read_cell};
use crate::ir::{Environment, Refusal};
use crate::value::Kind;

/// What both tiers work on during a slice.
pub struct Context<'run> {
    pub code: &'run Code,
    pub machine: &'run mut Machine,
    pub environment: &'run Environment<'run>,
    /// The index in [`Code::insts`] of an instruction that had no result, and why.
    pub refusal: Option<(u32, Refusal)>,
}

/// How often the table tier has entered a block, and the count at which it returns there instead, so that the
/// block can be compiled.
#[derive(Clone, Copy)]
pub struct Heat {
    pub count: u32,
    pub due: u32,
}

impl Context<'_> {
    /// Runs `block` and those that follow, until one is due or the slice is over. Returns how many ran.
    ///
    /// # Safety
    /// The machine was made for the code, and has made room for its fuel.
    pub unsafe fn run_table(&mut self, block: &mut Label, heat: &mut [Heat]) -> i64 {
        let code = self.code;
        let mut at = *block;
        let mut fuel = self.machine.get(FUEL);
        let mut free = 0;
        let mut count = 0;
        loop {
            let node = &code.nodes[at as usize];
            if node.work > fuel || self.machine.get(PAUSE) != 0 {
                self.machine.pause();
                break;
            }
            match &mut heat[at as usize] {
                heat if heat.count < heat.due => heat.count += 1,
                _ if count > 0 => break,
                _ => {}
            }
            (fuel, free, count) = (fuel - node.work, free + i64::from(node.free), count + 1);
            // SAFETY: the block has just been paid for.
            at = unsafe { self.finish_block(node, node.start) }.unwrap_or(at);
        }
        *block = at;
        self.machine.put(FUEL, fuel);
        self.machine.put(FREE, self.machine.get(FREE) + free);
        count
    }

    /// Runs `block` alone, without counting it.
    ///
    /// # Safety
    /// The machine was made for the code, and has made room for its fuel, which is enough for `block`.
    pub unsafe fn run_block(&mut self, block: &mut Label) {
        let node = &self.code.nodes[*block as usize];
        self.machine.put(FUEL, self.machine.get(FUEL) - node.work);
        self.machine.put(FREE, self.machine.get(FREE) + i64::from(node.free));
        // SAFETY: the block has just been paid for.
        *block = unsafe { self.finish_block(node, node.start) }.unwrap_or(*block);
    }

    /// Runs a block from the instruction `start`, and returns the next block unless there is a refusal.
    ///
    /// # Safety
    /// As for [`Machine::execute`].
    #[inline(always)]
    pub unsafe fn finish_block(&mut self, node: &Node, start: u32) -> Option<Label> {
        for at in start..node.end {
            // SAFETY: as the caller promises.
            unsafe { self.execute(at) }?;
        }
        if self.machine.has_marks() {
            return self.leave_with_marks(node);
        }
        Some(self.leave(node))
    }

    /// Where a slot may be symbolic, a test can be refused.
    #[inline(never)]
    fn leave_with_marks(&mut self, node: &Node) -> Option<Label> {
        match node.leave {
            Leave::Compare { then, otherwise } => {
                // SAFETY: a comparison needs no room.
                unsafe { self.execute(node.end) }?;
                return Some(if self.machine.get(VERDICT) != 0 { then } else { otherwise });
            }
            Leave::Choose(choice) if choice.kind == Kind::Word => {
                let written = self.machine.write_out(choice.on, self.environment);
                written.map_err(|size| self.refuse(node.end, size.into())).ok()?;
            }
            _ => {}
        }
        Some(self.leave(node))
    }

    #[inline(always)]
    fn leave(&mut self, node: &Node) -> Label {
        let code = self.code;
        let machine = &mut *self.machine;
        let branch = |holds, then, otherwise| if holds { then } else { otherwise };
        match node.leave {
            Leave::Jump(target) => target,
            Leave::NonEmpty { on, then, otherwise } => branch(machine.get(on) != 0, then, otherwise),
            Leave::Compare { then, otherwise } => {
                let (comparison, left, right) = code.comparison(node);
                branch(machine.compare(comparison, left, right), then, otherwise)
            }
            Leave::Choose(ref choice) => {
                let value = machine.get(choice.on);
                let key = match choice.kind {
                    // SAFETY: the head has moved no further than the room made for it.
                    Kind::Tape => unsafe { read_cell(value, code.cell_bytes) }.into(),
                    Kind::Word => value & code.packing.mask,
                    _ => value,
                };
                code.choose(choice, key as u64)
            }
            Leave::End => unreachable!("every tier stops before a block that ends the run"),
        }
    }

    /// Runs the instruction at an index of [`Code::insts`]. A refusal is noted, and ends the slice.
    ///
    /// # Safety
    /// As for [`Machine::execute`].
    #[inline(always)]
    pub unsafe fn execute(&mut self, at: u32) -> Option<()> {
        // SAFETY: as the caller promises.
        let result =
            unsafe { self.machine.execute(self.code.insts[at as usize], self.code, self.environment) };
        result.map_err(|refusal| self.refuse(at, refusal)).ok()
    }

    #[cold]
    fn refuse(&mut self, at: u32, refusal: Refusal) {
        self.refusal = Some((at, refusal));
        self.machine.pause();
    }
}
