//! Tests of cmm.

mod emitter;
mod macros;
mod semantics;
mod syntax;

use crate::support::parse;
use mcc::{ConvertOptions, LoadOptions, Model, Program, Show};

fn to_cmm(core: bool) -> ConvertOptions {
    let mut options = ConvertOptions::to(Model::Cmm);
    options.core = core;
    options
}

/// `text` as it is printed again, or as it expands.
fn reprinted(text: &str, core: bool) -> String {
    parse("test.cmm", text).convert(&to_cmm(core)).unwrap().text().into()
}

/// The program whose result is all of its positions.
fn showing_memory(text: &str) -> Program {
    let mut options = LoadOptions::default();
    options.show = Some(Show::Memory);
    Program::parse("test.cmm", text, &options).unwrap_or_else(|error| panic!("{error}\n\n{text}"))
}

#[test]
fn literals_in_macros_are_written_as_in_c() {
    for (literal, value) in [("10", "10"), ("010", "8"), ("0x1f", "31"), ("0", "0")] {
        let program = parse("literal.cmm", &format!("INIT RETURN {literal};"));
        assert_eq!(crate::support::result(&program, &[""; 0]), value);
    }
    assert!(crate::support::refusal("literal.cmm", "RETURN 09;").contains("no octal number"));
}

#[test]
fn block_comments_are_read_and_kept() {
    let text = "INIT /* one */ Z_.a = 16 /* two\nlines */ / 2; RETURN Z_.a;";
    assert_eq!(crate::support::result(&parse("comment.cmm", text), &[""; 0]), "8");
    assert_eq!(reprinted(text, false), "INIT  // one\nZ_.a = 16 / 2;  // two\n//lines\nRETURN Z_.a;\n");
}

#[test]
fn a_relation_can_be_assigned() {
    type Holds = fn(&u8, &u8) -> bool;
    let relations: [(&str, Holds); 6] =
        [("<", u8::lt), ("<=", u8::le), ("==", u8::eq), ("!=", u8::ne), (">", u8::gt), (">=", u8::ge)];
    for (mark, holds) in relations {
        let text = format!(
            "INPUT .a .b; INIT Z_1 = Z_.b; Z_.c = !(Z_.a {mark} Z_1); Z_.a = Z_.a {mark} Z_.b; Z_.a *= +2; Z_.a += Z_.c;\n\
             Z_1 = Z_.a == 2; Z_.a += Z_1; RETURN Z_.a;"
        );
        for program in [text.clone(), reprinted(&text, false), reprinted(&text, true)]
            .map(|text| parse("test.cmm", &text))
        {
            for (a, b) in [(0, 0), (1, 3), (3, 1), (2, 2)] {
                let run = crate::support::run(
                    &program,
                    &[a.to_string(), b.to_string()],
                    mcc::Engine::Interp,
                    10_000,
                );
                assert_eq!(run.result(), Some(if holds(&a, &b) { "3" } else { "1" }), "{a} {mark} {b}");
            }
        }
    }
}

#[test]
fn a_divisor_that_is_certainly_zero_is_warned_of() {
    let program = parse("zero.cmm", "INIT Z_.a = 7; Z_.b = 0; Z_.c = Z_.a / Z_.b; RETURN 99;");
    assert_eq!(crate::support::result(&program, &[""; 0]), "99");
    assert!(program.warnings().concat().contains("zero.cmm:1:26"), "{:?}", program.warnings());
    for (macros, count) in [
        ("Z_.a %= 0;", 1),
        ("Z_.b = 3; Z_.b -= 5; Z_.a /= Z_.b;", 1),
        ("again: Z_.a /= Z_.b; IF Z_.a > 0 GOTO :again;", 1),
        ("Z_.a = 6 / Z_.n;", 0),
        ("Z_.b = 0; Z_.b++; Z_.a /= Z_.b;", 0),
        ("Z_.b = 2; JUMP Z_.b = 0; Z_.a /= Z_.b;", 0),
        ("*^:set again: Z_.a /= Z_.b; STOP set: 1^.b *^:again", 0),
    ] {
        assert_eq!(
            parse("zero.cmm", &format!("INPUT .n; INIT {macros}")).warnings().len(),
            count,
            "{macros}"
        );
    }
}

#[test]
fn each_line_is_mapped_to_its_source() {
    let reprint = parse("map.cmm", "// Doubles.\nINPUT .n;\n\n\nINIT\nZ_.n *= 2;\nRETURN Z_.n;");
    let translation = parse("map.c", "unsigned main(unsigned n) {\n    n *= 2;\n    return n;\n}");
    for (source, line) in [(reprint, 6), (translation, 2)] {
        for core in [false, true] {
            let written = source.convert(&to_cmm(core)).unwrap();
            let doubling = written.text().lines().position(|text| text.contains("*= 2")).unwrap() + 1;
            assert!(
                written.source_map().contains(&(doubling, line)),
                "{:?}\n{}",
                written.source_map(),
                written.text()
            );
        }
    }
}
