//! The frame of a pass that translates a program one instruction at a time.

use crate::ir::{BlockId, Builder, Exit, Op, Program};

/// A pass gave up because its output was growing past the limit.
#[derive(Debug)]
pub struct Oversize;

impl Oversize {
    pub fn check(size: usize, max_size: usize) -> Result<(), Oversize> {
        if size <= max_size { Ok(()) } else { Err(Oversize) }
    }
}

/// What one pass writes for each instruction and exit.
pub trait Rewrite {
    /// Whether the source's labelled instructions still start states of their own.
    const KEEPS_ANCHORS: bool = true;

    /// Code that runs before the program's own.
    fn prologue(&mut self, _builder: &mut Builder) {}

    fn op(&mut self, builder: &mut Builder, op: Op) {
        builder.push(op);
    }

    /// `exit` already leads to blocks of the new program.
    fn exit(&mut self, builder: &mut Builder, exit: Exit) {
        builder.exit(exit);
    }

    /// Shared code, laid out after the program's own.
    fn epilogue(&mut self, _builder: &mut Builder) {}
}

/// Writes the translation of `program` with `builder`, which has the new declarations.
/// Labels, places and costs carry over.
pub fn rewrite<Pass: Rewrite>(
    program: Program,
    mut builder: Builder,
    pass: &mut Pass,
    max_size: usize,
) -> Result<Program, Oversize> {
    let (_, blocks) = program.into_parts();
    let ids: Vec<BlockId> = blocks.iter().map(|_| builder.block()).collect();
    pass.prologue(&mut builder);
    for (block, &id) in blocks.into_iter().zip(&ids) {
        match block.label {
            Some(label) if block.anchor && Pass::KEEPS_ANCHORS => builder.start_anchor(id, label),
            label => {
                builder.set_label(label);
                builder.start(id);
            }
        }
        for instruction in block.instructions {
            builder.at(instruction.span);
            builder.charge(instruction.cost);
            pass.op(&mut builder, instruction.op);
            Oversize::check(builder.size(), max_size)?;
        }
        let mut exit = block.exit;
        exit.retarget(|target| ids[target.index()]);
        builder.at(block.exit_span);
        builder.charge(block.exit_cost);
        pass.exit(&mut builder, exit);
        Oversize::check(builder.size(), max_size)?;
    }
    builder.at(crate::source::Span::NONE);
    builder.set_label(None);
    pass.epilogue(&mut builder);
    Ok(builder.finish())
}
