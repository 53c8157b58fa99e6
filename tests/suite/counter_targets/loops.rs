//! Which programs LOOP can hold.

use super::{check, fits, options, seeds};
use crate::support::{call, object, parse, repository, result, run};
use fastrand::Rng;
use mcc::{Engine, ErrorKind, LoadOptions, Model, Program, Style};

/// Each has two inputs.
const BOUNDED: [(&str, &str); 20] = [
    ("reads_its_counter.nwhile", "WHILE x1 != 0 DO x0 := x0 + x1; x1 := x1 - 1 END; x0 := x0 + x1 + x2"),
    ("strides.nwhile", "WHILE x1 != 0 DO x0 := x0 + x2; x1 := x1 - 3 END"),
    ("exceeds.nwhile", "WHILE x1 >= x2 + 1 DO x1 := x1 - 1; x0 := x0 + x1 END"),
    ("divides.nwhile", "WHILE x1 >= x2 + 1 DO x1 := x1 - (x2 + 1); x0 := x0 + 1 END"),
    ("divides_by_more.nwhile", "WHILE 2 * (x2 + 1) <= x1 DO x1 := x1 - x2 - 1; x0 := x0 + 1 END"),
    ("catches_up.nwhile", "WHILE x1 >= x2 + 1 DO x2 := x2 + 1; x0 := x0 + x2 END"),
    ("halves.nwhile", "WHILE x1 > 1 DO x1 := x1 / 2; x0 := x0 + x2 END"),
    ("euclid.nwhile", "WHILE x2 != 0 DO t := x1 % x2; x1 := x2; x2 := t END; x0 := x1"),
    ("rises.nwhile", "i := x2; WHILE i < x1 DO x0 := x0 + i; i := i + 1 END; x0 := x0 + i"),
    ("rises_past.nwhile", "i := x2; WHILE i <= x1 + 2 DO x0 := x0 + i; i := i + 2 END"),
    ("root.nwhile", "WHILE x0 * x0 <= x1 DO x0 := x0 + 1 END; x0 := x0 + x2"),
    ("meets.nwhile", "WHILE i != x1 DO x0 := x0 + x2; i := i + 1 END"),
    ("two_ways.nwhile", "WHILE x1 != 0 DO IF x1 < x2 THEN x1 := 0 ELSE x1 := x1 - 2; x0 := x0 + 1 END END"),
    (
        "leaves_both.ngoto",
        "A: IF x1 = 0 THEN GOTO D; x1 := x1 - 1; j := x2;
         B: IF j = 0 THEN GOTO A; j := j - 1; x0 := x0 + 1; IF x0 = 9 THEN GOTO C; IF j = x1 THEN GOTO A; GOTO B;
         C: x0 := x0 + 100;
         D: x0 := x0 + x1",
    ),
    ("tests_last.davis", "Y <- X2\n[A] X1 <- X1 - 1\nY <- Y + 1\nIF X1 != 0 GOTO A"),
    ("product.minsky", "# inputs: 2\nL0: R1- -> L1, L6\nL1: R2- -> L2, L4\nL2: R3+ -> L3\nL3: R0+ -> L1\nL4: R3- -> L5, L0\nL5: R2+ -> L4"),
    ("sum.urm", "# inputs: 2\nJ(2, 3, 5)\nS(1)\nS(3)\nJ(1, 1, 1)"),
    ("meet_halfway.nwhile", "WHILE x2 + x2 < x1 + 1 DO x2 := x2 + 1; x0 := x0 + x2 END"),
    (
        "signed.c",
        "int main(int n, int m) {
            int sum = 0;
            for (int i = -2; i < n - 1; i += 2) for (int j = m; j >= i; j--) sum += j;
            return sum;
        }",
    ),
    (
        "divisor.c",
        "unsigned int main(unsigned int n, unsigned int d) {
            for (d = d + 2; d * d <= n; d++) if (n % 5 == d) return d;
            return 1;
        }",
    ),
];

#[test]
fn a_loop_with_an_evident_bound_becomes_a_counted_one() {
    for (name, text) in BOUNDED {
        let source = parse(name, text);
        for (inputs, core) in
            [(["0", "0"], true), (["1", "3"], false), (["35", "0"], false), (["12", "5"], true)]
        {
            check(&source, &options(Model::Loop, Style::Compact, core), &inputs, &result(&source, &inputs));
        }
    }
}

#[test]
fn a_loop_that_takes_a_word_or_a_list_apart_has_a_bound() {
    for (file, input) in [("while/reverse.while", "[1, [2]]"), ("swhile/swap.swhile", "aab")] {
        let source = Program::open(repository("examples").join(file), &LoadOptions::default()).unwrap();
        check(&source, &options(Model::Loop, Style::Compact, false), &[input], &result(&source, &[input]));
    }
}

#[test]
fn the_library_of_rec_needs_no_open_loop() {
    let calls = [
        "fact(x) + pow(x, 3) + dist(x, 9) + sqrt(x * 11)",
        "prime(x) + is_prime(x) + exponent(1, x * 12)",
        "first(pair(x, 3)) + second(x)",
        "get(put(put(0, 1, x), 0, 2), 1) + bits(x) + ones(x + 2)",
    ];
    for call in calls {
        let source = parse("library.rec", &format!("f(x) = {call};"));
        check(&source, &options(Model::Loop, Style::Compact, false), &["5"], &result(&source, &["5"]));
        assert!(fits(&source, &options(Model::Loop, Style::Textbook, false)), "{call}");
    }
}

#[test]
fn arithmetic_on_words_needs_no_open_loop() {
    let programs = [
        "X0 := X1 + 2;",
        "while X1 /= ε loop if X1 = X1^R or X1 < X2 then X0 := cons_a(X0); end if; X1 := cdr(X1); end loop;",
        "X0 := (X1 * X2 - 3) & X1^R & (X1 / 2);",
        "for I in 1 .. X1 loop X0 := cons_a(X0); end loop;",
        "while X2 < X1 loop X2 := sig(X2); X0 := X0 + X2; end loop;",
    ];
    for (text, alphabet) in programs.into_iter().flat_map(|text| ["a", "abc"].map(|symbols| (text, symbols)))
    {
        let source = parse("words.swhile", &format!("-- alphabet: {alphabet}\n{text} X2 := X2;"));
        let inputs = if alphabet == "a" { ["aaa", "aa"] } else { ["ba", "c"] };
        let style = if alphabet == "a" { Style::Textbook } else { Style::Compact };
        check(&source, &options(Model::Loop, style, false), &inputs, &result(&source, &inputs));
    }
}

/// A definition that is large and used twice is compiled once, and jumped to from both places.
#[test]
fn a_shared_definition_is_no_loop() {
    let long = vec!["S(x)"; 40].join(" + ");
    let source =
        parse("shared.rec", &format!("g(x) = {long};\nh(0) = g(1);\nh(n+1) = g(n) + h(n);\nf(x) = g(h(x));"));
    check(&source, &options(Model::Loop, Style::Compact, true), &["3"], &result(&source, &["3"]));
}

#[test]
fn any_other_loop_is_pointed_at() {
    let refused = [
        (
            "collatz.nwhile",
            "x0 := 0;\nWHILE x1 > 1 DO\n  IF x1 % 2 = 0 THEN x1 := x1 / 2 ELSE x1 := 3 * x1 + 1 END\nEND",
        ),
        ("inner.nwhile", "LOOP x1 DO\n  WHILE x2 != 0 DO x2 := x2 - x1 END\nEND"),
        ("search.rec", "short(y, x) = x - y * y;\nroot(x) = M(short)(x);"),
        ("misses.nwhile", "WHILE i != x1 DO i := i + 2 END"),
        (
            "two_entries.ngoto",
            "IF x1 = 0 THEN GOTO B;\nA: x2 := x2 - 1;\nB: x0 := x0 + 1;\nIF x2 != 0 THEN GOTO A",
        ),
        ("undefined.p", "PROGRAM(X0)\n  IF X0 THEN LOOP FI\nRESULT(X0)"),
    ];
    let message = |(name, text)| {
        let error = parse(name, text).convert(&options(Model::Loop, Style::Compact, false)).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Inexpressible);
        error.to_string()
    };
    insta::assert_snapshot!(refused.map(message).join("\n\n"));
}

#[test]
fn a_side_that_may_be_0_gives_no_bound() {
    for text in [
        "WHILE x1 >= x2 DO x1 := x1 - 1 END",
        "WHILE x1 >= 2 * x2 DO x1 := x1 - 1 END",
        "WHILE x1 >= (x2 + 1) / 2 DO x1 := x1 - 1 END",
        "WHILE x1 >= x2 + 1 DO x1 := x1 - x2 END",
        "WHILE x1 >= x2 + 1 DO x1 := x1 - (x2 + 1) * x3 END",
    ] {
        assert!(!fits(&parse("open.nwhile", text), &options(Model::Loop, Style::Compact, false)), "{text}");
    }
}

#[test]
fn verify_takes_a_refusal_for_no_failure_unless_it_was_asked_for() {
    const COLLATZ: &str = "examples/p/collatz.p";
    for command in ["convert", "verify"] {
        let (code, _, message) = call(&[command, COLLATZ, "--to", "loop"], "");
        assert!(code == 1 && message.contains("collatz.p:"), "{message}");
    }
    let (code, rows, _) = call(&["verify", COLLATZ, "1", "--to", "all", "--json"], "");
    let verdicts = rows.lines().map(object).filter(|row| row["verdict"] != "agrees");
    let others: Vec<String> = verdicts.map(|row| format!("{} {}", row["target"], row["verdict"])).collect();
    assert_eq!((code, others), (0, vec![r#""loop" "inexpressible""#.to_string()]));
}

fn near_miss(rng: &mut Rng) -> String {
    let operand = |rng: &mut Rng| rng.choice(["x1", "x1", "x2", "t", "0", "1", "2"]).unwrap();
    let test = |rng: &mut Rng| {
        let left =
            rng.choice(["x1", "t", "x1 % 2", "t * t", "t - 1", "t + 1", "t + x1", "2 * x1 - t"]).unwrap();
        format!("{left} {} {}", rng.choice(["!=", "<", "<=", ">", ">="]).unwrap(), operand(rng))
    };
    let assignment = |rng: &mut Rng| {
        let target = rng.choice(["x1", "t"]).unwrap();
        let left = if rng.u8(..5) == 0 { operand(rng) } else { target };
        let right = if rng.u8(..5) == 0 { operand(rng) } else { rng.choice(["1", "1", "2"]).unwrap() };
        format!("{target} := {left} {} {right}", rng.choice(["+", "+", "-", "-", "/", "%"]).unwrap())
    };
    let body: Vec<String> = (0..rng.u8(1..4))
        .map(|_| match rng.u8(..6) {
            0 => format!("IF {} THEN {} END", test(rng), assignment(rng)),
            1 => format!("IF {} THEN HALT END", test(rng)),
            _ => assignment(rng),
        })
        .collect();
    format!("# inputs: 2\nWHILE {} DO x0 := x0 + 1; {} END; x0 := 10 * x0 + t", test(rng), body.join("; "))
}

/// A bound that is too low gives a wrong result, and one for an endless loop gives a result where there is none.
#[test]
fn no_bound_is_wrong() {
    let mut bounded = 0;
    for seed in seeds(400) {
        let text = near_miss(&mut Rng::with_seed(seed));
        let source = parse("near.nwhile", &text);
        let Ok(translation) = source.convert(&options(Model::Loop, Style::Compact, false)) else { continue };
        let target = parse("near.loop", translation.text());
        for inputs in [["0", "0"], ["0", "3"], ["1", "0"], ["2", "2"], ["7", "1"], ["4", "9"]] {
            let [expected, found] =
                [&source, &target].map(|program| run(program, &inputs, Engine::Interp, 5000));
            assert!(found.result().is_some() && found.result() == expected.result(), "{inputs:?}:\n{text}");
        }
        bounded += 1;
    }
    assert!(bounded >= 60, "only {bounded} loops have a bound");
}
