//! Fixes inputs in S, register machines and the URM, which can make a constant only by counting and doubling.

use crate::models::counter::davis::Assembler;
use crate::models::counter::{Line, davis, minsky, urm};
use crate::source::Span;
use crate::value::Nat;
use dashu_base::BitTest;

/// The new number of an input: the fixed ones go behind the others.
fn rotated(index: usize, fixed: usize, arity: usize) -> usize {
    if (1..=arity).contains(&index) { (index - 1 + arity - fixed) % arity + 1 } else { index }
}

/// Each binary digit of `value`, the highest first.
fn digits(value: &Nat) -> impl Iterator<Item = bool> {
    (0..value.bit_len()).rev().map(|place| value.bit(place))
}

pub fn davis(
    lines: &[Line<davis::syntax::Instruction>],
    values: &[Nat],
    arity: usize,
) -> Vec<Line<davis::syntax::Instruction>> {
    use davis::syntax::{Action, Variable};
    let mut code = Assembler::default();
    let fixed: Vec<Variable> = values.iter().map(|_| code.local()).collect();
    fixed
        .iter()
        .zip(values)
        .for_each(|(&local, value)| code.repeat_constant(local, Action::Increment, value));
    for line in lines {
        let instruction = line.instruction;
        let variable = match instruction.variable {
            Variable::X(index) if index <= fixed.len() => fixed[index - 1],
            Variable::X(index) if index <= arity => Variable::X(index - fixed.len()),
            other => other,
        };
        instruction.label.into_iter().for_each(|label| code.mark(label));
        code.push(variable, instruction.action);
    }
    code.finish().0
}

pub fn minsky(
    lines: &[Line<minsky::syntax::Instruction>],
    values: &[Nat],
    arity: usize,
) -> Vec<Line<minsky::syntax::Instruction>> {
    use minsky::syntax::Instruction::{Decrement, Halt, Increment};
    // R0 starts at 0, and serves for doubling: it is 0 again after each digit.
    let mut code = Vec::new();
    for (index, value) in (1..).zip(values) {
        let register = rotated(index, values.len(), arity);
        code.push(Decrement { register, positive: code.len(), zero: code.len() + 1 });
        for (place, digit) in digits(value).enumerate() {
            let at = code.len();
            if place > 0 {
                code.extend([
                    Decrement { register, positive: at + 1, zero: at + 2 },
                    Increment { register: 0, next: at },
                    Decrement { register: 0, positive: at + 3, zero: at + 5 },
                    Increment { register, next: at + 4 },
                    Increment { register, next: at + 2 },
                ]);
            }
            if digit {
                code.push(Increment { register, next: code.len() + 1 });
            }
        }
    }
    let shift = code.len();
    let renamed = |register| rotated(register, values.len(), arity);
    code.extend(lines.iter().map(|line| match line.instruction {
        Increment { register, next } => Increment { register: renamed(register), next: next + shift },
        Decrement { register, positive, zero } => {
            Decrement { register: renamed(register), positive: positive + shift, zero: zero + shift }
        }
        Halt => Halt,
    }));
    code.into_iter().map(|instruction| Line::new(instruction, Span::NONE)).collect()
}

pub fn urm(
    lines: &[Line<urm::syntax::Instruction>],
    values: &[Nat],
    arity: usize,
) -> Vec<Line<urm::syntax::Instruction>> {
    use urm::syntax::Instruction::{JumpIfEqual, Successor, Transfer, Zero};
    let last = lines.iter().flat_map(|line| line.instruction.registers()).fold(arity, usize::max);
    let [copy, count] = [last + 1, last + 2];
    let mut code: Vec<_> =
        (values.len() + 1..=arity).rev().map(|to| Transfer { from: to - values.len(), to }).collect();
    for (register, value) in (1..).zip(values) {
        code.push(Zero(register));
        for (place, digit) in digits(value).enumerate() {
            let at = code.len();
            if place > 0 {
                code.extend([
                    Transfer { from: register, to: copy },
                    Zero(count),
                    JumpIfEqual(copy, count, at + 6),
                    Successor(register),
                    Successor(count),
                    JumpIfEqual(1, 1, at + 2),
                ]);
            }
            code.extend(digit.then_some(Successor(register)));
        }
    }
    let shift = code.len();
    code.extend(
        lines.iter().map(|line| line.instruction.renumbered(|register| register, |target| target + shift)),
    );
    code.into_iter().map(|instruction| Line::new(instruction, Span::NONE)).collect()
}
