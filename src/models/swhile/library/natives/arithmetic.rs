//! Programs on nats, which the default engine compiles along with their caller.

use crate::ir::{Arithmetic, Builder, Comparison, Expr, Operand, Reg, Test};
use crate::value::Kind;

fn compute(builder: &mut Builder, result: Reg, operation: Arithmetic, left: Reg, right: impl Into<Operand>) {
    builder.assign(result, Expr::Arithmetic(operation, left.into(), right.into()));
}

fn compare(builder: &mut Builder, result: Reg, comparison: Comparison, arguments: &[Reg]) {
    builder.if_else(
        Test::Compare(comparison, arguments[0].into(), arguments[1].into()),
        |builder| builder.assign(result, Expr::Copy(Operand::nat(1u8))),
        |builder| builder.clear(result),
    );
}

pub fn equal(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compare(builder, result, Comparison::Equal, arguments);
}

pub fn less(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compare(builder, result, Comparison::Less, arguments);
}

pub fn next(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    builder.assign(result, Expr::Successor(arguments[0].into()));
}

pub fn previous(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    builder.assign(result, Expr::Predecessor(arguments[0].into()));
}

pub fn add(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Add, arguments[0], arguments[1]);
}

pub fn subtract(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Subtract, arguments[0], arguments[1]);
}

pub fn multiply(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Multiply, arguments[0], arguments[1]);
}

pub fn divide(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Divide, arguments[0], arguments[1]);
}

pub fn modulo(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    compute(builder, result, Arithmetic::Remainder, arguments[0], arguments[1]);
}

/// (i + j)(i + j + 1) / 2 + j
pub fn pair(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    let diagonal = builder.declare("DIAGONAL", Kind::Nat);
    add(builder, diagonal, arguments);
    next(builder, result, &[diagonal]);
    compute(builder, result, Arithmetic::Multiply, result, diagonal);
    compute(builder, result, Arithmetic::Divide, result, Operand::nat(2u8));
    compute(builder, result, Arithmetic::Add, result, arguments[1]);
}

pub fn push(builder: &mut Builder, result: Reg, arguments: &[Reg]) {
    builder.if_else(Test::NonEmpty(arguments[1]), |_| {}, |builder| next(builder, arguments[0], arguments));
    pair(builder, result, arguments);
}
