//! What is known about a region's slots before it is translated.

use crate::ir::{BlockId, IntegerOp, Liveness};
use crate::targets::jit::code::{Code, FREE, FUEL, HEAP, Inst, Label, Leave, NEXT, Node, Slot, VERDICT};
use crate::targets::jit::machine::{Machine, Range};
use crate::targets::jit::region::Region;
use crate::value::Kind;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// How many slots stay in the processor's registers from one join to the next.
const CARRIED: usize = 11;

pub struct Plan<'a> {
    pub region: &'a Region,
    pub code: &'a Code,
    machine: &'a Machine,
    liveness: Option<&'a Liveness>,
    /// The slots that the region uses, the busiest first.
    used: Vec<Slot>,
    changed: FxHashSet<Slot>,
}

impl<'a> Plan<'a> {
    pub fn new(
        region: &'a Region,
        code: &'a Code,
        machine: &'a Machine,
        liveness: Option<&'a Liveness>,
    ) -> Plan<'a> {
        let mut plan =
            Plan { region, code, machine, liveness, used: Vec::new(), changed: FxHashSet::default() };
        let mut weights = FxHashMap::from_iter([(FUEL, u64::MAX)]);
        plan.changed.extend([FUEL, FREE, NEXT]);
        for (&block, member) in &region.members {
            let node = &code.nodes[block as usize];
            let mut slots = if node.free > 0 { vec![FREE] } else { Vec::new() };
            for &inst in code.insts_of(node) {
                plan.changed.extend([inst.changes(), inst.changes() + 1]);
                slots.extend(inst.slots());
                match inst {
                    Inst::Cons(target, ..) if plan.is_wide(target) => slots.extend([HEAP, NEXT]),
                    Inst::Head(_, tree) | Inst::Tail(_, tree) if plan.is_wide(tree) => slots.push(HEAP),
                    _ => {}
                }
                let has_second =
                    |&slot: &Slot| plan.is_wide(slot + 1) || code.kind(slot) == Some(Kind::Memory);
                slots.extend(inst.slots().into_iter().filter(has_second).map(|slot| slot + 1));
            }
            match node.leave {
                Leave::NonEmpty { on, .. } => slots.push(on),
                Leave::Choose(choice) => slots.push(choice.on),
                Leave::Compare { .. } => slots.extend(code.insts[node.end as usize].slots()),
                Leave::Jump(_) | Leave::End => {}
            }
            slots.retain(|&slot| slot != VERDICT && plan.immediate(slot).is_none());
            slots.into_iter().for_each(|slot| *weights.entry(slot).or_insert(0) += u64::from(member.heat));
        }
        plan.changed.retain(|&slot| code.kind(slot) != Some(Kind::Memory));
        plan.used = weights.keys().copied().collect();
        plan.used.sort_unstable_by_key(|slot| (Reverse(weights[slot]), *slot));
        plan
    }

    pub fn is_wide(&self, slot: Slot) -> bool {
        self.machine.wide[slot as usize]
    }

    pub fn narrow_slots(&self) -> Vec<Slot> {
        let has_tag_behind = |slot| self.code.is_signed || self.code.kind(slot) == Some(Kind::Word);
        let behind = |slot: Slot| if has_tag_behind(slot) { slot | 1 } else { slot };
        self.used.iter().map(|&slot| behind(slot)).filter(|&slot| !self.is_wide(slot)).collect()
    }

    /// What an integer may be at a join. Without liveness, each temporary would have to be checked there.
    pub fn range_at_joins(&self, slot: Slot) -> Range {
        if self.knows_liveness() { self.machine.range(slot) } else { Range::WORD }
    }

    pub fn cell_range(&self, memory: Slot) -> Range {
        self.machine.range(memory)
    }

    pub fn is_sparse(&self, memory: Slot) -> bool {
        self.machine.is_sparse(memory)
    }

    /// The register that `inst` raises to 0, if it has never held less.
    pub fn expected_natural(&self, inst: Inst) -> Option<Slot> {
        let Inst::Integer(IntegerOp::Max, _, number, least) = inst else { return None };
        let is_expected = self.is_integer(number) && self.machine.range(number).low >= 0;
        (is_expected && self.immediate(least) == Some(0)).then_some(number)
    }

    pub fn assumed_ranges(&self) -> Vec<(Slot, Range)> {
        let is_assumed = |&slot: &Slot| match self.code.kind(slot) {
            Some(Kind::Memory) => true,
            _ => self.knows_liveness() && self.region.order.iter().any(|&block| self.is_live(block, slot)),
        };
        let insts =
            self.region.order.iter().flat_map(|&at| self.code.insts_of(&self.code.nodes[at as usize]));
        let expected = insts.filter_map(|&inst| self.expected_natural(inst));
        let slots = self
            .used
            .iter()
            .copied()
            .filter(|&slot| self.is_integer(slot))
            .filter(is_assumed)
            .chain(expected);
        slots.map(|slot| (slot, self.machine.range(slot))).collect()
    }

    pub fn changed_integers(&self) -> Vec<Slot> {
        self.changed.iter().copied().filter(|&slot| self.is_integer(slot)).collect()
    }

    /// Whether `slot` is the first of a register in a signed program.
    pub fn is_integer(&self, slot: Slot) -> bool {
        self.code.is_signed && slot.is_multiple_of(2) && self.code.register(slot).is_some()
    }

    pub fn immediate(&self, slot: Slot) -> Option<i64> {
        self.code.immediate(slot, &self.machine.frame)
    }

    pub fn is_changed(&self, slot: Slot) -> bool {
        self.changed.contains(&slot)
    }

    pub fn knows_liveness(&self) -> bool {
        self.liveness.is_some()
    }

    /// Whether the value of `slot` at the start of `block` matters. A head's always does.
    pub fn is_live(&self, block: Label, slot: Slot) -> bool {
        let reg = self.code.register(slot).filter(|_| self.code.kind(slot) != Some(Kind::Tape));
        reg.zip(self.liveness).is_none_or(|(reg, live)| live.is_live_at(BlockId::new(block as usize), reg))
    }

    /// Whether the value of `slot` may matter once the instructions of `node` have run.
    pub fn is_live_at_exit(&self, node: &Node, slot: Slot) -> bool {
        match node.leave {
            Leave::Jump(next) => self.is_live(next, slot),
            Leave::NonEmpty { on, then, otherwise } => {
                on == slot || self.is_live(then, slot) || self.is_live(otherwise, slot)
            }
            Leave::Compare { .. } | Leave::Choose(_) | Leave::End => true,
        }
    }

    /// The slots that are passed to `block` as parameters. The rest are in the frame there.
    pub fn carried(&self, block: Label) -> Vec<Slot> {
        // A bounds check on integers compares with the frame, which is as quick and leaves a register free.
        let is_length =
            |slot: Slot| self.code.is_signed && self.code.kind(slot) == Some(Kind::Memory) && slot % 2 == 1;
        let live = self.used.iter().copied().filter(|&slot| self.is_live(block, slot) && !is_length(slot));
        live.take(CARRIED).collect()
    }
}
