//! Replaces each jump table by a binary search.

use crate::ir::{BlockId, Builder, Comparison, Exit, Operand, Program, Reg, Test};
use crate::passes::rewrite::{Rewrite, rewrite};

pub fn expand_jump_tables(program: Program) -> Program {
    if !program.blocks().any(|(_, block)| matches!(block.exit, Exit::Table { .. })) {
        return program;
    }
    let builder = Builder::new(program.declarations.clone());
    rewrite(program, builder, &mut Searches, usize::MAX).expect("there is no limit")
}

struct Searches;

impl Rewrite for Searches {
    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        let Exit::Table { on, targets, otherwise } = exit else {
            return builder.exit(exit);
        };
        let mut ranges: Vec<(usize, BlockId)> = targets.into_iter().chain([otherwise]).enumerate().collect();
        ranges.dedup_by_key(|range| range.1);
        search(builder, on, &ranges);
    }
}

/// Each range has its first value and its target, and ends where the next one starts.
fn search(builder: &mut Builder, on: Reg, ranges: &[(usize, BlockId)]) {
    let (low, high) = ranges.split_at(ranges.len() / 2);
    if low.is_empty() {
        return builder.jump(high[0].1);
    }
    let test = Test::Compare(Comparison::Less, on.into(), Operand::nat(high[0].0));
    let halves = [low, high].map(|half| (half, if half.len() == 1 { half[0].1 } else { builder.block() }));
    builder.branch(test, halves[0].1, halves[1].1);
    for (half, block) in halves.into_iter().filter(|(half, _)| half.len() > 1) {
        builder.start(block);
        search(builder, on, half);
    }
}
