//! C either agrees with gcc or warns at the place. The expected results here are gcc's.

use crate::support::{ENGINES, parse, result, result_by_translation, run, translate};
use mcc::{ConvertOptions, Model, Status};

/// On every engine, with no warning.
#[track_caller]
fn agrees(text: &str, inputs: &[&str], expected: &str) {
    let program = parse("test.c", text);
    assert_eq!(program.warnings(), [""; 0], "{text}");
    for engine in ENGINES {
        assert_eq!(run(&program, inputs, engine, 100_000).result(), Some(expected), "{text}");
    }
}

#[test]
fn long_wins_over_unsigned() {
    let text = "long main(unsigned n) { long balance = 0; for (unsigned i = 1; i <= n; i++) balance -= i; return balance; }";
    agrees(text, &["4"], "-10");
    agrees("long main(long a, unsigned b) { return (a < b) + 10 * (a / b); }", &["-9", "2"], "-39");
}

#[test]
fn negative_numbers_wrap_into_unsigned_types() {
    agrees("int main() { unsigned x = 255, mask = ~15; return x & mask; }", &[], "240");
    for (expr, expected) in [
        ("i < u", "0"),
        ("u + i", "1"),
        ("i + 1u", "4294967295"),
        ("i / u", "1431655764"),
        ("~u", "4294967292"),
        ("-u >> 28", "15"),
        ("(unsigned long)i % 1000", "614"),
        ("u ? i : u", "4294967294"),
        ("(int)(u - 5)", "-2"),
        ("(u - 5) & 0xff", "254"),
        ("i == 0xFFFFFFFE", "1"),
        ("0xFFFFFFFF - i", "1"),
        ("(int)(~0xFFFFFFF0 << 3) + (int)(-(0xFFFFFFF0 + u) * u)", "159"),
        ("u - ~u", "7"),
        ("u - 5000000000", "-4999999997"),
    ] {
        agrees(&format!("long main(int i, unsigned u) {{ return {expr}; }}"), &["-2", "3"], expected);
    }
    agrees("int main(unsigned a, unsigned b) { int d = a - b; d += a; return d; }", &["1", "9"], "-7");
    agrees(
        "long main(int n) { unsigned v[1] = {-254}; v[0] -= (short)(n + 65536); return v[0];}",
        &["-3586"],
        "3332",
    );
    agrees(
        "unsigned f(void) { return 9; } int main(unsigned a) { int s = 0; s += a - f(); return s; }",
        &["1"],
        "-8",
    );
    agrees("int main(int n) { unsigned u = n; int back = u; return back; }", &["-5"], "-5");
    agrees("int main(unsigned n) { switch (~n) { case -1: return 7; } return 0; }", &["0"], "7");
}

#[test]
fn narrow_types_and_casts_wrap() {
    for (body, expected) in [
        ("return (unsigned char)300;", "44"),
        ("return (unsigned char)n + (char)(n - 100) + (short)(n * n);", "24452"),
        ("return '\\377' + \"\\200\"[0] + sizeof \"é\" % 4u + 0L;", "-126"),
        ("unsigned char c = 255; int old = c++; return old * 10 + c;", "2550"),
        ("char a[2] = {100, 1}; int i = 0; a[i++] += n; return a[0] * 10 + i;", "-1119"),
        ("return (int)(n + 4294967296L);", "300"),
        ("_Bool b = n; static char c = 1.5 * 200; return b + c;", "45"),
    ] {
        agrees(&format!("int main(int n) {{ {body} }}"), &["300"], expected);
    }
    agrees("int main(unsigned char c) { return c; }", &["300"], "44");
}

#[test]
fn a_value_that_outgrows_its_type_is_kept_whole() {
    let large = "1267650600228229401496703205383";
    agrees("int main(unsigned n) { return (int)(n & ~1u) + 1; }", &[large], large);
    agrees("int main(unsigned n) { unsigned p = 1; while (n--) p *= 2; return p; }", &["31"], "2147483648");
    agrees("unsigned main(unsigned n) { return n - 5000000000 + (n - 9); }", &["3"], "0");
}

#[test]
fn wraps_are_translated() {
    let program = parse(
        "test.c",
        "int main(int n, unsigned u) { unsigned char c = n; return c % 7 + (int)u + (u < 3 + n); }",
    );
    for model in [Model::Cmm, Model::P, Model::Rec, Model::While] {
        assert_eq!(result_by_translation(&program, &ConvertOptions::to(model), &["-1", "1"]), "5", "{model}");
    }
}

#[test]
fn pointers_may_pass_before_an_array() {
    for (expr, n) in
        [("*(a - 2 + n)", "2"), ("(a - n)[n]", "900"), ("(p = a - 1, p[n])", "1"), ("(p = a - n, p[n])", "9")]
    {
        agrees(&format!("int main(int n) {{ int a[3] = {{1, 2, 3}}, *p; return {expr}; }}"), &[n], "1");
    }
    let far = parse("test.c", "int main(int n) { int a[3] = {1}, *p = a - n; return p[n]; }");
    for engine in ENGINES {
        let run = run(&far, &["900"], engine, 100);
        let is_explained =
            run.status() == Status::Diverges && run.reason().unwrap().contains("start of memory");
        assert!(is_explained || run.result() == Some("1"), "{:?}", run.result());
    }
}

#[test]
fn directives() {
    for (test, expected) in [
        ("#if 0\n#elifdef FAST", "2"),
        ("#if 0\n#elifndef FAST", "3"),
        ("#if __STDC__ && __STDC_VERSION__ >= 201112L", "2"),
        ("#if -1 < 0u", "3"),
        ("#if 0u - 1 > 0xFFFFFFFF && -1 < 0xFFFFFFFF", "2"),
        ("#include <limits.h>\n#if UINT_MAX == 4294967295 && INT_MIN < 0", "2"),
        ("#ifndef _GUARD_H", "2"),
    ] {
        let text = format!(
            "#define FAST\n{test}\nint main() {{ return 2; }}\n#else\nint main() {{ return 3; }}\n#endif\n"
        );
        agrees(&text, &[], expected);
    }
}

#[test]
fn standard_headers() {
    let text = "#include <stdlib.h>\nint main(int n) { int *cell = malloc(sizeof(int)); *cell = n + 1; return *cell; }";
    agrees(text, &["7"], "8");
    agrees("#include <math.h>\nint main() { return pow(2, 3) / 3 * 3; }", &[], "8");
    agrees("int main() { return pow(2, 3) / 3 * 3; }", &[], "6");
    let text = "#include <math.h>\nint main(int n) { return pow(2, n) * 8 + pow(3, 2.0) + floor(-0.5) + ceil(fabs(-1.5)) + round(-2.5); }";
    agrees(text, &["-2"], "9");
    let text = "#include <stdbool.h>\n#include <stdio.h>\n#include <string.h>\n\
                int main() { bool b = 4; size_t n = strlen(\"four\"); return b + true + n + abs(EOF); }";
    agrees(text, &[], "7");
}

#[test]
fn what_cannot_agree_is_warned_of() {
    let warnings = [
        "int main() { float a = 0.5, b; char *from = (char *)&a, *to = (char *)&b; *to = *from; return b * 2; }",
        "void copy(void *a, void *b) { char *to = a; *to = 1; } int main() { float x; copy(&x, &x); }",
        "int main() { return sizeof(long) / sizeof(int); }",
        "int main() { int a; return (long)&a; }",
        "unsigned main() { return 3u - 5; }",
        "float main(unsigned n) { return -n; }",
        "int main() { return 'é'; }",
        "#ifdef __GNUC__\n#endif\n#warning old\nint main() { }",
    ];
    let warnings = warnings.map(|text| parse("odd.c", text).warnings());
    assert!(warnings.iter().all(|warnings| !warnings.is_empty()), "{warnings:?}");
    insta::assert_snapshot!(warnings.concat().join("\n\n"));
}

#[test]
fn ordinary_uses_of_sizes_and_void_pointers_draw_no_warning() {
    let text = "int first(void *p) { return *(int *)p; } void *room(unsigned n) { return malloc(n * sizeof(int)); }\n\
                int main() { int a[4][2] = {5}, *b = room(1); char s[] = \"ab\"; free(b);\n\
                return first(a) + sizeof a / sizeof a[0] + sizeof s + sizeof a / sizeof(int); }";
    agrees(text, &[], "20");
}

#[test]
fn emitted_programs_draw_no_warning() {
    let source = parse(
        "test.c",
        "int main(int n) { unsigned char c = n; unsigned m = ~n; return (c - 5000000000) % 7 + (m > 9); }",
    );
    let mut options = ConvertOptions::to(Model::C);
    options.fixed_inputs = Some(vec!["300".into()]);
    let (translation, target) = translate(&source, &options);
    assert_eq!(target.warnings(), [""; 0]);
    assert_eq!(translation.decode(&result(&target, &[""; 0])).unwrap(), result(&source, &["300"]));
}
