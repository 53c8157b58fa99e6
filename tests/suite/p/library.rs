use super::options;
use crate::support::{parse, result, run, translate};
use mcc::{Engine, Model, RunOptions, Status};

const PRIMES: [u64; 10] = [1, 2, 3, 5, 7, 11, 13, 17, 19, 23];

fn exponent(prime: u64, number: u64) -> u64 {
    (1..8).filter(|&power| prime > 1 && number > 0 && number.is_multiple_of(prime.pow(power))).count() as u64
}

/// The native, the definition and the expansion of `expression` all give `expected(X1, X2)`.
#[track_caller]
fn check(expression: &str, ranges: [u64; 2], expected: impl Fn(u64, u64) -> u64) {
    check_statement(&format!("X0 := {expression}"), ranges, expected);
}

/// The same, both as a value and as a test.
#[track_caller]
fn check_condition(condition: &str, ranges: [u64; 2], expected: impl Fn(u64, u64) -> u64) {
    check(condition, ranges, &expected);
    check_statement(&format!("IF {condition} THEN X0 := 1 ELSE X0 := 0 FI"), ranges, expected);
}

#[track_caller]
fn check_statement(statement: &str, [xs, ys]: [u64; 2], expected: impl Fn(u64, u64) -> u64) {
    let text = format!("PROGRAM(X0) X1 := X0 MOD {xs}; X2 := X0 DIV {xs}; {statement} RESULT(X0)");
    let program = parse("test.p", &text);
    let (_, core) = translate(&program, &options(Model::P, true));
    for input in 0..xs * ys {
        let expected = expected(input % xs, input / xs).to_string();
        for (program, engine) in
            [(&program, Engine::Auto), (&program, Engine::Interp), (&core, Engine::Interp)]
        {
            let found = run(program, &[input.to_string()], engine, 10_000_000);
            assert_eq!(found.result(), Some(&*expected), "{statement} on {} and {}", input % xs, input / xs);
        }
    }
}

#[test]
fn arithmetic() {
    check("X1 + X2", [5, 5], |x, y| x + y);
    check("X1 - X2", [5, 5], u64::saturating_sub);
    check("X1 * X2", [5, 5], |x, y| x * y);
    check("X1 DIV X2", [10, 5], |x, y| x.checked_div(y).unwrap_or(0));
    check("X1 MOD X2", [10, 5], |x, y| x.checked_rem(y).unwrap_or(x));
    check("X1 ** X2", [7, 4], |x, y| x.pow(y as u32));
    check("1234 + X1", [1, 1], |_, _| 1234);
}

#[test]
fn conditions() {
    check_condition("X1 = X2", [4, 4], |x, y| (x == y).into());
    check_condition("X1 =/ X2", [4, 4], |x, y| (x != y).into());
    check_condition("X1 < X2", [4, 4], |x, y| (x < y).into());
    check_condition("X1 <= X2", [4, 4], |x, y| (x <= y).into());
    check_condition("X1 > X2", [4, 4], |x, y| (x > y).into());
    check_condition("X1 >= X2", [4, 4], |x, y| (x >= y).into());
    check_condition("X1 & X2", [3, 3], |x, y| (x > 0 && y > 0).into());
    check_condition("X1 | X2", [3, 3], |x, y| (x > 0 || y > 0).into());
    check_condition("NOT X1", [3, 1], |x, _| (x == 0).into());
}

#[test]
fn primes_and_pairs() {
    check("ES_PRIMO(X1)", [28, 1], |x, _| PRIMES[1..].contains(&x).into());
    check("PRIMO(X1)", [10, 1], |x, _| PRIMES[x as usize]);
    check("PRIMEXP(X1, X2)", [5, 19], |x, y| exponent(PRIMES[x as usize], y));
    check("PAR(X1, X2)", [3, 3], |x, y| 2u64.pow(x as u32) * 3u64.pow(y as u32));
    check("FST(X1) + 10 * SND(X1)", [25, 1], |x, _| exponent(2, x) + 10 * exponent(3, x));
}

#[test]
fn natives_work_on_large_numbers() {
    let value = |expression: &str| {
        result(&parse("test.p", &format!("PROGRAM(X0) X0 := {expression} RESULT(X0)")), &["0"])
    };
    assert_eq!(value("SND(PAR(5000, 7000))"), "7000");
    assert_eq!(value("PRIMO(10000)"), "104729");
    assert_eq!(value("ES_PRIMO(2 ** 61 - 1)"), "1");
    // A strong pseudoprime to the first nine prime bases.
    assert_eq!(value("ES_PRIMO(3825123056546413051)"), "0");
    assert_eq!(value("ES_PRIMO(2 ** 64 + 1)"), "0");
    assert_eq!(value("1 ** 10 ** 30"), "1");
}

#[test]
fn what_has_no_value_ends_the_run() {
    let status = |statement: &str| {
        let program = parse("test.p", &format!("PROGRAM(X0) {statement} RESULT(X0)"));
        program.run(&["0"], &RunOptions::default().max_memory(1 << 30)).unwrap().status()
    };
    assert_eq!(status("X0 := 3 ** 10 ** 15 DIV 2"), Status::Limit);
    assert_eq!(status("LOOP"), Status::Diverges);
    let (_, core) = translate(&parse("test.p", "PROGRAM(X0) LOOP RESULT(X0)"), &options(Model::P, true));
    assert_eq!(run(&core, &["0"], Engine::Interp, 1000).status(), Status::Limit);
}
