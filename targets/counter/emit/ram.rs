//! The random-access machine, which has arithmetic and a memory of its own.
//!
//! After the accumulator come the program's registers, then one scratch register, and then the memory.

use super::lines::{Code, Label, LineModel};
use super::numbering::Numbering;
use crate::ir::{Arithmetic, Comparison, Expr, Op, Operand, Program, Reg, Test};
use crate::models::counter::Line;
use crate::models::counter::ram::syntax::Instruction::{self, *};
use crate::models::counter::ram::syntax::{self, Address};
use crate::passes::control::expand_jump_tables;
use crate::passes::{Codec, CodecError};
use dashu_base::BitTest;
use dashu_int::IBig;

type Ram<'p> = Code<'p, Instruction>;

pub fn lines(program: Program) -> Vec<Line<Instruction>> {
    let program = &expand_jump_tables(program);
    let declarations = &program.declarations;
    let registers = Registers(Numbering::new(declarations, 1, &declarations.inputs, "R"));
    let mut code = Code::new(program);
    for &input in &declarations.inputs {
        let address = registers.address(&mut code, input);
        code.push(Read(address));
    }
    code.write(program, &registers);
    registers.apply(&mut code, Write, &declarations.output.into());
    code.push(Halt);
    code.resolve(|jump, position| {
        if let Jump(target) | JumpIfPositive(target) | JumpIfZero(target) = jump {
            *target = position;
        }
    })
}

/// A natural is typed as itself. But the machine's values are integers, and the integer n is held as 2n.
pub fn codec() -> Codec {
    Codec::pointwise(
        "",
        |number| Ok((number.nat() << 1).into()),
        |code| {
            let is_natural = !code.nat().bit(0);
            is_natural.then(|| (code.nat() >> 1).into()).ok_or_else(|| CodecError::invalid("it is negative"))
        },
    )
}

fn constant(value: impl Into<IBig>) -> syntax::Operand {
    syntax::Operand::Constant(value.into())
}

struct Registers(Numbering);

impl Registers {
    fn address(&self, code: &mut Ram, reg: Reg) -> Address {
        code.legend.mention(reg, format_args!("R{}", self.0.of(reg)));
        Address::Direct(self.0.of(reg))
    }

    fn scratch(&self) -> usize {
        self.0.first_unused()
    }

    /// Writes `instruction` on `operand`, unless it loads what the accumulator holds.
    fn apply(&self, code: &mut Ram, instruction: fn(syntax::Operand) -> Instruction, operand: &Operand) {
        let instruction = instruction(match operand {
            Operand::Reg(reg) => syntax::Operand::At(self.address(code, *reg)),
            Operand::Const(value) => constant(value.nat().clone()),
        });
        match (code.previous(), &instruction) {
            (Some(Store(stored)), Load(syntax::Operand::At(loaded))) if stored == loaded => {}
            _ => code.push(instruction),
        }
    }

    /// Points the scratch register at a cell of the memory.
    fn cell(&self, code: &mut Ram, address: &Operand) -> Address {
        let first = self.scratch() + 1;
        if let Some(Ok(offset)) = address.as_const().map(|address| u16::try_from(address.nat())) {
            return Address::Direct(first + usize::from(offset));
        }
        self.apply(code, Load, address);
        code.push(Add(constant(first)));
        code.push(Store(Address::Direct(self.scratch())));
        Address::Indirect(self.scratch())
    }

    /// Leaves the value in the accumulator.
    fn arithmetic(&self, code: &mut Ram, operation: Arithmetic, left: &Operand, right: &Operand) {
        match operation {
            Arithmetic::Add => self.both(code, left, Add, right),
            Arithmetic::Multiply => self.both(code, left, Multiply, right),
            Arithmetic::Subtract => {
                self.both(code, left, Subtract, right);
                let done = code.label();
                code.push_jump(JumpIfPositive(0), done);
                code.push(Load(constant(0)));
                code.place(done);
            }
            Arithmetic::Divide if right.as_const().is_some_and(|divisor| !divisor.is_empty()) => {
                self.both(code, left, Divide, right)
            }
            Arithmetic::Divide => {
                let done = code.label();
                self.apply(code, Load, right);
                code.push_jump(JumpIfZero(0), done);
                self.both(code, left, Divide, right);
                code.place(done);
            }
            Arithmetic::Remainder => {
                let scratch = Address::Direct(self.scratch());
                self.arithmetic(code, Arithmetic::Divide, left, right);
                self.apply(code, Multiply, right);
                code.push(Store(scratch));
                self.apply(code, Load, left);
                code.push(Subtract(syntax::Operand::At(scratch)));
            }
        }
    }

    fn both(
        &self,
        code: &mut Ram,
        left: &Operand,
        instruction: fn(syntax::Operand) -> Instruction,
        right: &Operand,
    ) {
        self.apply(code, Load, left);
        self.apply(code, instruction, right);
    }
}

impl LineModel for Registers {
    type Instruction = Instruction;

    fn operation(&self, code: &mut Ram, op: &Op) {
        let one = Operand::nat(1u8);
        match op {
            Op::Assign(_, Expr::Copy(value)) => self.apply(code, Load, value),
            Op::Assign(_, Expr::Successor(value)) => self.arithmetic(code, Arithmetic::Add, value, &one),
            Op::Assign(_, Expr::Predecessor(value)) => {
                self.arithmetic(code, Arithmetic::Subtract, value, &one)
            }
            Op::Assign(_, Expr::Arithmetic(operation, left, right)) => {
                self.arithmetic(code, *operation, left, right)
            }
            Op::Assign(_, Expr::Load(_, address)) => {
                let cell = self.cell(code, address);
                code.push(Load(syntax::Operand::At(cell)));
            }
            Op::Store { address, value, .. } => {
                let cell = self.cell(code, address);
                self.apply(code, Load, value);
                return code.push(Store(cell));
            }
            _ => unreachable!("the program has only nats and a memory"),
        }
        let target = self.address(code, op.changes());
        code.push(Store(target));
    }

    fn can_jump_on(&self, test: &Test, outcome: bool) -> bool {
        outcome || !matches!(test, Test::Compare(Comparison::Equal, ..))
    }

    fn jump_on(&self, code: &mut Ram, test: &Test, outcome: bool, target: Label) {
        let jump = match test {
            Test::NonEmpty(reg) => {
                self.apply(code, Load, &(*reg).into());
                if outcome { JumpIfPositive } else { JumpIfZero }
            }
            Test::Compare(Comparison::Equal, left, right) => {
                self.both(code, left, Subtract, right);
                JumpIfZero
            }
            Test::Compare(Comparison::Less, left, right) if outcome => {
                self.both(code, right, Subtract, left);
                JumpIfPositive
            }
            Test::Compare(Comparison::Less, left, right) => {
                self.both(code, left, Subtract, right);
                code.push(Add(constant(1)));
                JumpIfPositive
            }
        };
        code.push_jump(jump(0), target);
    }

    fn jump(&self, code: &mut Ram, target: Label) {
        code.push_jump(Jump(0), target);
    }
}
