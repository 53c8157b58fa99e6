//! Constant and copy propagation over extended basic blocks: facts about registers flow on into each block
//! that has one predecessor, and are forgotten where paths join. It also threads jumps, if asked.

use super::fold::{fold, fold_comparison, is_small};
use crate::ir::{Block, BlockId, Exit, Expr, Instruction, Op, Operand, Program, Reg, Test};
use crate::value::{Kind, Symbol, Value};

/// Whether to thread jumps: to redirect an edge past a test whose outcome is known on that edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Threading {
    /// No threading, since a jump into the middle of a loop would spoil the loop for a structured target.
    KeepLoops,
    /// Thread wherever possible. A machine's table has no loop structure to spoil.
    Freely,
}

/// Only the latest facts are kept, which makes the pass linear.
const MAX_FACTS: usize = 24;

/// The most tests that one jump skips. It also ends the search in a loop of tests.
const MAX_SKIPPED: usize = 16;

#[derive(Clone, Debug, PartialEq)]
enum Fact {
    Is(Value),
    CopyOf(Reg),
    /// A word starts with this symbol, or a tape's head is on it.
    Shows(Symbol),
    NonEmpty,
}

#[derive(Clone, Default)]
struct Facts(Vec<(Reg, Fact)>);

impl Facts {
    fn about(&self, reg: Reg) -> Option<&Fact> {
        self.0.iter().find(|entry| entry.0 == reg).map(|entry| &entry.1)
    }

    fn learn(&mut self, reg: Reg, fact: Fact) {
        self.0.retain(|entry| entry.0 != reg);
        if self.0.len() == MAX_FACTS {
            self.0.remove(0);
        }
        self.0.push((reg, fact));
    }

    /// `reg` has changed, and `fact` is all that is known of it now.
    fn change(&mut self, reg: Reg, fact: Option<Fact>) {
        self.0.retain(|entry| entry.0 != reg && entry.1 != Fact::CopyOf(reg));
        fact.into_iter().for_each(|fact| self.learn(reg, fact));
    }

    fn substitute(&self, operand: &mut Operand) {
        match operand.as_reg().and_then(|reg| self.about(reg)) {
            Some(Fact::Is(value)) if is_small(value) => *operand = value.clone().into(),
            Some(Fact::CopyOf(source)) => *operand = (*source).into(),
            _ => {}
        }
    }

    /// Where `exit` goes, if these facts settle it.
    fn decide(&self, exit: &Exit) -> Option<BlockId> {
        match exit {
            Exit::Branch { test: Test::NonEmpty(reg), then, otherwise } => match self.about(*reg)? {
                Fact::Is(value) if value.is_empty() => Some(*otherwise),
                Fact::CopyOf(_) => None,
                _ => Some(*then),
            },
            Exit::Switch { on, cases, otherwise } => {
                let symbol = match self.about(*on)? {
                    Fact::Is(word) => word.word().first(),
                    Fact::Shows(symbol) => Some(*symbol),
                    _ => return None,
                };
                Some(symbol.map_or(*otherwise, |symbol| Exit::case_for(cases, *otherwise, symbol)))
            }
            Exit::Table { on, targets, otherwise } => match self.about(*on)? {
                Fact::Is(index) => Some(
                    *usize::try_from(index.nat()).ok().and_then(|at| targets.get(at)).unwrap_or(otherwise),
                ),
                _ => None,
            },
            _ => None,
        }
    }
}

pub fn propagate(program: Program, threading: Threading) -> Program {
    let count = program.block_count();
    // Threading gives a block more predecessors, so it must wait until the facts have been used.
    let joins: Vec<bool> = program
        .blocks()
        .map(|(id, _)| id.index() == 0 || program.predecessors(id).nth(1).is_some())
        .collect();
    let (declarations, mut blocks) = program.into_parts();
    let mut pending: Vec<_> =
        (0..count).filter(|&index| joins[index]).map(|index| (index, Facts::default())).collect();
    let mut at_joins = Vec::new();
    while let Some((index, mut facts)) = pending.pop() {
        let block = &mut blocks[index];
        simplify_instructions(&mut block.instructions, &mut facts);
        simplify_exit(&mut block.exit, &facts);
        // Copies are not propagated out of a block. On tapes, each branch would then have to make its own
        // copy, which repeats the code for it.
        facts.0.retain(|entry| !matches!(entry.1, Fact::CopyOf(_)));
        for (position, target) in block.exit.successors().enumerate() {
            let mut facts = facts.clone();
            if let Some((reg, fact)) = learnt_on_edge(&block.exit, position, |reg| declarations.kind(reg)) {
                facts.learn(reg, fact);
            }
            match joins[target.index()] {
                false => pending.push((target.index(), facts)),
                true if threading == Threading::Freely && !facts.0.is_empty() => {
                    at_joins.push((index, position, facts))
                }
                true => {}
            }
        }
    }
    // Threading is sound after the simplification above: a block past a join relied only on the outcomes of
    // the tests between the join and itself, and a threaded edge has those same outcomes.
    let threaded: Vec<_> =
        at_joins.iter().map(|(index, position, facts)| thread(&blocks, *index, *position, facts)).collect();
    for ((index, position, _), target) in at_joins.into_iter().zip(threaded) {
        let mut positions = 0..;
        blocks[index].exit.retarget(|old| if positions.next() == Some(position) { target } else { old });
    }
    Program::new(declarations, blocks)
}

fn simplify_instructions(instructions: &mut Vec<Instruction>, facts: &mut Facts) {
    // For each tape whose head has not moved since its last write: that write's index, and what was known of
    // the cell before it. A second write makes the first one dead.
    let mut open_writes: Vec<(Reg, usize, Option<Fact>)> = Vec::new();
    let mut kept = vec![true; instructions.len()];
    for (index, Instruction { op, .. }) in instructions.iter_mut().enumerate() {
        op.operands_mut().for_each(|operand| facts.substitute(operand));
        let reg = op.changes();
        let open_write =
            open_writes.iter().position(|write| write.0 == reg).map(|at| open_writes.swap_remove(at));
        let fact = match op {
            Op::Assign(_, expr) => {
                fold(expr).into_iter().for_each(|simpler| *expr = simpler);
                match expr {
                    Expr::Copy(Operand::Const(value)) => Some(Fact::Is(value.clone())),
                    Expr::Copy(Operand::Reg(source)) if *source == reg => {
                        kept[index] = false;
                        continue;
                    }
                    Expr::Copy(Operand::Reg(source)) => Some(Fact::CopyOf(*source)),
                    Expr::Prepend(symbol, _) => Some(Fact::Shows(*symbol)),
                    Expr::Cons(..) | Expr::Successor(_) => Some(Fact::NonEmpty),
                    _ => None,
                }
            }
            Op::Write(_, symbol) => {
                if let Some((_, overwritten, before)) = open_write {
                    kept[overwritten] = false;
                    facts.change(reg, before);
                }
                open_writes.push((reg, index, facts.about(reg).cloned()));
                Some(Fact::Shows(*symbol))
            }
            Op::Move(..) | Op::Store { .. } => None,
        };
        let fixes_value =
            matches!((&*op, &fact), (Op::Write(..), _) | (_, Some(Fact::Is(_) | Fact::CopyOf(_))));
        if fixes_value && facts.about(reg) == fact.as_ref() {
            kept[index] = false;
        } else {
            facts.change(reg, fact);
        }
    }
    let mut kept = kept.into_iter();
    instructions.retain(|_| kept.next() == Some(true));
}

fn simplify_exit(exit: &mut Exit, facts: &Facts) {
    if let Exit::Branch { test: Test::Compare(_, left, right), .. } = exit {
        facts.substitute(left);
        facts.substitute(right);
    }
    fold_comparison(exit).into_iter().for_each(|simpler| *exit = simpler);
    exit.rename(|reg| match facts.about(reg) {
        Some(Fact::CopyOf(source)) => *source,
        _ => reg,
    });
    facts.decide(exit).into_iter().for_each(|target| *exit = Exit::Jump(target));
}

/// The fact that holds on the edge to successor number `position` of `exit`.
fn learnt_on_edge(exit: &Exit, position: usize, kind: impl Fn(Reg) -> Kind) -> Option<(Reg, Fact)> {
    match exit {
        Exit::Branch { test: Test::NonEmpty(reg), .. } if position == 0 => Some((*reg, Fact::NonEmpty)),
        Exit::Branch { test: Test::NonEmpty(reg), .. } => Some((*reg, Fact::Is(Value::empty(kind(*reg))))),
        Exit::Switch { on, cases, .. } => cases.get(position).map(|case| (*on, Fact::Shows(case.0))),
        _ => None,
    }
}

/// Threads one edge: its target after skipping the blocks that only make a test which `facts` decide.
fn thread(blocks: &[Block], from: usize, position: usize, facts: &Facts) -> BlockId {
    let next = |target: &BlockId| {
        let block = &blocks[target.index()];
        block.instructions.is_empty().then(|| facts.decide(&block.exit))?
    };
    let first = blocks[from].exit.successors().nth(position);
    std::iter::successors(first, next).take(MAX_SKIPPED).last().expect("the edge exists")
}
