//! Writes small functions out at each call, in the native version.
//!
//! A shared copy returns through a table, and two calls in a row look like a loop through it. Both keep the JIT
//! from treating the caller's loop as one piece.

use super::calls::CallGraph;
use super::{Current, Lowering};
use crate::models::c::typed::{FunctionId, START, Unit};

/// The most instructions that a copy may take in the portable version: enough for a loop with a few tests in it.
const MAX_SIZE: usize = 120;

/// Whether each function is inlined, given the size of each one's own code.
pub fn choose(unit: &Unit, graph: &CallGraph, sizes: &[usize]) -> Vec<bool> {
    let mut totals: Vec<Option<usize>> = vec![None; unit.functions.len()];
    // An array is all 0 only for the first call, which each copy would take its own first call to be.
    let mut has_memory = vec![false; unit.functions.len()];
    for variable in unit.variables.iter().filter(|variable| variable.is_in_memory) {
        has_memory[variable.owner.unwrap_or(START)] = true;
    }
    let mut callees_first: Vec<_> = (START + 1..totals.len()).filter(|&id| graph.is_reached(id)).collect();
    callees_first.sort_by_key(|&id| graph.group(id));
    for id in callees_first {
        let function = &unit.functions[id];
        if !graph.is_recursive(id) && !function.has_goto && !has_memory[id] {
            let total =
                function.callees.iter().try_fold(sizes[id], |total, &callee| Some(total + totals[callee]?));
            totals[id] = total.filter(|&total| total <= MAX_SIZE);
        }
    }
    totals.iter().map(Option::is_some).collect()
}

impl Lowering<'_> {
    /// The arguments are in place.
    pub(super) fn inline(&mut self, callee: FunctionId) {
        let exit = self.code.builder().block();
        let caller = std::mem::replace(&mut self.current, Current::new(callee, exit));
        let statement = self.code.suspend();
        // The caller's statement checks the size again.
        _ = self.body();
        self.code.resume(statement);
        self.current = caller;
    }
}
