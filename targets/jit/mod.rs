//! The Cranelift JIT. `docs/engines.md` explains the design.
//!
//! A run is cut into *slices*, each with a ration of fuel. Before a slice, the machine makes room on the
//! tapes and in the heap for all that the fuel can pay for, so the code tests the fuel and nothing else.
//! Blocks start in the table tier, and those that get hot are compiled, a region at a time.

#![allow(unsafe_code)]

mod access;
mod code;
mod compile;
mod machine;
mod region;
mod table;
#[cfg(test)]
mod tests;
mod tiers;
mod transitions;

pub use access::Half;

use super::engine::{Ending, Limit, Watch};
use super::interp::{Content, State};
use crate::ir::{BlockId, Environment, Exit, Program, Reg};
use crate::value::{Kind, Nat, Tape, Value};
use code::{Code, FREE, FUEL, Label, Leave, slot_of};
use machine::Machine;
use table::Context;
use tiers::{Policy, Tiers};

/// The fuel of a slice.
const SLICE: usize = 1 << 15;

/// Why [`Jit::run`] has returned.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pause {
    /// The work is done. The run is at the start of a block, usually the header of a hot loop.
    Spent,
    /// The run has arrived at a block chosen with [`Jit::set_stop`].
    Stop,
    Ended(Ending),
}

impl Pause {
    /// Fails with the ending, if there is one.
    pub fn unless_ended(self) -> Result<(), Ending> {
        match self {
            Pause::Spent | Pause::Stop => Ok(()),
            Pause::Ended(ending) => Err(ending),
        }
    }
}

/// The code of one program, and one run of it at a time. Every method takes that same program.
pub struct Jit {
    code: Code,
    tiers: Tiers,
    machine: Machine,
    /// Whether a run has been loaded and has not ended.
    running: bool,
    block: Label,
    /// Not 0 only once the run has ended.
    index: usize,
    steps: Nat,
}

impl Jit {
    /// The only calls in `program` are to native routines. Nothing is compiled yet.
    pub fn new(program: &Program) -> Jit {
        Jit::with_policy(program, Policy::default())
    }

    fn with_policy(program: &Program, policy: Policy) -> Jit {
        let code = Code::new(program);
        let (tiers, machine) = (Tiers::new(&code, policy), Machine::new(&code));
        let mut jit = Jit { code, tiers, machine, running: false, block: 0, index: 0, steps: Nat::ZERO };
        program.blocks().for_each(|(id, _)| jit.set_stop(id, false));
        jit
    }

    /// Chooses whether [`Jit::run`] returns on arriving at `block`, unless the program ends there.
    /// A new stop discards the machine code around it.
    pub fn set_stop(&mut self, block: BlockId, stop: bool) {
        // Both tiers leave the last block to `run`.
        let ends = matches!(self.code.nodes[block.index()].leave, Leave::End);
        self.tiers.set_stop(block.index() as Label, stop || ends);
    }

    /// Takes over a run that is at the start of a block, in time linear in its data. Machine code is kept.
    pub fn load(&mut self, state: State) {
        assert_eq!(state.index, 0, "the JIT starts between blocks");
        self.machine.import_registers(&self.code, &state.registers);
        (self.running, self.block, self.index) = (true, state.block.index() as Label, 0);
        self.steps = state.steps;
    }

    pub fn steps(&self) -> &Nat {
        &self.steps
    }

    /// A copy of the run, in time linear in the data of the `wanted` registers. The others are empty.
    /// A register that will be assigned before it is read may hold an earlier value.
    pub fn state(&mut self, program: &Program, wanted: impl Fn(Reg) -> bool) -> State {
        let declarations = &program.declarations;
        let empty = |reg| match declarations.kind(reg) {
            Kind::Tape => Content::Tape(Tape::new(Vec::new(), 0)),
            kind => Content::Value(Value::empty(kind)),
        };
        let mut registers: Vec<Content> = declarations.regs().map(empty).collect();
        let wanted: Vec<Reg> = declarations.regs().filter(|&reg| wanted(reg)).collect();
        let contents = self.machine.export_all(&self.code, wanted.iter().map(|&reg| slot_of(reg)));
        wanted.iter().zip(contents).for_each(|(reg, content)| registers[reg.index()] = content);
        let block = BlockId::new(self.block as usize);
        State { block, index: self.index, registers, steps: self.steps.clone() }
    }

    /// Goes on for at least one block and about `work` steps, or as long as those would take where steps
    /// are free or slow. With no work it runs exactly one block. Of the limits, it watches only that on steps.
    pub fn run(&mut self, program: &Program, watch: &Watch, work: usize) -> Pause {
        assert!(self.running, "the JIT has no run to go on with");
        let allowed = watch.steps_left(&self.steps);
        let must_stop = || watch.exceeded().is_some();
        let alphabet = &program.declarations.alphabet;
        let environment = Environment { alphabet, max_bytes: watch.max_value_bytes(), must_stop: &must_stop };
        let (mut spent, mut work_left) = (0, work);
        let pause = loop {
            let (node, steps_left) = (self.code.nodes[self.block as usize], allowed - spent);
            self.tiers.notice_widening(&mut self.machine, &self.code);
            self.machine.begin_slice(SLICE.max(node.len()));
            let machine = &mut self.machine;
            let mut context = Context { code: &self.code, machine, environment: &environment, refusal: None };
            if node.steps() > steps_left || matches!(node.leave, Leave::End) {
                let (ending, index, steps) = last_block(&mut context, program, self.block, steps_left, watch);
                (self.index, spent) = (index, spent + steps);
                break Pause::Ended(ending);
            }

            // No block does less work than it takes steps, so this much fuel cannot pass the limit.
            let fuel = (steps_left.min(SLICE.min(work) as u64) as i64).max(node.work);
            context.machine.put(FUEL, fuel);
            context.machine.put(FREE, 0);
            // SAFETY: there is room for a slice, and for this block if it takes all the fuel.
            unsafe {
                match work {
                    0 => context.run_block(&mut self.block),
                    _ => self.tiers.run(&mut self.block, &mut context, program),
                }
            };
            let burnt = fuel - context.machine.get(FUEL);
            spent += (burnt - context.machine.get(FREE)) as u64;

            if let Some((at, refusal)) = context.refusal {
                let block = &program[BlockId::new(self.block as usize)];
                self.index = (at - self.code.nodes[self.block as usize].start) as usize;
                let costs = block.instructions.iter().map(|instruction| instruction.cost);
                spent -= costs.chain([block.exit_cost]).skip(self.index + 1).map(u64::from).sum::<u64>();
                break Pause::Ended(Ending::refused(refusal, watch));
            }
            work_left = work_left.saturating_sub(self.machine.effort.saturating_add(burnt as usize));
            let ends = matches!(self.code.nodes[self.block as usize].leave, Leave::End);
            if self.tiers.is_stop(self.block) && !ends {
                break Pause::Stop;
            } else if work_left == 0 {
                break Pause::Spent;
            }
        };
        self.steps += spent;
        self.running = !matches!(pause, Pause::Ended(_));
        pause
    }
}

/// Runs the block in which the run ends, one instruction at a time. Returns the index where it
/// ended and the steps that it took too.
fn last_block(
    context: &mut Context,
    program: &Program,
    at: Label,
    allowed: u64,
    watch: &Watch,
) -> (Ending, usize, u64) {
    let (block, start) = (&program[BlockId::new(at as usize)], context.code.nodes[at as usize].start);
    let mut spent = 0;
    for (index, instruction) in block.instructions.iter().enumerate() {
        if u64::from(instruction.cost) > allowed - spent {
            return (Ending::Limit(Limit::Steps), index, spent);
        }
        spent += u64::from(instruction.cost);
        // SAFETY: the slice has room for this block.
        unsafe { context.execute(start + index as u32) };
        if let Some((_, refusal)) = context.refusal.take() {
            return (Ending::refused(refusal, watch), index, spent);
        }
    }
    let (index, cost) = (block.instructions.len(), u64::from(block.exit_cost));
    match &block.exit {
        Exit::Halt { accepts } if cost <= allowed - spent => {
            (Ending::Halted { accepts: *accepts }, index, spent + cost)
        }
        Exit::Diverge(reason) if cost <= allowed - spent => {
            (Ending::Diverges(reason.clone()), index, spent + cost)
        }
        _ => (Ending::Limit(Limit::Steps), index, spent),
    }
}
