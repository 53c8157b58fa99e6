//! Proofs that a run never halts, and runs that only look as if they never would.

use crate::support::{parse, result, run};
use mcc::{Engine, RunOptions, Status};

const SWHILE: &str = "-- alphabet: ab
while nonem?(X1) loop
  if car_a?(X1) then X2 := cons_b(X3); end if;
  if car_b?(X1) then X2 := cons_a(X3); end if;
  X1 := X2;
end loop;";

const MTM: &str = "tapes: A B
symbols: a
start: there
final: halt
there *, _ -> * R, a R back
there *, a -> * R, _ R back
back *, * -> * L, * L there";

/// A name, a program and its input.
const ENDLESS: [(&str, &str, &str); 11] = [
    ("grows.p", "PROGRAM(X0) WHILE X0 =/ 0 DO X0 := SUC(X0) END RESULT(X0)", "1"),
    (
        "misses.c",
        "unsigned int main(unsigned int n) { unsigned int i = 0; while (i != n) i += 2; return i; }",
        "1000000000000000000001",
    ),
    ("cycles.c", "unsigned int main(unsigned int n) { while (n != 4) n = n * n % 1009; return n; }", "11"),
    ("doubles.c", "unsigned int main(unsigned int n) { while (n > 1) n = 2 * n - 1; return n; }", "2"),
    ("unread.while", "read X; while X do Y := cons Y Y end; write Y", "1"),
    ("counts.while", "read X; while X do X := cons nil X; Y := cons X Y end; write Y", "1"),
    ("swaps.while", "read X; while X do X := cons (tl X) (hd X) end; write X", "[1, 2]"),
    ("stays.cmm", "*^1", "0"),
    ("rotates.swhile", SWHILE, "ab"),
    ("fills.swhile", "-- alphabet: ab\nwhile nonem?(X1) loop X0 := cons_a(X0); end loop;", "ab"),
    ("rocks.mtm", MTM, "a"),
];

#[test]
fn endless_runs_are_told_why() {
    let options = RunOptions::default().timeout(std::time::Duration::from_secs(20));
    let mut reasons = String::new();
    for (name, text, input) in ENDLESS {
        let run = parse(name, text).run(&[input], &options).unwrap();
        assert_eq!(run.status(), Status::Diverges, "{name}");
        reasons += &format!("{name}: {}\n", run.reason().unwrap());
    }
    insta::assert_snapshot!(reasons);
}

#[test]
fn a_step_limit_is_reported_instead() {
    for (name, text, input) in ENDLESS {
        let program = parse(name, text);
        let [leapt, stepped] =
            [Engine::Auto, Engine::Jit].map(|engine| run(&program, &[input], engine, 50_001));
        assert_eq!((leapt.status(), leapt.steps()), (Status::Limit, stepped.steps()), "{name}");
        assert_eq!((leapt.state(), leapt.nonblank()), (stepped.state(), stepped.nonblank()), "{name}");
    }
}

#[test]
fn a_repeating_run_leaps_to_a_far_limit() {
    const FAR: u128 = 1 << 100;
    for (name, text, input) in
        ENDLESS.into_iter().filter(|case| !["counts.while", "doubles.c"].contains(&case.0))
    {
        let run = run(&parse(name, text), &[input], Engine::Auto, FAR);
        assert_eq!((run.status(), run.steps()), (Status::Limit, FAR.to_string()), "{name}");
    }
}

#[test]
fn a_test_that_fails_very_late_is_not_endless() {
    let overtaken = "unsigned int main(unsigned int n) {
        unsigned int i = 0, slow = 0;
        while (slow < n) { n += 1000000000000; slow += i; i++; }
        return i;
    }";
    assert_eq!(result(&parse("overtaken.c", overtaken), &["1"]), "2000000000002");
}
