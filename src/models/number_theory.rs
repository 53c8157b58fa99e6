//! The native versions of the functions that the libraries of p and rec have in common.

use crate::ir::{
    Arithmetic, Builder, Comparison, Declarations, Environment, Expr, Function, Native, Operand, Refusal,
    Reg, Test,
};
use crate::value::{Kind, Nat, TooLarge, Value};
use dashu_base::BitTest;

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
        "pow" => Native::Routine(|x, run| Ok(power(x[0].nat(), x[1].nat(), run)?.into())),
        "is_prime" => Native::Routine(|x, run| Ok(Nat::from(is_prime(x[0].nat(), run)?).into())),
        "prime" => Native::Routine(|x, run| Ok(Nat::from(nth_prime(x[0].nat(), run)?).into())),
        "exponent" => Native::Routine(|x, run| prime_exponent(x[0].nat(), x[1].nat(), run).map(Value::from)),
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

/// 0⁰ is 1.
fn power(base: &Nat, exponent: &Nat, run: &Environment) -> Result<Nat, Refusal> {
    if exponent.is_zero() {
        return Ok(Nat::ONE);
    }
    if *base <= Nat::ONE {
        return Ok(base.clone());
    }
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

fn is_prime(number: &Nat, run: &Environment) -> Result<bool, Refusal> {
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

/// The Miller-Rabin test, which is exact below 2⁶⁴ with the first twelve primes as bases.
fn is_prime_word(number: u64) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if let Some(&base) = BASES.iter().find(|&&base| number.is_multiple_of(base)) {
        return number == base;
    }
    if number < 41 * 41 {
        return number > 1;
    }
    let times = |x: u64, y: u64| (u128::from(x) * u128::from(y) % u128::from(number)) as u64;
    let twos = (number - 1).trailing_zeros();
    let odd = (number - 1) >> twos;
    BASES.iter().all(|&base| {
        let square_and_multiply =
            |x, bit: u32| times(times(x, x), if odd >> bit & 1 == 1 { base } else { 1 });
        let start = (0..=odd.ilog2()).rev().fold(1, square_and_multiply);
        let squares = std::iter::successors(Some(start), |&x| Some(times(x, x)));
        start == 1 || squares.take(twos as usize).any(|x| x == number - 1)
    })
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
fn prime_exponent(index: &Nat, number: &Nat, run: &Environment) -> Result<Nat, Refusal> {
    if index.is_zero() || index >= number {
        return Ok(Nat::ZERO);
    }
    Ok(number.clone().remove(&nth_prime(index, run)?.into()).unwrap_or(0).into())
}
