//! The dialect of the KEApp interpreter.

use super::{assert_core, outcome, to_swhile};
use crate::programs_as_data::printed;
use crate::support::{parse, refusal, result, translate};
use mcc::{Model, Style};

/// The result, which every engine, the reformatted text and both expansions must agree on,
/// and the first line of each warning.
#[track_caller]
fn reading(text: &str, input: &str) -> (String, Vec<String>) {
    let program = parse("typed", text);
    assert_eq!(program.model(), Model::Swhile);
    let expected = outcome(&program, &[input]).0.expect("it halts");
    for (core, style) in [(false, Style::Compact), (true, Style::Compact), (true, Style::Textbook)] {
        let (translation, target) = translate(&program, &to_swhile(core, style));
        if core {
            assert_core(translation.text());
        }
        assert_eq!(result(&target, &[input]), expected, "{}", translation.text());
    }
    let warnings = program.warnings().into_iter().map(|warning| warning.lines().next().unwrap().to_string());
    (expected, warnings.collect())
}

#[track_caller]
fn silently(text: &str, input: &str) -> String {
    let (value, warnings) = reading(text, input);
    assert_eq!(warnings, [""; 0]);
    value
}

#[track_caller]
fn with_warning(text: &str, input: &str, warning: &str) -> String {
    let (value, warnings) = reading(text, input);
    assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{warnings:?}");
    value
}

fn main_of(body: &str) -> String {
    format!("def main begin {body} end def;")
}

#[test]
fn definitions_call_each_other_in_any_order() {
    assert_eq!(silently("-- alphabet: ab\ndef main begin\n X0 := cons_b(X1);\nend def;", "ab"), "bab");
    let text = r#"
        def main begin if long?(X1) and long (X1, X1) then X0 := sig(const(X1)); end if; end def;
        def long? begin X0 := nonem(cdr(X1)); end def;
        def sig begin X0 := kateatu(X1, X2); end def;
        def const begin reverse := "bb"; X0 := kateatu(reverse, X1); end def;
        def unused begin X0 := unused(); end def;"#;
    assert_eq!(silently(text, "ab"), "bbab");
    assert_eq!(silently(&main_of(""), "ab"), "");
}

#[test]
fn the_alphabet_is_ab_unless_another_symbol_appears() {
    assert_eq!(silently(&main_of(r#"X0 := X1 + "a" * "b";"#), "b"), "ab");
    assert!(refusal("t.swhile", &main_of(r#"X0 := hur("c");"#)).contains("none is named"));
}

#[test]
fn the_library_has_basque_names_and_is_total() {
    assert_eq!(silently("-- alphabet: ab\nX0 := kateatu(X1, X1);", "ab"), "abab");
    let stack = r#"pilaratu("b", pilaratu(X1, phutsa))"#;
    let cases = [
        ("kateatu(hur(X1), aurre(X1))".into(), "baaa"),
        ("kateatu(zero_da?(hutsa), p_hutsa_da(X1))".into(), "a"),
        (r#"deskod_3_2(kod("a", X1, ""))"#.into(), "ab"),
        ("kateatu(kod(), kod(X1))".into(), "ab"),
        (format!("kateatu(tontorra({stack}), tontorra(despilaratu({stack})))"), "bab"),
        ("kateatu(tontorra(phutsa), despilaratu(phutsa))".into(), ""),
        (r#"azken_indizea(aldatu(lehen_bektore(), "b", "a"))"#.into(), "b"),
        (r#"kateatu(atzitu(aldatu(hutsa, "", X1), ""), atzitu(hutsa, "a"))"#.into(), "ab"),
    ];
    for (value, expected) in cases {
        let value: String = value;
        let program = parse("t.swhile", &main_of(&format!("X0 := {value};")));
        assert_eq!(outcome(&program, &["ab"]).0.unwrap(), expected, "{value}");
    }
    // Outside a definition, a variable keeps its name.
    let vector = parse("t.swhile", "-- alphabet: ab\nkod := cod_2(0, X1); X0 := kod(0);");
    assert_eq!(result(&vector, &["ab"]), "ab");
}

#[test]
fn for_leaves_out_its_upper_bound_in_a_definition_and_says_so() {
    let count = r#"for i in "a" .. X1 loop X0 := kateatu(X0, i); end loop;"#;
    assert_eq!(with_warning(&main_of(count), "aa", "stops before"), "ab");
    assert_eq!(with_warning(&format!("-- alphabet: ab\n{count}"), "aa", "includes"), "abaa");
    let assigning =
        r#"for i in 0..3 loop X0 := cons_a(X0); i := "bb"; end loop; for i in 2..2 loop end loop;"#;
    assert_eq!(
        with_warning(&main_of(&format!("{assigning} X0 := kateatu(X0, i);")), "", "stops before"),
        "aaabb"
    );
}

#[test]
fn case_runs_every_arm_that_fits_and_says_so_if_two_can() {
    let case = |first: &str| {
        main_of(&format!(
            r#"case X1 is when "a" => {first} := "b"; when "b" => X0 := cons_a(X0); when others => X0 := "bb"; end case;"#
        ))
    };
    assert_eq!(silently(&case("X0"), "a"), "b");
    assert_eq!(with_warning(&case("X1"), "a", "every arm"), "a");
    assert_eq!(with_warning(&case("X1"), "aa", "every arm"), "bb");
}

#[test]
fn names_that_differ_in_case_are_different_variables() {
    assert_eq!(with_warning(&main_of(r#"X0 := "a"; x0 := "b";"#), "", "`x0` is not the variable `X0`"), "a");
    let text = main_of(r#"n := "a"; N := "b"; X0 := kateatu(n, N);"#);
    assert_eq!(with_warning(&text, "", "`N` is not the variable `n`"), "ab");
}

#[test]
fn every_command_takes_a_file_of_definitions() {
    let text = "-- Joins.\ndef join begin X0:=kateatu(X1,X2); end def;\n\ndef main begin\nX3:=\"\"; -- unused\nX0:=join(X2,join(X1,\"b\")); end def;\n-- End.";
    let formatted = printed(&["fmt", "-"], text);
    insta::assert_snapshot!(formatted);
    assert_eq!(printed(&["fmt", "-"], &formatted), formatted);
    assert!(printed(&["verify", "-", "a", "ba", "--to", "while"], text).contains("agrees"));
    assert!(printed(&["trace", "-", "a", "ba"], text).contains("baab"));
    assert_eq!(printed(&["run", "-", "ba"], &printed(&["specialize", "-", "a"], text)), "baab");
    let code = printed(&["godel", "encode", "-"], text);
    let decoded =
        printed(&["godel", "decode", "--input-file", "-", "--to", "swhile", "--alphabet", "ab"], &code);
    assert_eq!(result(&parse("t.swhile", &decoded), &["a", "ba"]), "baab");
}

#[test]
fn messages() {
    let programs = [
        "def f begin end def;",
        "def main begin end def; def main? begin end def;",
        "def main begin X0 := f(X1); end def; def f begin X0 := main(X1); end def;",
        "def main begin X0 := twise(X1); end def; def twice begin end def;",
        "def main(X1) begin end def;",
        "def cdr begin end def;",
        "def main begin X0 := X1; def f begin end def;",
        "def main begin X1 = X0; end def;",
    ];
    insta::assert_snapshot!(programs.map(|text| refusal("test.swhile", text)).join("\n\n"));
}
