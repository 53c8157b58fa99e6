//! The native versions of the functions that the libraries of p and rec have in common.

use crate::ir::{
    Arithmetic, Builder, Comparison, Declarations, Environment, Expr, Function, Native, Operand, Refusal,
    Reg, Test,
};
use crate::value::primes::is_prime_word;
use crate::value::{Kind, Nat, Number, TooLarge, Value};
use dashu_base::BitTest;
use std::sync::LazyLock;

/// A native that `write` builds from the registers of its arguments and of its result.
pub fn on_numbers<const N: usize>(name: &str, write: impl FnOnce(&mut Builder, [Reg; N], Reg)) -> Native {
    let mut builder = Builder::new(Declarations::default());
    let result = builder.declare("result", Kind::Nat);
    let arguments = std::array::from_fn(|index| builder.declare(["x", "y", "z"][index], Kind::Nat));
    builder.declarations.inputs = arguments.to_vec();
    write(&mut builder, arguments, result);
    Native::OnNumbers(Function::new(name, builder.finish(), None))
}

/// Sets `target` to 1 if `test` comes out as `wanted`, and otherwise to 0.
pub fn set_truth(builder: &mut Builder, target: Reg, test: Test, wanted: bool) {
    let set =
        |truth: bool| move |builder: &mut Builder| builder.assign(target, Expr::Copy(Operand::nat(truth)));
    builder.if_else(test, set(wanted), set(!wanted));
}

/// The native for the function that rec's library calls `name`, if both libraries have it.
pub fn native(name: &str) -> Option<Native> {
    let arithmetic = |operation| {
        on_numbers(name, |builder, [x, y], result| {
            builder.assign(result, Expr::Arithmetic(operation, x.into(), y.into()));
        })
    };
    let relation = |test: fn(Operand, Operand) -> Test, wanted| {
        on_numbers(name, |builder, [x, y], result| {
            set_truth(builder, result, test(x.into(), y.into()), wanted)
        })
    };
    let equal = |x, y| Test::Compare(Comparison::Equal, x, y);
    let less = |x, y| Test::Compare(Comparison::Less, x, y);
    let greater = |x, y| Test::Compare(Comparison::Less, y, x);
    Some(match name {
        "add" => arithmetic(Arithmetic::Add),
        "sub" => arithmetic(Arithmetic::Subtract),
        "mul" => arithmetic(Arithmetic::Multiply),
        "div" => arithmetic(Arithmetic::Divide),
        "mod" => arithmetic(Arithmetic::Remainder),
        "eq" => relation(equal, true),
        "ne" => relation(equal, false),
        "lt" => relation(less, true),
        "ge" => relation(less, false),
        "gt" => relation(greater, true),
        "le" => relation(greater, false),
        "pow" => Native::WithShortcut(
            |x, run| power(&x[0].number(), &x[1].number(), run).map(Value::from),
            |[base, exponent, _]| {
                let exponent = exponent.try_into().ok()?;
                if base == 2 { 1u64.checked_shl(exponent) } else { base.checked_pow(exponent) }
            },
        ),
        "is_prime" => Native::WithShortcut(
            |x, run| Ok(Nat::from(is_prime(&x[0].number(), run)?).into()),
            |[number, ..]| u32::try_from(number).is_ok().then(|| is_prime_word(number).into()),
        ),
        "prime" => Native::WithShortcut(
            |x, run| Ok(Nat::from(nth_prime(run.written(&x[0])?.nat(), run)?).into()),
            |[index, ..]| small_prime(index),
        ),
        "exponent" => Native::WithShortcut(
            |x, run| prime_exponent(&x[0].number(), &x[1].number(), run).map(Value::from),
            |[index, number, _]| small_prime_exponent(index, number),
        ),
        _ => return None,
    })
}

/// The number of bits that a result is about to take, if the run allows that many.
pub fn allowed_bits(bits: &Nat, run: &Environment) -> Result<usize, TooLarge> {
    usize::try_from(bits)
        .ok()
        .filter(|bits| bits / 8 <= run.max_bytes)
        .ok_or_else(|| TooLarge::new(bits, "bits"))
}

/// 0⁰ is 1. A large power of a base that can be factored is symbolic.
pub fn power(base: &Number, exponent: &Number, run: &Environment) -> Result<Number, Refusal> {
    let as_word = |number: &Number| u32::try_from(number.as_written()?).ok();
    if let Some(small) =
        as_word(base).zip(as_word(exponent)).and_then(|(base, times)| u64::from(base).checked_pow(times))
    {
        return Ok(Nat::from(small).into());
    }
    if exponent.is_zero() {
        return Ok(Nat::ONE.into());
    }
    if base.as_written().is_some_and(|base| *base <= Nat::ONE)
        || exponent.as_written().is_some_and(Nat::is_one)
    {
        return Ok(base.clone());
    }
    match base.factored_power(exponent, run.max_bits())? {
        Some(power) => Ok(power),
        None => {
            Ok(written_power(&*base.write_out(run.max_bits())?, &*exponent.write_out(run.max_bits())?, run)?
                .into())
        }
    }
}

fn written_power(base: &Nat, exponent: &Nat, run: &Environment) -> Result<Nat, Refusal> {
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    allowed_bits(&(exponent * (base - 1u8).bit_len()), run)?;
    let mut result = Nat::ONE;
    for bit in (0..exponent.bit_len()).rev() {
        result = if exponent.bit(bit) { result.sqr() * &odd } else { result.sqr() };
        if result.bit_len() > 1 << 16 && (run.must_stop)() {
            return Err(Refusal::Stopped);
        }
    }
    Ok(result << allowed_bits(&(exponent * twos), run)?)
}

/// Lets a long search notice a limit.
fn look_up(turn: u64, run: &Environment) -> Result<(), Refusal> {
    if turn.is_multiple_of(1 << 12) && (run.must_stop)() { Err(Refusal::Stopped) } else { Ok(()) }
}

fn is_prime(number: &Number, run: &Environment) -> Result<bool, Refusal> {
    if number.is_evidently_composite() {
        return Ok(false);
    }
    let number = &*number.write_out(run.max_bits())?;
    if let Ok(word) = u64::try_from(number) {
        return Ok(is_prime_word(word));
    }
    let mut divisor = 2u64;
    while Nat::from(divisor).sqr() <= *number {
        if number % divisor == 0 {
            return Ok(false);
        }
        look_up(divisor, run)?;
        divisor += 1;
    }
    Ok(true)
}

/// As [`nth_prime`], from a table of the first few.
fn small_prime(index: u64) -> Option<u64> {
    const LISTED_BELOW: u64 = 41 * 41;
    static PRIMES: LazyLock<Vec<u64>> =
        LazyLock::new(|| (1..LISTED_BELOW).filter(|&number| number == 1 || is_prime_word(number)).collect());
    PRIMES.get(usize::try_from(index).ok()?).copied()
}

fn small_prime_exponent(index: u64, mut number: u64) -> Option<u64> {
    if index == 0 || number == 0 {
        return Some(0);
    }
    let prime = small_prime(index)?;
    let mut exponent = 0;
    while number.is_multiple_of(prime) {
        number /= prime;
        exponent += 1;
    }
    Some(exponent)
}

/// 2 is the first, and the 0th is taken to be 1.
fn nth_prime(index: &Nat, run: &Environment) -> Result<u64, Refusal> {
    let mut left = u64::try_from(index).unwrap_or(u64::MAX);
    let mut candidate = 1;
    while left > 0 {
        candidate += 1;
        look_up(candidate, run)?;
        left -= u64::from(is_prime_word(candidate));
    }
    Ok(candidate)
}

/// The exponent of the prime with this index in `number`; 0 if either is 0.
fn prime_exponent(index: &Number, number: &Number, run: &Environment) -> Result<Number, Refusal> {
    if index.is_zero() || index.compare(number, run.max_bits())?.is_ge() {
        return Ok(Number::ZERO);
    }
    let prime = nth_prime(&*index.write_out(run.max_bits())?, run)?;
    Ok(number.exponent_of(prime, run.max_bits())?)
}
