//! Holds each operation on forms equal to the same operation on written numbers.

use super::*;
use fastrand::Rng;

const PRIMES: [u64; 5] = [2, 3, 5, 7, 1009];
const ENOUGH: usize = 1 << 20;

/// A number in some form, and its value computed without forms.
type Sample = (Number, Nat);

fn written(number: Nat) -> Sample {
    (number.clone().into(), number)
}

fn small(rng: &mut Rng) -> Sample {
    let bits = [2, 2, 6, 40, 70, 110][rng.usize(..6)];
    written(rng.u128(..1 << bits).into())
}

fn pair((row, r): Sample, (column, c): Sample) -> Sample {
    (Number::pair(row, column), (&r + &c) * (&r + &c + 1u8) / 2u8 + c)
}

fn product(exponents: [usize; 5]) -> Sample {
    let powers = || PRIMES.into_iter().zip(exponents);
    let value = powers().map(|(prime, exponent)| Nat::from(prime).pow(exponent)).product();
    (Number::product(powers().map(|(prime, exponent)| (prime, exponent.into()))), value)
}

fn nudge(rng: &mut Rng, (number, value): Sample) -> Sample {
    let (term, by) = if rng.u8(..8) == 0 { small(rng) } else { written(rng.u8(..6).into()) };
    match rng.u8(..4) {
        0 => (number.add(&term, 0).unwrap(), value + by),
        1 if by <= value => (number.subtract(&term, 0).unwrap(), value - by),
        _ => (number, value),
    }
}

/// `shape` chooses the form and `rng` the details, so that one seed for the first gives close numbers.
fn sample(shape: &mut Rng, rng: &mut Rng, depth: usize) -> Sample {
    let plain = match shape.u8(..6) {
        0..3 if depth > 0 => pair(sample(shape, rng, depth - 1), sample(shape, rng, depth - 1)),
        3 | 4 => {
            product(PRIMES.map(|_| [0, 0, 1, 60, 130][shape.usize(..5)] + usize::from(rng.u8(..8) == 0)))
        }
        _ => small(shape),
    };
    nudge(rng, plain)
}

fn samples(seed: u64) -> [Sample; 2] {
    let mut rng = Rng::with_seed(seed);
    let shapes = [rng.u64(..); 2].map(|shape| if rng.u8(..4) == 0 { rng.u64(..) } else { shape });
    let mut samples = shapes.map(|shape| sample(&mut Rng::with_seed(shape), &mut rng, 3));
    if rng.u8(..4) == 0 {
        samples[1] = if rng.bool() { small(&mut rng) } else { written(samples[1].1.clone()) };
    }
    samples
}

fn value(number: Number) -> Nat {
    number.write_out(ENOUGH).unwrap().into_owned()
}

/// With nothing written out, an operation is right or refuses, and it answers at least `percent` of
/// the cases with a symbolic operand. With room to write out, it is always right.
#[track_caller]
fn check<T: PartialEq + fmt::Debug>(
    percent: usize,
    on_forms: impl Fn(&Number, &Number, usize) -> Result<T, TooLarge>,
    on_values: impl Fn(&Nat, &Nat) -> T,
) {
    let mut cases = 0;
    let mut answered = 0;
    for seed in 0..1500 {
        let [(a, x), (b, y)] = samples(seed);
        let expected = on_values(&x, &y);
        assert_eq!(on_forms(&a, &b, ENOUGH).as_ref(), Ok(&expected), "{a:?} and {b:?}");
        let answer = on_forms(&a, &b, 0);
        assert!(answer.iter().all(|answer| *answer == expected), "{a:?} and {b:?}");
        if a.as_written().and(b.as_written()).is_none() {
            (cases, answered) = (cases + 1, answered + usize::from(answer.is_ok()));
        }
    }
    assert!(cases > 800 && 100 * answered >= percent * cases, "{answered} of {cases}");
}

#[test]
fn comparisons() {
    check(99, Number::equals, Nat::eq);
    check(90, Number::compare, Nat::cmp);
}

#[test]
fn sums_and_differences() {
    let monus = |x: &Nat, y: &Nat| if x > y { x - y } else { Nat::ZERO };
    check(100, |a, _, _| Ok(value(a.successor())), |x, _| x + 1u8);
    check(100, |a, _, _| Ok(value(a.predecessor())), |x, _| monus(x, &Nat::ONE));
    check(30, |a, b, bits| a.add(b, bits).map(value), |x, y| x + y);
    check(60, |a, b, bits| a.subtract(b, bits).map(value), monus);
}

#[test]
fn products_and_quotients() {
    check(15, |a, b, bits| a.multiply(b, bits).map(value), |x, y| x * y);
    check(45, |a, b, bits| a.divide(b, bits).map(value), |x, y| if y.is_zero() { Nat::ZERO } else { x / y });
    check(
        60,
        |a, b, bits| a.remainder(b, bits).map(value),
        |x, y| if y.is_zero() { x.clone() } else { x % y },
    );
    for modulus in [2u16, 12, 35, 1009].map(Nat::from) {
        check(100, |a, _, bits| a.remainder(&modulus.clone().into(), bits).map(value), |x, _| x % &modulus);
    }
}

#[test]
fn parts() {
    let rebuilt = |(row, column)| pair(written(value(row)), written(value(column))).1;
    check(50, |a, _, bits| a.unpair(bits).map(rebuilt), |x, _| x.clone());
    for prime in [2, 3, 11] {
        let exponent = |x: &Nat, _: &Nat| Nat::from(x.clone().remove(&prime.into()).unwrap_or(0));
        check(90, |a, _, bits| a.exponent_of(prime, bits).map(value), exponent);
    }
}

#[test]
fn expressions_read_back() {
    let reread = |number: &Number| match number {
        Number::Symbolic(number) => read_expression(&number.expression(ENOUGH).unwrap(), |_| None).unwrap(),
        written => written.clone(),
    };
    check(100, |a, _, _| Ok(value(reread(a))), |x, _| x.clone());
}

/// These cannot be written out, but their exponents can.
#[test]
fn powers_with_symbolic_exponents() {
    let power = |exponent: &Number| Number::product([(3, exponent.clone())]);
    check(85, |a, b, bits| power(a).compare(&power(b), bits), Nat::cmp);
    check(99, |a, b, bits| power(a).equals(&power(b), bits), Nat::eq);
    let sum = |a: &Number, b: &Number, bits| power(a).multiply(&power(b), bits)?.exponent_of(3, bits);
    for seed in 0..300 {
        let [(a, x), (b, y)] = samples(seed);
        assert_eq!(value(sum(&a, &b, ENOUGH).unwrap()), &x + y);
        for modulus in [8u16, 81, 1000, 1009] {
            let ring = dashu_int::fast_div::ConstDivisor::new(modulus.into());
            assert_eq!(
                value(power(&a).remainder(&modulus.into(), 0).unwrap()),
                ring.reduce(3u8).pow(&x).residue()
            );
        }
    }
}

#[test]
fn nothing_recurses_on_depth() {
    let stack =
        |bottom: u8| (0..100_000u32).fold(Number::from(bottom), |rest, top| Number::pair(top.into(), rest));
    let low = stack(1);
    let high = stack(2);
    assert_eq!(low.compare(&high, 0), Ok(std::cmp::Ordering::Less));
    let Number::Symbolic(symbolic) = &low else { panic!("a deep stack is symbolic") };
    let reread = read_expression(&symbolic.expression(ENOUGH * 8).unwrap(), |_| None).unwrap();
    assert_eq!(reread.equals(&low, 0), Ok(true));
    assert_eq!(reread.compare(&low.successor(), 0), Ok(std::cmp::Ordering::Less));
    let expected = (0..100_000u64).fold(1, |rest, top| ((top + rest) * (top + rest + 1) / 2 + rest) % 7);
    assert_eq!(value(low.remainder(&7u8.into(), 0).unwrap()), expected.into());
    assert!(low.remainder(&2u8.into(), ENOUGH).is_err());
}

#[test]
fn shared_parts_are_compared_once() {
    let doubled = || (0..200).fold(Number::from(5u8), |half, _| Number::pair(half.clone(), half));
    assert_eq!(doubled().equals(&doubled(), 0), Ok(true));
}
