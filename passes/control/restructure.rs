//! Turns a control-flow graph into nested `if` and `while` statements, for targets with no jump, `break`
//! or early `return`.
//!
//! # The idea
//!
//! Code is nested by dominators, as in Ramsey's "Beyond Relooper" (2022). A block *dominates* another if
//! every path from the entry to the other passes through it. The code of a block is its instructions, then
//! its exit as an `if`, and then the code of its children in the dominator tree. A child that only that
//! exit jumps to goes inside the `if`. A block that its own code jumps back to is a loop's *header*.
//!
//! A jump is made by falling through to its target. That works unless other code lies in between. Then that
//! code is *guarded*: it runs only under a flag, which the jumps that do want it have set.
//!
//! # Example
//!
//! ```text
//!      A                 A
//!     / \                if a { B; if b { go_D := 1 } }      B's other jump, to E, falls past D
//!    B   C               else { C; go_D := 1 }
//!    |\ /                if go_D { go_D := 0; D }            guarded: not every path comes here
//!    | D                 E                                   plain: every path does
//!    |/
//!    E
//! ```
//!
//! B, C, D and E are all children of A. B and C go inside A's `if`; D and E follow it. A flag is cleared as it
//! is obeyed, so its register is 0 whenever it is not in use, and serves again for a later flag.
//!
//! # Loops
//!
//! - A loop that is left only when its header's test fails is `header; while test { body; header }`, if the
//!   header has at most [`MAX_REPEATED`] instructions. They are the only code that is ever copied.
//! - Any other loop is `again := 1; while again { again := 0; … }`, and a jump back sets `again`.
//! - Siblings that jump to each other are a loop with several entries, an *irreducible* loop. Each entry is
//!   guarded, all sit in one `while retry`, and a jump to an entry that has been passed also sets `retry`.
//!
//! So the output is linear in the input, and a graph that came from structured code needs no flag. At worst,
//! every block is an entry of one irreducible loop, and the flags are a program counter.
//!
//! [`super::placement`] chooses the tree, [`super::nesting`] orders each block's children and finds the
//! guarded ones, and this file writes the statements.

use super::bohm_jacopini::{group_cases, numeral};
use super::nesting::{Follower, Nesting};
use super::placement::place;
use crate::ir::{
    Block, BlockId, Declarations, Exit, Expr, Instruction, Op, Program, Reg, Statement, Structured, Test,
};
use crate::passes::cleanup::simplify_flow;
use crate::source::Span;
use rustc_hash::FxHashMap;

/// The most instructions that are written twice so that a loop can test its own condition.
const MAX_REPEATED: usize = 8;

pub fn restructure(program: Program) -> Structured {
    let (declarations, blocks) = with_bare_ends(simplify_flow(program));
    let halt = blocks.len();
    let targets = |block: &Block| {
        let mut targets: Vec<usize> = block.exit.successors().map(BlockId::index).collect();
        targets.sort_unstable();
        targets.dedup();
        let halts = targets.pop_if(|&mut last| last == halt).is_some();
        (targets, halts)
    };
    let (successors, halts): (Vec<_>, Vec<_>) = blocks.iter().map(targets).unzip();
    let nesting = place(&successors, &halts);
    let mut structurer = Structurer {
        blocks: &blocks,
        nesting: &nesting,
        declarations,
        roles: vec![Role::default(); halt],
        flags: FxHashMap::default(),
        spare: Vec::new(),
    };
    for follower in nesting.layouts.iter().flat_map(|layout| layout.inside.iter().chain(&layout.after)) {
        match follower {
            Follower::Plain(_) => {}
            Follower::Guarded(block) => structurer.roles[*block].guarded = true,
            Follower::Irreducible(blocks) => {
                blocks.iter().for_each(|&block| structurer.roles[block].guarded = true)
            }
        }
    }
    let body = structurer.nested(|structurer, body| structurer.code(0, body));
    Structured { declarations: structurer.declarations, body }
}

/// The blocks with a new entry that nothing jumps to, and with each halt turned into a jump to one
/// past the last block.
fn with_bare_ends(program: Program) -> (Declarations, Vec<Block>) {
    let (declarations, blocks) = program.into_parts();
    let only_halts = |block: &Block| block.instructions.is_empty() && matches!(block.exit, Exit::Halt { .. });
    let halt = BlockId::new(1 + blocks.iter().filter(|block| !only_halts(block)).count());
    let mut kept = (1..).map(BlockId::new);
    let new_ids: Vec<BlockId> = blocks
        .iter()
        .map(|block| if only_halts(block) { halt } else { kept.next().unwrap_or(halt) })
        .collect();
    let renumber = |mut block: Block| {
        block.exit.retarget(|target| new_ids[target.index()]);
        if matches!(block.exit, Exit::Halt { .. }) {
            block.exit = Exit::Jump(halt);
        }
        block
    };
    let entry = Block::leaving(Exit::Jump(BlockId::new(0)));
    (
        declarations,
        [entry].into_iter().chain(blocks).filter(|block| !only_halts(block)).map(renumber).collect(),
    )
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Flag {
    /// Control is on its way to this block.
    Go(usize),
    /// The loop that starts with this block turns once more.
    Again(usize),
    /// Likewise for the irreducible loop whose first entry this is.
    Retry(usize),
}

/// What a jump to a block has to do, at the point that the structurer has reached.
#[derive(Clone, Copy, Default)]
struct Role {
    /// Whether it must set [`Flag::Go`].
    guarded: bool,
    /// Set once the block's code has begun, if it is an entry of the irreducible loop with this first entry.
    passed_entry_of: Option<usize>,
    /// Set while the block's loop is being written.
    open_loop: Option<LoopTest>,
}

#[derive(Clone, Copy, PartialEq)]
enum LoopTest {
    /// The `while` tests the header's own condition, so a jump back only falls through.
    Own,
    /// It tests [`Flag::Again`].
    Flag,
}

struct Structurer<'p> {
    blocks: &'p [Block],
    nesting: &'p Nesting,
    declarations: Declarations,
    roles: Vec<Role>,
    flags: FxHashMap<Flag, Reg>,
    /// Flag registers that are not in use, and so are empty.
    spare: Vec<Reg>,
}

type Body = Vec<Statement>;

impl Structurer<'_> {
    fn nested(&mut self, write: impl FnOnce(&mut Self, &mut Body)) -> Body {
        let mut body = Vec::new();
        write(self, &mut body);
        body
    }

    /// Writes a block and all that is placed under it.
    fn code(&mut self, first: usize, out: &mut Body) {
        let nesting = self.nesting;
        for block in std::iter::successors(Some(first), |&block| nesting.sequel(block)) {
            let layout = &nesting.layouts[block];
            if layout.is_header {
                self.write_loop(block, out);
            } else {
                self.instructions(block, out);
                self.exit(block, out);
            }
            self.followers(&layout.after, out);
        }
    }

    fn instructions(&self, block: usize, out: &mut Body) {
        out.extend(self.blocks[block].instructions.iter().cloned().map(Statement::Do));
    }

    fn write_loop(&mut self, header: usize, out: &mut Body) {
        let block = &self.blocks[header];
        let layout = &self.nesting.layouts[header];
        let span = block.exit_span;
        let stays = |target: &BlockId| {
            let is_child = self.nesting.tree.parent.get(target.index()) == Some(&header);
            target.index() == header || (is_child && self.nesting.layouts[target.index()].in_parents_loop)
        };
        if let Exit::Branch { test, then, otherwise } = &block.exit
            && (stays(then) && !stays(otherwise))
            && (layout.loop_exits == 1 && block.instructions.len() <= MAX_REPEATED)
        {
            self.roles[header].open_loop = Some(LoopTest::Own);
            self.instructions(header, out);
            let mut body = self.nested(|structurer, body| structurer.jump(*then, span, body));
            self.followers(&layout.inside, &mut body);
            self.instructions(header, &mut body);
            out.push(Statement::While { test: test.clone(), body, span });
            self.jump(*otherwise, span, out);
        } else {
            self.roles[header].open_loop = Some(LoopTest::Flag);
            self.repeat(Flag::Again(header), span, out, |structurer, body| {
                structurer.instructions(header, body);
                structurer.exit(header, body);
                structurer.followers(&layout.inside, body);
            });
        }
        self.roles[header].open_loop = None;
    }

    fn exit(&mut self, block: usize, out: &mut Body) {
        let Block { exit, exit_span: span, .. } = &self.blocks[block];
        let span = *span;
        let mut arm = |target: BlockId| self.nested(|structurer, body| structurer.jump(target, span, body));
        match exit {
            Exit::Jump(target) => self.jump(*target, span, out),
            Exit::Branch { then, otherwise, .. } if then == otherwise => self.jump(*then, span, out),
            Exit::Branch { test, then, otherwise } => {
                out.push(Statement::If {
                    test: test.clone(),
                    then: arm(*then),
                    otherwise: arm(*otherwise),
                    span,
                });
            }
            Exit::Switch { on, cases, otherwise } => {
                let groups = group_cases(cases).into_iter().filter(|(_, target)| target != otherwise);
                let arms = groups.map(|(symbols, target)| (symbols, arm(target))).collect();
                out.push(Statement::Switch { word: *on, arms, otherwise: arm(*otherwise), span });
            }
            Exit::Diverge(_) => {
                let forever = Flag::Again(block);
                self.repeat(forever, span, out, |structurer, body| {
                    body.push(structurer.set(forever, true, span))
                });
            }
            Exit::Table { .. } | Exit::Halt { .. } => unreachable!("tables and halts have become jumps"),
        }
    }

    fn jump(&mut self, target: BlockId, span: Span, out: &mut Body) {
        let target = target.index();
        // The block past the last is the halt, which is reached by falling off the end.
        let Some(&role) = self.roles.get(target) else { return };
        match role.open_loop {
            Some(LoopTest::Own) => {}
            Some(LoopTest::Flag) => out.push(self.set(Flag::Again(target), true, span)),
            None if role.guarded => {
                out.push(self.set(Flag::Go(target), true, span));
                out.extend(role.passed_entry_of.map(|first| self.set(Flag::Retry(first), true, span)));
            }
            None if self.nesting.layouts[target].inline && !self.nesting.continues_parent(target) => {
                self.code(target, out);
            }
            // The target's code is what runs next anyway.
            None => {}
        }
    }

    fn followers(&mut self, followers: &[Follower], out: &mut Body) {
        for follower in followers {
            match follower {
                Follower::Plain(block) if self.nesting.continues_parent(*block) => {}
                Follower::Plain(block) => self.code(*block, out),
                Follower::Guarded(block) => {
                    self.guarded(*block, out);
                    self.release(Flag::Go(*block));
                }
                Follower::Irreducible(blocks) => {
                    self.repeat(Flag::Retry(blocks[0]), Span::NONE, out, |structurer, body| {
                        for &block in blocks {
                            structurer.roles[block].passed_entry_of = Some(blocks[0]);
                            structurer.guarded(block, body);
                        }
                    });
                    blocks.iter().for_each(|&block| self.release(Flag::Go(block)));
                }
            }
        }
    }

    fn guarded(&mut self, block: usize, out: &mut Body) {
        let span = self.blocks[block].span_at(0);
        let mut then = vec![self.set(Flag::Go(block), false, span)];
        self.code(block, &mut then);
        out.push(Statement::If {
            test: Test::NonEmpty(self.register(Flag::Go(block))),
            then,
            otherwise: Vec::new(),
            span,
        });
    }

    /// Runs a body once, and again whenever it sets `flag`.
    fn repeat(&mut self, flag: Flag, span: Span, out: &mut Body, write: impl FnOnce(&mut Self, &mut Body)) {
        out.push(self.set(flag, true, span));
        let mut body = vec![self.set(flag, false, span)];
        write(self, &mut body);
        out.push(Statement::While { test: Test::NonEmpty(self.register(flag)), body, span });
        self.release(flag);
    }

    fn set(&mut self, flag: Flag, value: bool, span: Span) -> Statement {
        let reg = self.register(flag);
        let value =
            numeral(self.declarations.kind(reg), self.declarations.alphabet.len(), usize::from(value));
        Statement::Do(Instruction { op: Op::Assign(reg, Expr::copy(value)), cost: 0, span })
    }

    fn register(&mut self, flag: Flag) -> Reg {
        let declarations = &mut self.declarations;
        let spare = &mut self.spare;
        let number = self.flags.len() + 1;
        let declare =
            || declarations.declare(format!("Flag{number}"), declarations.kind(declarations.output));
        *self.flags.entry(flag).or_insert_with(|| spare.pop().unwrap_or_else(declare))
    }

    fn release(&mut self, flag: Flag) {
        self.spare.extend(self.flags.remove(&flag));
    }
}
