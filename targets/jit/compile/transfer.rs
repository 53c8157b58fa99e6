//! Writes "put the first symbol of X in front of Y" without a branch.
//!
//! The IR says this with one arm for each symbol. It is the inner loop of most programs on words, and
//! the processor cannot predict the symbols.

use super::facts::Fact;
use super::flow::{Goal, Translator};
use crate::targets::jit::code::{Inst, Label, Leave, Node, Slot};
use crate::value::Kind;
use cranelift_codegen::ir::InstBuilder;

/// How many blocks an arm may pass through.
const MAX_BLOCKS: usize = 64;

/// What an arm does, apart from which symbol it prepends.
#[derive(PartialEq, Eq)]
struct Arm {
    target: Slot,
    source: Slot,
    work: i64,
    free: i64,
    next: Label,
}

impl Translator<'_, '_> {
    /// Writes the exit of `node` and its arms if they are such a transfer, and returns the block after them.
    pub fn transfer(&mut self, label: Label, node: &Node) -> Option<Label> {
        let Leave::Choose(choice) = node.leave else { return None };
        let keys = self.path.facts.keys(self.plan, choice.on).filter(|_| choice.kind == Kind::Word)?;
        let arm = |key: u16| self.arm(self.plan.code.choose(&choice, key.into()), choice.on, key);
        let mut arms = (0..64).filter(|key| keys >> key & 1 == 1).map(arm);
        let arm = arms.next()??;
        if !arms.all(|other| other.as_ref() == Some(&arm)) {
            return None;
        }

        let front = self.read(choice.on);
        let mut rare = None;
        let digit = self.builder.ins().band_imm_s(front, self.plan.code.packing.mask);
        let results = self.prepend(arm.target, arm.source, digit, &mut rare);
        self.branches.extend(rare.map(|rare| (rare, Goal::Resume(label, node.end), self.path.clone())));
        results.into_iter().for_each(|(slot, value)| self.write(slot, value));
        self.path.facts.set(arm.target, Some(Fact::Among(keys)));
        self.path.work += arm.work;
        self.path.free += arm.free;
        Some(arm.next)
    }

    /// Follows the code from `next` for a word `on` that starts with `key`, for as long as all that it
    /// does is to prepend that digit once.
    fn arm(&self, mut next: Label, on: Slot, key: u16) -> Option<Arm> {
        let plan = self.plan;
        let mut facts = self.path.facts.clone();
        facts.set(on, Fact::first(key.into()));
        let mut words = None;
        let mut work = 0;
        let mut free = 0;
        for _ in 0..MAX_BLOCKS {
            let node = &plan.code.nodes[next as usize];
            let prepended = match *plan.code.insts_of(node) {
                [] => None,
                [Inst::Prepend(target, source, digit)] if digit == key && words.is_none() => {
                    Some((target, source))
                }
                _ => break,
            };
            prepended.into_iter().for_each(|(target, _)| facts.set(target, Fact::first(key.into())));
            let is_inside = plan.region.members.get(&next).is_some_and(|member| !member.is_header);
            let Some(after) = facts.successor(plan, node).filter(|_| is_inside) else { break };
            (words, work, free, next) =
                (words.or(prepended), work + node.work, free + i64::from(node.free), after);
        }
        words.map(|(target, source)| Arm { target, source, work, free, next })
    }
}
