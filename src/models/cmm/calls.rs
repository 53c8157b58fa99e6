//! Lowers a sealed macro to one step, with the effect that `expand` gives it.

use super::library::Routine;
use super::lower::Lowering;
use super::syntax::{Macro, Place, Term};
use crate::ir::{Arithmetic, Exit, Expr, Operand, Test};
use crate::value::Nat;

impl Lowering<'_> {
    pub fn call(&mut self, written: &Macro) {
        self.step();
        match written {
            Macro::Increment(target) => {
                let old = self.term(&Term::Content(target.clone()), "value");
                self.set(target, Expr::Successor(old));
            }
            Macro::Assign(target, value) => self.assign(target, value),
            Macro::Compute(target, operation, left, right) => {
                let arguments = vec![self.term(left, "left"), self.term(right, "right")];
                let result = self.library.call(Routine::Arithmetic(*operation), arguments);
                self.set(target, result);
                if *target != Place::FIRST {
                    self.clear_first();
                }
            }
            Macro::Relate(target, relation, left, right) => {
                let (comparison, arguments, outcome) =
                    relation.as_comparison(self.term(left, "left"), self.term(right, "right"));
                let holds = self.library.call(Routine::Comparison(comparison), arguments.into());
                let holds = self.cells.compute(&mut self.builder, holds, "holds");
                self.clear_first();
                let opposite = Expr::Arithmetic(Arithmetic::Subtract, Operand::nat(1u8), holds.into());
                self.set(target, if outcome { Expr::copy(holds) } else { opposite });
            }
            Macro::Load(target, index) => {
                let load = Expr::Load(self.cells.memory(&mut self.builder), self.address(index));
                self.set_through_first(target, load);
            }
            Macro::Store { index, value } => {
                let address = self.address(index);
                let value = self.term(value, "value");
                self.cells.store(&mut self.builder, address, value);
                self.clear_first();
            }
            Macro::If { relation, left, right, target } => {
                let (comparison, arguments, outcome) =
                    relation.as_comparison(self.term(left, "left"), self.term(right, "right"));
                let holds = self.library.call(Routine::Comparison(comparison), arguments.into());
                let holds = self.cells.compute(&mut self.builder, holds, "holds");
                self.clear_first();
                let target = self.target(self.assembly.position(target));
                self.leave_if(Test::NonEmpty(holds), outcome, target);
            }
            Macro::Switch { on, targets, otherwise } => {
                let on = self.term(on, "row");
                let on = self.cells.compute(&mut self.builder, Expr::Copy(on), "row");
                self.clear_first();
                let mut block = |place| self.target(self.assembly.position(place));
                let otherwise = block(otherwise);
                let targets = targets.iter().map(block).collect();
                self.builder.exit(Exit::Table { on, targets, otherwise });
            }
            Macro::Return(value) => {
                self.assign(&Place::FIRST, value);
                self.builder.jump(self.halt);
            }
        }
    }

    fn term(&mut self, term: &Term, via: &'static str) -> Operand {
        match term {
            Term::Number(number) => Operand::nat(number.clone()),
            Term::Address(place) => Operand::nat(self.assembly.position(place).clone()),
            Term::Content(place) => self.cells.read(&mut self.builder, self.assembly.position(place), via),
        }
    }

    fn address(&mut self, index: &Term) -> Operand {
        let sum = Expr::Arithmetic(
            Arithmetic::Add,
            self.term(index, "address"),
            Operand::nat(self.assembly.free()),
        );
        self.cells.compute(&mut self.builder, sum, "address").into()
    }

    fn set(&mut self, target: &Place, value: Expr) {
        self.cells.write(&mut self.builder, self.assembly.position(target), value);
    }

    fn clear_first(&mut self) {
        self.set(&Place::FIRST, Expr::Copy(Operand::nat(Nat::ZERO)));
    }

    fn assign(&mut self, target: &Place, value: &Term) {
        let operand = self.term(value, "value");
        if matches!(value, Term::Number(_)) {
            return self.set(target, Expr::Copy(operand));
        }
        let copy = self.library.call(Routine::Copy, vec![operand]);
        self.set_through_first(target, copy);
    }

    /// A copy passes through position 1, and stays there.
    fn set_through_first(&mut self, target: &Place, value: Expr) {
        self.set(target, value);
        if *target != Place::FIRST {
            let copied = self.term(&Term::Content(target.clone()), "value");
            self.set(&Place::FIRST, Expr::Copy(copied));
        }
    }
}
