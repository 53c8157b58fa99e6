//! Lowers a RAM program to naturals.
//!
//! An integer is a positive and a negative part, of which at least one is 0: −3 is (0, 3). Each register is
//! two IR registers. In a program with indirect addresses only the accumulator is, and register n is the
//! cells 2n and 2n + 1 of a memory.

use super::syntax::{self, Address, Instruction};
use super::tapes::Tapes;
use crate::ir::Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
use crate::ir::{
    Arithmetic, Builder, Comparison, Declarations, Expr, Home, Op, Operand, Program, Reg, Scope, Test,
    Variable,
};
use crate::models::counter::counters::{Targets, lower_lines};
use crate::models::counter::{Line, Position, Source};
use crate::models::{Interface, LoadOptions};
use crate::value::{Kind, Notation, Show};
use dashu_base::{Signed, UnsignedAbs};
use std::collections::{BTreeMap, BTreeSet};

/// The positive and the negative part.
type Integer = [Reg; 2];

struct Lowering {
    builder: Builder,
    tapes: Tapes,
    accumulator: Integer,
    /// The others that are not in the memory.
    registers: BTreeMap<usize, Integer>,
    memory: Option<Reg>,
    /// The operand of an instruction, if it has to be fetched.
    fetched: Integer,
    /// The code of an integer that is being read or written.
    code: Reg,
    scratch: [Reg; 3],
    /// The place value of the next digit of the output list, or 0 while it is empty.
    place: Reg,
}

impl AsMut<Builder> for Lowering {
    fn as_mut(&mut self) -> &mut Builder {
        &mut self.builder
    }
}

pub fn lower(lines: &[Line<Instruction>], source: &Source, options: &LoadOptions) -> (Program, Interface) {
    let tapes = Tapes::of(lines);
    let mut interface = super::interface(lines);
    let mut builder = Builder::new(Declarations::default());
    builder.declarations.output = builder.declare("output", Kind::Nat);
    builder.declarations.inputs = (1..=interface.inputs.len())
        .map(|count| builder.declare(format!("input{count}"), Kind::Nat))
        .collect();
    let addresses = || lines.iter().filter_map(|line| line.instruction.address());
    let is_indirect = addresses().any(|address| matches!(address, Address::Indirect(_)));
    let memory = is_indirect.then(|| builder.declare("memory", Kind::Memory));
    let named: BTreeSet<usize> =
        addresses().map(|(Address::Direct(n) | Address::Indirect(n))| n).chain([0]).collect();
    let mut registers = BTreeMap::new();
    for &number in &named {
        let home = if is_indirect && number > 0 {
            Home::Cells { base: None, offset: (2 * number).into(), parts: 2, stride: 2, lengths: Vec::new() }
        } else {
            let parts = declare_integer(&mut builder, &format!("R{number}"));
            registers.insert(number, parts);
            Home::Parts(parts.into())
        };
        builder.declarations.variables.push(Variable {
            name: format!("R{number}").into(),
            home,
            scope: Scope::Everywhere,
        });
    }
    if is_indirect {
        let home = Home::OtherRegisters(named.into_iter().map(Into::into).collect());
        builder.declarations.variables.push(Variable {
            name: "others".into(),
            home,
            scope: Scope::Everywhere,
        });
    }
    let mut lowering = Lowering {
        accumulator: registers[&0],
        fetched: declare_integer(&mut builder, "operand"),
        code: builder.declare("code", Kind::Nat),
        scratch: ["a", "b", "c"].map(|name| builder.declare(name, Kind::Nat)),
        place: builder.declare("place", Kind::Nat),
        builder,
        tapes,
        registers,
        memory,
    };
    let label = |position: usize| source.label(position).unwrap_or_else(|| (position + 1).to_string());
    lower_lines(&mut lowering, lines, label, Lowering::instruction);
    if options.show == Some(Show::Variables) {
        lowering.show_registers();
        interface.result = Notation::Registers;
    }
    (lowering.builder.finish(), interface)
}

fn declare_integer(builder: &mut Builder, name: &str) -> Integer {
    [name.to_string(), format!("{name}_minus")].map(|name| builder.declare(name, Kind::Nat))
}

fn constant(value: u8) -> Operand {
    Operand::nat(value)
}

fn is_positive(part: &Operand) -> Test {
    part.as_reg().map_or_else(|| Test::Compare(Comparison::Less, constant(0), part.clone()), Test::NonEmpty)
}

impl Lowering {
    fn set(
        &mut self,
        target: Reg,
        operation: Arithmetic,
        left: impl Into<Operand>,
        right: impl Into<Operand>,
    ) {
        self.builder.assign(target, Expr::Arithmetic(operation, left.into(), right.into()));
    }

    fn copy(&mut self, target: Reg, value: impl Into<Operand>) {
        self.builder.assign(target, Expr::copy(value));
    }

    fn copy_integer(&mut self, target: Integer, value: [Operand; 2]) {
        target.into_iter().zip(value).for_each(|(part, value)| self.copy(part, value));
    }

    fn if_else(&mut self, test: Test, then: impl FnOnce(&mut Self), otherwise: impl FnOnce(&mut Self)) {
        let [yes, no, done] = self.builder.blocks();
        self.builder.branch(test, yes, no);
        self.builder.start(yes);
        then(self);
        self.builder.rejoin(done);
        self.builder.start(no);
        otherwise(self);
        self.builder.start(done);
    }

    fn instruction(&mut self, position: Position, instruction: &Instruction, targets: &Targets) {
        let [plus, minus] = self.accumulator;
        let next = targets.at(position + 1);
        match instruction {
            Instruction::Load(operand) => {
                let value = self.fetch(operand);
                self.copy_integer(self.accumulator, value);
            }
            Instruction::Store(address) => self.store(*address, self.accumulator),
            Instruction::Add(operand) => {
                let value = self.fetch(operand);
                self.add(value);
            }
            Instruction::Subtract(operand) => {
                let [positive, negative] = self.fetch(operand);
                self.add([negative, positive]);
            }
            Instruction::Multiply(operand) => {
                let value = self.fetch(operand);
                self.multiply(value);
            }
            Instruction::Divide(operand) => {
                let value = self.fetch(operand);
                self.divide(value);
            }
            Instruction::Read(address) => {
                self.read(position);
                self.store(*address, self.fetched);
            }
            Instruction::Write(operand) => {
                let value = self.fetch(operand);
                self.write(value);
            }
            Instruction::Jump(target) => self.builder.jump(targets.at(*target)),
            Instruction::JumpIfPositive(target) => {
                self.builder.branch(Test::NonEmpty(plus), targets.at(*target), next)
            }
            Instruction::JumpIfZero(target) => {
                let is_zero = Test::Compare(Comparison::Equal, plus.into(), minus.into());
                self.builder.branch(is_zero, targets.at(*target), next);
            }
            Instruction::Halt => self.builder.jump(targets.end()),
        }
    }

    fn fetch(&mut self, operand: &syntax::Operand) -> [Operand; 2] {
        let address = match operand {
            syntax::Operand::Constant(value) => {
                let magnitude = Operand::nat(value.unsigned_abs());
                return if value.is_negative() { [constant(0), magnitude] } else { [magnitude, constant(0)] };
            }
            syntax::Operand::At(Address::Direct(number)) if self.registers.contains_key(number) => {
                return self.registers[number].map(Operand::from);
            }
            syntax::Operand::At(address) => *address,
        };
        let fetched = self.fetched;
        self.in_memory(
            address,
            |this| this.copy_integer(fetched, this.accumulator.map(Operand::from)),
            |builder, memory, cell, part| builder.assign(fetched[part], Expr::Load(memory, cell)),
        );
        fetched.map(Operand::from)
    }

    fn store(&mut self, address: Address, value: Integer) {
        match address {
            Address::Direct(number) if self.registers.contains_key(&number) => {
                self.copy_integer(self.registers[&number], value.map(Operand::from));
            }
            _ => self.in_memory(
                address,
                |this| this.copy_integer(this.accumulator, value.map(Operand::from)),
                |builder, memory, address, part| {
                    builder.push(Op::Store { memory, address, value: value[part].into() })
                },
            ),
        }
    }

    /// Runs `on_cell` for each part of the register at `address`, or `on_accumulator` if that turns out to be 0.
    fn in_memory(
        &mut self,
        address: Address,
        on_accumulator: impl FnOnce(&mut Self),
        on_cell: impl Fn(&mut Builder, Reg, Operand, usize),
    ) {
        let memory =
            self.memory.expect("only a program with indirect addresses keeps registers in the memory");
        let [pointer, sign, cell] = self.scratch;
        match address {
            Address::Direct(number) => {
                return (0..2).for_each(|part| {
                    on_cell(&mut self.builder, memory, Operand::nat(2 * number + part), part)
                });
            }
            Address::Indirect(0) => self.copy_integer([pointer, sign], self.accumulator.map(Operand::from)),
            Address::Indirect(number) => {
                self.builder.assign(pointer, Expr::Load(memory, Operand::nat(2 * number)));
                self.builder.assign(sign, Expr::Load(memory, Operand::nat(2 * number + 1)));
            }
        }
        self.builder.if_then(Test::NonEmpty(sign), |builder| builder.diverge("an address is negative"));
        let on_cells = |this: &mut Self| {
            this.set(cell, Multiply, pointer, constant(2));
            on_cell(&mut this.builder, memory, cell.into(), 0);
            this.builder.assign(cell, Expr::Successor(cell.into()));
            on_cell(&mut this.builder, memory, cell.into(), 1);
        };
        self.if_else(Test::NonEmpty(pointer), on_cells, on_accumulator);
    }

    fn add(&mut self, [positive, negative]: [Operand; 2]) {
        let [plus, minus] = self.accumulator;
        let [gains, losses, _] = self.scratch;
        self.set(gains, Add, plus, positive);
        self.set(losses, Add, minus, negative);
        self.set(plus, Subtract, gains, losses);
        self.set(minus, Subtract, losses, gains);
    }

    /// Sets the accumulator's magnitude by `alike` if the signs of it and of the operand agree, else by `unlike`.
    /// Both are given the register to set. The two magnitudes are in the first two scratch registers.
    fn by_signs(
        &mut self,
        operand: [Operand; 2],
        alike: impl Fn(&mut Self, Reg),
        unlike: impl Fn(&mut Self, Reg),
    ) {
        let [plus, minus] = self.accumulator;
        let [left, right, _] = self.scratch;
        let is_operand_negative = is_positive(&operand[1]);
        self.set(left, Add, plus, minus);
        self.set(right, Add, operand[0].clone(), operand[1].clone());
        let [own_negative, own_positive, agree, differ, done] = self.builder.blocks();
        self.builder.branch(Test::NonEmpty(minus), own_negative, own_positive);
        self.builder.start(own_negative);
        self.builder.branch(is_operand_negative.clone(), agree, differ);
        self.builder.start(own_positive);
        self.builder.branch(is_operand_negative, differ, agree);
        self.builder.start(agree);
        alike(self, plus);
        self.builder.clear(minus);
        self.builder.jump(done);
        self.builder.start(differ);
        unlike(self, minus);
        self.builder.clear(plus);
        self.builder.start(done);
    }

    fn multiply(&mut self, factor: [Operand; 2]) {
        let [left, _, _] = self.scratch;
        let right = self.magnitude(&factor);
        let product = |this: &mut Self, target| this.set(target, Multiply, left, right.clone());
        self.by_signs(factor, product, product);
    }

    /// Where [`Lowering::by_signs`] leaves the operand's magnitude, or that itself if it is a constant.
    fn magnitude(&self, operand: &[Operand; 2]) -> Operand {
        match operand {
            [Operand::Const(positive), Operand::Const(negative)] => {
                Operand::nat(positive.nat() + negative.nat())
            }
            _ => self.scratch[1].into(),
        }
    }

    /// A negative quotient is rounded down by rounding its magnitude up.
    fn divide(&mut self, divisor: [Operand; 2]) {
        let [left, _, _] = self.scratch;
        let right = self.magnitude(&divisor);
        let is_zero = Test::Compare(Comparison::Equal, divisor[0].clone(), divisor[1].clone());
        self.builder.if_then(is_zero, |builder| builder.diverge("it divides by 0"));
        let down = |this: &mut Self, target| this.set(target, Divide, left, right.clone());
        self.by_signs(divisor, down, |this, target| {
            this.set(left, Add, left, right.clone());
            this.builder.assign(left, Expr::Predecessor(left.into()));
            down(this, target);
        });
    }

    /// Puts the next input in `fetched`.
    fn read(&mut self, position: Position) {
        let code = self.code;
        match self.tapes.inputs.as_ref().map(|inputs| inputs[position]) {
            Some(Some(index)) => self.copy(code, self.builder.declarations.inputs[index]),
            Some(None) => self.builder.clear(code),
            None => self.take_from_list(),
        }
        let [plus, minus] = self.fetched;
        let [is_odd, _, _] = self.scratch;
        self.set(is_odd, Remainder, code, constant(2));
        self.set(code, Divide, code, constant(2));
        self.if_else(
            Test::NonEmpty(is_odd),
            |this| {
                this.builder.clear(plus);
                this.builder.assign(minus, Expr::Successor(code.into()));
            },
            |this| this.copy_integer([plus, minus], [code.into(), constant(0)]),
        );
    }

    /// Moves the first item of the input list to `code`. [`Notation::Integers`] describes the list's digits.
    fn take_from_list(&mut self) {
        let list = self.builder.declarations.inputs[0];
        let code = self.code;
        let [digit, weight, _] = self.scratch;
        self.builder.clear(code);
        self.copy(weight, constant(1));
        self.builder.assign(list, Expr::Predecessor(list.into()));
        let again = self.builder.here();
        let [more, binary, done] = self.builder.blocks();
        self.builder.branch(Test::NonEmpty(list), more, done);
        self.builder.start(more);
        self.set(digit, Remainder, list, constant(3));
        self.set(list, Divide, list, constant(3));
        // After the digit 3 the quotient is 1 more than the digits that follow, which is the code of the rest.
        self.builder.branch(Test::NonEmpty(digit), binary, done);
        self.builder.start(binary);
        self.set(digit, Multiply, digit, weight);
        self.set(code, Add, code, digit);
        self.set(weight, Multiply, weight, constant(2));
        self.builder.jump(again);
        self.builder.start(done);
    }

    fn write(&mut self, [positive, negative]: [Operand; 2]) {
        let output = self.builder.declarations.output;
        let code = if self.tapes.writes_once { output } else { self.code };
        let [odd, _, _] = self.scratch;
        self.set(odd, Multiply, negative, constant(2));
        self.builder.assign(odd, Expr::Predecessor(odd.into()));
        self.set(code, Multiply, positive, constant(2));
        self.set(code, Add, code, odd);
        if !self.tapes.writes_once {
            self.append_to_list(output);
        }
    }

    /// Puts `code` at the end of the list. Its digits are gathered first, since the list may be long.
    fn append_to_list(&mut self, list: Reg) {
        let [code, place] = [self.code, self.place];
        let [digit, digits, weight] = self.scratch;
        self.if_else(
            Test::NonEmpty(place),
            |this| this.copy_integer([digits, weight], [constant(3), constant(3)]),
            |this| [digits, weight, place].into_iter().for_each(|reg| this.copy(reg, constant(1))),
        );
        let again = self.builder.here();
        let push_digit = |this: &mut Self| {
            this.builder.assign(code, Expr::Predecessor(code.into()));
            this.set(digit, Remainder, code, constant(2));
            this.set(code, Divide, code, constant(2));
            this.set(digits, Add, digits, weight);
            this.builder.if_then(Test::NonEmpty(digit), |builder| {
                builder.assign(digits, Expr::Arithmetic(Add, digits.into(), weight.into()));
            });
            this.set(weight, Multiply, weight, constant(3));
            this.builder.jump(again);
        };
        self.if_else(Test::NonEmpty(code), push_digit, |_| {});
        self.set(digits, Multiply, digits, place);
        self.set(list, Add, list, digits);
        self.set(place, Multiply, place, weight);
    }

    /// Makes the memory the result, with every register in it.
    fn show_registers(&mut self) {
        let memory = self.memory.unwrap_or_else(|| self.builder.declare("memory", Kind::Memory));
        for (number, parts) in &self.registers {
            for (address, part) in (2 * number..).zip(parts) {
                self.builder.push(Op::Store {
                    memory,
                    address: Operand::nat(address),
                    value: (*part).into(),
                });
            }
        }
        self.builder.declarations.output = memory;
    }
}
