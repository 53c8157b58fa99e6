//! From blocks to numbered instructions, in the order of the blocks (Definitions 28 and 29).

use crate::ir::{self, Block, BlockId, Exit, Op, Test};
use crate::models::goto::syntax::{Instruction, Label, Line, Program};
use crate::passes::Style;
use crate::source::Span;

pub fn linearise(program: ir::Program, style: Style) -> Program {
    let program = if style == Style::Compact { shorten_jumps(program) } else { program };
    let (declarations, blocks) = program.into_parts();
    let needs_exit = exits_to_write(&blocks, style);
    let mut starts = vec![1];
    for (block, &exit) in blocks.iter().zip(&needs_exit) {
        starts.push(starts[starts.len() - 1] + block.instructions.len() + usize::from(exit));
    }
    let end = starts[blocks.len()];
    let label = |target: BlockId| {
        if style == Style::Compact && only_halts(&blocks[target.index()]) {
            Label::at(end)
        } else {
            Label::at(starts[target.index()])
        }
    };

    let mut lines = Vec::with_capacity(end);
    let mut write = |instruction, span| {
        lines.push(Line { labels: vec![Label::at(lines.len() + 1)], instruction, span });
    };
    for (index, block) in blocks.iter().enumerate() {
        for instruction in &block.instructions {
            let Op::Assign(target, operation) = &instruction.op else {
                unreachable!("trees are only ever assigned");
            };
            write(Instruction::Assign(*target, operation.into()), instruction.span);
        }
        if needs_exit[index] {
            let exit = match block.exit {
                Exit::Jump(target) => Instruction::Goto(label(target)),
                Exit::Branch { test: Test::NonEmpty(tested), then, otherwise } => {
                    Instruction::If { tested, then: label(then), otherwise: label(otherwise) }
                }
                Exit::Halt { .. } => Instruction::Goto(Label::at(end)),
                Exit::Diverge(_) => Instruction::Goto(Label::at(starts[index + 1] - 1)),
                ref other => unreachable!("{other:?} does not work on trees"),
            };
            write(exit, block.exit_span);
        }
    }
    Program { declarations, read: Span::NONE, lines, end_labels: Vec::new(), write: Span::NONE }
}

fn only_halts(block: &Block) -> bool {
    block.instructions.is_empty() && matches!(block.exit, Exit::Halt { .. })
}

/// Which blocks need an instruction to leave by. The textbook style keeps even a needless jump if
/// it is a step of the source, and the compact style sends jumps to a bare halt straight to m+1.
fn exits_to_write(blocks: &[Block], style: Style) -> Vec<bool> {
    let compact = style == Style::Compact;
    let mut needed = vec![false; blocks.len()];
    // The next block that has an instruction, or one past the last.
    let mut next_written = blocks.len();
    for (index, block) in blocks.iter().enumerate().rev() {
        let is_last = next_written == blocks.len();
        needed[index] = match block.exit {
            Exit::Halt { .. } if compact && only_halts(block) && index > 0 => false,
            Exit::Halt { .. } => !is_last,
            Exit::Jump(target) if compact && only_halts(&blocks[target.index()]) => !is_last,
            Exit::Jump(target) => {
                !(index + 1..=next_written).contains(&target.index()) || (!compact && block.exit_cost > 0)
            }
            _ => true,
        };
        if needed[index] || !block.instructions.is_empty() {
            next_written = index;
        }
    }
    needed
}

/// Sends every jump past the blocks that only jump on, and drops what is then out of reach.
fn shorten_jumps(program: ir::Program) -> ir::Program {
    let (declarations, mut blocks) = program.into_parts();
    let mut destinations: Vec<Option<BlockId>> = vec![None; blocks.len()];
    for start in (0..blocks.len()).map(BlockId::new) {
        let mut path = Vec::new();
        let mut at = start;
        // A block on the path stands for itself meanwhile, which ends the walk round a cycle.
        while destinations[at.index()].is_none() {
            destinations[at.index()] = Some(at);
            path.push(at);
            if let Block { instructions, exit: Exit::Jump(next), .. } = &blocks[at.index()]
                && instructions.is_empty()
            {
                at = *next;
            }
        }
        let destination = destinations[at.index()];
        path.iter().for_each(|passed| destinations[passed.index()] = destination);
    }
    for block in &mut blocks {
        block.exit.retarget(|target| destinations[target.index()].unwrap_or(target));
        if let Exit::Branch { then, otherwise, .. } = block.exit
            && then == otherwise
        {
            block.exit = Exit::Jump(then);
        }
    }
    ir::Program::new(declarations, blocks).without_unreachable()
}
