//! The code that many positions share, which keeps the IR linear in the length of the program.
//! Each routine is written only if something leads to it.

use super::image::{Action, saturated};
use super::lower::{Lowering, Purpose};
use crate::ir::{BlockId, Exit, Expr, Operand, Reg, Test};
use crate::value::Nat;

impl Lowering<'_> {
    /// Jumps to the loop that interprets the tail, at `position`. If that is not a constant, it must lie past
    /// the text and the inputs.
    pub fn enter_tail(&mut self, position: Operand) {
        let start = position.as_const().map_or(self.analysis.last + 1, |known| saturated(known.nat()));
        self.cells.compute(&mut self.builder, Expr::Copy(position), "position");
        let (tail, first) = self.tail.get_or_insert_with(|| (self.builder.block(), start));
        *first = start.min(*first);
        self.builder.jump(*tail);
    }

    pub fn dispatch_anywhere(&mut self, position: Reg) {
        self.cells.compute(&mut self.builder, Expr::copy(position), "position");
        let dispatcher = *self.dispatcher.get_or_insert_with(|| self.builder.block());
        self.builder.jump(dispatcher);
    }

    /// Clears a position that may hold any action.
    pub fn clear_anywhere(&mut self, position: Reg) {
        let back = self.builder.block();
        let (clearer, callers) = self.clearer.get_or_insert_with(|| (self.builder.block(), Vec::new()));
        self.cells.compute(&mut self.builder, Expr::copy(position), "position");
        self.cells.compute(&mut self.builder, Expr::Copy(Operand::nat(callers.len())), "caller");
        callers.push(back);
        self.builder.jump(*clearer);
        self.builder.start(back);
    }

    pub fn routines(&mut self) {
        if let Some((clearer, callers)) = self.clearer.take() {
            self.builder.start(clearer);
            self.write_clearer(callers);
        }
        if let Some(dispatcher) = self.dispatcher {
            self.builder.start(dispatcher);
            let position = self.cells.temporary(&mut self.builder, "position");
            self.dispatch(position, 1..self.analysis.last + 1, true);
        }
        for (position, entry) in std::mem::take(&mut self.far_entries) {
            self.builder.start(entry);
            self.enter_tail(Operand::nat(position));
        }
        self.builder.start(self.halt);
        let output = match self.purpose {
            Purpose::WholeMemory => {
                self.cells.spill(&mut self.builder, 1);
                self.cells.memory(&mut self.builder)
            }
            _ => self.cells.read_register(&mut self.builder, &Nat::ONE, "first"),
        };
        self.builder.declarations.output = output;
        self.builder.halt();
        if let Some((tail, first)) = self.tail {
            self.builder.start(tail);
            self.write_tail(first, output);
        }
    }

    fn write_clearer(&mut self, mut callers: Vec<BlockId>) {
        let [position, caller] =
            ["position", "caller"].map(|name| self.cells.temporary(&mut self.builder, name));
        let [emptied, kept, done] = self.builder.blocks();
        let arm = |index| {
            if index > 0 && self.assembly.image.action(index) != Action::Mark { kept } else { emptied }
        };
        let targets = (0..self.analysis.tail).map(arm).collect();
        self.builder.exit(Exit::Table { on: position, targets, otherwise: emptied });
        for (block, number) in [(emptied, 0u8), (kept, 1)] {
            self.builder.start(block);
            self.cells.store(&mut self.builder, position.into(), Operand::nat(number));
            self.builder.jump(done);
        }
        self.builder.start(done);
        let otherwise = callers.pop().expect("the routine has a caller");
        self.builder.exit(Exit::Table { on: caller, targets: callers, otherwise });
    }

    /// Runs data as instructions: all are marks, so each is followed by the next until one is empty.
    fn write_tail(&mut self, first: usize, output: Reg) {
        let whole = self.purpose == Purpose::WholeMemory;
        self.cells.spill(&mut self.builder, if whole { 1 } else { first });
        let position = self.cells.temporary(&mut self.builder, "position");
        let again = self.builder.here();
        let done = self.builder.block();
        let operand = self.cells.load(&mut self.builder, position.into(), "operand");
        self.leave_if(Test::NonEmpty(operand), false, done);
        self.step();
        self.cells.mark_at(&mut self.builder, operand);
        self.builder.assign(position, Expr::Successor(position.into()));
        self.builder.jump(again);
        self.builder.start(done);
        if !whole {
            let memory = self.cells.memory(&mut self.builder);
            self.builder.assign(output, Expr::Load(memory, Operand::nat(1u8)));
        }
        self.builder.halt();
    }
}
