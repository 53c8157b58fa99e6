//! Each instruction becomes a block of its own that costs one step, and block m+1 halts.

use super::syntax::{Instruction, Label, Positions, Program};
use crate::ir::{self, BlockId, Builder, Test};
use crate::models::tree_while::Splitter;
use crate::source::Diagnostic;

pub fn lower(source: &Program) -> Result<ir::Program, Diagnostic> {
    let positions = Positions::of(source)?;
    let mut builder = Builder::new(source.declarations.clone());
    let blocks: Vec<BlockId> = (0..=source.lines.len()).map(|_| builder.block()).collect();
    let block_of = |label: &Label| positions.find(label).map(|position| blocks[position - 1]);
    let start = |builder: &mut Builder, index: usize, labels: &[Label]| {
        let name = labels.last().map_or_else(|| (index + 1).to_string(), Label::to_string);
        builder.start_anchor(blocks[index], name);
    };
    for (index, line) in source.lines.iter().enumerate() {
        start(&mut builder, index, &line.labels);
        builder.step(line.span);
        match &line.instruction {
            Instruction::Assign(target, value) => {
                // With one operator there is nothing to split off.
                let operation = Splitter::default().operation(value, 0, &mut builder.declarations);
                builder.assign(*target, operation);
            }
            Instruction::Goto(label) => builder.jump(block_of(label)?),
            Instruction::If { tested, then, otherwise } => {
                builder.branch(Test::NonEmpty(*tested), block_of(then)?, block_of(otherwise)?);
            }
        }
    }
    start(&mut builder, source.lines.len(), &source.end_labels);
    builder.at(source.write);
    Ok(builder.finish())
}
