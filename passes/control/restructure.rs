//! Gives a graph its loops and conditionals back.
//!
//! Code is nested by dominators, as in Ramsey's "Beyond Relooper" (2022). The targets have no
//! `break`, so a jump that nesting cannot express sets a flag, and flags are reused. A graph that
//! came from structured code needs none. A loop with several entries gets one flag an entry, which
//! is all the program counter there is. Only a few instructions before a loop's test are ever
//! copied, so the output is linear in the input.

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
    let mut writer = Writer {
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
            Follower::Guarded(block) => writer.roles[*block].guarded = true,
            Follower::Tangle(blocks) => blocks.iter().for_each(|&block| writer.roles[block].guarded = true),
        }
    }
    let body = writer.nested(|writer, body| writer.code(0, body));
    Structured { declarations: writer.declarations, body }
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
    /// Likewise for the tangle whose first block this is.
    Retry(usize),
}

/// What a jump to a block has to do, at the point that the writer has reached.
#[derive(Clone, Copy, Default)]
struct Role {
    guarded: bool,
    /// Set once the block's code has begun, if it belongs to the tangle with this first block.
    passed_in_tangle: Option<usize>,
    /// Set while the block's loop is being written.
    open_loop: Option<LoopTest>,
}

#[derive(Clone, Copy, PartialEq)]
enum LoopTest {
    Own,
    Flag,
}

struct Writer<'p> {
    blocks: &'p [Block],
    nesting: &'p Nesting,
    declarations: Declarations,
    roles: Vec<Role>,
    flags: FxHashMap<Flag, Reg>,
    /// Flag registers that are not in use, and so are empty.
    spare: Vec<Reg>,
}

type Body = Vec<Statement>;

impl Writer<'_> {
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
        let (block, layout) = (&self.blocks[header], &self.nesting.layouts[header]);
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
            let mut body = self.nested(|writer, body| writer.jump(*then, span, body));
            self.followers(&layout.inside, &mut body);
            self.instructions(header, &mut body);
            out.push(Statement::While { test: test.clone(), body, span });
            self.jump(*otherwise, span, out);
        } else {
            self.roles[header].open_loop = Some(LoopTest::Flag);
            self.repeat(Flag::Again(header), span, out, |writer, body| {
                writer.instructions(header, body);
                writer.exit(header, body);
                writer.followers(&layout.inside, body);
            });
        }
        self.roles[header].open_loop = None;
    }

    fn exit(&mut self, block: usize, out: &mut Body) {
        let Block { exit, exit_span: span, .. } = &self.blocks[block];
        let span = *span;
        let mut arm = |target: BlockId| self.nested(|writer, body| writer.jump(target, span, body));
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
                self.repeat(forever, span, out, |writer, body| body.push(writer.set(forever, true, span)));
            }
            Exit::Table { .. } | Exit::Halt { .. } => unreachable!("tables and halts have become jumps"),
        }
    }

    fn jump(&mut self, target: BlockId, span: Span, out: &mut Body) {
        let target = target.index();
        let Some(&role) = self.roles.get(target) else { return };
        match role.open_loop {
            Some(LoopTest::Own) => {}
            Some(LoopTest::Flag) => out.push(self.set(Flag::Again(target), true, span)),
            None if role.guarded => {
                out.push(self.set(Flag::Go(target), true, span));
                out.extend(role.passed_in_tangle.map(|first| self.set(Flag::Retry(first), true, span)));
            }
            None if self.nesting.layouts[target].inline && !self.nesting.continues_parent(target) => {
                self.code(target, out);
            }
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
                Follower::Tangle(blocks) => {
                    self.repeat(Flag::Retry(blocks[0]), Span::NONE, out, |writer, body| {
                        for &block in blocks {
                            writer.roles[block].passed_in_tangle = Some(blocks[0]);
                            writer.guarded(block, body);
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
        let (declarations, spare) = (&mut self.declarations, &mut self.spare);
        let number = self.flags.len() + 1;
        let declare =
            || declarations.declare(format!("Flag{number}"), declarations.kind(declarations.output));
        *self.flags.entry(flag).or_insert_with(|| spare.pop().unwrap_or_else(declare))
    }

    fn release(&mut self, flag: Flag) {
        self.spare.extend(self.flags.remove(&flag));
    }
}
