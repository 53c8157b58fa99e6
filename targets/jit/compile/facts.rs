//! What one path through a region has shown about its registers.

use super::plan::Plan;
use crate::ir::{Arithmetic, Comparison};
use crate::targets::jit::code::{Inst, Label, Leave, Node, Slot};
use crate::value::Kind;

/// Older facts are forgotten, so that a path is cheap to copy.
const MAX_FACTS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fact {
    /// The whole value is this narrow number: a nat, a numeral or a short word.
    Exactly(i64),
    NonEmpty,
    /// The first digit of a word (0 for ε), or the symbol under a head, is one of the bits set here.
    Among(u64),
}

impl Fact {
    /// That the first digit or the symbol is `key`, if a set can say so.
    pub fn first(key: u32) -> Option<Fact> {
        1u64.checked_shl(key).map(Fact::Among)
    }
}

#[derive(Clone, Default)]
pub struct Facts(Vec<(Slot, Fact)>);

impl Facts {
    pub fn get(&self, plan: &Plan, slot: Slot) -> Option<Fact> {
        let known = self.0.iter().find(|known| known.0 == slot).map(|known| known.1);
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
            None => all,
        })
    }

    pub fn set(&mut self, slot: Slot, fact: Option<Fact>) {
        self.0.retain(|known| known.0 != slot);
        self.0.extend(fact.map(|fact| (slot, fact)));
        if self.0.len() > MAX_FACTS {
            self.0.remove(0);
        }
    }

    pub fn retain(&mut self, keep: impl Fn(Slot) -> bool) {
        self.0.retain(|known| keep(known.0));
    }

    pub fn has_constant(&self) -> bool {
        self.0.iter().any(|known| matches!(known.1, Fact::Exactly(_)))
    }

    /// What will be known about the slot that `inst` changes.
    pub fn result(&self, plan: &Plan, inst: Inst) -> Option<Fact> {
        let (packing, exactly) = (plan.code.packing, |slot| self.exactly(plan, slot));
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
                let (left, right) = (self.exactly(plan, left)?, self.exactly(plan, right)?);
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
            facts.set(inst.changes(), facts.result(plan, inst));
        }
        !matches!(node.leave, Leave::Jump(_)) && facts.successor(plan, node).is_some()
    }
}
