//! Comparisons and jump tables, as tests for 0 or for equality.

use super::counting::{Counting, Source};
use crate::ir::{BlockId, Comparison, Operand, Reg, Test};
use crate::passes::InstructionSet;
use crate::value::Nat;
use std::collections::BTreeMap;

/// Up to this many increments, it takes less code to add back what a table has subtracted than to copy first.
const MAX_ADDED_BACK: usize = 8;

impl Counting<'_> {
    pub fn compare(
        &mut self,
        comparison: Comparison,
        left: Source,
        right: Source,
        yes: BlockId,
        no: BlockId,
    ) {
        match (comparison, self.distinct(left, right)) {
            (Comparison::Less, (left, right)) => self.less(left, right, yes, no),
            (Comparison::Equal, (constant @ Source::Constant(_), other) | (other, constant)) => {
                self.equal(other, constant, yes, no)
            }
        }
    }

    fn less(&mut self, left: Source, right: Source, yes: BlockId, no: BlockId) {
        let counts_units = !self.set.has_offsets();
        match (left.in_unary(), right.in_unary()) {
            (_, Some(0)) => self.builder.jump(no),
            (Some(0), _) => self.if_positive(right, yes, no),
            (_, Some(1)) => self.if_positive(left, no, yes),
            (_, Some(limit)) if counts_units => self.dispatch(left, &vec![yes; limit], no),
            (Some(limit), _) if counts_units => self.dispatch(right, &vec![no; limit + 1], yes),
            _ if self.set == InstructionSet::CountingUp => {
                let cursor = self.open(right);
                self.repeat(left, |code| code.step(cursor, no));
                self.step(cursor, no);
                self.builder.jump(yes);
            }
            // A constant is always what is subtracted, so that an offset can do it.
            _ if let Source::Constant(limit) = &right => {
                let excess = self.difference(left, Source::Constant(limit - 1u8));
                self.builder.branch(Test::NonEmpty(excess), no, yes);
            }
            _ => {
                let excess = self.difference(right, left);
                self.builder.branch(Test::NonEmpty(excess), yes, no);
            }
        }
    }

    /// If only one operand is a constant, it is `right`.
    fn equal(&mut self, left: Source, right: Source, yes: BlockId, no: BlockId) {
        match (self.set, &right, right.in_unary()) {
            (_, _, Some(0)) => self.if_positive(left, no, yes),
            (InstructionSet::CountingUp, ..) => {
                let test = Test::Compare(Comparison::Equal, self.held(left).into(), self.held(right).into());
                self.builder.branch(test, yes, no);
            }
            (InstructionSet::Offsets { has_equality: true }, Source::Constant(number), _) => {
                let test =
                    Test::Compare(Comparison::Equal, self.held(left).into(), Operand::nat(number.clone()));
                self.builder.branch(test, yes, no);
            }
            (InstructionSet::Units, _, Some(number)) => {
                self.dispatch(left, &[vec![no; number], vec![yes]].concat(), no)
            }
            // x + 1 − y is 1 exactly if x = y.
            (_, Source::Constant(number), _) => {
                let excess = self.difference(left, Source::Constant(number - 1u8));
                self.dispatch(Source::Spent(excess), &[no, yes], no);
            }
            _ => {
                let excess = self.scratch_for(&left);
                self.add(excess, left, Source::Constant(Nat::ONE));
                self.subtract(excess, Source::Spent(excess), right);
                self.dispatch(Source::Spent(excess), &[no, yes], no);
            }
        }
    }

    fn if_positive(&mut self, number: Source, yes: BlockId, no: BlockId) {
        let tested = self.held(number);
        self.builder.branch(Test::NonEmpty(tested), yes, no);
    }

    /// A register for a value that is computed from `number`: its own, if that is spent.
    fn scratch_for(&mut self, number: &Source) -> Reg {
        if let Source::Spent(reg) = number { *reg } else { self.temporary() }
    }

    fn difference(&mut self, left: Source, right: Source) -> Reg {
        let difference = self.scratch_for(&left);
        self.subtract(difference, left, right);
        difference
    }

    /// Goes to `targets[n]` if the number is n, and to `otherwise` if it is past the last.
    pub fn dispatch(&mut self, number: Source, targets: &[BlockId], otherwise: BlockId) {
        let number = match number {
            Source::Kept(reg) if self.set == InstructionSet::Units => {
                // For each target, the most units that have been subtracted on the way to it.
                let subtracted: BTreeMap<BlockId, usize> =
                    targets.iter().copied().chain([otherwise]).zip(0..).collect();
                if subtracted.values().sum::<usize>() <= MAX_ADDED_BACK {
                    return self.dispatch_and_add_back(reg, targets, otherwise, subtracted);
                }
                Source::Spent(self.temporary_copy(number))
            }
            number => number,
        };
        let cursor = self.open(number);
        targets.iter().for_each(|&target| self.step(cursor, target));
        self.builder.jump(otherwise);
    }

    /// Each target gets a chain of increments in front of it, which is entered so far from its end as
    /// units have been subtracted.
    fn dispatch_and_add_back(
        &mut self,
        reg: Reg,
        targets: &[BlockId],
        otherwise: BlockId,
        subtracted: BTreeMap<BlockId, usize>,
    ) {
        let chain = |(target, units): (BlockId, usize)| {
            (target, std::iter::once(target).chain((0..units).map(|_| self.builder.block())).collect())
        };
        let chains: BTreeMap<BlockId, Vec<BlockId>> = subtracted.into_iter().map(chain).collect();
        let cursor = self.open(Source::Spent(reg));
        for (units, target) in targets.iter().enumerate() {
            self.step(cursor, chains[target][units]);
        }
        self.builder.jump(chains[&otherwise][targets.len()]);
        for link in chains.values().flat_map(|chain| chain.windows(2).rev()) {
            self.builder.start(link[1]);
            self.increment(reg, 1);
            self.builder.jump(link[0]);
        }
    }
}
