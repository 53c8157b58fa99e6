//! The jump of a `switch`: a table where the cases are dense, and otherwise a binary search.

use super::Lowering;
use super::code::{is_zero, nat};
use super::number::Number;
use crate::ir::{BlockId, Comparison, Exit, Operand};
use crate::models::c::typed::LabelId;
use crate::value::Nat;
use dashu_base::UnsignedAbs;
use dashu_int::IBig;

/// Up to this many cases are tried one by one.
const FEW: usize = 3;

/// The most entries that a table may have for each case.
const SPARSENESS: usize = 3;

impl Lowering<'_> {
    pub(super) fn dispatch(&mut self, on: &Number, cases: &[(IBig, LabelId)], otherwise: LabelId) {
        let otherwise = self.label(otherwise);
        let mut by_magnitude = |(value, label): &(IBig, LabelId)| (value.unsigned_abs(), self.label(*label));
        let (negative, others) = cases.split_at(cases.partition_point(|case| case.0 < IBig::ZERO));
        let negative: Vec<_> = negative.iter().rev().map(&mut by_magnitude).collect();
        let others: Vec<_> = others.iter().map(by_magnitude).collect();
        let minus = if on.is_signed && !negative.is_empty() {
            let opposite = self.code.opposite(&on.plus);
            self.code.at_least_zero(&opposite)
        } else {
            on.minus.clone()
        };
        if !is_zero(&minus) {
            let [below, not_below] = self.code.builder().blocks();
            self.code.branch(Comparison::Less, &nat(0), &minus, below, not_below);
            self.code.builder().start(below);
            self.search(&minus, &negative, otherwise);
            self.code.builder().start(not_below);
        }
        self.search(&on.plus, &others, otherwise);
    }

    /// The cases are in increasing order.
    fn search(&mut self, on: &Operand, cases: &[(Nat, BlockId)], otherwise: BlockId) {
        if cases.len() <= FEW {
            for (value, target) in cases {
                let next = self.code.builder().block();
                self.code.branch(Comparison::Equal, on, &Operand::nat(value.clone()), *target, next);
                self.code.builder().start(next);
            }
            return self.code.builder().jump(otherwise);
        }
        let index = |case: &(Nat, BlockId)| usize::try_from(&case.0).unwrap_or(usize::MAX);
        let last = index(&cases[cases.len() - 1]);
        if let Some(on) = on.as_reg().filter(|_| last < SPARSENESS * cases.len()) {
            let mut targets = vec![otherwise; last + 1];
            cases.iter().for_each(|case| targets[index(case)] = case.1);
            return self.code.builder().exit(Exit::Table { on, targets, otherwise });
        }
        let (low, high) = cases.split_at(cases.len() / 2);
        let [below, not_below] = self.code.builder().blocks();
        self.code.branch(Comparison::Less, on, &Operand::nat(high[0].0.clone()), below, not_below);
        for (block, half) in [(below, low), (not_below, high)] {
            self.code.builder().start(block);
            self.search(on, half, otherwise);
        }
    }
}
