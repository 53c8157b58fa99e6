//! Calls and returns.
//!
//! Each function has one copy of its code and of its registers. Functions that call each other form a
//! group, with one `link` register that numbers the place to return to. A call within a group is a
//! plain jump if nothing is left to do after it. Otherwise it saves the caller's live registers on the
//! stack, and to learn which those are, the program is first lowered as a draft whose calls do not jump.

use super::Lowering;
use super::code::{Mode, Role, nat};
use super::number::Number;
use crate::ir::{self, Arithmetic, BlockId, Exit, IntegerOp, Liveness, Op, Operand, Program, Reg};
use crate::models::c::typed::{Expr, Form, FunctionId, START, Unit};
use crate::models::c::types::Type;
use crate::source::Span;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::Dfs;

pub struct CallGraph {
    /// The group of each function that the program can reach.
    group_of: Vec<Option<usize>>,
    is_recursive: Vec<bool>,
}

impl CallGraph {
    pub fn of(unit: &Unit) -> CallGraph {
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = unit.functions.iter().map(|_| graph.add_node(())).collect();
        for (function, &node) in unit.functions.iter().zip(&nodes) {
            graph.extend_with_edges(function.callees.iter().map(|&callee| (node, nodes[callee])));
        }
        graph.extend_with_edges(unit.main.map(|main| (nodes[START], nodes[main])));
        let mut search = Dfs::new(&graph, nodes[START]);
        while search.next(&graph).is_some() {}
        let mut calls = CallGraph { group_of: vec![None; nodes.len()], is_recursive: Vec::new() };
        for group in petgraph::algo::kosaraju_scc(&graph) {
            if search.discovered.contains(group[0].index()) {
                group.iter().for_each(|node| calls.group_of[node.index()] = Some(calls.is_recursive.len()));
                calls.is_recursive.push(group.len() > 1 || graph.contains_edge(group[0], group[0]));
            }
        }
        calls
    }

    pub fn group_count(&self) -> usize {
        self.is_recursive.len()
    }

    /// A group has a higher number than those that it calls.
    pub fn group(&self, function: FunctionId) -> usize {
        self.group_of[function].expect("only what is reached is lowered")
    }

    pub fn is_reached(&self, function: FunctionId) -> bool {
        self.group_of[function].is_some()
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.is_recursive[self.group(function)]
    }

    pub fn has_recursion(&self) -> bool {
        self.is_recursive.contains(&true)
    }
}

pub struct Group {
    pub link: Reg,
    /// Where its functions return.
    pub exit: BlockId,
    /// Where to go on, by the value of `link`. The first call from outside has 0, which needs no room
    /// in memory, so that every other call takes some and endless recursion reaches the memory limit.
    pub first_resume: Option<BlockId>,
    pub other_resumes: Vec<BlockId>,
}

/// The registers that each recursive call saves, in the order in which the calls are lowered.
pub type Saves = std::vec::IntoIter<Vec<Reg>>;

/// In a draft, a block that starts by assigning `probe` is where a recursive call comes back.
pub fn live_across_calls(draft: &Program, roles: &[Role], probe: Reg) -> Saves {
    let liveness = Liveness::of(draft);
    let is_probe = |instruction: &ir::Instruction| instruction.op.assigns() == Some(probe);
    let resumes = draft.blocks().filter(|(_, block)| block.instructions.first().is_some_and(is_probe));
    let own = |reg: &Reg| roles[reg.index()] != Role::Shared;
    resumes.map(|(id, _)| liveness.at_entry(id).filter(own).collect()).collect::<Vec<_>>().into_iter()
}

impl Lowering<'_> {
    /// Evaluates the arguments, and lists the assignments that pass them.
    fn arguments(&mut self, callee: FunctionId, arguments: &[Expr]) -> Vec<(Reg, Operand)> {
        let last_effect = arguments.iter().rposition(|argument| argument.has_effects).unwrap_or(0);
        let mut values = Vec::new();
        for (position, (argument, &parameter)) in
            arguments.iter().zip(&self.unit.functions[callee].parameters).enumerate()
        {
            let value = self.value(argument);
            let parts = self.code.stored_parts(&value, self.unit.variables[parameter].ty.numeric());
            values.extend(
                parts
                    .into_iter()
                    .map(|part| if position < last_effect { self.code.hold(&part) } else { part }),
            );
        }
        self.code.in_sequence(self.arrivals[callee].iter().flatten().copied().zip(values).collect())
    }

    /// A draft only reads the arguments.
    fn pass(&mut self, moves: Vec<(Reg, Operand)>) {
        for (target, value) in moves {
            match self.saves {
                Some(_) => self.code.assign(target, &value),
                None => self.code.builder().assign(self.stack, ir::Expr::Copy(value)),
            }
        }
    }

    pub(super) fn call(&mut self, callee: FunctionId, arguments: &[Expr]) -> Number {
        let moves = self.arguments(callee, arguments);
        if self.inlined.get(callee) == Some(&true) {
            moves.into_iter().for_each(|(target, value)| self.code.assign(target, &value));
            self.inline(callee);
            return self.returned(callee);
        }
        let group = self.graph.group(callee);
        let is_recursive = group == self.graph.group(self.current.id);
        let stack = self.stack;
        let memory = is_recursive.then(|| self.code.memory());
        let mut saved = Vec::new();
        if is_recursive && let Some(saves) = &mut self.saves {
            saved = saves.next().expect("the draft has the same calls");
            saved.push(self.groups[group].link);
        }
        // These take no temporaries, which must be numbered as in the draft.
        let step = Operand::nat(self.storage.stack_step);
        let is_native = self.code.mode == Mode::Native;
        let moved = |operation| match operation {
            Arithmetic::Subtract if is_native => {
                ir::Expr::Integer(IntegerOp::Subtract, stack.into(), step.clone())
            }
            Arithmetic::Add if step == nat(1) => ir::Expr::Successor(stack.into()),
            Arithmetic::Subtract if step == nat(1) => ir::Expr::Predecessor(stack.into()),
            _ => ir::Expr::Arithmetic(operation, stack.into(), step.clone()),
        };
        for (&reg, memory) in saved.iter().zip(memory.into_iter().cycle()) {
            self.code.builder().push(Op::Store { memory, address: stack.into(), value: reg.into() });
            self.code.builder().assign(stack, moved(Arithmetic::Add));
        }
        self.pass(moves);
        self.enter(callee, is_recursive);
        for (&reg, memory) in saved.iter().rev().zip(memory.into_iter().cycle()) {
            self.code.builder().assign(stack, moved(Arithmetic::Subtract));
            self.code.builder().assign(reg, ir::Expr::Load(memory, stack.into()));
        }
        self.returned(callee)
    }

    /// Jumps to a function whose arguments are in place, and goes on where it returns.
    pub(super) fn enter(&mut self, callee: FunctionId, is_recursive: bool) {
        let builder = self.code.builder();
        let resume = builder.block();
        if self.saves.is_none() {
            builder.start(resume);
            return builder.clear(if is_recursive { self.probe } else { self.stack });
        }
        let group = &mut self.groups[self.graph.group(callee)];
        let number = if !is_recursive && group.first_resume.is_none() {
            group.first_resume = Some(resume);
            0
        } else {
            group.other_resumes.push(resume);
            group.other_resumes.len()
        };
        builder.assign(group.link, ir::Expr::Copy(Operand::nat(number)));
        builder.jump(self.entries[callee]);
        builder.start(resume);
    }

    /// The value that `callee` has just returned.
    pub(super) fn returned(&mut self, callee: FunctionId) -> Number {
        let returns = &self.unit.functions[callee].returns;
        if *returns == Type::Void {
            return Number::natural(nat(0));
        }
        let value = self.code.assemble(self.result.iter().copied(), returns.numeric());
        self.code.hold_number(&value)
    }

    /// The parts of `expr`, if it is a call that can be a jump when nothing comes after it.
    pub(super) fn as_tail_call<'e>(&self, expr: &'e Expr) -> Option<(FunctionId, &'e [Expr])> {
        let Form::Call(callee, arguments) = &expr.form else { return None };
        let caller = self.current.id;
        let can_jump = self.graph.group(*callee) == self.graph.group(caller)
            && self.current.frame.is_none()
            && expr.ty == self.unit.functions[caller].returns;
        can_jump.then_some((*callee, arguments))
    }

    pub(super) fn tail_call(&mut self, callee: FunctionId, arguments: &[Expr]) {
        let moves = self.arguments(callee, arguments);
        self.pass(moves);
        let target = if self.saves.is_some() { self.entries[callee] } else { self.current.exit };
        self.code.builder().jump(target);
    }

    /// Writes each group's way back to its callers.
    pub(super) fn returns(&mut self) {
        let builder = self.code.builder();
        builder.set_label(None);
        builder.at(Span::NONE);
        for group in &self.groups {
            builder.start(group.exit);
            // The only call from outside may be one that is never evaluated, as in a `sizeof`.
            let first = group.first_resume.or(group.other_resumes.first().copied());
            let mut targets: Vec<BlockId> =
                first.into_iter().chain(group.other_resumes.iter().copied()).collect();
            match targets.pop() {
                None => builder.halt(),
                Some(only) if targets.is_empty() => builder.jump(only),
                Some(otherwise) => builder.exit(Exit::Table { on: group.link, targets, otherwise }),
            }
        }
    }
}
