use crate::support::refusal;

fn transcript(texts: &[&str]) -> String {
    texts.iter().map(|text| format!("{}\n\n", refusal("bad.c", text))).collect()
}

pub fn error_count(name: &str, text: &str) -> usize {
    mcc::Program::parse(name, text, &Default::default()).map_or_else(|error| error.diagnostics().len(), |_| 0)
}

#[test]
fn constructs_outside_the_subset_are_named() {
    insta::assert_snapshot!(transcript(&[
        "struct point { int x, y; };",
        "int main(void) { typedef int number; }",
        "int *p; RETURN p->next;",
        "#include <time.h>",
        "int main(void) { printf(\"%d\", 1); }",
        "int (*f)(int);",
        "int sum(int n, ...);",
        "int main(int n) { int a[n]; }",
        "int main(int argc, char **argv) { return 0; }",
        "#define JOIN(a, b) a ## b",
        "size_t n;",
    ]));
}

#[test]
fn mistakes_have_a_place_and_a_cause() {
    insta::assert_snapshot!(transcript(&[
        "",
        "int a = 1\nRETURN a;",
        "int main(void) { if (1) { return 0; }",
        "RETURN 089;",
        "int count; RETURN cuont;",
        "float a; int *p = a;",
        "float *p; int *q = p;",
        "float a; RETURN a % 2;",
        "unsigned tape; tape[0] = 1;",
        "int a[2] = {1, 2, 3};",
        "const int a = 1; a++;",
        "void f(void) {} RETURN f();",
        "int f(int a) { return a; } RETURN f(1, 2);",
        "int f(int a); RETURN f(1);",
        "int f(int a); float f(int a) { return a; }",
        "switch (1) { case 2: case 1 + 1: ; }",
        "goto nowhere;",
        "int main(void) { return 0; } STOP",
        "#if 1\nRETURN 1;",
    ]));
}

#[test]
fn growth_is_bounded() {
    let doubling: String = (0..60).map(|n| format!("#define M{} M{n} + M{n}\n", n + 1)).collect();
    let mut options = mcc::LoadOptions::default();
    options.max_program_size = 100_000;
    let fault = mcc::Program::parse("bad.c", &format!("{doubling}RETURN M60;"), &options).unwrap_err();
    assert!(fault.to_string().contains("expands to more than"));
    for opener in ["(", "{", "-", "a[", "a = ", "if (a) ", "int *"] {
        let text = format!("{opener}{}", opener.trim_start_matches("int ").repeat(20_000));
        assert!(refusal("bad.c", &text).contains("levels deep"), "{opener}");
    }
}

#[test]
fn each_syntax_error_is_reported_once() {
    let mistakes = [
        "a = 1",
        "a = (1 + ;",
        "if (a +) { a = 1; } else { a = 2; }",
        "if (a) a = * ; else a = 2;",
        "for (a = ; a < 3; a++) { a--; }",
        "for (a = 0; a < 3 a++) a--;",
        "int v[] = {1, , 2};",
        "int w[2][2] = {{1 2}, {3, 4}};",
        "while (a { a--; }",
        "do { a--; } while (a >);",
        "switch (a) { case : a = 1; break; }",
        "a = 089;",
        "enum { A, B };",
    ];
    for first in mistakes {
        for second in mistakes {
            let text = format!(
                "int f(int a) {{\n{first}\nreturn a;\n}}\nint main(int a) {{\n{second}\nreturn 0;\n}}\n"
            );
            assert_eq!(error_count("bad.c", &text), 2, "{text}");
        }
    }
    for (text, count) in [
        ("int f(int a,, int b) { return a +; }", 2),
        ("int f(int a) { if (a) { return 1; }\nint main() { return 0; }", 1),
        ("int main() { return 0; } }", 1),
        ("int a = 1\nint b = 2\nRETURN a;", 2),
        ("int a; /* it's { open", 1),
    ] {
        assert_eq!(error_count("bad.c", text), count, "{text}");
    }
}
