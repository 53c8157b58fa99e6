//! Turns loops into *counted* ones, which run a number of times that is fixed on entry.
//!
//! A counted loop tests a register for 0 at its top, which is its only way out, and decrements it at its
//! bottom. Nothing else in the loop uses that register, and it is dead afterwards. A loop that
//! [has a bound](super::ranking) becomes one that idles through the turns that it does not need:
//!
//! ```text
//! while x != 0 { x := x / 2 }      turns := x; while turns != 0 { if x != 0 { x := x / 2 }; turns -= 1 }
//! ```
//!
//! A loop that can be left in its middle keeps the number of the exit taken in a register. It idles once
//! that is set, and goes on at that exit when its turns are up.

use super::ranking::{Bound, Limit, Ranking};
use super::zeros::Zeros;
use crate::ir::{Arithmetic, Block, BlockId, Comparison, Declarations, Exit, Expr, Instruction, Liveness};
use crate::ir::{Op, Operand, Program, Reg, Test};
use crate::passes::cleanup::simplify_flow;
use crate::passes::control::loops::{CountingLoop, Loop, Loops, Tangle};
use crate::source::{Diagnostic, Span};
use crate::value::Kind;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Why a program cannot be written with counted loops alone.
pub enum Unbounded {
    Loop(Span),
    /// The program has no result if it gets here, for this reason.
    Undefined(Span, Arc<str>),
    TooDeep,
}

impl Unbounded {
    pub fn diagnostic(self) -> Diagnostic {
        match self {
            Unbounded::Loop(Span::NONE) => {
                Diagnostic::inexpressible(Span::NONE, "its translation needs a loop that has no evident bound")
                    .note("that loop decodes its data or chooses its next step, so it has no place in the text")
            }
            Unbounded::Loop(span) => Diagnostic::inexpressible(span, "this loop has no evident bound")
                .note("the target's loops run a number of times that is fixed before they start, and it has no recursion")
                .hint("on every turn, count a variable down to 0 or up to a limit that stays as it is"),
            Unbounded::Undefined(span, reason) => {
                Diagnostic::inexpressible(span, format!("the program may have no result: {reason}"))
                    .note("the target's programs always halt, and mcc cannot show that no run gets here")
                    .hint("put a test before it that rules this out, such as one that a divisor is not 0")
            }
            Unbounded::TooDeep => {
                Diagnostic::limit(Span::NONE, "the program nests too deeply for counted loops")
            }
        }
    }
}

/// Makes every loop a counted one.
pub fn bound_loops(program: Program) -> Result<Program, Unbounded> {
    let program = simplify_flow(program);
    let loops = Loops::of(&program).map_err(|tangle| match tangle {
        Tangle::Irreducible(block) => Unbounded::Loop(program[block].exit_span.or(program[block].span_at(0))),
        Tangle::TooDeep => Unbounded::TooDeep,
    })?;
    let zeros = Zeros::of(&program);
    let plan = |cycle: &Loop| {
        let bound =
            || Ranking { program: &program, loops: &loops, zeros: &zeros, cycle }.bound().map(Plan::Idle);
        let exact = loops.counting(&program, cycle).map(Plan::CountDown);
        exact.or_else(bound).map(Some).ok_or_else(|| Unbounded::Loop(cycle.span(&program)))
    };
    let plans = loops.all.iter().map(plan).collect::<Result<_, _>>()?;
    for (_, block) in program.blocks() {
        if let Exit::Diverge(reason) = &block.exit {
            return Err(Unbounded::Undefined(block.exit_span, reason.clone()));
        }
    }
    Ok(carry_out(&program, &loops, plans))
}

/// Makes a loop count up to its counter in place of counting that down, where nothing else in it reads the
/// counter. For a machine with no decrement, this saves a loop on every turn.
pub fn count_upwards(program: Program) -> Program {
    let program = simplify_flow(program);
    let Ok(loops) = Loops::of(&program) else { return program };
    let plan = |cycle| {
        loops
            .counting(&program, cycle)
            .filter(|counting| only_counts(&program, cycle, counting))
            .map(Plan::CountUp)
    };
    simplify_flow(carry_out(&program, &loops, loops.all.iter().map(plan).collect()))
}

enum Plan {
    CountDown(CountingLoop),
    CountUp(CountingLoop),
    Idle(Bound),
}

/// Whether the counter falls, and is read only by its test and its decrement.
fn only_counts(program: &Program, cycle: &Loop, counting: &CountingLoop) -> bool {
    counting.limit.is_none() && cycle.reads(program).filter(|&reg| reg == counting.counter).count() == 2
}

/// `plans` has an entry for each of the `loops`.
fn carry_out(program: &Program, loops: &Loops, plans: Vec<Option<Plan>>) -> Program {
    let (declarations, blocks) = program.clone().into_parts();
    let liveness = Liveness::of(program);
    let mut editor = Editor {
        program,
        liveness,
        declarations,
        blocks,
        span: Span::NONE,
        height: 0,
        registers: FxHashMap::default(),
    };
    // For each loop that is done: the blocks that it has gained, and how deeply loops nest inside it.
    let mut done: FxHashMap<BlockId, (Vec<BlockId>, usize)> = FxHashMap::default();
    let mut inner_first: Vec<(&Loop, Option<Plan>)> = loops.all.iter().zip(plans).collect();
    inner_first.sort_by_key(|(cycle, _)| cycle.blocks.len());
    // The new blocks to lay out after each old one.
    let mut followers: Vec<Vec<BlockId>> = vec![Vec::new(); program.block_count()];
    for (cycle, plan) in inner_first {
        let inner = || loops.inside(cycle).map(|inner| &done[&inner.header]);
        let members = cycle.blocks.iter().chain(inner().flat_map(|(gained, _)| gained)).copied().collect();
        editor.height = inner().map(|(_, height)| height + 1).max().unwrap_or(0);
        editor.span = cycle.span(program);
        let first_new = editor.blocks.len();
        let latch = plan.map(|plan| editor.rewrite(cycle, &members, plan));
        let gained: Vec<BlockId> = (first_new..editor.blocks.len()).map(BlockId::new).collect();
        followers[cycle.header.index()].extend(gained.iter().filter(|&&block| Some(block) != latch));
        followers[cycle.blocks.last().unwrap_or(&cycle.header).index()].extend(latch);
        done.insert(cycle.header, (gained, editor.height));
    }
    let order: Vec<BlockId> =
        program.blocks().zip(followers).flat_map(|((id, _), new)| [id].into_iter().chain(new)).collect();
    Program::arranged(editor.declarations, editor.blocks, &order).without_unreachable()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Role {
    Turns,
    Exit,
}

struct Editor<'p> {
    /// The program before any change, which the loops and the liveness describe.
    program: &'p Program,
    liveness: Liveness,
    declarations: Declarations,
    blocks: Vec<Block>,
    /// The place of the loop at hand, and how deeply loops nest inside it.
    span: Span,
    height: usize,
    /// Loops of one height are disjoint, so they share their registers.
    registers: FxHashMap<(Role, usize), Reg>,
}

impl Editor<'_> {
    fn register(&mut self, role: Role) -> Reg {
        let declare = || self.declarations.declare(format!("{role:?}{}", self.height + 1), Kind::Nat);
        *self.registers.entry((role, self.height)).or_insert_with(declare)
    }

    fn block(&self, assignments: Vec<(Reg, Expr)>, exit: Exit) -> Block {
        let instruction =
            |(target, value)| Instruction { op: Op::Assign(target, value), cost: 0, span: self.span };
        Block {
            instructions: assignments.into_iter().map(instruction).collect(),
            exit_span: self.span,
            ..Block::leaving(exit)
        }
    }

    fn add(&mut self, assignments: Vec<(Reg, Expr)>, exit: Exit) -> BlockId {
        self.blocks.push(self.block(assignments, exit));
        BlockId::new(self.blocks.len() - 1)
    }

    /// The old header's place goes to the code that runs once before the loop, so no jump from outside changes.
    /// `members` are the loop's blocks as they are now. Returns the new latch, which ends each turn.
    fn rewrite(&mut self, cycle: &Loop, members: &BTreeSet<BlockId>, plan: Plan) -> BlockId {
        let header = self.add(Vec::new(), Exit::Halt { accepts: true });
        let latch = self.add(Vec::new(), Exit::Jump(header));
        for member in members {
            self.blocks[member.index()].exit.retarget(|next| if next == cycle.header { latch } else { next });
        }
        let mut before = Vec::new();
        let (turns, then, otherwise) = match plan {
            Plan::CountDown(counting) if only_counts(self.program, cycle, &counting) => {
                (counting.counter, counting.inside, self.without_decrement(members, &counting))
            }
            Plan::CountDown(CountingLoop { counter, limit, inside, after }) => {
                let turns = self.register(Role::Turns);
                let distance = |limit| Expr::Arithmetic(Arithmetic::Subtract, limit, counter.into());
                before.push((turns, limit.map_or(Expr::copy(counter), distance)));
                (turns, inside, after)
            }
            Plan::CountUp(counting) => {
                let turns = self.register(Role::Turns);
                let test = Test::Compare(Comparison::Equal, turns.into(), counting.counter.into());
                let then = self.without_decrement(members, &counting);
                let exit = Exit::Branch { test, then, otherwise: counting.inside };
                before.push((turns, Expr::Copy(Operand::nat(0u8))));
                return self.connect(
                    [cycle.header, header, latch],
                    before,
                    exit,
                    (turns, Expr::Successor(turns.into())),
                );
            }
            Plan::Idle(bound) => {
                let turns = self.register(Role::Turns);
                let (inside, after, last_turn) = self.idle_when_done(cycle, members, latch, &mut before);
                self.compute(turns, bound.limit, &mut before);
                let mut update = |operation, amount| {
                    before.push((turns, Expr::Arithmetic(operation, turns.into(), amount)))
                };
                if bound.slack > 0 {
                    update(Arithmetic::Add, Operand::nat(bound.slack));
                }
                bound.start.into_iter().for_each(|start| update(Arithmetic::Subtract, start.into()));
                if last_turn {
                    update(Arithmetic::Add, Operand::nat(1u8));
                }
                (turns, inside, after)
            }
        };
        let exit = Exit::Branch { test: Test::NonEmpty(turns), then, otherwise };
        self.connect([cycle.header, header, latch], before, exit, (turns, Expr::Predecessor(turns.into())))
    }

    fn connect(
        &mut self,
        [entry, header, latch]: [BlockId; 3],
        before: Vec<(Reg, Expr)>,
        test: Exit,
        count: (Reg, Expr),
    ) -> BlockId {
        self.blocks[entry.index()] = self.block(before, Exit::Jump(header));
        self.blocks[header.index()].exit = test;
        self.blocks[latch.index()] = self.block(vec![count], Exit::Jump(header));
        latch
    }

    /// Takes the decrement out of the body. Returns where to go after the loop, which no longer leaves
    /// its counter at 0.
    fn without_decrement(&mut self, members: &BTreeSet<BlockId>, counting: &CountingLoop) -> BlockId {
        let CountingLoop { counter, after, .. } = *counting;
        for member in members {
            self.blocks[member.index()]
                .instructions
                .retain(|instruction| instruction.op.changes() != counter);
        }
        if !self.liveness.is_live_at(after, counter) {
            return after;
        }
        self.add(vec![(counter, Expr::Copy(Operand::nat(0u8)))], Exit::Jump(after))
    }

    /// Makes the ways out of the loop lead to `latch`, and later turns do nothing. Returns the first block
    /// of a turn, the block after the loop, and whether leaving takes a turn of its own.
    fn idle_when_done(
        &mut self,
        cycle: &Loop,
        members: &BTreeSet<BlockId>,
        latch: BlockId,
        before: &mut Vec<(Reg, Expr)>,
    ) -> (BlockId, BlockId, bool) {
        let is_outside = |next: &BlockId| *next != latch && !members.contains(next);
        let successors = members.iter().flat_map(|member| self.blocks[member.index()].exit.successors());
        let targets = Vec::from_iter(successors.filter(is_outside).collect::<BTreeSet<BlockId>>());
        let first = BlockId::new(self.blocks.len());
        self.blocks.push(self.blocks[cycle.header.index()].clone());
        if let ([only], true) = (&targets[..], cycle.tests_first(self.program)) {
            // A test that has failed fails again, since nothing changes any more.
            self.blocks[first.index()].exit.retarget(|next| if next == *only { latch } else { next });
            return (first, *only, false);
        }
        let taken = self.register(Role::Exit);
        let set = |number: usize| (taken, Expr::Copy(Operand::nat(number)));
        before.push(set(0));
        let leave: Vec<BlockId> =
            (1..=targets.len()).map(|number| self.add(vec![set(number)], Exit::Jump(latch))).collect();
        for member in members.iter().chain([&first]) {
            self.blocks[member.index()]
                .exit
                .retarget(|next| targets.binary_search(&next).map_or(next, |at| leave[at]));
        }
        let guard =
            self.add(Vec::new(), Exit::Branch { test: Test::NonEmpty(taken), then: latch, otherwise: first });
        let otherwise = targets[targets.len() - 1];
        let targets = [&targets[..1], &targets[..]].concat();
        (guard, self.add(Vec::new(), Exit::Table { on: taken, targets, otherwise }), true)
    }

    fn compute(&mut self, target: Reg, limit: Limit, code: &mut Vec<(Reg, Expr)>) {
        let value = match limit {
            Limit::Operand(operand) => Expr::Copy(operand),
            Limit::Arithmetic(operation, operands) => {
                let [left, right] = operands.map(|operand| match operand {
                    Limit::Operand(operand) => operand,
                    part => {
                        let temporary = self.declarations.declare("Limit", Kind::Nat);
                        self.compute(temporary, part, code);
                        temporary.into()
                    }
                });
                Expr::Arithmetic(operation, left, right)
            }
        };
        code.push((target, value));
    }
}
