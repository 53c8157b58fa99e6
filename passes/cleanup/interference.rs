//! The interference graph of register allocation: which registers cannot share storage, and which pairs are
//! worth coalescing.

use crate::ir::{Expr, Liveness, Op, Operand, Program, Reg};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

/// Registers are merged into classes; two classes conflict if one is assigned while the other is live.
pub struct Interference {
    classes: UnionFind<usize>,
    /// For each class, by its representative, the representatives of those it conflicts with.
    conflicts: Vec<FxHashSet<usize>>,
    /// The pairs worth coalescing, each a target and its source: the copies, and below them the operations
    /// that are cheaper when done in place.
    pub copies: Vec<(Reg, Reg)>,
    pub updates: Vec<(Reg, Reg)>,
}

impl Interference {
    pub fn of(program: &Program) -> Interference {
        let count = program.declarations.registers.len();
        let classes = UnionFind::new(count);
        let conflicts = vec![FxHashSet::default(); count];
        let mut graph = Interference { classes, conflicts, copies: Vec::new(), updates: Vec::new() };
        let liveness = Liveness::of(program);
        let inputs = &program.declarations.inputs;
        for &input in inputs {
            for other in liveness.at_entry(program.entry()).chain(inputs.iter().copied()) {
                graph.separate(input.index(), other.index());
            }
        }
        for (id, block) in program.blocks() {
            let mut live = liveness.before_exit(program, id);
            for instruction in block.instructions.iter().rev() {
                if let Op::Assign(target, expr) = &instruction.op {
                    let copied = graph.note_affinity(*target, expr).map(Reg::index);
                    live.ones()
                        .filter(|&other| Some(other) != copied)
                        .for_each(|other| graph.separate(target.index(), other));
                }
                Liveness::step_back(&mut live, &instruction.op);
            }
        }
        graph
    }

    /// Records `target := expr` as a copy or an update, if it is one. Returns the source of a plain copy,
    /// which holds the same value as the target and so does not interfere with it.
    fn note_affinity(&mut self, target: Reg, expr: &Expr) -> Option<Reg> {
        match *expr {
            Expr::Copy(Operand::Reg(source)) => {
                self.copies.push((target, source));
                return Some(source);
            }
            Expr::Prepend(_, Operand::Reg(source))
            | Expr::Rest(Operand::Reg(source))
            | Expr::Cons(_, Operand::Reg(source))
            | Expr::Tail(Operand::Reg(source)) => self.updates.push((target, source)),
            _ => {}
        }
        None
    }

    pub fn keep_apart(&mut self, a: Reg, b: Reg) {
        self.separate(self.class(a), self.class(b));
    }

    fn separate(&mut self, a: usize, b: usize) {
        if a != b {
            self.conflicts[a].insert(b);
            self.conflicts[b].insert(a);
        }
    }

    pub fn class(&self, reg: Reg) -> usize {
        self.classes.find(reg.index())
    }

    /// Coalesces the classes of `a` and `b` unless they interfere. Returns whether they now share a class.
    pub fn try_merge(&mut self, a: Reg, b: Reg) -> bool {
        let a = self.class(a);
        let b = self.class(b);
        if self.conflicts[a].contains(&b) {
            return false;
        }
        if self.classes.union(a, b) {
            let kept = self.classes.find(a);
            let gone = a + b - kept;
            for other in std::mem::take(&mut self.conflicts[gone]) {
                self.conflicts[other].remove(&gone);
                self.separate(kept, other);
            }
        }
        true
    }
}
