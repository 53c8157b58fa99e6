//! Signed programs, on both sides of each range that the JIT tells apart.

use super::random::{Generator, INTEGER_OPS};
use super::{EAGER, Jit, agree_at_random, agrees, build, compare};
use crate::ir::*;
use crate::targets::engine::Limits;
use crate::value::{Kind, Value};
use dashu_int::IBig;

fn coded(integer: impl Into<IBig>) -> Value {
    code_of(&integer.into()).into()
}

fn update(builder: &mut Builder, target: Reg, operation: IntegerOp, right: impl Into<Operand>) {
    builder.assign(target, Expr::Integer(operation, target.into(), right.into()));
}

/// Writes `body` in a loop that runs `times` times, at a step each.
fn count_down(builder: &mut Builder, times: u32, body: impl FnOnce(&mut Builder)) {
    let counter = builder.declare("counter", Kind::Nat);
    builder.assign(counter, Expr::copy(coded(times)));
    builder.while_loop(Test::NonEmpty(counter), |builder| {
        builder.charge(1);
        update(builder, counter, IntegerOp::Subtract, coded(1));
        body(builder);
    });
}

/// Groups of integers, of which each needs a wider range than those before it.
fn boundaries() -> [Vec<i128>; 5] {
    [
        vec![5, 0, 1, 63, 64, 255, 256, (1 << 31) - 1],
        vec![-1, -7, -(1 << 31)],
        vec![1 << 31, 3_037_000_500, 1 << 62, i64::MAX.into()],
        vec![-(1 << 31) - 1, (i64::MIN + 1).into(), i64::MIN.into()],
        vec![1 << 63, -(1 << 63) - 1, (1 << 64) + 5],
    ]
}

#[test]
fn the_operations_are_those_of_rust() {
    let values = boundaries().concat();
    for (&a, &b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
        assert_eq!(integer_of(&code_of(&a.into())), a.into());
        for operation in INTEGER_OPS {
            let expected = match operation {
                IntegerOp::Add => Some(a + b),
                IntegerOp::Subtract => Some(a - b),
                IntegerOp::Multiply => a.checked_mul(b),
                IntegerOp::LowProduct => Some(a.wrapping_mul(b).rem_euclid(1 << 62)),
                IntegerOp::Divide => Some(a.checked_div(b).unwrap_or(0)),
                IntegerOp::Remainder => Some(a.checked_rem(b).unwrap_or(a)),
                IntegerOp::And => Some(a & b),
                IntegerOp::Or => Some(a | b),
                IntegerOp::Xor => Some(a ^ b),
                IntegerOp::ShiftLeft => (b < 60).then(|| a << b.max(0)),
                IntegerOp::ShiftRight => Some(a >> b.clamp(0, 127)),
                IntegerOp::Max => Some(a.max(b)),
                IntegerOp::Less => Some((a < b).into()),
                IntegerOp::Equal => Some((a == b).into()),
            };
            if let Some(expected) = expected {
                assert_eq!(operation.apply(a.into(), &b.into()), expected.into(), "{a} {operation:?} {b}");
            }
        }
    }
}

#[test]
fn random_signed_programs_end_as_in_the_interpreter() {
    agree_at_random(150, Generator::signed);
}

/// The inputs widen the ranges one step at a time, so each form of an operation's code meets its extremes.
#[test]
fn each_operation_is_exact_in_every_range() {
    let limits = Limits { max_memory: 2000, ..Limits::default() };
    let [small, negative, long, long_negative, big] = boundaries();
    let orders =
        [[&small, &negative, &long, &long_negative, &big], [&small, &long, &negative, &long_negative, &big]];
    let constants = [1, 2, 3, 7, 1 << 20, 1_000_000_007, (1 << 62) + 1, -1, -6i64];
    for operation in INTEGER_OPS {
        for (number, constant) in [None; 2].into_iter().chain(constants.map(Some)).enumerate() {
            let program = build([Kind::Nat; 3], |builder, [result, a, b]| {
                builder.declarations.inputs = vec![a, b];
                let right = constant.map_or(b.into(), |constant| coded(constant).into());
                count_down(builder, 6, |builder| {
                    builder.assign(result, Expr::Integer(operation, a.into(), right))
                });
            });
            let mut jit = Jit::with_policy(&program, EAGER);
            let values: Vec<i128> = orders[number % 2].into_iter().flatten().copied().collect();
            for (at, &new) in values.iter().enumerate() {
                let others = if constant.is_some() { &values[..1] } else { &values[..=at] };
                for inputs in others.iter().flat_map(|&other| [[new, other], [other, new]]) {
                    compare(&program, &mut jit, inputs.map(coded).into(), &limits, |_| 1 << 20);
                }
            }
            assert!(jit.tiers.regions_compiled() > 0);
        }
    }
}

#[test]
fn numbers_outgrow_their_ranges_in_machine_code() {
    for (operation, operand) in
        [(IntegerOp::Multiply, 3), (IntegerOp::Multiply, -2), (IntegerOp::Subtract, 1 << 26)]
    {
        agrees(&build([Kind::Nat; 2], |builder, [sum, term]| {
            builder.assign(term, Expr::copy(coded(1)));
            count_down(builder, 100, |builder| {
                update(builder, term, operation, coded(operand));
                count_down(builder, 20, |builder| update(builder, sum, IntegerOp::Add, term));
            });
        }));
    }
}

#[test]
fn cells_widen_and_arrays_grow() {
    agrees(&build([Kind::Memory, Kind::Nat, Kind::Nat], |builder, [memory, address, value]| {
        let mut starts = [0i64, -50, 65_000, 1 << 18, 1 << 40].into_iter().cycle();
        for addend in boundaries().concat().into_iter().flat_map(|addend| [addend, -addend]) {
            builder.assign(address, Expr::copy(coded(starts.next().unwrap())));
            count_down(builder, 100, |builder| {
                builder.assign(value, Expr::Load(memory, address.into()));
                update(builder, value, IntegerOp::Xor, coded(addend));
                builder.push(Op::Store { memory, address: address.into(), value: value.into() });
                update(builder, address, IntegerOp::Add, coded(7));
            });
        }
    }));
}
