//! Functions on numbers that take no steps. The default engine computes them natively, on symbolic numbers too.

use crate::ir::{
    Arithmetic, Builder, Comparison, Declarations, Environment, Expr, Function, Native, Operand, Refusal,
    Reg, Test,
};
use crate::models::number_theory;
use crate::value::primes::is_prime_word;
use crate::value::{Kind, Number, Value};
use std::sync::Arc;

/// A function that `write` defines from the registers of its arguments and that of its result.
fn function<const N: usize>(
    name: &str,
    native: Option<Native>,
    write: impl FnOnce(&mut Builder, [Reg; N], Reg),
) -> Arc<Function> {
    let mut builder = Builder::new(Declarations::default());
    let result = builder.declare("result", Kind::Nat);
    let arguments = std::array::from_fn(|index| builder.declare(["x", "y", "z"][index], Kind::Nat));
    builder.declarations.inputs = arguments.to_vec();
    write(&mut builder, arguments, result);
    Function::new(name, builder.finish(), native)
}

/// Multiplies `target` by `factor` while it counts `times` down to 0.
fn multiply_repeatedly(builder: &mut Builder, target: Reg, factor: Operand, times: Reg) {
    builder.while_loop(Test::NonEmpty(times), |builder| {
        builder.assign(times, Expr::Predecessor(times.into()));
        builder.assign(target, Expr::Arithmetic(Arithmetic::Multiply, target.into(), factor));
    });
}

/// Divides `number` by `base` for as long as that leaves it whole, and runs `each` every time.
fn divide_repeatedly(builder: &mut Builder, number: Reg, base: Operand, each: impl FnOnce(&mut Builder)) {
    let remainder = builder.declare("remainder", Kind::Nat);
    let by_base = |operation| Expr::Arithmetic(operation, number.into(), base.clone());
    let again = builder.here();
    builder.assign(remainder, by_base(Arithmetic::Remainder));
    builder.if_then(Test::Compare(Comparison::Equal, remainder.into(), Operand::nat(0u8)), |builder| {
        builder.assign(number, by_base(Arithmetic::Divide));
        each(builder);
        builder.jump(again);
    });
}

/// x to the power y.
pub fn power() -> Arc<Function> {
    function("power", number_theory::native("pow"), |builder, [base, exponent], result| {
        builder.assign(result, Expr::Copy(Operand::nat(1u8)));
        multiply_repeatedly(builder, result, base.into(), exponent);
    })
}

/// A call to one of the functions below passes `base`, which the native routine reads. A definition has a constant
/// one built in, because other models multiply and divide by a constant far more cheaply than by a variable.
fn within(base: &Operand, parameter: Reg) -> Operand {
    base.as_reg().map_or_else(|| base.clone(), |_| parameter.into())
}

/// How often `base` divides a positive number.
pub fn multiplicity(number: Reg, base: Operand) -> Expr {
    let native = Native::Routine(|x, run| Ok(split(&x[0], &x[1], run)?.0.into()));
    let function = function("multiplicity", Some(native), |builder, [number, parameter], count| {
        divide_repeatedly(builder, number, within(&base, parameter), |builder| {
            builder.assign(count, Expr::Successor(count.into()))
        });
    });
    Expr::Call(function, vec![number.into(), base])
}

/// A positive number with every factor `base` divided out.
pub fn cofactor(number: Reg, base: Operand) -> Expr {
    let native = Native::Routine(|x, run| Ok(split(&x[0], &x[1], run)?.1.into()));
    let function = function("cofactor", Some(native), |builder, [number, parameter], result| {
        divide_repeatedly(builder, number, within(&base, parameter), |_| {});
        builder.assign(result, Expr::copy(number));
    });
    Expr::Call(function, vec![number.into(), base])
}

/// A number times a power of `base`.
pub fn scale(number: Reg, base: Operand, exponent: Reg) -> Expr {
    let native = Native::Routine(|x, run| {
        let power = number_theory::power(&x[1].number(), &x[2].number(), run)?;
        Ok(x[0].number().multiply(&power, run.max_bits())?.into())
    });
    let function = function("scale", Some(native), |builder, [number, parameter, exponent], result| {
        builder.assign(result, Expr::copy(number));
        multiply_repeatedly(builder, result, within(&base, parameter), exponent);
    });
    Expr::Call(function, vec![number.into(), base, exponent.into()])
}

/// The multiplicity of `base` in `number`, and the cofactor.
fn split(number: &Value, base: &Value, run: &Environment) -> Result<(Number, Number), Refusal> {
    let base = run.written(base)?;
    let number = number.number();
    let prime = u64::try_from(base.nat()).ok().filter(|&base| is_prime_word(base));
    if let (Number::Symbolic(_), Some(prime)) = (&number, prime)
        && let Some(powers) = number.factors(0)
    {
        let others = powers.iter().filter(|power| power.0 != prime).cloned();
        return Ok((number.exponent_of(prime, run.max_bits())?, Number::product(others)));
    }
    let mut rest = number.write_out(run.max_bits())?.into_owned();
    let count = rest.remove(base.nat()).unwrap_or(0);
    Ok((count.into(), rest.into()))
}
