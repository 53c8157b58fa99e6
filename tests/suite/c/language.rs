//! What the subset means where C says otherwise or nothing, and the corners that random programs miss.

use crate::generate::sample;
use crate::support::{ENGINES, parse, result, run};
use mcc::{Engine, Model, RunOptions, Status};

const NO_INPUTS: [&str; 0] = [];

#[track_caller]
fn check(text: &str, inputs: &[&str], expected: &str) {
    let program = parse("test.c", text);
    for engine in ENGINES {
        assert_eq!(run(&program, inputs, engine, 100_000).result(), Some(expected), "{text}");
    }
}

#[test]
fn expressions() {
    for (expr, expected) in [
        ("3u - 5", "0"),
        ("3 - 5", "-2"),
        ("5u + -1", "4"),
        ("1 << 100", "1267650600228229401496703205376"),
        ("0x1F + 017 + 0b11 + 'a' + '\\n' + '\\x10' + '\\101' + 2UL", "239"),
        ("1 / 3.0 + .5e1 - 25E-2f", "61/12"),
        ("0.1 + 0.2 == 0.3", "1"),
        ("-1.5 / -0.25 * (2. / -9)", "-4/3"),
        ("(int)-2.75 + (unsigned)2.75 * 10", "18"),
        ("(unsigned)-4", "4294967292"),
        ("-0.5 < -1 / 3.0", "1"),
        ("pow(-2 / 3.0, 3) + pow(2, 0)", "19/27"),
        ("\"abc\" \"d\"[3] + sizeof \"xy\"", "103"),
        ("sizeof(float[3][4]) + sizeof(int *)", "13"),
        ("2 ≠ 3", "1"),
    ] {
        check(&format!("RETURN {expr};"), &[], expected);
    }
}

#[test]
fn rational_arithmetic_matches_its_definition() {
    let program = parse("test.c", "float main(float a, float b) { return (a - b) * (a + b) / (b ? b : 1); }");
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let [(a, c), (b, d)] = [(); 2].map(|()| (rng.i64(-20..20), rng.i64(1..20)));
        let top = a * a * d * d - b * b * c * c;
        let bottom = c * c * d * d;
        let (top, bottom) = if b == 0 { (top, bottom) } else { (top * d * b.signum(), bottom * b.abs()) };
        let mut pair = (top.abs(), bottom);
        while pair.1 != 0 {
            pair = (pair.1, pair.0 % pair.1);
        }
        let expected = format!("{}/{}", top / pair.0, bottom / pair.0);
        let found = result(&program, &[format!("{a}/{c}"), format!("{b}/{d}")]);
        assert_eq!(found, expected.strip_suffix("/1").unwrap_or(&expected));
    }
}

#[test]
fn inputs_fill_the_first_variables() {
    check("int a; int b = 7; float c; int *p = &a; RETURN *p * b + c;", &["-2", "9", "0.5"], "-27/2");
    check("unsigned n; if (n) { STOP } RETURN 5;", &["1"], "0");
    check("void quit(int n) { RETURN n; } int main(int a) { quit(a); return 1; }", &["-8"], "-8");
}

#[test]
fn functions() {
    check("int f(int a) { return f(a, 2); } int f(int a, int b) { return a * b; } RETURN f(4);", &[], "8");
    check("int next(void) { static int n = 10; return n++; } next(); next(); RETURN next();", &[], "12");
    check("float h(unsigned n) { return n ? 1.0 / n + h(n - 1) : 0; } RETURN h(4);", &[], "25/12");
    check(
        "int main(int n) { int a[2] = {n}; a[1]++; return n ? main(n - 1) + a[0] + a[1] : 0; }",
        &["3"],
        "9",
    );
    check("int f(int a, int b, int n) { return n ? f(b, a, n - 1) : a - b; } RETURN f(1, 5, 3);", &[], "4");
}

#[test]
fn arrays() {
    check(
        "int a[][2][2] = {1, 2, {3}, {{5}, 7, 8}}; RETURN a[0][1][0] * 100 + a[1][1][1] * 10 + sizeof a;",
        &[],
        "388",
    );
    check(
        "float m[2][3]; void set(float r[][3]) { r[1][2] = 0.5; } set(m); float (*p)[3] = m + 1; RETURN (*p)[2];",
        &[],
        "1/2",
    );
    check(
        "int sum = 0; for (int i = 0; i < 3; i++) { int a[3] = {1}; sum += a[2]++ + a[0]; } RETURN sum;",
        &[],
        "3",
    );
    check("int *a = malloc(2), *b = malloc(2); a[1] = -4; b[0] = 9; free(b); RETURN a[1];", &[], "-4");
    check("char names[][3] = {\"ab\", \"cde\"}; RETURN names[0][2] + names[1][2];", &[], "101");
}

#[test]
fn huge_arrays_take_no_room() {
    let array = "int f(void) { int a[1000000000000] = {0}; a[999999999999] = 3; return a[999999999999]; } RETURN f();";
    check(array, &[], "3");
    check("unsigned *p = malloc(1 << 80), *q = malloc(1); *q = 4; RETURN p[1 << 70] + *q;", &[], "4");
    check("unsigned *wild = (unsigned *)123456789; *wild += 2; RETURN *wild;", &[], "2");
}

#[test]
fn preprocessor() {
    check("#define SQUARE(x) ((x) * \\\n (x))\n#define N SQUARE(2)\nRETURN SQUARE(N + 1);", &[], "25");
    check("int a = 1;\n#define a a + 1\n#define SAME(x) x\nRETURN SAME(a);", &[], "2");
    check(
        "#define A /* two\nlines */ 2\n#if A > 2\nit's off\n#elif defined(A) && !B\nRETURN 1;\n#else\nRETURN 2;\n#endif",
        &[],
        "1",
    );
    check("#define F (3)\n#undef G\n#ifdef G\n#if 1\n#error\n#endif\n#else\nRETURN F;\n#endif", &[], "3");
}

#[test]
fn steps() {
    for (text, steps) in [
        ("unsigned a, b = 1; a = b + 2 * b; STOP", "2"),
        ("for (unsigned i = 0; i < 2; i++) { continue; }", "8"),
        ("void f(int n) { if (n) { f(n - 1); return; } } f(2);", "8"),
        (
            "int f(int n) { return n; } switch (f(1)) { case 0: f(0); case 1: break; } goto end; f(2); end: RETURN 1;",
            "5",
        ),
    ] {
        for engine in ENGINES {
            assert_eq!(run(&parse("test.c", text), &NO_INPUTS, engine, 100).steps(), steps, "{text}");
        }
    }
}

#[test]
fn undefined_results_have_their_reasons() {
    for (text, reason) in [
        ("int a; RETURN 1 % a;", "divides by zero"),
        ("float a; RETURN 1 / a;", "divides by zero"),
        ("int *p; p[2] = 1;", "null pointer"),
        ("RETURN 1 << -1;", "negative count"),
        ("RETURN pow(2, -1);", "negative exponent"),
    ] {
        let run = run(&parse("test.c", text), &NO_INPUTS, Engine::Auto, 100);
        assert_eq!(run.status(), Status::Diverges);
        assert!(run.reason().unwrap().contains(reason), "{:?}", run.reason());
    }
}

#[test]
fn endless_programs_reach_a_limit() {
    for text in ["for (;;);", "again: goto again;", "void f(void) { f(); } f();"] {
        assert_ne!(run(&parse("test.c", text), &NO_INPUTS, Engine::Interp, 1000).status(), Status::Halted);
    }
    let recursion = parse("test.c", "unsigned f(void) { return f() + 1; } RETURN f();");
    let run = recursion.run(&NO_INPUTS, &RunOptions::default().max_memory(8 << 20)).unwrap();
    assert!(run.status() == Status::Diverges || run.reason().unwrap().contains("memory limit"));
}

#[test]
fn long_and_deep_programs_are_read() {
    check(&format!("unsigned a; RETURN a{};", " + a".repeat(19_999)), &["1"], "20000");
    let chain: String = (0..12_000).map(|n| format!("if (a == {n}) RETURN {n}; else ")).collect();
    assert_eq!(result(&parse("test.c", &format!("unsigned a; {chain} STOP")), &["11999"]), "11999");
    check(&format!("RETURN {}1{};", "(-".repeat(4000), ")".repeat(4000)), &[], "1");
}

#[test]
fn most_samples_halt_soon() {
    let halts = |seed: &u64| {
        let sample = sample(Model::C, *seed);
        run(&parse(sample.name, &sample.text), &sample.inputs, Engine::Interp, 300).status() == Status::Halted
    };
    assert!((180..200).contains(&(0..200).filter(halts).count()));
}

#[test]
fn the_deepest_statements_and_assignments_fit_the_stack() {
    for level in ["switch (a) ", "for (;;) ", "if (a) ", "a = ", "a += "] {
        let text = format!("int a; {}a;", level.repeat(1590));
        assert_eq!(parse("test.c", &text).model(), Model::C);
    }
}

#[test]
fn a_proof_that_a_loop_is_endless_warns_of_wrapping() {
    let text = "int main() { int n = 0; for (unsigned i = 5; i < 10; i--) n++; return n; }";
    let (code, _, fault) = crate::support::call(&["run", "-"], text);
    assert!(code == 4 && fault.contains("relies on wrapping around"), "{fault}");
}
