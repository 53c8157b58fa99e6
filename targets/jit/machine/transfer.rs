//! Moves values into the machine and out of it. Subtrees that were shared stay shared.

use super::Machine;
use super::heap::is_pair;
use super::tape::TapeBuffer;
use crate::ir::Reg;
use crate::targets::interp::Content;
use crate::targets::jit::Half;
use crate::targets::jit::code::{Code, Slot, slot_of};
use crate::value::{Kind, Nat, Value};
use rustc_hash::{FxHashMap, FxHashSet};

impl Machine {
    /// Where `halves` lead from the tree in `slot`, unless a numeral is in the way.
    pub fn subtree(&self, slot: Slot, halves: &[Half]) -> Option<i64> {
        halves.iter().try_fold(self.get(slot), |tree, half| {
            let (head, tail) = is_pair(tree).then(|| self.heap.halves(tree))?;
            Some(if *half == Half::Head { head } else { tail })
        })
    }

    pub fn numeral(&self, slot: Slot, halves: &[Half]) -> Option<Nat> {
        self.subtree(slot, halves).filter(|&tree| !is_pair(tree)).map(|tree| self.heap.number(tree))
    }

    pub fn set_numeral(&mut self, slot: Slot, number: Nat) {
        let tree = self.heap.numeral(number);
        self.set(slot, tree);
    }

    /// Whether an export of `slot` goes through about so many machine words at most. This takes no longer.
    pub fn fits(&self, slot: Slot, kind: Kind, words: usize) -> bool {
        match kind {
            Kind::Nat => self.nat(slot).as_words().len() <= words,
            Kind::Word => self.tree_fits(self.get(slot + 1), words / 4),
            Kind::Tree => self.tree_fits(self.get(slot), words),
            Kind::Memory => self.memories[&slot].fits(words),
            Kind::Tape => self.tapes[self.tapes.partition_point(|tape| tape.0 < slot)].1.fits(words),
        }
    }

    fn tree_fits(&self, tree: i64, words: usize) -> bool {
        let (mut pending, mut seen, mut size) = (vec![tree], FxHashSet::default(), 0);
        while let Some(tree) = pending.pop().filter(|_| size <= words) {
            if tree >= 0 || !seen.insert(tree) {
                continue;
            }
            size += if is_pair(tree) { 2 } else { self.heap.number(tree).as_words().len() };
            pending.extend(
                is_pair(tree).then(|| <[i64; 2]>::from(self.heap.halves(tree))).into_iter().flatten(),
            );
        }
        size <= words
    }

    pub fn import_registers(&mut self, code: &Code, registers: &[Content]) {
        self.tapes.clear();
        let mut values = Vec::new();
        for (slot, content) in (0..).map(|at| slot_of(Reg::at(at))).zip(registers) {
            match content {
                Content::Value(value) => values.push((slot, value)),
                Content::Tape(tape) => {
                    let (buffer, head) = TapeBuffer::import(tape, code.cell_bytes);
                    self.tapes.push((slot, buffer));
                    self.put(slot, head);
                }
            }
        }
        self.import_all(values);
    }

    pub(super) fn import_all<'v>(&mut self, values: impl IntoIterator<Item = (Slot, &'v Value)>) {
        let mut known = FxHashMap::default();
        for (slot, value) in values {
            match value {
                Value::Nat(number) => self.set_nat(slot, number.clone()),
                Value::Word(word) => self.set_word(slot, word),
                Value::Tree(tree) => {
                    let tree = self.heap.import(tree, &mut known);
                    self.set(slot, tree);
                }
                Value::Memory(memory) => self.set_memory(slot, memory),
                Value::Symbolic(..) => self.set_symbolic(slot, value.clone()),
                Value::Tape(_) => unreachable!("a tape was used as a value"),
            }
        }
        self.exert(known.len());
    }

    pub fn export_all(&mut self, code: &Code, slots: impl IntoIterator<Item = Slot>) -> Vec<Content> {
        let mut known = FxHashMap::default();
        let export = |slot| match code.kind(slot).expect("only registers and constants are exported") {
            _ if let Some(value) = self.symbolic(slot) => Content::Value(value.clone()),
            Kind::Nat => Content::Value(self.nat(slot).into_owned().into()),
            Kind::Word => Content::Value(self.word(slot).into()),
            Kind::Tree => Content::Value(self.heap.export(self.get(slot), &mut known).into()),
            Kind::Memory => Content::Value(Value::Memory(self.memory(slot))),
            Kind::Tape => {
                let at = self.tapes.partition_point(|tape| tape.0 < slot);
                Content::Tape(self.tapes[at].1.export(self.get(slot)))
            }
        };
        let contents = slots.into_iter().map(export).collect();
        self.exert(known.len());
        contents
    }
}
