//! The variables in sight.

use crate::models::c::typed::VariableId;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Default)]
pub struct Scopes {
    /// For each name its variables with the depths of their blocks, the innermost last.
    visible: FxHashMap<Arc<str>, Vec<(VariableId, usize)>>,
    /// The names that each open block declares.
    blocks: Vec<Vec<Arc<str>>>,
}

impl Scopes {
    pub fn open(&mut self) {
        self.blocks.push(Vec::new());
    }

    pub fn close(&mut self) {
        for name in self.blocks.pop().into_iter().flatten() {
            self.visible.entry(name).or_default().pop();
        }
    }

    pub fn is_outermost(&self) -> bool {
        self.blocks.is_empty()
    }

    /// Fails with the variable that already has this name in the same block.
    pub fn declare(&mut self, name: Arc<str>, variable: VariableId) -> Result<(), VariableId> {
        let namesakes = self.visible.entry(name.clone()).or_default();
        if let Some(&(other, _)) = namesakes.last().filter(|entry| entry.1 == self.blocks.len()) {
            return Err(other);
        }
        namesakes.push((variable, self.blocks.len()));
        if let Some(block) = self.blocks.last_mut() {
            block.push(name);
        }
        Ok(())
    }

    pub fn find(&self, name: &str) -> Option<VariableId> {
        Some(self.visible.get(name)?.last()?.0)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.visible.iter().filter(|entry| !entry.1.is_empty()).map(|entry| &**entry.0)
    }
}
