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

impl Translator<'_, '_> {
    pub fn fork(&mut self, label: Label, node: &Node) {
        let first = self.branches.len();
        match node.leave {
            Leave::NonEmpty { on, then, otherwise } => {
                let value = self.read(on);
                let then = self.branch(then, Some((on, Fact::NonEmpty)));
                let otherwise = self.branch(otherwise, Some((on, Fact::Exactly(0))));
                self.builder.ins().brif(value, then, &[], otherwise, &[]);
            }
            Leave::Compare { then, otherwise } => self.comparison(node, then, otherwise),
            Leave::Choose(choice) => self.choice(&choice, Goal::Resume(label, node.end)),
            Leave::Jump(_) | Leave::End => unreachable!("{:?} does not fork", node.leave),
        }
        let region = self.plan.region;
        self.branches[first..].sort_by_key(|branch| match branch.1 {
            Goal::Block(target) => region.heat(target),
            Goal::Resume(..) => 0,
        });
    }

    /// A new branch of the tree, on which `fact` is known too.
    fn branch(&mut self, target: Label, fact: Option<(Slot, Fact)>) -> Block {
        let mut path = self.path.clone();
        if let Some((slot, fact)) = fact {
            path.facts.set(slot, Some(fact));
        }
        let is_inside = self.plan.region.members.contains_key(&target);
        let block = if is_inside { self.builder.create_block() } else { self.cold_block() };
        self.branches.push((block, Goal::Block(target), path));
        block
    }

    fn comparison(&mut self, node: &Node, then: Label, otherwise: Label) {
        let (comparison, left, right) = self.plan.code.comparison(node);
        let (a, b) = (self.read(left), self.read(right));
        let (then, otherwise) = (self.branch(then, None), self.branch(otherwise, None));
        if self.may_be_wide(left) && self.may_be_wide(right) {
            let (both, big, small) =
                (self.builder.ins().band(a, b), self.cold_block(), self.builder.create_block());
            let both_big = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, both, 0);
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
        self.builder.ins().brif(holds, then, &[], otherwise, &[]);
    }

    fn key(&mut self, choice: &Choice) -> Value {
        let (value, code, flags) = (self.read(choice.on), self.plan.code, MemFlagsData::new().with_notrap());
        match choice.kind {
            Kind::Tape if code.cell_bytes == 1 => self.builder.ins().uload8(I64, flags, value, 0),
            Kind::Tape => self.builder.ins().uload16(I64, flags, value, 0),
            Kind::Word => self.builder.ins().band_imm_s(value, code.packing.mask),
            _ => value,
        }
    }

    /// `rare` leaves the choice to the table tier.
    fn choice(&mut self, choice: &Choice, rare: Goal) {
        let (code, region, key) = (self.plan.code, self.plan.region, self.key(choice));
        let mut cases = code.cases(choice).to_vec();
        cases.sort_by_key(|case| Reverse(region.heat(case.1)));
        let fact = |key: u32| match choice.kind {
            Kind::Nat => (choice.on, Fact::Exactly(key.into())),
            _ => (choice.on, Fact::First(key)),
        };
        // Where every symbol has a case, the last needs no test.
        let last = cases.last().filter(|_| choice.kind == Kind::Tape && cases.len() == code.symbols);
        let otherwise = last.map_or(choice.otherwise, |case| case.1);
        cases.retain(|case| case.1 != otherwise);

        let inside = cases.iter().take_while(|case| region.heat(case.1) > 0).count();
        let chained = [cases.len(), inside].into_iter().find(|&count| count <= MAX_CHAIN).unwrap_or(0);
        for &(value, target) in &cases[..chained] {
            let (then, next) = (self.branch(target, Some(fact(value))), self.builder.create_block());
            let matches = self.builder.ins().icmp_imm_u(IntCC::Equal, key, i64::from(value));
            self.builder.ins().brif(matches, then, &[], next, &[]);
            self.builder.switch_to_block(next);
        }

        let mut rest = cases.split_off(chained);
        let mut blocks = FxHashMap::default();
        let is_last_test = rest.is_empty();
        let mut block_for = |this: &mut Self, target: Label| {
            let inside = (is_last_test || region.heat(target) > 0).then_some(target);
            *blocks.entry(inside).or_insert_with(|| match inside {
                Some(target) => this.branch(target, None),
                None => {
                    let block = this.cold_block();
                    this.branches.push((block, rare, this.path.clone()));
                    block
                }
            })
        };
        if region.heat(otherwise) == 0 && chained == inside {
            rest.clear();
        }
        let mut switch = Switch::new();
        rest.iter().for_each(|&(value, target)| switch.set_entry(value.into(), block_for(self, target)));
        let otherwise = block_for(self, otherwise);
        switch.emit(self.builder, key, otherwise);
    }
}
