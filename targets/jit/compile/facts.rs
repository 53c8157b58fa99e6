//! What one path through a region has shown about its registers.

use super::plan::Plan;
use super::ranges::{Bounds, after_less};
use crate::ir::{Arithmetic, Comparison, IntegerOp};
use crate::targets::jit::code::{Inst, Label, Leave, Node, Slot};
use crate::targets::jit::machine::Range;
use crate::value::Kind;

/// Older facts are forgotten, so that a path is cheap to copy.
const MAX_FACTS: usize = 16;

/// Every temporary of a long expression has a range, and those must not push out that of the loop's counter.
const MAX_RANGES: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    /// The whole value is this narrow number: a nat, a numeral or a short word. Or it is this integer.
    Exactly(i64),
    /// An integer fits a machine word, and lies in this range.
    Within(Range),
    NonEmpty,
    /// The first digit of a word (0 for ε), or the symbol under a head, is one of the bits set here.
    Among(u64),
}

impl Fact {
    pub fn within(range: Range) -> Fact {
        if range.low == range.high { Fact::Exactly(range.low) } else { Fact::Within(range) }
    }

    /// That the first digit or the symbol is `key`, if a set can say so.
    pub fn first(key: u32) -> Option<Fact> {
        1u64.checked_shl(key).map(Fact::Among)
    }
}

#[derive(Clone, Default)]
pub struct Facts {
    known: Vec<(Slot, Fact)>,
    /// The integers that have been assigned since the join, and so may have left the ranges assumed there.
    assigned: Vec<Slot>,
}

impl Facts {
    pub fn get(&self, plan: &Plan, slot: Slot) -> Option<Fact> {
        let known = self.known.iter().find(|known| known.0 == slot).map(|known| known.1);
        known.or_else(|| plan.immediate(slot).map(Fact::Exactly))
    }

    pub fn exactly(&self, plan: &Plan, slot: Slot) -> Option<i64> {
        match self.get(plan, slot)? {
            Fact::Exactly(value) => Some(value),
            _ => None,
        }
    }

    /// Whether a nat, word or tree is other than 0, ε or nil.
    pub fn is_nonempty(&self, plan: &Plan, slot: Slot) -> Option<bool> {
        match self.get(plan, slot)? {
            Fact::Among(keys) if keys & 1 == 1 => (keys == 1).then_some(false),
            Fact::Within(range) => (!range.covers(Range::only(0))).then_some(true),
            fact => Some(fact != Fact::Exactly(0)),
        }
    }

    /// The first digits that a word may have, or the symbols that may be under a head, if they are few.
    pub fn keys(&self, plan: &Plan, slot: Slot) -> Option<u64> {
        let all = match plan.code.kind(slot)? {
            Kind::Word => plan.code.symbols + 1,
            Kind::Tape => plan.code.symbols,
            _ => return None,
        };
        let all = 1u64.checked_shl(all as u32)? - 1;
        Some(match self.get(plan, slot) {
            Some(Fact::Exactly(front)) => 1 << (front & plan.code.packing.mask),
            Some(Fact::NonEmpty) => all & !1,
            Some(Fact::Among(keys)) => keys,
            Some(Fact::Within(_)) | None => all,
        })
    }

    pub fn set(&mut self, slot: Slot, fact: Option<Fact>) {
        self.known.retain(|known| known.0 != slot);
        self.known.extend(fact.map(|fact| (slot, fact)));
        let is_range = |fact| matches!(fact, Fact::Within(_));
        let adds_range = fact.is_some_and(is_range);
        let mut alike = (0..self.known.len()).filter(|&at| is_range(self.known[at].1) == adds_range);
        if let Some(oldest) = alike.next()
            && alike.count() >= if adds_range { MAX_RANGES } else { MAX_FACTS }
        {
            self.known.remove(oldest);
        }
    }

    /// Notes that `slot` has a new value.
    pub fn assign(&mut self, plan: &Plan, slot: Slot, fact: Option<Fact>) {
        if plan.code.is_signed && plan.code.kind(slot) == Some(Kind::Nat) && !self.assigned.contains(&slot) {
            self.assigned.push(slot);
        }
        self.set(slot, fact);
    }

    pub fn assigned(&self) -> &[Slot] {
        &self.assigned
    }

    /// What an integer may be, unless it may be too big for a machine word.
    pub fn range(&self, plan: &Plan, slot: Slot) -> Option<Range> {
        match self.get(plan, slot) {
            Some(Fact::Exactly(value)) => Some(Range::only(value)),
            Some(Fact::Within(range)) => Some(range),
            _ if plan.is_wide(slot + 1) => None,
            _ if self.assigned.contains(&slot) => Some(Range::WORD),
            _ => Some(plan.range_at_joins(slot)),
        }
    }

    /// Notes whether the integer `on`, which `node` tests at its end, has been found to be other than 0.
    pub fn learn_from_test(&mut self, plan: &Plan, node: &Node, on: Slot, holds: bool) {
        let fact = match self.range(plan, on) {
            _ if !holds => Fact::Exactly(0),
            Some(range @ Range { low: 0, .. }) => Fact::within(Range { low: 1, ..range }),
            _ => self.get(plan, on).unwrap_or(Fact::NonEmpty),
        };
        self.set(on, Some(fact));
        if let Some(&Inst::Integer(IntegerOp::Less, flag, left, right)) = plan.code.insts_of(node).last()
            && flag == on
            && ![flag, right].contains(&left)
            && right != flag
            && let Some((a, b)) = self.range(plan, left).zip(self.range(plan, right))
        {
            for (slot, range) in [left, right].into_iter().zip(after_less(a, b, holds)) {
                if plan.immediate(slot).is_none() && range.low <= range.high {
                    self.set(slot, Some(Fact::within(range)));
                }
            }
        }
    }

    pub fn retain(&mut self, keep: impl Fn(Slot) -> bool) {
        self.known.retain(|known| keep(known.0));
        self.assigned.retain(|&slot| keep(slot));
    }

    pub fn has_constant(&self) -> bool {
        self.known.iter().any(|known| matches!(known.1, Fact::Exactly(_)))
    }

    /// What will be known about the slot that `inst` changes.
    pub fn result(&self, plan: &Plan, inst: Inst) -> Option<Fact> {
        let packing = plan.code.packing;
        let exactly = |slot| self.exactly(plan, slot);
        let nonempty = |slot| self.is_nonempty(plan, slot) == Some(true);
        match inst {
            Inst::Copy(_, _, source) => self.get(plan, source),
            Inst::Prepend(_, word, digit) => Some(match exactly(word) {
                Some(front) if front < packing.full => {
                    Fact::Exactly(front << packing.bits | i64::from(digit))
                }
                _ => Fact::first(digit.into()).unwrap_or(Fact::NonEmpty),
            }),
            Inst::Rest(_, word) => exactly(word).map(|front| Fact::Exactly(front >> packing.bits)),
            Inst::Cons(..) => Some(Fact::NonEmpty),
            Inst::Arithmetic(Arithmetic::Add, _, left, right) => match (exactly(left), exactly(right)) {
                (Some(0), Some(right)) => Some(Fact::Exactly(right)),
                _ => (nonempty(left) || nonempty(right)).then_some(Fact::NonEmpty),
            },
            Inst::Arithmetic(Arithmetic::Subtract, _, left, right) => {
                Some(Fact::Exactly((exactly(left)? - exactly(right)?).max(0)))
            }
            Inst::Integer(operation, target, left, right) => {
                let bounds = Bounds::of(operation, self.range(plan, left)?, self.range(plan, right)?);
                // An overflow makes the target wide, so the code goes on only without one.
                let unless_big = (!plan.is_wide(target + 1)).then(|| Fact::Within(bounds.clamped()));
                bounds.exact().map(Fact::within).or(unless_big)
            }
            Inst::Load(_, memory, _) if plan.code.is_signed && !plan.is_wide(memory + 1) => {
                Some(Fact::Within(plan.cell_range(memory)))
            }
            Inst::Write(_, symbol) => Fact::first(symbol.into()),
            _ => None,
        }
    }

    /// The block that `node` leads to, if these facts hold at its exit and settle that.
    pub fn successor(&self, plan: &Plan, node: &Node) -> Option<Label> {
        let branch = |holds, then, otherwise| if holds { then } else { otherwise };
        match node.leave {
            Leave::Jump(target) => Some(target),
            Leave::NonEmpty { on, then, otherwise } => {
                Some(branch(self.is_nonempty(plan, on)?, then, otherwise))
            }
            Leave::Compare { then, otherwise } => {
                let (comparison, left, right) = plan.code.comparison(node);
                let left = self.exactly(plan, left)?;
                let right = self.exactly(plan, right)?;
                let holds = if comparison == Comparison::Equal { left == right } else { left < right };
                Some(branch(holds, then, otherwise))
            }
            Leave::Choose(choice) if choice.kind == Kind::Nat => {
                Some(plan.code.choose(&choice, self.exactly(plan, choice.on)? as u64))
            }
            Leave::Choose(choice) => {
                let keys = self.keys(plan, choice.on)?;
                let mut targets =
                    (0..64).filter(|key| keys >> key & 1 == 1).map(|key| plan.code.choose(&choice, key));
                targets.next().filter(|&first| targets.all(|target| target == first))
            }
            Leave::End => None,
        }
    }

    /// Whether these facts, at the start of `node`, settle a test at its end.
    pub fn settle_test(&self, plan: &Plan, node: &Node) -> bool {
        let mut facts = self.clone();
        for &inst in plan.code.insts_of(node) {
            facts.assign(plan, inst.changes(), facts.result(plan, inst));
        }
        !matches!(node.leave, Leave::Jump(_)) && facts.successor(plan, node).is_some()
    }
}
