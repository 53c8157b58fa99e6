use crate::p::options;
use crate::support::{parse, result, result_by_translation, run};
use mcc::{Engine, Model};

/// The native and the definition of `expression` both give `expected(x, y)`.
#[track_caller]
fn check(expression: &str, [xs, ys]: [u64; 2], expected: impl Fn(u64, u64) -> u64) {
    let program = parse("test.rec", &format!("f(x, y) = {expression};"));
    for (x, y) in (0..xs).flat_map(|x| (0..ys).map(move |y| (x, y))) {
        for engine in [Engine::Auto, Engine::Interp] {
            let found = run(&program, &[x.to_string(), y.to_string()], engine, 1000);
            assert_eq!(found.result(), Some(&*expected(x, y).to_string()), "{expression} of {x} and {y}");
        }
    }
}

#[test]
fn arithmetic() {
    check("x + y", [4, 4], |x, y| x + y);
    check("x - y", [4, 4], u64::saturating_sub);
    check("x * y", [4, 4], |x, y| x * y);
    check("x / y", [10, 5], |x, y| x.checked_div(y).unwrap_or(0));
    check("x % y", [10, 5], |x, y| x.checked_rem(y).unwrap_or(x));
    check("pow(x, y)", [5, 4], |x, y| x.pow(y as u32));
    check("fact(x)", [6, 1], |x, _| (1..=x).product());
    check("sqrt(x)", [27, 1], |x, _| x.isqrt());
    check("bits(x)", [18, 1], |x, _| (u64::BITS - x.leading_zeros()).into());
    check("ones(x)", [18, 1], |x, _| x.trailing_ones().into());
    check("min(x, y) + 10 * max(x, y) + 100 * dist(x, y)", [4, 4], |x, y| {
        x.min(y) + 10 * x.max(y) + 100 * x.abs_diff(y)
    });
}

#[test]
fn conditions() {
    check("eq(x, y)", [3, 3], |x, y| (x == y).into());
    check("ne(x, y)", [3, 3], |x, y| (x != y).into());
    check("lt(x, y)", [3, 3], |x, y| (x < y).into());
    check("le(x, y)", [3, 3], |x, y| (x <= y).into());
    check("gt(x, y)", [3, 3], |x, y| (x > y).into());
    check("ge(x, y)", [3, 3], |x, y| (x >= y).into());
    check("and(x, y)", [3, 3], |x, y| (x > 0 && y > 0).into());
    check("or(x, y)", [3, 3], |x, y| (x > 0 || y > 0).into());
}

#[test]
fn primes_and_pairs() {
    const PRIMES: [u64; 8] = [1, 2, 3, 5, 7, 11, 13, 17];
    check("is_prime(x)", [19, 1], |x, _| PRIMES[1..].contains(&x).into());
    check("prime(x)", [8, 1], |x, _| PRIMES[x as usize]);
    check("exponent(x, y)", [4, 19], |x, y| {
        (1..6).filter(|&power| x > 0 && y > 0 && y.is_multiple_of(PRIMES[x as usize].pow(power))).count()
            as u64
    });
    check("pair(x, y)", [4, 4], |x, y| (x + y) * (x + y + 1) / 2 + y);
    check("first(pair(x, y)) + 10 * second(pair(x, y))", [3, 3], |x, y| x + 10 * y);
}

/// The bit at which each of the first items of a list starts.
fn offsets(list: u64) -> Vec<u32> {
    std::iter::successors(Some(0), |at| Some(at + 2 * (list >> at).trailing_ones() + 1)).take(5).collect()
}

#[test]
fn lists_follow_their_coding() {
    check("get(x, y)", [24, 2], |list, index| {
        let start = offsets(list)[index as usize];
        let length = (list >> start).trailing_ones();
        list >> (start + length + 1) & ((1 << length) - 1)
    });
    for (item, code, length) in [(0, 0b0, 1), (1, 0b101, 3), (2, 0b10011, 5)] {
        check(&format!("put(x, y, {item})"), [8, 2], |list, index| {
            let [start, end] = [index, index + 1].map(|index| offsets(list)[index as usize]);
            list & ((1 << start) - 1) | (code | list >> end << length) << start
        });
    }
}

#[test]
fn lists_keep_large_items_here_and_in_other_models() {
    for seed in 0..8 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut items = [0u128; 4];
        let mut list = "x".to_string();
        for _ in 0..6 {
            let index = rng.usize(..4);
            let item = [u128::MAX, rng.u128(..)][rng.usize(..2)] >> rng.u32(..128);
            (items[index], list) = (item, format!("put({list}, {index}, {item})"));
        }
        let matches =
            (0..4).map(|index| format!("eq(get(s, {index}), {})", items[index])).collect::<Vec<_>>();
        let program =
            parse("test.rec", &format!("count(s) = {}; f(x) = count({list});", matches.join(" + ")));
        assert_eq!(result(&program, &["0"]), "4");
        if seed == 0 {
            assert_eq!(result_by_translation(&program, &options(Model::P, false), &["0"]), "4");
        }
    }
}
