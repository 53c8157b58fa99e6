//! Cuts a control-flow graph into nested *regions*, for a target that has functions and no assignment.
//!
//! A region is a loop, or a test with all that lies between it and the block where its arms meet. It has one entry.
//! It becomes a function of the few registers that it touches, so the others need not be passed around its loop:
//!
//! ```text
//! A; while c { B }; D         loop = \next. if c (B; loop next) (next)
//!                             A; loop (D)
//! ```
//!
//! The nesting is that of [`super::restructure`], but no jump needs a flag, since a region may be given any number
//! of places to go on. Blocks that jump to each other in a cycle with several entries form a [`Table`].

use super::bohm_jacopini::group_cases;
use super::nesting::{Follower, Nesting};
use super::placement::place;
use crate::ir::{Block, BlockId, Exit, Liveness, Program, Reg};
use crate::source::Span;
use crate::value::Symbol;
use std::collections::BTreeSet;

/// Code under more tests than this starts a region, so that the text stays near the margin.
const MAX_NESTING: usize = 4;

/// Each block where arms meet puts one more region around the test. Past this many, they share a table.
const MAX_FOLLOWERS: usize = 4;

/// Where a jump goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Destination {
    Block(BlockId),
    /// The end of the program, with its result in the output register.
    Halt,
}

pub struct Code {
    pub steps: Vec<Step>,
    pub end: End,
}

pub enum Step {
    /// Those of a block, without its exit.
    Instructions(BlockId),
    /// The next steps are the code of `then`, where a jump out of the region leads.
    Region { region: Box<Region>, then: BlockId },
    /// The rest of the code may jump to the table's blocks.
    Table(Table),
}

pub enum End {
    Jump(Destination, Span),
    Diverge(Span),
    /// The exit of a block, with the arms in the order of [`arms`].
    Choice(BlockId, Vec<Code>),
    Region(Box<Region>),
}

#[derive(Clone, Copy)]
pub enum Start {
    /// The region is a loop, and this is its header.
    Loop(BlockId),
    Block(BlockId),
    /// Just before the exit of a block.
    Exit(BlockId),
}

pub struct Region {
    pub start: Start,
    pub code: Code,
    pub effects: Effects,
}

pub struct Table {
    pub members: Vec<(BlockId, Code)>,
    pub effects: Effects,
}

/// What the outside sees of some code.
#[derive(Default)]
pub struct Effects {
    /// The registers that it reads or writes.
    pub touched: BTreeSet<Reg>,
    pub written: BTreeSet<Reg>,
    pub exits: BTreeSet<Destination>,
}

/// A program as regions.
pub struct Regions {
    /// The program whose blocks the code names.
    pub program: Program,
    pub liveness: Liveness,
    pub code: Code,
}

impl Regions {
    pub fn of(program: Program) -> Regions {
        let program = with_bare_entry(super::expand_jump_tables(program).without_unreachable());
        let targets = |block: &Block| {
            Vec::from_iter(block.exit.successors().map(BlockId::index).collect::<BTreeSet<_>>())
        };
        let successors: Vec<Vec<usize>> = program.blocks().map(|(_, block)| targets(block)).collect();
        let ends: Vec<bool> = successors.iter().map(Vec::is_empty).collect();
        let nesting = place(&successors, &ends);
        let code = Cutter { program: &program, nesting: &nesting }.code(program.entry(), 0);
        Regions { liveness: Liveness::of(&program), program, code }
    }

    /// The registers that are live where a region starts.
    pub fn live_at(&self, start: Start) -> Vec<Reg> {
        match start {
            Start::Loop(id) | Start::Block(id) => self.liveness.at_entry(id).collect(),
            Start::Exit(id) => self.liveness.before_exit(&self.program, id).ones().map(Reg::at).collect(),
        }
    }

    pub fn is_live_at(&self, destination: Destination, reg: Reg) -> bool {
        match destination {
            Destination::Block(id) => self.liveness.is_live_at(id, reg),
            Destination::Halt => reg == self.program.declarations.output,
        }
    }
}

/// The arms of a branch or a switch. Each has a block of its own, and the last is taken where no other is. The
/// other arms of a switch come with their symbols.
pub fn arms(exit: &Exit) -> Vec<(Vec<Symbol>, BlockId)> {
    let (mut arms, last) = match exit {
        Exit::Branch { then, otherwise, .. } => (vec![(Vec::new(), *then)], *otherwise),
        Exit::Switch { cases, otherwise, .. } => (group_cases(cases), *otherwise),
        Exit::Jump(target) => (Vec::new(), *target),
        Exit::Halt { .. } | Exit::Diverge(_) | Exit::Table { .. } => return Vec::new(),
    };
    arms.retain(|&(_, target)| target != last);
    arms.push((Vec::new(), last));
    arms
}

/// The program with a new entry, which nothing jumps to.
fn with_bare_entry(program: Program) -> Program {
    let (declarations, mut blocks) = program.into_parts();
    blocks.insert(0, Block::leaving(Exit::Jump(BlockId::new(0))));
    blocks.iter_mut().for_each(|block| block.exit.retarget(|target| BlockId::new(target.index() + 1)));
    Program::new(declarations, blocks)
}

/// The blocks that follow a test or a loop, in an order in which jumps between them go forward.
enum Sequel {
    One(BlockId),
    Table(Vec<BlockId>),
}

struct Cutter<'p> {
    program: &'p Program,
    nesting: &'p Nesting,
}

impl Cutter<'_> {
    /// The code of a block and of all that is placed under it. `nesting` counts the tests around it.
    fn code(&self, mut id: BlockId, nesting: usize) -> Code {
        let mut steps = Vec::new();
        loop {
            let layout = &self.nesting.layouts[id.index()];
            let mut sequels = self.sequels(&layout.after);
            let head = if layout.is_header {
                self.whole_loop(id)
            } else {
                steps.push(Step::Instructions(id));
                match arms(&self.program[id].exit)[..] {
                    [(_, next)] if sequels.is_empty() && self.is_inline(id, next) => {
                        id = next;
                        continue;
                    }
                    _ => self.exit(id, if sequels.is_empty() { nesting } else { 0 }),
                }
            };
            let start = if layout.is_header { Start::Block(id) } else { Start::Exit(id) };
            // Going on in this loop keeps a long straight program from recursing.
            let last = sequels.pop_if(|sequel| matches!(sequel, Sequel::One(_)));
            let head = self.followed(head, start, sequels);
            let Some(Sequel::One(then)) = last else {
                steps.extend(head.steps);
                return Code { steps, end: head.end };
            };
            steps.push(Step::Region { region: self.region(start, head), then });
            id = then;
        }
    }

    fn whole_loop(&self, header: BlockId) -> Code {
        let inside = self.sequels(&self.nesting.layouts[header.index()].inside);
        let mut code = self.followed(self.exit(header, 0), Start::Exit(header), inside);
        code.steps.insert(0, Step::Instructions(header));
        let mut effects = self.effects(&code);
        effects.exits.remove(&Destination::Block(header));
        let region = Region { start: Start::Loop(header), code, effects };
        Code { steps: Vec::new(), end: End::Region(Box::new(region)) }
    }

    fn sequels(&self, followers: &[Follower]) -> Vec<Sequel> {
        let sequel = |follower: &Follower| match follower {
            Follower::Plain(block) | Follower::Guarded(block) => {
                let id = BlockId::new(*block);
                self.bare_end(id).is_none().then_some(Sequel::One(id))
            }
            Follower::Irreducible(blocks) => {
                Some(Sequel::Table(blocks.iter().copied().map(BlockId::new).collect()))
            }
        };
        let mut sequels: Vec<Sequel> = followers.iter().filter_map(sequel).collect();
        // Each jump into a table spells out all its ways out, so a chain of tables would multiply them.
        let tables = sequels.iter().filter(|sequel| matches!(sequel, Sequel::Table(_))).count();
        if sequels.len() > MAX_FOLLOWERS || tables > 1 {
            let last = sequels.pop_if(|sequel| matches!(sequel, Sequel::One(_)));
            let blocks = sequels.into_iter().flat_map(|sequel| match sequel {
                Sequel::One(id) => vec![id],
                Sequel::Table(blocks) => blocks,
            });
            return [Sequel::Table(blocks.collect())].into_iter().chain(last).collect();
        }
        sequels
    }

    fn followed(&self, mut code: Code, start: Start, sequels: Vec<Sequel>) -> Code {
        for sequel in sequels {
            let step = match sequel {
                Sequel::One(then) => {
                    let head = std::mem::replace(&mut code, self.code(then, 0));
                    Step::Region { region: self.region(start, head), then }
                }
                Sequel::Table(blocks) => Step::Table(self.table(&blocks)),
            };
            code.steps.insert(0, step);
        }
        code
    }

    fn region(&self, start: Start, code: Code) -> Box<Region> {
        match code.end {
            End::Region(region) if code.steps.is_empty() => region,
            _ => Box::new(Region { start, effects: self.effects(&code), code }),
        }
    }

    fn table(&self, blocks: &[BlockId]) -> Table {
        let members: Vec<_> = blocks.iter().map(|&id| (id, self.code(id, 0))).collect();
        let mut effects = Effects::default();
        members.iter().for_each(|(_, code)| effects.add(&self.effects(code)));
        effects.bind(&members);
        Table { members, effects }
    }

    fn exit(&self, id: BlockId, nesting: usize) -> Code {
        let block = &self.program[id];
        let end = match &arms(&block.exit)[..] {
            [] => ending(block),
            [(_, only)] => return self.arm(id, *only, nesting),
            arms => {
                let arm = |(_, target): &(_, BlockId)| self.arm(id, *target, nesting + 1);
                End::Choice(id, arms.iter().map(arm).collect())
            }
        };
        Code { steps: Vec::new(), end }
    }

    fn arm(&self, from: BlockId, target: BlockId, nesting: usize) -> Code {
        let end = match self.bare_end(target) {
            Some(end) => end,
            None if !self.is_inline(from, target) => {
                End::Jump(Destination::Block(target), self.program[from].exit_span)
            }
            None if nesting <= MAX_NESTING => return self.code(target, nesting),
            None => End::Region(self.region(Start::Block(target), self.code(target, 0))),
        };
        Code { steps: Vec::new(), end }
    }

    /// Whether the code of `target` is written at the jump from `from`.
    fn is_inline(&self, from: BlockId, target: BlockId) -> bool {
        self.nesting.layouts[target.index()].inline
            && self.nesting.tree.parent[target.index()] == from.index()
    }

    /// A block that only ends the program is copied to each jump.
    fn bare_end(&self, id: BlockId) -> Option<End> {
        let block = &self.program[id];
        (block.instructions.is_empty() && block.exit.successors().next().is_none()).then(|| ending(block))
    }

    fn effects(&self, code: &Code) -> Effects {
        let mut effects = Effects::default();
        match &code.end {
            End::Jump(destination, _) => {
                effects.exits.insert(*destination);
                effects
                    .touched
                    .extend((*destination == Destination::Halt).then_some(self.program.declarations.output));
            }
            End::Diverge(_) => {}
            End::Choice(id, arms) => {
                effects.touched.extend(self.program[*id].exit.reads());
                arms.iter().for_each(|arm| effects.add(&self.effects(arm)));
            }
            End::Region(region) => effects.add(&region.effects),
        }
        for step in code.steps.iter().rev() {
            match step {
                Step::Instructions(id) => {
                    for instruction in &self.program[*id].instructions {
                        effects.touched.extend(instruction.op.reads().chain([instruction.op.changes()]));
                        effects.written.insert(instruction.op.changes());
                    }
                }
                Step::Region { region, then } => {
                    effects.add(&region.effects);
                    effects.exits.remove(&Destination::Block(*then));
                }
                Step::Table(table) => {
                    effects.add(&table.effects);
                    effects.bind(&table.members);
                }
            }
        }
        effects
    }
}

/// The end of a block that has no successor.
fn ending(block: &Block) -> End {
    match block.exit {
        Exit::Diverge(_) => End::Diverge(block.exit_span),
        _ => End::Jump(Destination::Halt, block.exit_span),
    }
}

impl Effects {
    fn add(&mut self, other: &Effects) {
        self.touched.extend(&other.touched);
        self.written.extend(&other.written);
        self.exits.extend(&other.exits);
    }

    /// Jumps to the blocks of a table are no longer ways out.
    fn bind(&mut self, members: &[(BlockId, Code)]) {
        for (id, _) in members {
            self.exits.remove(&Destination::Block(*id));
        }
    }
}
