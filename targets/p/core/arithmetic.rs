//! Arithmetic as counting loops. Each loop changes its variables by the same amount on every turn,
//! and the code for a constant grows with its digits. The target may be one of the operands.

use super::{BASE, UNARY, Writer, digits};
use crate::ir::Arithmetic;
use crate::models::p::syntax::Variable;
use crate::value::Nat;

/// The largest divisor whose loop subtracts it in unary, and so has no loop inside.
const UNARY_DIVISOR: usize = 64;

#[derive(Clone)]
pub enum Number {
    Variable(Variable),
    Constant(Nat),
}

impl Number {
    fn up_to(&self, limit: usize) -> Option<usize> {
        match self {
            Number::Constant(number) => usize::try_from(number).ok().filter(|&small| small <= limit),
            Number::Variable(_) => None,
        }
    }
}

pub fn load(writer: &mut Writer, target: Variable, value: &Number) {
    match value {
        Number::Variable(source) => writer.copy(target, *source),
        Number::Constant(number) => writer.numeral(target, number),
    }
}

fn fresh_copy(writer: &mut Writer, value: &Number) -> Variable {
    let copy = writer.fresh();
    load(writer, copy, value);
    copy
}

/// A variable that holds `value`, and must not be changed.
fn held(writer: &mut Writer, value: &Number) -> Variable {
    match value {
        Number::Variable(variable) => *variable,
        Number::Constant(_) => fresh_copy(writer, value),
    }
}

pub fn apply(writer: &mut Writer, target: Variable, operation: Arithmetic, left: &Number, right: &Number) {
    let commutes = matches!(operation, Arithmetic::Add | Arithmetic::Multiply);
    let (left, right) =
        if commutes && matches!(left, Number::Constant(_)) { (right, left) } else { (left, right) };
    writer.scoped(|writer| match operation {
        Arithmetic::Add => shift(writer, Writer::plus, target, left, right),
        Arithmetic::Subtract => shift(writer, Writer::minus, target, left, right),
        Arithmetic::Multiply => multiply(writer, target, left, right),
        Arithmetic::Divide => divide(writer, target, left, right),
        Arithmetic::Remainder => remainder(writer, target, left, right),
    });
}

/// `target := left + 1 - right`, which is other than 0 exactly if `left >= right`. Here the target
/// may not be `right`.
pub fn reaches(writer: &mut Writer, target: Variable, left: &Number, right: &Number) {
    if let Number::Constant(number) = right
        && !number.is_zero()
    {
        return apply(writer, target, Arithmetic::Subtract, left, &Number::Constant(number - 1u8));
    }
    apply(writer, target, Arithmetic::Add, left, &Number::Constant(Nat::ONE));
    apply(writer, target, Arithmetic::Subtract, &Number::Variable(target), right);
}

type Step = fn(&mut Writer, Variable, Variable, usize);

/// Takes `right` steps up or down from `left`.
fn shift(writer: &mut Writer, step: Step, target: Variable, left: &Number, right: &Number) {
    if let Some(amount) = right.up_to(UNARY) {
        let source = held(writer, left);
        return step(writer, target, source, amount);
    }
    let counter = fresh_copy(writer, right);
    load(writer, target, left);
    writer.count_down(counter, |writer| step(writer, target, target, 1));
}

/// `target := target + times * factor`.
fn add_multiple(writer: &mut Writer, target: Variable, times: Variable, factor: usize) {
    writer.scoped(|writer| {
        let counter = fresh_copy(writer, &Number::Variable(times));
        writer.count_down(counter, |writer| writer.plus(target, target, factor));
    });
}

fn multiply(writer: &mut Writer, target: Variable, left: &Number, right: &Number) {
    let multiplicand = fresh_copy(writer, left);
    match (right, right.up_to(UNARY)) {
        (_, Some(factor)) => {
            writer.zero(target);
            writer.count_down(multiplicand, |writer| writer.plus(target, target, factor));
        }
        (Number::Constant(factor), None) => {
            writer.zero(target);
            for (place, digit) in digits(factor).into_iter().enumerate() {
                if place > 0 {
                    writer.scale(target, BASE, 0);
                }
                if digit > 0 {
                    add_multiple(writer, target, multiplicand, digit);
                }
            }
        }
        (Number::Variable(_), None) => {
            let counter = fresh_copy(writer, right);
            writer.zero(target);
            writer.count_down(counter, |writer| add_multiple(writer, target, multiplicand, 1));
        }
    }
}

/// Runs `body` once for each time that a small `divisor` fits in `dividend`, after `prepare`.
fn each_fit(
    writer: &mut Writer,
    dividend: Variable,
    divisor: usize,
    prepare: impl FnOnce(&mut Writer),
    body: impl FnOnce(&mut Writer),
) {
    writer.scoped(|writer| {
        // This stays above 0 for as long as the divisor fits once more.
        let room = writer.fresh();
        writer.minus(room, dividend, divisor - 1);
        prepare(writer);
        writer.while_loop(room, |writer| {
            body(writer);
            writer.minus(room, room, divisor);
        });
    });
}

/// Small factors whose product is `divisor`, if it has such.
fn small_factors(divisor: &Number) -> Option<Vec<usize>> {
    let Number::Constant(divisor) = divisor else { return None };
    let mut rest = Some(divisor.clone()).filter(|divisor| *divisor > Nat::ONE)?;
    let mut factors = Vec::new();
    for factor in (2..=UNARY).rev().chain(UNARY + 1..=UNARY_DIVISOR) {
        factors.extend(std::iter::repeat_n(factor, rest.remove(&factor.into())?));
    }
    rest.is_one().then_some(factors)
}

fn divide(writer: &mut Writer, target: Variable, left: &Number, right: &Number) {
    if let Some(factors) = small_factors(right) {
        let mut dividend = held(writer, left);
        for factor in factors {
            each_fit(
                writer,
                dividend,
                factor,
                |writer| writer.zero(target),
                |writer| writer.plus(target, target, 1),
            );
            dividend = target;
        }
        return;
    }
    let divisor = Number::Variable(fresh_copy(writer, right));
    let room = writer.fresh();
    reaches(writer, room, left, &divisor);
    writer.zero(target);
    let divides = fresh_copy(writer, &divisor);
    writer.once_if(divides, |writer| {
        writer.while_loop(room, |writer| {
            writer.plus(target, target, 1);
            apply(writer, room, Arithmetic::Subtract, &Number::Variable(room), &divisor);
        });
    });
}

fn remainder(writer: &mut Writer, target: Variable, left: &Number, right: &Number) {
    if let Some(divisor @ 1..) = right.up_to(UNARY) {
        let dividend = held(writer, left);
        let subtract = |writer: &mut Writer| writer.minus(target, target, divisor);
        return each_fit(writer, dividend, divisor, |writer| writer.copy(target, dividend), subtract);
    }
    let whole = writer.fresh();
    apply(writer, whole, Arithmetic::Divide, left, right);
    apply(writer, whole, Arithmetic::Multiply, &Number::Variable(whole), right);
    apply(writer, target, Arithmetic::Subtract, left, &Number::Variable(whole));
}
