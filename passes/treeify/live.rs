//! The live variables during a backward walk. Trying a branch and coming back costs only what the
//! branch changes, so thousands of live flags do not make the walk quadratic.

use crate::ir::Reg;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Live {
    variables: FxHashSet<Reg>,
    /// Each variable that came or went, in order.
    journal: Vec<Reg>,
}

impl Live {
    pub fn contains(&self, variable: &Reg) -> bool {
        self.variables.contains(variable)
    }

    pub fn insert(&mut self, variable: Reg) {
        self.journal.extend(self.variables.insert(variable).then_some(variable));
    }

    pub fn remove(&mut self, variable: &Reg) {
        self.journal.extend(self.variables.take(variable));
    }

    /// Runs `walk`, undoes it, and returns the variables that it had made live or dead.
    pub fn trying(&mut self, walk: impl FnOnce(&mut Live)) -> FxHashSet<Reg> {
        let start = self.journal.len();
        walk(self);
        let mut changed = FxHashSet::default();
        for variable in self.journal.drain(start..) {
            for set in [&mut changed, &mut self.variables] {
                if !set.remove(&variable) {
                    set.insert(variable);
                }
            }
        }
        changed
    }

    /// Steps back over a choice of one of `bodies`, with `walk` to do so for each.
    pub fn alternatives<B>(&mut self, bodies: impl IntoIterator<Item = B>, walk: impl Fn(B, &mut Live)) {
        let (mut count, mut changed_by) = (0, FxHashMap::<Reg, usize>::default());
        for body in bodies {
            count += 1;
            self.trying(|live| walk(body, live))
                .into_iter()
                .for_each(|variable| *changed_by.entry(variable).or_default() += 1);
        }
        for (variable, bodies) in changed_by {
            if !self.contains(&variable) {
                self.insert(variable);
            } else if bodies == count {
                self.remove(&variable);
            }
        }
    }

    /// Steps back over a body that may not run at all.
    pub fn optional(&mut self, walk: impl FnOnce(&mut Live)) {
        self.trying(walk).into_iter().for_each(|variable| self.insert(variable));
    }
}
