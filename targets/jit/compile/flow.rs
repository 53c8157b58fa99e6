//! Lays out a region's blocks and pays for them.
//!
//! The code is a set of trees, each rooted at a *join*. A block with one way in is written into the tree
//! that reaches it. So is a block with several, a few times over, where the path knows something that it
//! tests: that removes most of the flags with which core programs spell `else` and `or`.

use super::SideExit;
use super::path::{Held, Path};
use super::plan::Plan;
use crate::targets::jit::code::{FREE, FUEL, Label, Slot};
use crate::targets::jit::region::size_of;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, Value};
use cranelift_frontend::{FunctionBuilder, Switch};
use rustc_hash::FxHashMap;

/// How often a block may be written into trees besides its own.
const MAX_COPIES: usize = 3;

/// Where a branch that has yet to be written goes.
#[derive(Clone, Copy)]
pub enum Goal {
    Block(Label),
    /// The table tier goes on with this block, from this instruction.
    Resume(Label, u32),
}

pub struct Translator<'a, 'f> {
    pub plan: &'a Plan<'a>,
    pub builder: &'a mut FunctionBuilder<'f>,
    pub frame: Value,
    pub context: Value,
    pub trampoline: i64,
    pub epilogue: Block,
    pub exits: Vec<SideExit>,
    pub path: Path,
    /// The branches of the current tree that have yet to be written, the next one last.
    pub branches: Vec<(Block, Goal, Path)>,
    joins: FxHashMap<Label, Block>,
    unwritten_joins: Vec<Label>,
    /// The rank of the current tree's root.
    rank: usize,
    copies: FxHashMap<Label, usize>,
    /// How many more instructions may be spent on copies of joins.
    allowance: usize,
}

impl<'a, 'f> Translator<'a, 'f> {
    /// Writes the function. Returns its side exits and its overdraft.
    pub fn translate(
        plan: &'a Plan,
        builder: &'a mut FunctionBuilder<'f>,
        trampoline: i64,
    ) -> (Vec<SideExit>, i64) {
        let (start, epilogue) = (builder.create_block(), builder.create_block());
        builder.append_block_params_for_function_params(start);
        let exit = builder.append_block_param(epilogue, I64);
        builder.set_cold_block(epilogue);
        builder.switch_to_block(start);
        let [frame, context, entry] = std::array::from_fn(|at| builder.block_params(start)[at]);
        let mut translator = Translator {
            plan,
            builder,
            frame,
            context,
            trampoline,
            epilogue,
            exits: Vec::new(),
            path: Path::default(),
            branches: Vec::new(),
            joins: FxHashMap::default(),
            unwritten_joins: Vec::new(),
            rank: 0,
            copies: FxHashMap::default(),
            allowance: (2 * plan.region.size).min(400),
        };
        translator.dispatch(entry);
        // Between two tests of the fuel the ranks of the roots rise, so no tree is entered twice.
        let mut overdraft = 0;
        while let Some(root) = translator.next_join() {
            overdraft += translator.tree(root);
        }
        translator.builder.switch_to_block(epilogue);
        translator.builder.ins().return_(&[exit]);
        (translator.exits, overdraft)
    }

    fn dispatch(&mut self, entry: Value) {
        let region = self.plan.region;
        let entries: Vec<_> = region.entries().map(|block| (block, self.builder.create_block())).collect();
        let mut switch = Switch::new();
        (0..).zip(&entries).skip(1).for_each(|(number, entry)| switch.set_entry(number, entry.1));
        switch.emit(self.builder, entry, entries[0].1);
        for (target, block) in entries {
            self.builder.switch_to_block(block);
            let arguments = self.arguments(&self.plan.carried(target));
            let join = self.join(target);
            self.builder.ins().jump(join, &arguments);
        }
    }

    fn arguments(&mut self, slots: &[Slot]) -> Vec<BlockArg> {
        slots.iter().map(|&slot| self.peek(slot).into()).collect()
    }

    fn join(&mut self, target: Label) -> Block {
        *self.joins.entry(target).or_insert_with(|| {
            let block = self.builder.create_block();
            for _ in self.plan.carried(target) {
                self.builder.append_block_param(block, I64);
            }
            self.unwritten_joins.push(target);
            block
        })
    }

    /// The hottest comes first, so that it has the first claim on copies.
    fn next_join(&mut self) -> Option<Label> {
        let urgency = |&at: &usize| {
            let member = &self.plan.region.members[&self.unwritten_joins[at]];
            (member.heat, std::cmp::Reverse(member.rank))
        };
        let at = (0..self.unwritten_joins.len()).max_by_key(urgency)?;
        Some(self.unwritten_joins.swap_remove(at))
    }

    /// Writes the tree at a join, and returns the most work on one path through it.
    fn tree(&mut self, root: Label) -> i64 {
        let block = self.joins[&root];
        self.builder.switch_to_block(block);
        let parameters = self.plan.carried(root).into_iter().zip(self.builder.block_params(block));
        let held = parameters.map(|(slot, &value)| Held { slot, value, dirty: self.plan.is_changed(slot) });
        self.path = Path { held: held.collect(), ..Path::default() };
        self.rank = self.plan.region.members[&root].rank;
        let mut most_work = 0;
        let mut next = self.block(root).map(Goal::Block);
        loop {
            most_work = most_work.max(self.path.work);
            next = match next {
                Some(Goal::Block(target)) => self.edge(target).map(Goal::Block),
                Some(Goal::Resume(block, inst)) => {
                    self.flush(|_| true);
                    self.leave(block, Some(inst));
                    None
                }
                None => {
                    let Some((block, goal, path)) = self.branches.pop() else { return most_work };
                    self.builder.switch_to_block(block);
                    self.path = path;
                    Some(goal)
                }
            };
        }
    }

    /// Writes a block, and returns the next one if the path does not fork.
    fn block(&mut self, label: Label) -> Option<Label> {
        let node = &self.plan.code.nodes[label as usize];
        self.path.work += node.work;
        self.path.free += i64::from(node.free);
        (node.start..node.end).for_each(|at| self.instruction(label, at));
        self.path.facts.successor(self.plan, node).or_else(|| {
            self.fork(label, node);
            None
        })
    }

    /// Goes on to `target`. Returns the block after it, if it is written here and the path does not fork.
    fn edge(&mut self, target: Label) -> Option<Label> {
        let plan = self.plan;
        self.path.held.retain(|held| plan.is_live(target, held.slot));
        self.path.facts.retain(|slot| plan.is_live(target, slot));
        if !plan.region.members.contains_key(&target) {
            self.flush(|_| true);
            self.leave(target, None);
        } else if self.takes_copy(target) {
            return self.block(target);
        } else {
            self.go_to_join(target);
        }
        None
    }

    fn takes_copy(&mut self, target: Label) -> bool {
        let (plan, facts) = (self.plan, &self.path.facts);
        let (member, node) = (&plan.region.members[&target], &plan.code.nodes[target as usize]);
        let (copies, size) = (self.copies.entry(target).or_insert(0), size_of(plan.code, node));
        let only_way_in = member.edges_in == 1 && !member.is_entry;
        if !(only_way_in && *copies == 0) {
            let has_use = only_way_in
                || facts.settle_test(plan, node)
                || (facts.has_constant() && plan.knows_liveness() && !member.is_header);
            if !has_use || *copies == MAX_COPIES || size > self.allowance {
                return false;
            }
            self.allowance -= size;
        }
        *copies += 1;
        true
    }

    fn go_to_join(&mut self, target: Label) {
        for (slot, change) in [(FUEL, -self.path.work), (FREE, self.path.free)] {
            if change != 0 {
                let old = self.read(slot);
                let new = self.builder.ins().iadd_imm_s(old, change);
                self.write(slot, new);
            }
        }
        (self.path.work, self.path.free) = (0, 0);
        let (carried, plan) = (self.plan.carried(target), self.plan);
        let is_passed = |slot| carried.contains(&slot) && plan.is_changed(slot);
        self.flush(|slot| !is_passed(slot));
        let (arguments, join) = (self.arguments(&carried), self.join(target));
        if plan.region.members[&target].rank > self.rank {
            self.builder.ins().jump(join, &arguments);
            return;
        }
        let (fuel, spent) = (self.peek(FUEL), self.cold_block());
        let goes_on = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, fuel, 0);
        self.builder.ins().brif(goes_on, join, &arguments, spent, &[]);
        self.builder.switch_to_block(spent);
        self.flush(is_passed);
        self.leave(target, None);
    }
}
