//! The engines run a program's native version, which must agree with the portable one that translations use.

use super::random;
use crate::support::{ENGINES, parse, result, run};
use fastrand::Rng;
use mcc::{Engine, Program, Run, Status};

/// The native version of a program, and the portable one, which is all that a program with a `void *` has.
fn versions(text: &str) -> [Program; 2] {
    [parse("native.c", text), parse("portable.c", &format!("{text}\nvoid *untyped;"))]
}

fn told(run: &Run) -> (Status, Option<String>, String) {
    (run.status(), run.result().map(String::from), run.steps())
}

#[track_caller]
fn agreed(versions: &[Program; 2], inputs: &[&str], engine: Engine) -> Run {
    let [native, portable] = versions.each_ref().map(|program| run(program, inputs, engine, u128::MAX));
    assert_eq!((told(&native), native.reason()), (told(&portable), portable.reason()), "on {inputs:?}");
    native
}

#[test]
fn random_programs_take_the_same_steps_in_both_versions() {
    for seed in 0..15 {
        let mut rng = Rng::with_seed(seed);
        let text = random::program(&mut rng, "p") + "int main(int x, unsigned u) { return prun(x, u); }";
        let versions = versions(&text);
        let steps: u128 = agreed(&versions, &["-5", "3"], Engine::Auto).steps().parse().unwrap();
        let limit = rng.u128(..steps);
        for engine in ENGINES {
            let stopped = run(&versions[0], &["-5", "3"], engine, limit);
            assert_eq!(told(&stopped), (Status::Limit, None, limit.to_string()), "seed {seed}");
        }
    }
}

#[test]
fn every_operator_agrees_on_every_type() {
    let kinds: [(&str, &[&str]); 3] = [
        ("int", &["0", "7", "-3", "-9223372036854775808", "18446744073709551621"]),
        ("unsigned", &["0", "5", "9223372036854775808"]),
        ("float", &["0", "-7/3", "5/2"]),
    ];
    let on_any = ["a + b", "a - b", "a * b", "a / b", "a < b", "a >= b", "a != b", "-a ? b : a", "a -= b"];
    let on_integers = [
        "a % b",
        "a & b",
        "a | b",
        "a ^ b",
        "a << b % 70",
        "a >> b % 70",
        "pow(a, b % 4)",
        "(a * b + 1) & 1023",
    ];
    for ((left, lefts), (right, rights)) in kinds.iter().flat_map(|a| kinds.iter().map(move |b| (a, b))) {
        let has_float = [left, right].contains(&&"float");
        for expression in on_any.iter().chain(on_integers.iter().filter(|_| !has_float)) {
            let returns = if has_float { "float" } else { "int" };
            let versions =
                versions(&format!("{returns} main({left} a, {right} b) {{ return {expression}; }}"));
            for (a, b) in lefts.iter().flat_map(|a| rights.iter().map(move |b| (a, b))) {
                agreed(&versions, &[a, b], Engine::Interp);
            }
        }
    }
}

#[test]
fn hot_loops_stop_at_the_same_step_on_every_engine() {
    let text = "
        int cells[64];
        int least(int a, int b) { return a < b ? a : b; }
        int depth(int n) { return n < 2 ? -1 : depth(n / 3) - 1; }
        int main(int n) {
            int x = 1, sum = 0;
            for (int i = 0; i < n; i++) {
                x = (x * 2654435761 + 1) & 0xffffffff;
                if (x & 256) { sum -= x >> 20; sum /= 2; } else sum += i;
                cells[i % 64] = least(least(sum, cells[x % 64]), 9) + depth(i % 9);
            }
            return sum + cells[3];
        }";
    let [native, _] = versions(text);
    for limit in [100_003, 100_004, 100_005, u128::MAX] {
        let [interp, jit, auto] = ENGINES.map(|engine| told(&run(&native, &["9000"], engine, limit)));
        assert_eq!((&jit, &auto), (&interp, &interp));
    }
    agreed(&versions(text), &["50"], Engine::Jit);
}

#[test]
fn signed_loops_are_leapt_over() {
    let bodies = [
        ("for (int i = -n; i < n; i++) s += i;", "-1000000000000000000000000"),
        ("for (int i = n; i > -2 * n; i -= 3) s--;", "-1000000000000000000000000"),
        ("for (int i = 0; i > -n; i--) s += i % 2;", "-500000000000000000000000"),
        ("for (int i = -n; i < 0; i++) s += i & 5;", "2500000000000000000000000"),
        ("for (int i = 0; i < n; i++) { s += t << 2; t ^= 1; }", "2000000000000000000000000"),
        (
            "for (int i = 0; i < n; i++) for (int j = -n; j < 0; j++) s--; s /= n;",
            "-1000000000000000000000000",
        ),
        ("s = 1; t = -1; for (int i = 0; i <= n; i++) { int old = s; s = t; t = old; }", "-1"),
        ("for (int i = 0; i < n + 2; i++) { s += t; t = i % 3 - 1; }", "-1"),
        ("int a[2] = {0}; for (int i = 0; i < n; i++) a[1] -= 2; s = a[1];", "-2000000000000000000000000"),
    ];
    for (body, expected) in bodies {
        let program = parse("loop.c", &format!("int main(int n) {{ int s = 0, t = 0; {body} return s; }}"));
        assert_eq!(result(&program, &["1e24"]), expected, "{body}");
        let [leapt, stepped] =
            [Engine::Auto, Engine::Jit].map(|engine| run(&program, &["20001"], engine, 50_001));
        assert_eq!(told(&leapt), told(&stepped), "{body}");
    }
}

#[test]
fn a_symbolic_input_is_not_written_out() {
    let program = parse("rest.c", "int main(unsigned n) { int rest = n % 7; return rest - 9; }");
    assert_eq!(result(&program, &["2^2^100"]), "-7");
}

#[test]
fn a_program_that_can_see_its_addresses_has_those_of_its_translations() {
    let text = "int a[3]; int main() { a[1] = -4; unsigned *p = (unsigned *)a; return 10 * ((int)(a + 2) - (int)a) + p[1]; }";
    agreed(&versions(text), &[], Engine::Auto);
}
