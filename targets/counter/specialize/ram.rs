//! Fixes the first inputs of a RAM program.
//!
//! A `READ` of a fixed input becomes a `STORE`, around which the accumulator is saved. Where it is not known
//! which input a `READ` takes, the fixed ones wait in registers, with a pointer to the next.
//! An indirect address can reach any register, so room for all this is made by moving the program's own up.

use crate::models::counter::ram::syntax::{Address, Instruction, Operand};
use crate::models::counter::ram::tapes::Tapes;
use crate::models::counter::{Line, Position};
use crate::source::Span;
use crate::value::{Nat, integer_list, signed};
use dashu_int::IBig;

const SAVED: Address = Address::Direct(1);
const POINTER: usize = 2;
/// The address of the next fixed input. They lie after this register, the first one highest.
const NEXT: usize = 3;

struct Rewriter {
    code: Vec<Instruction>,
    /// How far the program's registers have moved.
    shift: usize,
}

fn constant(value: impl Into<IBig>) -> Operand {
    Operand::Constant(value.into())
}

fn register(number: usize) -> Operand {
    Operand::At(Address::Direct(number))
}

pub fn specialize(lines: &[Line<Instruction>], codes: &[Nat]) -> Vec<Line<Instruction>> {
    let inputs = Tapes::of(lines).inputs;
    let values: Vec<IBig> = match inputs {
        Some(_) => codes.iter().map(signed).collect(),
        None => integer_list(&codes[0]),
    };
    let mut rewriter = Rewriter { code: Vec::new(), shift: NEXT + values.len() };
    if inputs.is_none() {
        rewriter.queue(&values);
    }
    let mut starts: Vec<Position> = Vec::new();
    let mut jumps = Vec::new();
    for (position, line) in lines.iter().enumerate() {
        starts.push(rewriter.code.len());
        let mut instruction = line.instruction.clone();
        if let Some(address) = instruction.address_mut() {
            *address = rewriter.moved(*address);
        }
        jumps.extend(instruction.target().map(|_| rewriter.code.len()));
        let fixed = inputs.as_ref().map(|inputs| inputs[position].and_then(|index| values.get(index)));
        match (instruction, fixed) {
            (Instruction::Read(address), Some(Some(value))) => rewriter.put(constant(value.clone()), address),
            (Instruction::Read(address), None) => rewriter.read_from_queue(address),
            (instruction, _) => rewriter.code.push(instruction),
        }
    }
    starts.push(rewriter.code.len());
    for jump in jumps {
        rewriter.code[jump]
            .target_mut()
            .into_iter()
            .for_each(|target| *target = starts[lines.len().min(*target)]);
    }
    rewriter.code.into_iter().map(|instruction| Line::new(instruction, Span::NONE)).collect()
}

impl Rewriter {
    fn queue(&mut self, values: &[IBig]) {
        for (value, number) in values.iter().rev().zip(NEXT + 1..) {
            self.code.extend([
                Instruction::Load(constant(value.clone())),
                Instruction::Store(Address::Direct(number)),
            ]);
        }
        self.code.extend([
            Instruction::Load(constant(self.shift)),
            Instruction::Store(Address::Direct(NEXT)),
            Instruction::Load(constant(0)),
        ]);
    }

    /// Where a register is now. For an indirect address, the code written first puts that in `POINTER`.
    fn moved(&mut self, address: Address) -> Address {
        let moved = |number| if number == 0 { 0 } else { number + self.shift };
        let pointer = match address {
            Address::Direct(number) => return Address::Direct(moved(number)),
            Address::Indirect(number) => moved(number),
        };
        // The accumulator stays at 0, and a negative address must stay a fault.
        let at = self.code.len();
        self.code.extend([
            Instruction::Store(SAVED),
            Instruction::Load(register(pointer)),
            Instruction::JumpIfPositive(at + 4),
            Instruction::Jump(at + 5),
            Instruction::Add(constant(self.shift)),
            Instruction::Store(Address::Direct(POINTER)),
            Instruction::Load(Operand::At(SAVED)),
        ]);
        Address::Indirect(POINTER)
    }

    /// Does what `READ` would with this input.
    fn put(&mut self, value: Operand, address: Address) {
        if address == Address::Direct(0) {
            return self.code.push(Instruction::Load(value));
        }
        self.code.push(Instruction::Store(SAVED));
        if address == Address::Indirect(POINTER) {
            // If it points to the accumulator, the input goes where that is saved.
            let at = self.code.len();
            self.code.extend([
                Instruction::Load(register(POINTER)),
                Instruction::JumpIfZero(at + 3),
                Instruction::Jump(at + 5),
                Instruction::Load(constant(1)),
                Instruction::Store(Address::Direct(POINTER)),
            ]);
        }
        self.code.extend([
            Instruction::Load(value),
            Instruction::Store(address),
            Instruction::Load(Operand::At(SAVED)),
        ]);
    }

    fn read_from_queue(&mut self, address: Address) {
        let at = self.code.len();
        let restore = Instruction::Load(Operand::At(SAVED));
        self.code.extend([
            Instruction::Store(SAVED),
            Instruction::Load(register(NEXT)),
            Instruction::Subtract(constant(NEXT)),
            Instruction::JumpIfPositive(at + 7),
            restore.clone(),
            Instruction::Read(address),
            Instruction::Halt,
            restore.clone(),
        ]);
        self.put(Operand::At(Address::Indirect(NEXT)), address);
        self.code.extend([
            Instruction::Store(SAVED),
            Instruction::Load(register(NEXT)),
            Instruction::Subtract(constant(1)),
            Instruction::Store(Address::Direct(NEXT)),
            restore,
        ]);
        // The jump over all this could not be written until its end was known.
        self.code[at + 6] = Instruction::Jump(self.code.len());
    }
}
