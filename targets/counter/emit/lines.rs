//! Lays a graph out as a list of instructions, each of which falls through to the next.

use super::numbering::Legend;
use crate::ir::{Block, BlockId, Exit, Op, Program, Test};
use crate::models::counter::{Line, Position};
use crate::source::Span;
use std::collections::BTreeSet;

/// A place in the code, which may not have been written yet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Label(usize);

/// What one model writes for the parts of a block.
pub trait LineModel {
    type Instruction;

    fn operation(&self, code: &mut Code<Self::Instruction>, op: &Op);

    /// Whether there is a jump that is taken when `test` comes out as `outcome`. There is for one outcome at least.
    fn can_jump_on(&self, test: &Test, outcome: bool) -> bool;

    fn jump_on(&self, code: &mut Code<Self::Instruction>, test: &Test, outcome: bool, target: Label);

    fn jump(&self, code: &mut Code<Self::Instruction>, target: Label);
}

pub struct Code<'p, I> {
    pub lines: Vec<Line<I>>,
    pub legend: Legend<'p>,
    /// The position of each label. The first labels are the blocks, and the next one is the end.
    positions: Vec<Position>,
    /// The position of each jump, and its target.
    jumps: Vec<(Position, Label)>,
    /// The position of the label that was placed last.
    last_placed: Position,
    end: Label,
    span: Span,
}

impl<'p, I> Code<'p, I> {
    pub fn new(program: &'p Program) -> Code<'p, I> {
        Code {
            lines: Vec::new(),
            legend: Legend::new(&program.declarations),
            positions: vec![0; program.block_count() + 1],
            jumps: Vec::new(),
            last_placed: 0,
            end: Label(program.block_count()),
            span: Span::NONE,
        }
    }

    pub fn push(&mut self, instruction: I) {
        self.lines.push(Line { instruction, span: self.span, note: self.legend.take_note() });
    }

    /// Writes an instruction whose target [`Code::resolve`] fills in.
    pub fn push_jump(&mut self, instruction: I, target: Label) {
        self.jumps.push((self.lines.len(), target));
        self.push(instruction);
    }

    pub fn label(&mut self) -> Label {
        self.positions.push(0);
        Label(self.positions.len() - 1)
    }

    pub fn place(&mut self, label: Label) {
        self.last_placed = self.lines.len();
        self.positions[label.0] = self.last_placed;
    }

    pub fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    /// Where the program halts.
    pub fn end(&self) -> Label {
        self.end
    }

    /// The instruction that every run executes just before the next one to be written, if there is such.
    pub fn previous(&self) -> Option<&I> {
        self.lines[self.last_placed..].last().map(|line| &line.instruction)
    }

    /// Writes the blocks of `program` in their order. What is written afterwards is where it halts.
    pub fn write(&mut self, program: &Program, model: &impl LineModel<Instruction = I>) {
        let only_halts =
            |block: &Block| block.instructions.is_empty() && matches!(block.exit, Exit::Halt { .. });
        let end = self.end;
        let label = |id: BlockId| if only_halts(&program[id]) { end } else { Label(id.index()) };
        let mut blocks =
            program.blocks().filter(|&(id, block)| id == program.entry() || !only_halts(block)).peekable();
        while let Some((id, block)) = blocks.next() {
            self.place(Label(id.index()));
            for instruction in &block.instructions {
                self.span = instruction.span;
                model.operation(self, &instruction.op);
            }
            self.span = block.exit_span;
            let next = blocks.peek().map_or(end, |&(id, _)| label(id));
            let target = match &block.exit {
                Exit::Jump(target) => label(*target),
                Exit::Halt { .. } => end,
                Exit::Diverge(_) => self.here(),
                Exit::Branch { test, then, otherwise } => {
                    let on = |outcome| label(if outcome { *then } else { *otherwise });
                    // The better jump is the one whose other side comes next anyway.
                    let better = on(true) != next;
                    let outcome = if model.can_jump_on(test, better) { better } else { !better };
                    model.jump_on(self, test, outcome, on(outcome));
                    on(!outcome)
                }
                Exit::Table { .. } | Exit::Switch { .. } => unreachable!("only tests are left"),
            };
            if target != next {
                model.jump(self, target);
            }
        }
        self.span = Span::NONE;
        self.place(end);
    }

    /// The positions that are jumped to.
    pub fn targets(&self) -> BTreeSet<Position> {
        self.jumps.iter().map(|(_, target)| self.positions[target.0]).collect()
    }

    /// The lines, once `aim` has given each jump its target.
    pub fn resolve(mut self, aim: impl Fn(&mut I, Position)) -> Vec<Line<I>> {
        for (position, target) in self.jumps {
            aim(&mut self.lines[position].instruction, self.positions[target.0]);
        }
        self.lines
    }
}
