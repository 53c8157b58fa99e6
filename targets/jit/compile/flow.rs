//! Lays out a region's blocks, and counts their steps exactly without counting at each one.
//!
//! # Layout
//!
//! The code is a set of trees (extended basic blocks), each rooted at a *join*, a block where paths meet. A block
//! with one way in is written into the tree that reaches it. Any other block is either jumped to as a join, or
//! copied into the tree (tail duplication). It is copied along the tree's likeliest path, which unrolls small
//! loops, and where the path knows something that it tests, which removes most of the flags with which core
//! programs spell `else` and `or`.
//!
//! # Fuel
//!
//! The code is given *fuel*, and each block uses up its *work*: its steps, or more if it does things that take
//! none. That excess is *free* work, and is added up apart, so the steps taken are the fuel used less the free work.
//!
//! A path through a tree is known at compile time, and so is the sum of its work. That sum is subtracted once,
//! at the jump to a join, and at a side exit it is left for the caller to subtract. Only a back edge then tests
//! the fuel, and returns if it is negative. Every cycle has a back edge, so the work between two tests is
//! bounded. That bound is the *reserve*: the caller takes it off the fuel before the call and adds it back after.
//!
//! ```text
//! B: if x then C else F    1 step      B: if x = 0, return to F, with 1 to subtract
//! C: if y then D else E    1 step         if y ≠ 0 { …; fuel −= 5 } else { …; fuel −= 3 }
//! D: …; jump B             3 steps        if fuel ≥ 0, jump B
//! E: …; jump B             1 step         return to B
//! ```
//!
//! Without unrolling, the reserve here is 5. With 12 steps left before the limit, the code starts with 7. Two
//! turns through D leave 2 and then −3, so it returns with −3 + 5 = 2: the 10 steps taken are within the limit.
//! That is less than the reserve, so the table tier runs the rest, and tests the fuel before each block.

use super::SideExit;
use super::path::{Held, Path};
use super::plan::Plan;
use crate::targets::jit::code::{FREE, FUEL, Inst, Label, Slot};
use crate::targets::jit::region::size_of;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, Value};
use cranelift_frontend::{FunctionBuilder, Switch};
use rustc_hash::{FxHashMap, FxHashSet};

/// How often a block may be copied into one tree, off its likeliest path.
const MAX_COPIES: usize = 4;

/// The likeliest path round a loop is repeated until it has this many instructions and exits, or turns.
const MAX_UNROLLED_SIZE: usize = 250;
const MAX_UNROLLED_TURNS: usize = 8;

/// Nothing is copied into a path past this size.
const MAX_PATH_SIZE: usize = 400;

/// Where a branch that has yet to be written goes.
#[derive(Clone, Copy)]
pub enum Goal {
    Block(Label),
    /// The table tier goes on with this block, from this instruction.
    Resume(Label, u32),
    /// The code returns at the start of this block.
    Return(Label),
}

#[derive(Clone, Copy)]
struct Join {
    block: Block,
    /// The work, and the free work, that is not yet subtracted on arrival. It is that of the first edge
    /// written, which thus needs no subtraction. The other edges make up the difference.
    deferred: (i64, i64),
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
    joins: FxHashMap<Label, Join>,
    unwritten_joins: Vec<Label>,
    /// The rank of the current tree's root.
    rank: usize,
    /// The ranks at both ends of each edge that does not test the fuel, and what it subtracts.
    untested: Vec<(usize, usize, i64)>,
    /// The most work that any path has done and not yet subtracted.
    most_deferred: i64,
    /// The blocks with one way in that have been written.
    written: FxHashSet<Label>,
    /// How often each block has been copied into the current tree.
    copies: FxHashMap<Label, usize>,
    /// How many more instructions may be spent on copies of joins.
    copy_budget: usize,
}

impl<'a, 'f> Translator<'a, 'f> {
    /// Writes the function. Returns its side exits and its reserve.
    pub fn translate(
        plan: &'a Plan,
        builder: &'a mut FunctionBuilder<'f>,
        trampoline: i64,
    ) -> (Vec<SideExit>, i64) {
        let start = builder.create_block();
        let epilogue = builder.create_block();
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
            untested: Vec::new(),
            most_deferred: 0,
            written: FxHashSet::default(),
            copies: FxHashMap::default(),
            // Copies may make the code several times larger, but the time to compile it must stay short.
            copy_budget: (5 * plan.region.size + 250).min(1500),
        };
        translator.dispatch(entry);
        while let Some(root) = translator.next_join() {
            translator.tree(root);
        }
        translator.builder.switch_to_block(epilogue);
        translator.builder.ins().return_(&[exit]);
        let reserve = translator.reserve();
        (translator.exits, reserve)
    }

    /// The most work after the fuel was last seen not to be negative. Only edges to a higher rank have no test.
    fn reserve(&mut self) -> i64 {
        let mut unpaid = vec![0; self.plan.region.order.len()];
        self.untested.sort_unstable();
        for &(from, to, paid) in &self.untested {
            unpaid[to] = unpaid[to].max(unpaid[from] + paid);
        }
        self.most_deferred + unpaid.into_iter().max().unwrap_or(0)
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
            let join = self.join(target, (0, 0)).block;
            self.builder.ins().jump(join, &arguments);
        }
    }

    fn arguments(&mut self, slots: &[Slot]) -> Vec<BlockArg> {
        slots.iter().map(|&slot| self.peek(slot).into()).collect()
    }

    /// The first edge to a join settles what is `deferred` there.
    fn join(&mut self, target: Label, deferred: (i64, i64)) -> Join {
        *self.joins.entry(target).or_insert_with(|| {
            let block = self.builder.create_block();
            for _ in self.plan.carried(target) {
                self.builder.append_block_param(block, I64);
            }
            self.unwritten_joins.push(target);
            Join { block, deferred }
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

    /// Writes the tree at a join.
    fn tree(&mut self, root: Label) {
        let Join { block, deferred: (work, free) } = self.joins[&root];
        self.copies.clear();
        self.builder.switch_to_block(block);
        let parameters = self.plan.carried(root).into_iter().zip(self.builder.block_params(block));
        let held = parameters.map(|(slot, &value)| Held {
            slot,
            value,
            offset: 0,
            dirty: self.plan.is_changed(slot),
        });
        self.path = Path { held: held.collect(), work, free, ..Path::default() };
        self.rank = self.plan.region.members[&root].rank;
        let mut next = self.block(root).map(Goal::Block);
        loop {
            self.most_deferred = self.most_deferred.max(self.path.work);
            next = match next {
                Some(Goal::Block(target)) => self.edge(target).map(Goal::Block),
                Some(Goal::Resume(block, inst)) => {
                    self.flush(|_| true);
                    self.leave(block, Some(inst));
                    None
                }
                Some(Goal::Return(block)) => {
                    self.flush(|_| true);
                    self.leave(block, None);
                    None
                }
                None => {
                    let Some((block, goal, path)) = self.branches.pop() else { return };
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
        self.path.size += node.len() + 1;
        self.path.blocks.push(label);
        self.instructions(label, node);
        let settled = self.path.facts.successor(self.plan, node);
        let next = settled.or_else(|| self.transfer(label, node)).or_else(|| self.select(label, node));
        if next.is_none() {
            self.fork(label, node);
        }
        next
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

    /// Whether `target` is written into the current tree, rather than jumped to.
    fn takes_copy(&mut self, target: Label) -> bool {
        let plan = self.plan;
        let path = &mut self.path;
        let member = &plan.region.members[&target];
        let node = &plan.code.nodes[target as usize];
        let only_way_in = member.edges_in == 1 && !member.is_entry;
        // Such a block gives no code at all.
        let is_void = node.len() == 0 && path.facts.successor(plan, node).is_some();
        if (is_void && path.size < MAX_PATH_SIZE) || (only_way_in && self.written.insert(target)) {
            return true;
        }
        let copies = self.copies.entry(target).or_insert(0);
        let size = size_of(plan.code, node);
        let unrolls = member.rank == self.rank;
        let has_use = if unrolls {
            // Beside a call to the library, the jump back costs nothing, and copies only take time to compile.
            let has_call = |&block: &Label| {
                plan.code.insts_of(&plan.code.nodes[block as usize]).iter().any(Inst::uses_library)
            };
            !path.is_unlikely
                && path.size <= MAX_UNROLLED_SIZE
                && *copies + 1 < MAX_UNROLLED_TURNS
                && !path.blocks.iter().any(has_call)
        } else if member.is_header || path.blocks.contains(&target) || path.size >= MAX_PATH_SIZE {
            // Another loop is better unrolled in a tree of its own.
            false
        } else {
            // A constant that is still live is likely to be a flag, which some later block tests.
            !path.is_unlikely
                || (path.facts.has_constant() && plan.knows_liveness())
                || path.facts.settle_test(plan, node)
        };
        if !has_use || (path.is_unlikely && *copies >= MAX_COPIES) || size > self.copy_budget {
            return false;
        }
        if unrolls {
            path.blocks.clear();
        }
        (*copies, self.copy_budget) = (*copies + 1, self.copy_budget - size);
        true
    }

    /// Returns from the code if an integer has left the range that the code at `target` relies on.
    fn check_ranges(&mut self, target: Label) {
        let mut rare = None;
        let mut doubtful = Vec::new();
        for slot in self.path.facts.assigned().to_vec() {
            let assumed = self.plan.range_at_joins(slot);
            if self.path.facts.range(self.plan, slot).is_some_and(|range| !assumed.covers(range)) {
                self.read(slot);
                doubtful.push((self.integer(slot, &mut rare), assumed));
            }
        }
        doubtful.into_iter().for_each(|(number, assumed)| self.require_within(number, assumed, &mut rare));
        self.branches.extend(rare.map(|rare| (rare, Goal::Return(target), self.path.clone())));
    }

    fn go_to_join(&mut self, target: Label) {
        self.check_ranges(target);
        let member = &self.plan.region.members[&target];
        let is_forward = member.rank > self.rank;
        let deferred = if is_forward && !member.is_entry { (self.path.work, self.path.free) } else { (0, 0) };
        let Join { block: join, deferred } = self.join(target, deferred);
        self.untested.extend(is_forward.then_some((self.rank, member.rank, self.path.work - deferred.0)));
        for (slot, change) in [(FUEL, deferred.0 - self.path.work), (FREE, self.path.free - deferred.1)] {
            if change != 0 {
                self.write_sum(slot, slot, change);
                self.read(slot);
            }
        }
        (self.path.work, self.path.free) = deferred;
        let carried = self.plan.carried(target);
        let plan = self.plan;
        let is_passed = |slot| carried.contains(&slot) && plan.is_changed(slot);
        self.flush(|slot| !is_passed(slot));
        let arguments = self.arguments(&carried);
        if is_forward {
            self.builder.ins().jump(join, &arguments);
            return;
        }
        let fuel = self.peek(FUEL);
        let spent = self.cold_block();
        let goes_on = self.test(IntCC::SignedGreaterThanOrEqual, fuel, 0);
        self.builder.ins().brif(goes_on, join, &arguments, spent, &[]);
        self.builder.switch_to_block(spent);
        self.flush(is_passed);
        self.leave(target, None);
    }
}
