//! A run in progress. Engines hand a run to each other in this form.

use crate::ir::{BlockId, Operand, Program, Reg};
use crate::value::{Memory, Nat, Tape, TooLarge, Value};

/// What a register holds.
#[derive(Clone, Debug)]
pub enum Content {
    /// Never a [`Value::Tape`], which has no head.
    Value(Value),
    Tape(Tape),
}

#[derive(Clone, Debug)]
pub struct State {
    pub block: BlockId,
    /// The next instruction of the block, or one past the last for its exit.
    pub index: usize,
    pub registers: Vec<Content>,
    pub steps: Nat,
}

impl State {
    /// The state before the first step, given a value for each of the program's inputs.
    pub fn initial(program: &Program, inputs: Vec<Value>) -> Result<State, TooLarge> {
        let declarations = &program.declarations;
        let mut values: Vec<Value> =
            declarations.registers.iter().map(|register| Value::empty(register.kind)).collect();
        for (input, value) in declarations.inputs.iter().zip(inputs) {
            values[input.index()] = value;
        }
        let hold = |value| match value {
            Value::Tape(input) => Tape::with_input(&input, declarations.convention.start).map(Content::Tape),
            value => Ok(Content::Value(value)),
        };
        let registers = values.into_iter().map(hold).collect::<Result<_, _>>()?;
        Ok(State { block: program.entry(), index: 0, registers, steps: Nat::ZERO })
    }

    pub fn value(&self, reg: Reg) -> &Value {
        match &self.registers[reg.index()] {
            Content::Value(value) => value,
            Content::Tape(_) => unreachable!("a tape was used as a value"),
        }
    }

    pub fn operand<'s>(&'s self, operand: &'s Operand) -> &'s Value {
        match operand {
            Operand::Reg(reg) => self.value(*reg),
            Operand::Const(value) => value,
        }
    }

    pub fn set(&mut self, reg: Reg, value: Value) {
        self.registers[reg.index()] = Content::Value(value);
    }

    pub fn tape_mut(&mut self, reg: Reg) -> &mut Tape {
        match &mut self.registers[reg.index()] {
            Content::Tape(tape) => tape,
            Content::Value(_) => unreachable!("a value was used as a tape"),
        }
    }

    pub fn memory_mut(&mut self, reg: Reg) -> &mut Memory {
        match &mut self.registers[reg.index()] {
            Content::Value(Value::Memory(memory)) => memory,
            _ => unreachable!("{reg:?} was used as a memory"),
        }
    }
}
