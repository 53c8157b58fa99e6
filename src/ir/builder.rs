//! Writes a program block by block.

use super::{Block, BlockId, Declarations, Exit, Expr, Instruction, Op, Program, Reg, Test};
use crate::source::Span;
use crate::value::{Direction, Kind, Symbol};
use std::sync::Arc;

/// Blocks are laid out in the order in which they are started.
pub struct Builder {
    pub declarations: Declarations,
    blocks: Vec<Block>,
    layout: Vec<BlockId>,
    /// The block being written. After an exit there is none until the next one is started.
    open: Option<BlockId>,
    label: Option<Arc<str>>,
    /// The label that [`Builder::part`] adds to.
    stem: Option<Arc<str>>,
    span: Span,
    unpaid: u32,
    size: usize,
}

impl Builder {
    /// The first block started or written to is the entry.
    pub fn new(declarations: Declarations) -> Builder {
        Builder {
            declarations,
            blocks: Vec::new(),
            layout: Vec::new(),
            open: None,
            label: None,
            stem: None,
            span: Span::NONE,
            unpaid: 0,
            size: 0,
        }
    }

    pub fn declare(&mut self, name: impl Into<Arc<str>>, kind: Kind) -> Reg {
        self.declarations.declare(name, kind)
    }

    /// Reserves a block, to be started once if anything leads to it.
    pub fn block(&mut self) -> BlockId {
        self.blocks.push(Block::leaving(Exit::Halt { accepts: true }));
        BlockId::new(self.blocks.len() - 1)
    }

    pub fn blocks<const N: usize>(&mut self) -> [BlockId; N] {
        std::array::from_fn(|_| self.block())
    }

    /// Goes on writing in `block`. A block that has no exit yet falls through to it.
    pub fn start(&mut self, block: BlockId) {
        if self.open.is_some() {
            self.jump(block);
        }
        self.blocks[block.index()].label = self.label.clone();
        self.layout.push(block);
        self.open = Some(block);
    }

    /// Starts `block` as a state or labelled instruction. The blocks that follow share its label.
    pub fn start_anchor(&mut self, block: BlockId, label: impl Into<Arc<str>>) {
        self.set_label(Some(label.into()));
        self.start(block);
        self.blocks[block.index()].anchor = true;
    }

    /// Starts a new block here, so that later code can jump back to this point.
    pub fn here(&mut self) -> BlockId {
        let block = self.block();
        self.start(block);
        block
    }

    /// The label of the blocks started from now on.
    pub fn set_label(&mut self, label: Option<Arc<str>>) {
        self.stem = label.clone();
        self.label = label;
    }

    /// Starts a new block for one part of a construction: under the label `4`, the part `copy_Y`
    /// is labelled `l4_copy_Y`.
    pub fn part(&mut self, name: &str) -> BlockId {
        self.label = Some(match self.stem.as_deref() {
            Some(stem) if stem.starts_with(|c: char| c.is_ascii_digit()) => format!("l{stem}_{name}").into(),
            Some(stem) => format!("{stem}_{name}").into(),
            None => name.into(),
        });
        self.here()
    }

    /// As [`Builder::part`], for a part that the textbook style gives a state of its own.
    pub fn anchored_part(&mut self, name: &str) {
        let block = self.part(name);
        self.blocks[block.index()].anchor = true;
    }

    /// The number of instructions and exits written so far.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn label(&self) -> Option<&Arc<str>> {
        self.label.as_ref()
    }

    /// The source of what is written from now on.
    pub fn at(&mut self, span: Span) {
        self.span = span;
    }

    /// Adds `steps` to the cost of the next instruction or exit.
    pub fn charge(&mut self, steps: u32) {
        self.unpaid += steps;
    }

    /// Whether steps have been charged since the last instruction or exit.
    pub fn has_charge(&self) -> bool {
        self.unpaid > 0
    }

    /// Starts one source step at `span`.
    pub fn step(&mut self, span: Span) {
        self.at(span);
        self.charge(1);
    }

    /// Whether what is written next is reached by falling through.
    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// The block that the next instruction or exit goes in.
    fn current(&mut self) -> &mut Block {
        let id = self.open.unwrap_or_else(|| self.here());
        self.size += 1;
        &mut self.blocks[id.index()]
    }

    pub fn push(&mut self, op: Op) {
        let instruction = Instruction { op, cost: std::mem::take(&mut self.unpaid), span: self.span };
        self.current().instructions.push(instruction);
    }

    pub fn assign(&mut self, target: Reg, expr: Expr) {
        self.push(Op::Assign(target, expr));
    }

    /// Sets a nat, word or tree to 0, ε or nil.
    pub fn clear(&mut self, target: Reg) {
        let empty = crate::value::Value::empty(self.declarations.kind(target));
        self.assign(target, Expr::copy(empty));
    }

    pub fn write(&mut self, tape: Reg, symbol: Symbol) {
        self.push(Op::Write(tape, symbol));
    }

    pub fn shift(&mut self, tape: Reg, direction: Direction) {
        self.push(Op::Move(tape, direction));
    }

    pub fn exit(&mut self, exit: Exit) {
        let cost = std::mem::take(&mut self.unpaid);
        let span = self.span;
        let block = self.current();
        (block.exit, block.exit_cost, block.exit_span) = (exit, cost, span);
        self.open = None;
    }

    pub fn jump(&mut self, target: BlockId) {
        self.exit(Exit::Jump(target));
    }

    pub fn branch(&mut self, test: Test, then: BlockId, otherwise: BlockId) {
        self.exit(Exit::Branch { test, then, otherwise });
    }

    pub fn switch(&mut self, on: Reg, cases: Vec<(Symbol, BlockId)>, otherwise: BlockId) {
        self.exit(Exit::Switch { on, cases, otherwise });
    }

    pub fn halt(&mut self) {
        self.exit(Exit::Halt { accepts: true });
    }

    pub fn diverge(&mut self, reason: impl Into<Arc<str>>) {
        self.exit(Exit::Diverge(reason.into()));
    }

    /// Jumps to `target` unless the code just written has already left.
    pub fn rejoin(&mut self, target: BlockId) {
        if self.is_open() {
            self.jump(target);
        }
    }

    pub fn if_else(
        &mut self,
        test: Test,
        then: impl FnOnce(&mut Builder),
        otherwise: impl FnOnce(&mut Builder),
    ) {
        let [yes, no, done] = self.blocks();
        self.branch(test, yes, no);
        self.start(yes);
        then(self);
        self.rejoin(done);
        self.start(no);
        otherwise(self);
        self.start(done);
    }

    pub fn if_then(&mut self, test: Test, then: impl FnOnce(&mut Builder)) {
        let [yes, done] = self.blocks();
        self.branch(test, yes, done);
        self.start(yes);
        then(self);
        self.start(done);
    }

    pub fn while_loop(&mut self, test: Test, body: impl FnOnce(&mut Builder)) {
        let header = self.here();
        self.if_then(test, |builder| {
            body(builder);
            builder.rejoin(header);
        });
    }

    /// Gives each of `symbols` on a tape or at the front of a word its own `arm`, which falls through
    /// to whatever is written next unless it leaves. Any other symbol goes to `otherwise`.
    pub fn switch_each(
        &mut self,
        on: Reg,
        symbols: impl IntoIterator<Item = Symbol>,
        otherwise: BlockId,
        mut arm: impl FnMut(&mut Builder, Symbol),
    ) {
        let cases: Vec<_> = symbols.into_iter().map(|symbol| (symbol, self.block())).collect();
        self.switch(on, cases.clone(), otherwise);
        let mut done = None;
        for (symbol, block) in cases {
            self.start(block);
            arm(self, symbol);
            if self.is_open() {
                let done = *done.get_or_insert_with(|| self.block());
                self.jump(done);
            }
        }
        if let Some(done) = done {
            self.start(done);
        }
    }

    /// Ends the program; a block that has no exit yet halts.
    pub fn finish(mut self) -> Program {
        if self.is_open() || self.layout.is_empty() {
            self.halt();
        }
        Program::arranged(self.declarations, self.blocks, &self.layout)
    }
}
