//! Writes the tests at the ends of blocks.

use super::facts::Fact;
use super::flow::{Goal, Translator};
use crate::ir::Comparison;
use crate::targets::jit::code::{Choice, Label, Leave, Node, Slot, VERDICT};
use crate::value::Kind;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::Switch;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Up to this many cases are tested one by one.
const MAX_CHAIN: usize = 4;

/// A side of a fork that is taken less than once in this many times is laid out with the cold code.
const RARE: u32 = 64;

impl Translator<'_, '_> {
    pub fn fork(&mut self, label: Label, node: &Node) {
        let first = self.branches.len();
        match node.leave {
            Leave::NonEmpty { on, then, otherwise } if self.plan.code.is_signed => {
                let sum = self.sum_in(on);
                let value = self.value_of(sum);
                let (blocks, is_likely) = self.two_ways(label, [then, otherwise], [None; 2]);
                for (branch, holds) in self.branches[first..].iter_mut().zip([true, false]) {
                    branch.2.facts.learn_from_test(self.plan, node, on, holds);
                }
                self.branch_on(value, blocks[0], blocks[1], is_likely);
            }
            Leave::NonEmpty { on, then, otherwise } => {
                let value = self.read(on);
                let keys = self.path.facts.keys(self.plan, on);
                let facts = [keys.map_or(Fact::NonEmpty, |keys| Fact::Among(keys & !1)), Fact::Exactly(0)];
                let (blocks, is_likely) =
                    self.two_ways(label, [then, otherwise], facts.map(|fact| Some((on, fact))));
                self.branch_on(value, blocks[0], blocks[1], is_likely);
            }
            Leave::Compare { then, otherwise } => self.comparison(label, node, [then, otherwise]),
            Leave::Choose(choice) => self.choice(label, node, &choice),
            Leave::Jump(_) | Leave::End => unreachable!("{:?} does not fork", node.leave),
        }
        // The likeliest is written first, and so has the first claim on copies.
        self.branches[first..].sort_by_key(|branch| !branch.2.is_unlikely);
    }

    /// A new branch of the tree, on which `fact` is known too. It is taken `traffic` times for each `most`
    /// that the likeliest is.
    fn branch(&mut self, goal: Goal, fact: Option<(Slot, Fact)>, traffic: u32, most: u32) -> Block {
        let mut path = self.path.clone();
        if let Some((slot, fact)) = fact {
            path.facts.set(slot, Some(fact));
        }
        path.is_unlikely |= traffic < most;
        let is_inside = matches!(goal, Goal::Block(target) if self.plan.region.members.contains_key(&target));
        let block = if is_inside && traffic >= most / RARE { self.new_block() } else { self.cold_block() };
        self.branches.push((block, goal, path));
        block
    }

    /// Two branches, and whether the first is the likelier.
    fn two_ways(
        &mut self,
        from: Label,
        targets: [Label; 2],
        facts: [Option<(Slot, Fact)>; 2],
    ) -> ([Block; 2], bool) {
        let traffic = targets.map(|target| self.plan.region.traffic(from, target, &targets));
        let most = traffic[0].max(traffic[1]);
        let blocks = [0, 1].map(|at| self.branch(Goal::Block(targets[at]), facts[at], traffic[at], most));
        (blocks, traffic[0] == most)
    }

    fn comparison(&mut self, label: Label, node: &Node, targets: [Label; 2]) {
        let (comparison, left, right) = self.plan.code.comparison(node);
        let a = self.read(left);
        let b = self.read(right);
        let ([then, otherwise], is_likely) = self.two_ways(label, targets, [None; 2]);
        if self.may_be_wide(left) && self.may_be_wide(right) {
            let both = self.builder.ins().band(a, b);
            let big = self.cold_block();
            let small = self.new_block();
            let both_big = self.test(IntCC::SignedLessThan, both, 0);
            self.builder.ins().brif(both_big, big, &[], small, &[]);
            self.builder.switch_to_block(big);
            self.call_runtime(node.end);
            let verdict = self.load_slot(VERDICT);
            self.builder.ins().brif(verdict, then, &[], otherwise, &[]);
            self.builder.switch_to_block(small);
        }
        // Read without its sign, the mark of a big number is above every small one.
        let condition = if comparison == Comparison::Equal { IntCC::Equal } else { IntCC::UnsignedLessThan };
        let holds = self.builder.ins().icmp(condition, a, b);
        self.branch_on(holds, then, otherwise, is_likely);
    }

    fn key(&mut self, choice: &Choice) -> Value {
        let value = self.read(choice.on);
        let code = self.plan.code;
        let flags = MemFlagsData::new().with_notrap();
        match choice.kind {
            Kind::Tape if code.cell_bytes == 1 => self.builder.ins().uload8(I64, flags, value, 0),
            Kind::Tape => self.builder.ins().uload16(I64, flags, value, 0),
            Kind::Word => self.builder.ins().band_imm_s(value, code.packing.mask),
            _ => value,
        }
    }

    fn has_key(&mut self, choice: &Choice, key: Value, wanted: u32) -> Value {
        // The digits 1 and 2 have a bit each.
        if choice.kind == Kind::Word && self.plan.code.symbols <= 2 && wanted > 0 {
            let front = self.peek(choice.on);
            let bit = self.builder.ins().band_imm_s(front, i64::from(wanted));
            return self.test(IntCC::NotEqual, bit, 0);
        }
        self.test(IntCC::Equal, key, wanted.into())
    }

    fn choice(&mut self, label: Label, node: &Node, choice: &Choice) {
        let code = self.plan.code;
        let region = self.plan.region;
        let key = self.key(choice);
        let mut keys = self.path.facts.keys(self.plan, choice.on);
        let is_possible = |case: &&(u32, Label)| keys.is_none_or(|keys| keys >> case.0 & 1 == 1);
        let mut cases: Vec<_> = code.cases(choice).iter().filter(is_possible).copied().collect();
        let mut targets: Vec<Label> = cases.iter().map(|case| case.1).chain([choice.otherwise]).collect();
        targets.retain(|&target| region.heat(target) > 0);
        targets.sort_unstable();
        targets.dedup();
        let traffic: FxHashMap<Label, u32> =
            targets.iter().map(|&target| (target, region.traffic(label, target, &targets).max(1))).collect();
        let most = traffic.values().copied().max().unwrap_or(0);
        let traffic = |target: Label| traffic.get(&target).copied().unwrap_or(0);
        cases.sort_by_key(|case| Reverse(traffic(case.1)));

        // Where every key has a case, those of one target need no test: the commonest, and then the rarest.
        let mut otherwise = choice.otherwise;
        if keys.is_some_and(|keys| keys.count_ones() as usize == cases.len()) {
            let shared = |target: &Label| cases.iter().filter(|case| case.1 == *target).count();
            otherwise = cases.iter().map(|case| case.1).max_by_key(shared).unwrap_or(otherwise);
        }
        cases.retain(|case| case.1 != otherwise);
        let inside = cases.iter().take_while(|case| traffic(case.1) > 0).count();
        let chained = [cases.len(), inside].into_iter().find(|&count| count <= MAX_CHAIN).unwrap_or(0);
        for (value, target) in cases.drain(..chained) {
            let fact =
                if choice.kind == Kind::Nat { Some(Fact::Exactly(value.into())) } else { Fact::first(value) };
            let then =
                self.branch(Goal::Block(target), fact.map(|fact| (choice.on, fact)), traffic(target), most);
            let matches = self.has_key(choice, key, value);
            let next = self.new_block();
            self.branch_on(matches, then, next, traffic(target) == most);
            self.builder.switch_to_block(next);
            keys = keys.map(|keys| keys & !(1 << value));
        }
        if cases.is_empty() {
            let fact = keys.map(|keys| (choice.on, Fact::Among(keys)));
            let block = self.branch(Goal::Block(otherwise), fact, traffic(otherwise), most);
            self.builder.ins().jump(block, &[]);
            return;
        }

        // All targets outside the region share one exit, which leaves the choice to the table tier.
        let mut blocks = FxHashMap::default();
        let mut block_for = |target: Label| {
            let inside = (traffic(target) > 0).then_some(target);
            let goal = inside.map_or(Goal::Resume(label, node.end), Goal::Block);
            *blocks.entry(inside).or_insert_with(|| self.branch(goal, None, traffic(target), most))
        };
        if traffic(otherwise) == 0 && chained == inside {
            cases.clear();
        }
        let mut switch = Switch::new();
        cases.iter().for_each(|&(value, target)| switch.set_entry(value.into(), block_for(target)));
        let otherwise = block_for(otherwise);
        switch.emit(self.builder, key, otherwise);
    }
}
