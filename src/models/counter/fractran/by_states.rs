//! Lowers a FRACTRAN program whose [states](super::states) are known to a block of code for each state.
//!
//! That the primes are states is a guess, and no result depends on it. A run whose number has two of them,
//! from the start or later, goes on in general code that tries every fraction. That code keeps the exponents
//! in a memory, since a register for each would be live in each block.

use super::basis::Basis;
use super::states::{Machine, Side};
use super::syntax::Fraction;
use crate::ir::{
    Arithmetic, BlockId, Builder, Comparison, Declarations, Exit, Expr, Op, Operand, Program, Reg, Test,
};
use crate::models::counter::{Line, library};
use crate::source::Span;
use crate::value::Kind;
use std::collections::BTreeMap;

/// The cells of each element of the basis, from three times its index on.
const ELEMENT: usize = 0;
const EXPONENT: usize = 1;
/// Its number among the states, or 0.
const STATE: usize = 2;
const CELLS: usize = 3;

pub fn lower(lines: &[Line<Fraction>], basis: &Basis, machine: &Machine) -> Program {
    let mut builder = Builder::new(Declarations::default());
    let number = builder.declare("n", Kind::Nat);
    builder.declarations.inputs = vec![number];
    let memory = builder.declare("exponents", Kind::Memory);
    let [cell, element, exponent, scratch] =
        ["cell", "element", "exponent", "scratch"].map(|name| builder.declare(name, Kind::Nat));
    let mut counters = BTreeMap::new();
    for &(index, _) in machine.fractions.iter().flatten().flat_map(|side| &side.counters) {
        let name = || format!("e{}", basis.elements[index]);
        counters.entry(index).or_insert_with(|| builder.declarations.declare_variable(name(), Kind::Nat));
    }
    let mut lowering = Lowering {
        lines,
        basis,
        machine,
        builder,
        number,
        memory,
        cell,
        element,
        exponent,
        scratch,
        counters,
    };
    let general = lowering.builder.block();
    let state = lowering.take_apart(general);
    lowering.by_states(state, general);
    lowering.general_code(general);
    lowering.put_together();
    lowering.builder.finish()
}

struct Lowering<'m> {
    lines: &'m [Line<Fraction>],
    basis: &'m Basis,
    machine: &'m Machine,
    builder: Builder,
    /// What is left of the input once the elements are divided out, and at the end the result.
    number: Reg,
    memory: Reg,
    /// The first cell of the element at hand, that element, and its exponent.
    cell: Reg,
    element: Reg,
    exponent: Reg,
    scratch: Reg,
    /// The register of each element that is no state, by its index.
    counters: BTreeMap<usize, Reg>,
}

fn exponent_cell(index: usize) -> Operand {
    Operand::nat(CELLS * index + EXPONENT)
}

fn by(operation: Arithmetic, reg: Reg, amount: usize) -> Expr {
    Expr::Arithmetic(operation, reg.into(), Operand::nat(amount))
}

/// `amount` is positive.
pub fn at_least(reg: Reg, amount: usize) -> Test {
    match amount {
        1 => Test::NonEmpty(reg),
        _ => Test::Compare(Comparison::Less, Operand::nat(amount - 1), reg.into()),
    }
}

impl Lowering<'_> {
    fn store(&mut self, address: Operand, value: impl Into<Operand>) {
        self.builder.push(Op::Store { memory: self.memory, address, value: value.into() });
    }

    /// The address of a field of the element at hand.
    fn field(&mut self, offset: usize) -> Operand {
        self.builder.assign(self.scratch, by(Arithmetic::Add, self.cell, offset));
        self.scratch.into()
    }

    fn load_field(&mut self, target: Reg, offset: usize) {
        let address = self.field(offset);
        self.builder.assign(target, Expr::Load(self.memory, address));
    }

    /// Goes on if `test` holds, and otherwise jumps.
    fn require(&mut self, test: Test, otherwise: BlockId) {
        let then = self.builder.block();
        self.builder.branch(test, then, otherwise);
        self.builder.start(then);
    }

    /// Runs `body` for each element. It is given the block that goes on with the next one, and that which stops.
    fn for_each_element(&mut self, body: impl FnOnce(&mut Self, [BlockId; 2])) {
        let [next, done] = self.builder.blocks();
        self.builder.clear(self.cell);
        let again = self.builder.here();
        let end = Operand::nat(CELLS * self.basis.elements.len());
        self.require(Test::Compare(Comparison::Less, self.cell.into(), end), done);
        self.load_field(self.element, ELEMENT);
        body(self, [next, done]);
        self.builder.start(next);
        self.builder.assign(self.cell, by(Arithmetic::Add, self.cell, CELLS));
        self.builder.jump(again);
        self.builder.start(done);
    }

    /// Puts the exponents of the input in the memory, and goes to `general` if it has two states. Otherwise
    /// it takes the state out again, and returns the register that has its number.
    fn take_apart(&mut self, general: BlockId) -> Reg {
        let [state, state_cell, present] =
            ["state", "state_cell", "present"].map(|name| self.builder.declare(name, Kind::Nat));
        self.builder.if_else(
            Test::NonEmpty(self.number),
            |_| {},
            |builder| builder.diverge("the state is 0"),
        );
        for (index, element) in self.basis.elements.iter().enumerate() {
            self.store(Operand::nat(CELLS * index + ELEMENT), Operand::nat(element.clone()));
        }
        for (&index, number) in self.machine.states.iter().zip(1usize..) {
            self.store(Operand::nat(CELLS * index + STATE), Operand::nat(number));
        }
        self.for_each_element(|this, [next, done]| {
            this.require(Test::Compare(Comparison::Less, Operand::nat(1u8), this.number.into()), done);
            this.builder.assign(this.exponent, library::multiplicity(this.number, this.element.into()));
            this.require(Test::NonEmpty(this.exponent), next);
            this.builder.assign(this.number, library::cofactor(this.number, this.element.into()));
            let address = this.field(EXPONENT);
            this.store(address, this.exponent);
            this.load_field(this.scratch, STATE);
            this.require(Test::NonEmpty(this.scratch), next);
            this.builder.assign(state, Expr::copy(this.scratch));
            this.builder.assign(state_cell, by(Arithmetic::Add, this.cell, EXPONENT));
            this.builder
                .assign(present, Expr::Arithmetic(Arithmetic::Add, present.into(), this.exponent.into()));
        });
        self.require(Test::Compare(Comparison::Less, present.into(), Operand::nat(2u8)), general);
        let clear = Op::Store { memory: self.memory, address: state_cell.into(), value: Operand::nat(0u8) };
        self.builder.if_then(Test::NonEmpty(state), |builder| builder.push(clear));
        state
    }

    /// The code of each state. Where none of its fractions applies, or one would add a second state, it puts
    /// the exponents back in the memory and leaves the rest to `general`.
    fn by_states(&mut self, state: Reg, general: BlockId) {
        let machine = self.machine;
        let starts: Vec<BlockId> = machine.candidates.iter().map(|_| self.builder.block()).collect();
        let leave = self.builder.block();
        for (&index, &reg) in &self.counters {
            self.builder.assign(reg, Expr::Load(self.memory, exponent_cell(index)));
        }
        self.builder.exit(Exit::Table { on: state, targets: starts.clone(), otherwise: starts[0] });
        for (own, candidates) in machine.candidates.iter().enumerate() {
            let index = own.checked_sub(1).map(|number| machine.states[number]);
            let label = index.map_or("no_state".into(), |index| format!("s{}", self.basis.elements[index]));
            self.builder.start_anchor(starts[own], label);
            self.try_fractions(own, candidates, &starts);
            if self.builder.is_open() {
                self.builder.at(Span::NONE);
                index.into_iter().for_each(|index| self.store(exponent_cell(index), Operand::nat(1u8)));
                self.builder.jump(leave);
            }
        }
        self.builder.start(leave);
        for (index, reg) in self.counters.clone() {
            self.store(exponent_cell(index), reg);
        }
        self.builder.jump(general);
    }

    /// Ends with an open block if there is a way out of the states.
    fn try_fractions(&mut self, own: usize, candidates: &[usize], starts: &[BlockId]) {
        let mut second_state = None;
        for &position in candidates {
            let [gained, needed] = &self.machine.fractions[position];
            self.builder.at(self.lines[position].span);
            let next = (!needed.counters.is_empty()).then(|| self.builder.block());
            for (&(index, amount), next) in needed.counters.iter().zip(next.iter().cycle()) {
                self.require(at_least(self.counters[&index], amount), *next);
            }
            let keeps_own = needed.state != own;
            if keeps_own && gained.state != 0 {
                let out = *second_state.get_or_insert_with(|| self.builder.block());
                self.builder.jump(out);
            } else {
                self.builder.charge(1);
                for (side, operation) in [(needed, Arithmetic::Subtract), (gained, Arithmetic::Add)] {
                    for (index, amount) in &side.counters {
                        self.builder
                            .assign(self.counters[index], by(operation, self.counters[index], *amount));
                    }
                }
                self.builder.jump(starts[if keeps_own { own } else { gained.state }]);
            }
            next.into_iter().for_each(|next| self.builder.start(next));
        }
        second_state.into_iter().for_each(|out| self.builder.start(out));
    }

    /// Tries every fraction in turn, on the exponents in the memory. Ends where none applies.
    fn general_code(&mut self, first: BlockId) {
        let machine = self.machine;
        let powers = |side: &Side| {
            let state = side.state.checked_sub(1).map(|number| (machine.states[number], 1));
            state.into_iter().chain(side.counters.clone())
        };
        self.builder.start_anchor(first, "general");
        for (line, [gained, needed]) in self.lines.iter().zip(&machine.fractions) {
            let next = self.builder.block();
            self.builder.at(line.span);
            for (index, amount) in powers(needed) {
                self.builder.assign(self.exponent, Expr::Load(self.memory, exponent_cell(index)));
                self.require(at_least(self.exponent, amount), next);
            }
            self.builder.charge(1);
            for (side, operation) in [(needed, Arithmetic::Subtract), (gained, Arithmetic::Add)] {
                for (index, amount) in powers(side) {
                    self.builder.assign(self.exponent, Expr::Load(self.memory, exponent_cell(index)));
                    self.builder.assign(self.exponent, by(operation, self.exponent, amount));
                    self.store(exponent_cell(index), self.exponent);
                }
            }
            self.builder.jump(first);
            self.builder.start(next);
        }
    }

    fn put_together(&mut self) {
        self.builder.set_label(Some("end".into()));
        self.builder.at(Span::NONE);
        self.for_each_element(|this, [next, _]| {
            this.load_field(this.exponent, EXPONENT);
            this.require(Test::NonEmpty(this.exponent), next);
            this.builder.assign(this.number, library::scale(this.number, this.element.into(), this.exponent));
        });
    }
}
