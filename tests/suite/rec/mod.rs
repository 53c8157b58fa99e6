//! Recursive functions: combinators, equations, the library and the emitter.

mod emit;
mod library;
mod textbook;

use crate::generate::sample;
use crate::p::{assert_errors_at_marks, options};
use crate::support::{ENGINES, mcc, parse, refusal, repository, result, run, translate};
use mcc::{Engine, Model, Program, Status};

/// Fails unless `text` has only definitions by combinators.
#[track_caller]
fn assert_core(text: &str) {
    for code in
        text.lines().map(|line| line.split("--").next().unwrap().trim()).filter(|code| !code.is_empty())
    {
        let (name, term) = code.split_once(" = ").unwrap();
        assert!(!name.contains('(') && !term.contains(['+', '-', '*', '/', '%']), "{code}");
        let mut words = term.split([' ', ';']).map(|word| word.trim_start_matches(['C', 'R', 'M', '(']));
        assert!(!words.any(|word| word.starts_with(|c: char| c.is_ascii_digit())), "{code}");
    }
}

/// The result, which every engine, the reformatted text and the expansion must agree on.
#[track_caller]
fn outcome(text: &str, inputs: &[&str]) -> String {
    let program = parse("test.rec", text);
    let runs = ENGINES.map(|engine| run(&program, inputs, engine, 100_000));
    let expected = runs[0].result().expect("it halts");
    for other in &runs[1..] {
        assert_eq!((other.result(), other.steps()), (Some(expected), runs[0].steps()), "{text}");
    }
    for core in [false, true] {
        let (translation, printed) = translate(&program, &options(Model::Rec, core));
        assert_eq!(result(&printed, inputs), expected, "{}", translation.text());
        assert_eq!(printed.convert(&options(Model::Rec, core)).unwrap().text(), translation.text());
        if core {
            assert_core(translation.text());
        }
    }
    expected.into()
}

#[test]
fn equations() {
    assert_eq!(outcome("add(0, y) = y; add(n+1, y) = S(add(n, y));", &["2", "3"]), "5");
    assert_eq!(outcome("f(a, S(k), b) = f(a, k, b) * b + k; f(x, 0, y) = x", &["1", "3", "10"]), "1012");
    assert_eq!(outcome("f(0) = 7; f(n') = n;", &["0"]), "7");
    assert_eq!(outcome("k = 1000; l() = k - 1; f(x) = (x + l) % k() - 2 - 1;", &["9"]), "5");
    assert_eq!(outcome("g(y, x) = x - y * y; f(x) = M(g)(x + 1) + U(2,2)(0, x);", &["9"]), "13");
    assert_eq!(outcome("f = C(mul, 12345, R(1, C(add, U(2,2), 2)));", &["1"]), "37035");
    assert_eq!(outcome("twice(x) = x + x; add(x, y) = 0; f(x) = twice(x) + add(x, x);", &["4"]), "8");
}

#[test]
fn a_copy_of_a_library_function_counts_only_if_it_is_exact() {
    let steps = |text| run(&parse("test.rec", text), &["5"], Engine::Interp, 100).steps();
    assert_eq!(steps("lib_pred = R(Z(0), U(2,1)); f = lib_pred;"), "0");
    assert_eq!(outcome("lib_pred = S; f(x) = lib_pred(x) * pred(x);", &["5"]), "24");
}

#[test]
fn steps_are_successors_tests_and_trials() {
    let steps = |text, inputs: &[&str]| run(&parse("test.rec", text), inputs, Engine::Interp, 1000).steps();
    assert_eq!(steps("f = R(U(1,1), C(S, U(3,2)));", &["3", "9"]), "7");
    assert_eq!(steps("f = R(Z(0), U(2,1));", &["50"]), "1");
    assert_eq!(steps("g(y, x) = x - y; f = M(g);", &["4"]), "5");
}

#[test]
fn an_undefined_part_leaves_the_whole_undefined() {
    for text in ["f = C(Z(1), never);", "g = R(never, Z(3)); f(x) = g(1, x);", "f(x) = if(1, 0, never(x));"] {
        let program = parse("test.rec", &format!("never = M(C(S, U(2,1))); {text}"));
        assert_eq!(run(&program, &["1"], Engine::Interp, 1000).status(), Status::Limit, "{text}");
    }
}

#[test]
fn shared_and_long_chains_of_definitions_stay_small() {
    // Each level names the one below twice, and uses one of the two.
    let level = |n: usize| format!("f{n}(0, x) = f{0}(1, x + 1); f{n}(k+1, x) = f{0}(0, x + 2);\n", n - 1);
    let shared = format!("f0(k, x) = x; {}", String::from_iter((1..=200).map(level)));
    assert_eq!(result(&parse("test.rec", &shared), &["0", "0"]), "300");
    let long =
        format!("f0 = S; {}", String::from_iter((1..30_000).map(|n| format!("f{n} = C(S, f{});\n", n - 1))));
    assert_eq!(run(&parse("test.rec", &long), &["0"], Engine::Interp, 100_000).result(), Some("30000"));
}

#[test]
fn printing_keeps_results_and_steps() {
    let mut halted = 0;
    for seed in 0..100 {
        let sample = sample(Model::Rec, seed);
        let program = parse("typed", &sample.text);
        let expected = run(&program, &sample.inputs, Engine::Interp, 2000);
        halted += usize::from(expected.status() == Status::Halted);
        let (_, printed) = translate(&program, &options(Model::Rec, seed % 2 == 0));
        let found = run(&printed, &sample.inputs, Engine::Interp, 2000);
        assert_eq!((found.result(), found.steps()), (expected.result(), expected.steps()), "{}", sample.text);
    }
    assert!((75..100).contains(&halted), "{halted} samples halted");
}

#[test]
fn reformatting_and_expansion() {
    let text = "-- Above.\nf(0,x)=x; f(n',x)=(f(n,x)+x) -- Inside.\n  *2;   -- Beside.\n\n\ng=C(f,U(1, 1),9)\n-- Last.";
    let [formatted, core] =
        [false, true].map(|core| parse("test.rec", text).convert(&options(Model::Rec, core)).unwrap());
    insta::assert_snapshot!(format!("{text}\n\n{}\n{}", formatted.text(), core.text()));
}

#[test]
fn messages() {
    let programs = [
        "",
        "f = C(S, S, S);",
        "f = C(add, U(2,1), U(3,1));",
        "f = R(U(1,1), U(2,2));",
        "f = M(Z(0));",
        "f = U(2,3);",
        "f = Z(99999999999);",
        "f = R(S);",
        "f = S(S);",
        "f = g; g = S;",
        "f = C(f, S);",
        "f = S; g = S; f = S;",
        "f = C(ad, S, S);",
        "f = S g = f;",
        "S = Z(1);",
        "f(x) = y;",
        "f(x, x) = x;",
        "f(x) = 2(x + 1);",
        "f(x) = M(sub);",
        "f(0) = 1;",
        "f(0) = 1; f(n+2) = 1;",
        "f(0) = 1; f(0) = 2;",
        "f(0, x) = 1; f(n+1) = 1;",
        "f(0, y) = y; f(n+1, 0) = 1;",
        "f(0, y) = y; f(n+1, y) = f(n, y + 1);",
    ];
    insta::assert_snapshot!(programs.map(|text| refusal("test.rec", text)).join("\n\n"));
}

#[test]
fn each_slip_gives_one_error() {
    let programs = [
        "f = C(S, ;  --!\ng = f;\nh(x = 1;  --!\nk = unknown;",
        "f = C(S; S);  --!\ng(x) = x + * 2; h = S;  --!",
        "f(x) = add(x,\n  x x,  --!\n  x)\ng(S(n)) = )  --!\nh = S",
        "f(x) = (x\ng(x) = x  --!\nprint f(;  --!",
    ];
    programs.into_iter().for_each(|text| assert_errors_at_marks("t.rec", text));
}

#[test]
fn examples_give_what_their_comments_say() {
    let examples: [(_, &[_], _, _); 3] = [
        ("power", &["5", "2"], "32", "`power` of 2 arguments, primitive recursive"),
        ("fibonacci", &["10"], "55", "`fibonacci` of 1 argument, primitive recursive"),
        ("collatz", &["27"], "111", "`steps` of 1 argument, uses M"),
    ];
    for (name, inputs, expected, facts) in examples {
        let path = format!("examples/rec/{name}.rec");
        assert_eq!(result(&Program::open(repository(&path), &Default::default()).unwrap(), inputs), expected);
        mcc(&["check", &path]).assert().stdout(format!("{path}: ok (rec, {facts})\n"));
    }
}
