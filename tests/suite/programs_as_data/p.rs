//! The codes of P programs, the library's macros on them, and the interpreters.

use crate::generate;
use crate::support::{mcc, parse, repository, result, run};
use fastrand::Rng;
use mcc::{Engine, LoadOptions, Program, Status};

const ZERO: &str = "PROGRAM(X0)\n  X0 := 0\nRESULT(X0)\n";

fn output(args: &[&str], stdin: &str) -> String {
    String::from_utf8(mcc(args).write_stdin(stdin).assert().success().get_output().stdout.clone()).unwrap()
}

fn encode(text: &str) -> String {
    output(&["godel", "encode", "-"], text).trim().into()
}

fn decode(code: &str) -> String {
    output(&["godel", "decode", "--to", "p", "--input-file", "-"], code)
}

fn interpreter(name: &str) -> Program {
    Program::open(repository(&format!("examples/universal/{name}.p")), &LoadOptions::default()).unwrap()
}

fn computing(expression: &str) -> Program {
    parse("test.p", &format!("PROGRAM(X0) X0 := {expression} RESULT(X0)"))
}

fn triangle() -> String {
    encode(&std::fs::read_to_string(repository("tests/cases/triangle.p")).unwrap())
}

#[test]
fn codes_follow_the_definition() {
    assert_eq!(encode(ZERO), "3874204890");
    assert_eq!(
        encode("PROGRAM(X1) WHILE X1 =/ 0 DO X1 := PRED(X1); X0 := SUC(X0) END RESULT(X0)"),
        "2^2 * 3^(5^2 * 7^(11^(2^2 * 3^25) * 13^54)) * 5^1"
    );
    assert_eq!(decode("2^3 * 3^(2^2 * 3^3) * 5^2"), "PROGRAM(X2)\n  X1 := SUC(X0)\nRESULT(X1)\n");
}

#[test]
fn a_number_that_codes_nothing_is_the_zero_program() {
    let left_nested = "2^2 * 3^(11^(11^54 * 13^54) * 13^54) * 5";
    let ip = interpreter("ip");
    let numbers =
        ["0", "1", "30", "2 * 3^54", "2 * 3^54 * 5 * 7", "2 * 3^162 * 5", "2 * 3^(5^1) * 5", left_nested];
    for number in numbers.into_iter().chain(["2^2^100 + 1", "cod2(3, 2^2^100)"]) {
        assert_eq!(decode(number), ZERO, "{number}");
        assert_eq!(result(&ip, &[format!("PAR({number}, 7)")]), "0", "{number}");
    }
    mcc(&["godel", "decode", "2^(2^70) * 3^18 * 5", "--to", "p"]).assert().code(3);
    mcc(&["godel", "decode", "2^", "--to", "p"]).assert().code(1);
}

#[test]
fn a_long_program_decodes_from_its_code() {
    let text = format!("PROGRAM(X0)\n{}  X1 := 0\nRESULT(X0)\n", "  X0 := SUC(X0);\n".repeat(10_000));
    assert!(decode(&encode(&text)) == text);
}

#[test]
fn the_interpreters_run_a_program_with_loops() {
    let code = triangle();
    assert_eq!(result(&interpreter("ip"), &[format!("PAR({code}, 20)")]), "210");
    assert_eq!(result(&interpreter("ips"), &[format!("PAR({code}, PAR(3, 1000))")]), "1458");
    let with_macros = encode("PROGRAM(X0) IF X0 < 5 THEN X0 := X0 * 3 FI RESULT(X0)");
    assert_eq!(result(&computing("EVAL-PROG(X0, 4)"), &[with_macros]), "12");
}

#[test]
fn the_interpreters_agree_with_direct_runs() {
    let ip = interpreter("ip");
    let ips = interpreter("ips");
    let mip = computing("EVAL-PROG(FST(X0), SND(X0))");
    let mips = computing("EVAL-PROG-STEP(FST(X0), FST(SND(X0)), SND(SND(X0)))");
    let mut halted = 0;
    for seed in 0..15 {
        let sample = generate::p::sample(&mut Rng::with_seed(seed));
        let code = encode(&sample.text);
        let input = &sample.inputs[0];
        assert_eq!(encode(&decode(&code)), code);
        let direct = run(&parse("test.p", &sample.text), &[input], Engine::Interp, 200);
        let steps: u32 = direct.steps().parse().unwrap();
        let within = |program, steps: u32| result(program, &[format!("PAR({code}, PAR({input}, {steps}))")]);
        for (unbounded, bounded) in [(&ip, &ips), (&mip, &mips)] {
            assert_eq!(within(bounded, steps - 1), "1", "{}", sample.text);
            if direct.status() == Status::Halted {
                let expected = direct.result().unwrap();
                assert_eq!(
                    result(unbounded, &[format!("PAR({code}, {input})")]),
                    expected,
                    "{}",
                    sample.text
                );
                assert_eq!(within(bounded, steps), result(&computing("PAR(1, X0)"), &[expected]));
                halted += 1;
            }
        }
    }
    assert!(halted >= 20);
}

/// Where the numbers are small enough to count in ones, the definitions run too.
#[test]
fn the_macros_give_the_same_with_and_without_natives() {
    for (expression, expected) in [
        ("COD-VAR(3) + 10 * DECOD-VAR(3)", "24"),
        ("COD-0 + COD-SUC(2) + COD-PRED(2)", "36"),
        ("DECOD-EXPR(9) + 10 * DECOD-EXPR(125) + 100 * DECOD-EXPR(2)", "32"),
        ("ES-0(2) & ES-SUC(9) & ES-PRED(25) & ES-EXPR(3)", "1"),
        ("ES-0(4) | ES-SUC(1) | ES-SUC(6) | ES-PRED(15) | ES-EXPR(0)", "0"),
        ("COD-ASS(1, COD-0) + COD-PAR(1, 0)", "20"),
        ("DECOD-ASSIGN-VAR(108) + 10 * DECOD-ASSIGN-EXPR(108)", "32"),
        ("COD-WH(COD-COND(2), 1)", "175"),
        ("DECOD-WH-COND(175) + 10 * DECOD-WH-SENT(175)", "12"),
        ("DECOD-SEC-1(COD-SEC(2, 1)) + 10 * DECOD-SEC-2(COD-SEC(2, 1))", "12"),
        ("ES-ASS(18) & ES-WHILE(35) & ES-SEC(143)", "1"),
        ("ES-ASS(90) | ES-ASS(2) | ES-WHILE(70) | ES-SEC(11) | ES-PROG(30)", "0"),
        ("COD-PROG(1, 2, 1)", "90"),
        ("ACTUALIZAR(2, 1, ACTUALIZAR(3, 2, 18))", "150"),
        ("VALOR-DE(2, 18) + VALOR-DE(1, OMEGA)", "2"),
        ("EVAL-COND(2, 18) + 10 * EVAL-COND(3, 18)", "1"),
        ("EVAL-EXPR(9, 18) + 10 * EVAL-EXPR(25, 18) + 100 * EVAL-EXPR(2, 18)", "13"),
        ("EVAL-ASSIGN(108, 2)", "18"),
    ] {
        for engine in [Engine::Auto, Engine::Jit] {
            assert_eq!(
                run(&computing(expression), &["0"], engine, 10).result(),
                Some(expected),
                "{expression}"
            );
        }
    }
}

#[test]
fn sequences_are_regrouped_and_programs_extended() {
    let body = "X1 := 0; WHILE X0 =/ 0 DO X0 := PRED(X6); X2 := 0 END; X3 := SUC(X1)";
    let code = encode(&format!("PROGRAM(X0) {body} RESULT(X3)"));
    let twice = computing("COD-PROG(1, COD-SEC(DECOD-PROG-SENT(X0), DECOD-PROG-SENT(X0)), 4)");
    assert_eq!(result(&twice, &[&code]), encode(&format!("PROGRAM(X0) {body}; {body} RESULT(X3)")));
    let extended = encode(&format!("PROGRAM(X0) {body}; X7 := 0 RESULT(X3)"));
    assert_eq!(result(&computing("FST(EXTENDER(X0))"), &[&code]), extended);
    assert_eq!(result(&computing("SND(EXTENDER(X0))"), &[&code]), (256 * 9).to_string());
    assert_eq!(result(&computing("MAX-VAR(X0)"), &[encode("PROGRAM(X0) X1 := 0 RESULT(X9)")]), "10");
}
