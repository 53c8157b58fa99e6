//! Inlines the functions that are small or called once, and leaves the calls to the others.

use super::inline::{Natives, inline_except, replacement};
use crate::ir::{Expr, Function, Op, Program};
use crate::passes::cleanup::{Threading, clean_up};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Given a function's body, with its own callees dealt with, and the number of places that call it.
pub type IsWorthSharing = fn(&Program, usize) -> bool;

/// The program and the functions left are cleaned up, and have no native versions.
pub fn inline_unshared(program: Program, threading: Threading, is_worth_sharing: IsWorthSharing) -> Program {
    let (_, calls) = count_calls(&program);
    Sharing {
        threading,
        is_worth_sharing,
        calls,
        prepared: FxHashMap::default(),
        shared: FxHashSet::default(),
    }
    .prepare(program)
}

/// The functions that `program` itself calls, once for each call.
fn callees(program: &Program) -> impl Iterator<Item = &Arc<Function>> {
    program.instructions().filter_map(|instruction| match &instruction.op {
        Op::Assign(_, Expr::Call(function, _)) => Some(function),
        _ => None,
    })
}

/// The functions that `program` needs, each after those that it calls.
pub fn callees_first(program: &Program) -> Vec<Arc<Function>> {
    fn visit(program: &Program, seen: &mut FxHashSet<Arc<Function>>, order: &mut Vec<Arc<Function>>) {
        for function in callees(program) {
            if seen.insert(function.clone()) {
                visit(&function.definition, seen, order);
                order.push(function.clone());
            }
        }
    }
    let mut order = Vec::new();
    visit(program, &mut FxHashSet::default(), &mut order);
    order
}

/// The functions that `program` needs, and the number of calls to each. Each body counts once: if it is then
/// inlined in several places, so are its calls, but only where the whole is too small to share.
pub(super) fn count_calls(program: &Program) -> (Vec<Arc<Function>>, FxHashMap<Arc<Function>, usize>) {
    let mut functions = Vec::new();
    let mut calls: FxHashMap<Arc<Function>, usize> = FxHashMap::default();
    let mut pending: Vec<Arc<Function>> = callees(program).cloned().collect();
    while let Some(function) = pending.pop() {
        let function = replacement(&function, Natives::Portable);
        let count = calls.entry(function.clone()).or_default();
        *count += 1;
        if *count == 1 {
            pending.extend(callees(&function.definition).cloned());
            functions.push(function);
        }
    }
    (functions, calls)
}

struct Sharing {
    threading: Threading,
    is_worth_sharing: IsWorthSharing,
    calls: FxHashMap<Arc<Function>, usize>,
    /// The new version of each function, and those of them that are not inlined.
    prepared: FxHashMap<Arc<Function>, Arc<Function>>,
    shared: FxHashSet<Arc<Function>>,
}

impl Sharing {
    fn prepare(&mut self, program: Program) -> Program {
        let (declarations, mut blocks) = program.into_parts();
        for instruction in blocks.iter_mut().flat_map(|block| &mut block.instructions) {
            if let Op::Assign(_, Expr::Call(function, _)) = &mut instruction.op {
                *function = self.function(replacement(function, Natives::Portable));
            }
        }
        let inlined = inline_except(Program::new(declarations, blocks), Natives::Never, &self.shared);
        clean_up(inlined, self.threading)
    }

    fn function(&mut self, function: Arc<Function>) -> Arc<Function> {
        if let Some(prepared) = self.prepared.get(&function) {
            return prepared.clone();
        }
        let body = self.prepare(function.definition.clone());
        let is_shared = (self.is_worth_sharing)(&body, self.calls[&function]);
        let prepared = Function::new(function.name.clone(), body, None);
        if is_shared {
            self.shared.insert(prepared.clone());
        }
        self.prepared.insert(function, prepared.clone());
        prepared
    }
}
