//! The thesis's one language, in which C, cells and raw instructions stand side by side.

use crate::support::{ENGINES, parse, refusal, result, run};
use mcc::Model;

/// Each program with its result.
pub const PROGRAMS: [(&str, &str); 23] = [
    ("INIT\nunsigned int foo;\nunsigned int bar;\nbar = 2;\nfoo = bar * 9;\nRETURN foo;", "18"),
    ("INIT unsigned int n = 6; Z_.twice = n + n; Z_{.twice} -= 20; Z.twice++; RETURN Z_.twice + n;", "7"),
    ("INIT unsigned int *p, n; p = 31; *p = 4; n = *p; p = 32; RETURN n + *p;", "4"),
    ("float f = 2; int b;\nswitch (f) { case 2: b = 1; }\nRETURN b;", "1"),
    (
        "int a = 3, b = 3, r = 0; switch (a) { default: r = 9; case 0.5: r += 1; break; case b: r = 5; case 3: r++; } RETURN r;",
        "6",
    ),
    ("#definec total sum\nunsigned int sum = 4, totals = 1; total += totals; RETURN sum;", "5"),
    (
        "int a = 1, b = 20, c = 300;\n#definecc a b\nf() { return a; }\ng() {\n#definecc a c\nreturn a; }\nRETURN a + f() + g();",
        "321",
    ),
    ("INIT Y_1 = 5; F_.d = 3 - Y_1; Z_.n = 3 - 5; RETURN F_.d + Z_.n + 10 * (Y_1 > -1) + Y_1 / -2;", "6"),
    ("F_1 = 7.5; Y_2 = 2; RETURN F_1 % Y_2;", "3/2"),
    ("F_2 = F_1 + 0.5; RETURN F_2;", "1/2"),
    ("while (Y_1 < 3) { Y_2 += 2; Y_1++; } RETURN Y_2;", "6"),
    ("INIT int n = 1; switch (n) { case 1: NADA case 2: n = 8; } RETURN n;", "8"),
    ("#include cmmstd\nRETURN upow(3, 162) + negp(negar(ytof(2))) + ftoy(7.5) + pow(0, 0);", "13"),
    ("#include arit_float\nRETURN divf(multf(sumaf(litf(1, 3), 1), 3), restaf(1, 4));", "-4/3"),
    ("INIT Z_.a = -0x1b; Z_.b = -012; RETURN Z_.a + Z_.b;", "-37"),
    ("Z_.a = 2.5e-1; F_.b = F_.a * 6; Y_.c = F_.b; RETURN F_.b + Y_.c;", "5/2"),
    ("INIT Z_.a = 4; Z_.r = Z_.a < 3 || !(Z_.a == 5) && Z_.a; RETURN Z_.r;", "1"),
    (
        "INIT unsigned int n = 0;\nZ_.left = 3;\nn += 5; ←:1\nZ_.left--;\nZ_1 = 0;\n=^.left\n*^:1\nRETURN n;",
        "15",
    ),
    (
        "INIT unsigned int n = 0;\nif (n < 4) { ←:top\nn++;\n1^.turns\nJUMP\n0^.turns\n*^:top\n}\nZ_1 = Z_.turns;\n1\nSTOP",
        "5",
    ),
    ("INIT unsigned int a = 2, v[2] = {7, 8}; Y_1 += Y_2[1]; RETURN a;", "10"),
    ("Y_3 = 5; Y_3[1] = 2; F_9 = Y_4 / 4.0; Y_7 = &Y_3; *Y_7 += 1; RETURN Y_3 + F_9;", "13/2"),
    ("unsigned int half(unsigned int n) { Y_.ret = n / 2; } RETURN half(9);", "4"),
    ("float cube(float x); cube(float x) { return x * x * x; } RETURN cube(0.5);", "1/8"),
];

#[test]
fn programs_run_whatever_their_files_are_called() {
    for (text, expected) in PROGRAMS {
        for name in ["mixed.c", "mixed.cmm", "mixed"] {
            let program = parse(name, text);
            assert_eq!(program.model(), Model::C, "{name}: {text}");
            assert_eq!(result(&program, &[""; 0]), expected, "{name}: {text}");
        }
    }
}

#[test]
fn plain_cmm_keeps_its_positions_in_a_c_file() {
    let program = parse("plain.c", "INIT 1^:patched patched: 1 STOP");
    assert_eq!(program.model(), Model::Cmm);
    assert_eq!(parse("short.c", "RETURN 5;").model(), Model::C);
}

#[test]
fn macros_on_cells_mean_the_same_among_c() {
    for macros in [
        "",
        "Z_.a = 6; Z_.b = Z_.a;",
        "Z_.a = 6; Z_.a += 2; 1",
        "Z_.a = 2; Z_.a++; Z_.b = 3; Z_1 = Z_.a; =^.b STOP 1",
    ] {
        let plain = parse("plain.cmm", &format!("INIT 1 {macros} STOP"));
        let mixed = parse("mixed.cmm", &format!("INIT int unused = 0; 1 {macros} STOP"));
        for engine in ENGINES {
            assert_eq!(
                run(&mixed, &[""; 0], engine, 100).result(),
                Some(&*result(&plain, &[""; 0])),
                "{macros}"
            );
        }
    }
}

#[test]
fn a_program_may_declare_the_names_of_cells_and_instructions() {
    let text = "int INIT = 1, Z_1 = 2, Y_2 = 3, Z_ = 4; int NADA(void) { return INIT++; } INIT *= 10; NADA(); 1^2; \
                RETURN INIT + Z_1 + Y_2 + (Z_1 ? Z_ : 0);";
    assert_eq!(result(&parse("own.c", text), &[""; 0]), "20");
}

#[test]
fn what_needs_positions_is_explained() {
    let mistakes =
        ["INIT int n; *^7", "INIT int n; Z_:top += 1;", "INIT int n; JUMP n = 2;", "INIT int n; n = m;"];
    let warnings =
        ["INIT int n; Z_12 = n;", "INIT int *p; p = 47;"].map(|text| parse("odd.cmm", text).warnings());
    let messages = [mistakes.map(|text| refusal("bad.cmm", text)).to_vec(), warnings.concat()];
    insta::assert_snapshot!(messages.concat().join("\n\n"));
}
