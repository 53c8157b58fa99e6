//! If-conversion: writes a short `if` on integers without a branch, where the processor could not predict it.
//!
//! For `x = x % 2 ? 3 * x + 1 : x / 2`, both sides are computed and the test selects one. Where the sides take
//! different steps, the path pays for the dearer, and the test selects a refund too. If a guard fails on either
//! side, the table tier takes over at the test, so nothing of the side not taken is ever seen.

use super::facts::{Fact, Facts};
use super::flow::{Goal, Translator};
use super::ranges::Bounds;
use crate::ir::IntegerOp;
use crate::targets::jit::code::{FREE, FUEL, Inst, Label, Leave, Node, Slot};
use crate::targets::jit::machine::Range;
use cranelift_codegen::ir::{InstBuilder, Value};

/// More instructions than this, on both sides together, take longer than a misprediction.
const MAX_INSTRUCTIONS: usize = 10;
const MAX_BLOCKS: usize = 6;

/// A branch is left alone if one side is taken less than once in this many times. But a minimum or a maximum is
/// so cheap to select that the counts, which come from the start of the run, are not trusted.
const BIAS: u32 = 10;
const MAX_INSTRUCTIONS_IF_BIASED: usize = 2;

/// A product with a factor up to this overflows only near the end of a machine word, so seldom on the wrong side.
const SMALL_FACTORS: Range = Range { low: -16, high: 16 };

impl Translator<'_, '_> {
    /// Writes the exit of `node` and both its sides if they suit, and returns the block where they meet.
    pub fn select(&mut self, label: Label, node: &Node) -> Option<Label> {
        let plan = self.plan;
        let Leave::NonEmpty { on, then, otherwise } = node.leave else { return None };
        let targets = [then, otherwise];
        let traffic = targets.map(|target| plan.region.traffic(label, target, &targets));
        let is_biased = traffic[0].min(traffic[1]) <= traffic[0].max(traffic[1]) / BIAS;
        if !plan.code.is_signed || !plan.knows_liveness() {
            return None;
        }
        let mut sides = targets.map(|target| self.jumps_from(target));
        let meeting = *sides[0].iter().find(|block| sides[1].contains(block))?;
        for side in &mut sides {
            side.truncate(side.iter().take_while(|&&block| block != meeting).count());
        }
        let nodes =
            sides.each_ref().map(|side| Vec::from_iter(side.iter().map(|&at| &plan.code.nodes[at as usize])));
        let insts = nodes
            .each_ref()
            .map(|side| Vec::from_iter(side.iter().flat_map(|it| plan.code.insts_of(it)).copied()));
        let facts = [true, false].map(|holds| {
            let mut facts = self.path.facts.clone();
            facts.learn_from_test(plan, node, on, holds);
            facts
        });
        let is_short = insts[0].len() + insts[1].len()
            <= if is_biased { MAX_INSTRUCTIONS_IF_BIASED } else { MAX_INSTRUCTIONS };
        if !is_short || !(0..2).all(|side| self.is_harmless(&insts[side], facts[side].clone())) {
            return None;
        }

        let mut changed: Vec<Slot> = insts.iter().flatten().map(|inst| inst.changes()).collect();
        changed.retain(|&slot| plan.is_live(meeting, slot));
        changed.sort_unstable();
        changed.dedup();
        let tested = self.sum_in(on);
        let condition = self.value_of(tested);
        let [first, second] =
            [0, 1].map(|side| self.speculate(label, &insts[side], facts[side].clone(), &changed));
        for ((slot, (a, a_range)), (b, b_range)) in changed.into_iter().zip(first).zip(second) {
            let chosen = self.builder.ins().select(condition, a, b);
            self.write(slot, chosen);
            self.path.facts.assign(plan, slot, a_range.zip(b_range).map(|(a, b)| Fact::Within(a.union(b))));
        }

        let work = nodes.each_ref().map(|side| side.iter().map(|it| it.work).sum::<i64>());
        let free = nodes.each_ref().map(|side| side.iter().map(|it| i64::from(it.free)).sum::<i64>());
        let most = work[0].max(work[1]);
        self.path.work += most;
        self.path.size += insts[0].len() + insts[1].len();
        self.add_either(FUEL, condition, work.map(|work| most - work));
        self.add_either(FREE, condition, free);
        Some(meeting)
    }

    /// `start` and the blocks that follow it by plain jumps, inside the region and within one turn of a loop.
    fn jumps_from(&self, start: Label) -> Vec<Label> {
        let next = |block: &Label| match self.plan.code.nodes[*block as usize].leave {
            Leave::Jump(next) if !self.plan.region.members.get(block)?.is_header => Some(next),
            _ => None,
        };
        std::iter::successors(Some(start), next).take(MAX_BLOCKS).collect()
    }

    /// Whether `insts` may run when they should not: they cannot trap or call the runtime, and seldom fail a guard.
    fn is_harmless(&self, insts: &[Inst], mut facts: Facts) -> bool {
        let plan = self.plan;
        insts.iter().all(|&inst| {
            let Inst::Integer(operation, target, left, right) = inst else { return false };
            let Some((a, b)) = facts.range(plan, left).zip(facts.range(plan, right)) else { return false };
            let never_overflows = Bounds::of(operation, a, b).exact().is_some();
            facts.assign(plan, target, facts.result(plan, inst));
            !inst.slots().into_iter().any(|slot| plan.is_wide(slot + 1))
                && match operation {
                    IntegerOp::Multiply => {
                        never_overflows || SMALL_FACTORS.covers(a) || SMALL_FACTORS.covers(b)
                    }
                    IntegerOp::Divide | IntegerOp::Remainder => b.low == b.high && b.low > 0,
                    IntegerOp::ShiftLeft | IntegerOp::ShiftRight => {
                        never_overflows && b.low >= 0 && b.high < 64
                    }
                    _ => true,
                }
        })
    }

    /// Writes one side of the test that ends `block`, and returns what it leaves in `wanted`. The path is unchanged.
    fn speculate(
        &mut self,
        block: Label,
        insts: &[Inst],
        facts: Facts,
        wanted: &[Slot],
    ) -> Vec<(Value, Option<Range>)> {
        let before = self.path.clone();
        let first_guard = self.branches.len();
        let exit = self.plan.code.nodes[block as usize].end;
        self.path.facts = facts;
        insts.iter().for_each(|&inst| self.instruction(inst, block, exit));
        self.branches[first_guard..].iter_mut().for_each(|guard| guard.2 = before.clone());
        debug_assert!(self.branches[first_guard..].iter().all(|guard| matches!(guard.1, Goal::Resume(..))));
        let results =
            wanted.iter().map(|&slot| (self.peek(slot), self.path.facts.range(self.plan, slot))).collect();
        self.path = before;
        results
    }

    /// Adds the first amount to `slot` if `condition` holds, and otherwise the second.
    fn add_either(&mut self, slot: Slot, condition: Value, amounts: [i64; 2]) {
        if amounts != [0, 0] {
            let [a, b] = amounts.map(|amount| self.constant(amount));
            let amount = self.builder.ins().select(condition, a, b);
            let old = self.read(slot);
            let new = self.builder.ins().iadd(old, amount);
            self.write(slot, new);
        }
    }
}
