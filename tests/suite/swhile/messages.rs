//! Errors and warnings.

use super::NAME;
use crate::support::{parse, refusal};

fn refusals(programs: &[&str]) -> String {
    programs.iter().map(|text| refusal(NAME, text)).collect::<Vec<_>>().join("\n\n")
}

#[test]
fn syntax() {
    insta::assert_snapshot!(refusals(&[
        "",
        "X0 := cdr(X1)\nX0 := cdr(X0);",
        "X0 = cdr(X1);",
        "X0 := ;",
        "X0 := 'ab;",
        "X0 := cdr(X1;",
        "while nonem?(X1) loop\n  if car_a?(X1) then X1 := ε;\nend loop;",
        "X0 := ε; end if;",
        "mod := X1;",
        "X0 := X1 < X2 < X3;",
        "X0 := X1^2;",
        "- - A comment that is too long for\nthe page\nX0 := X1;",
    ]));
}

#[test]
fn calls_and_loops() {
    insta::assert_snapshot!(refusals(&[
        "X0 := primer(X1);",
        "if car_a(X1) then X0 := X1; end if;",
        "X0 := factorial(X1);",
        "X0 := primero(X1, X2);",
        "X0 := cdr();",
        "-- alphabet: ab\nX0 := cod_3(X1, X2);",
        "-- alphabet: ab\nX0 := X1(1, 2);",
        "-- alphabet: ab\nfor I in 1 .. X1 loop\n  i := sig(I);\nend loop;",
        "-- alphabet: ab\nfor I in 1 .. X1 loop\n  for I in 1 .. 2 loop null; end loop;\nend loop;",
    ]));
}

#[test]
fn alphabets() {
    insta::assert_snapshot!(refusals(&[
        "X0 := sig(X1);",
        "X0 := 5;",
        "X0 := X1 <= X2;",
        "-- alphabet: ab\nX0 := 'abc';",
        "-- alphabet: aba\nX0 := X1;",
        "-- alphabet: ab (two letters)\nX0 := X1;",
        "-- alphabet:\nX0 := X1;",
        "-- alphabet: ab\n-- alphabet: ba\nX0 := X1;",
        "-- alphabet: a\nX0 := 1000000000000;",
    ]));
}

#[test]
fn headers() {
    let with = |declaration: &str| {
        format!("package COMPUTABLES is\n  {declaration}\nend COMPUTABLES;\nX0 := primero(X1);")
    };
    let programs = [
        "function sig (STRING) return STRING;",
        "function primero (STRING, STRING) return STRING;",
        "function primeor (STRING) return STRING;",
        "function primero (STRNG) return STRING;",
        "function \"%\" (STRING, STRING) return STRING;",
    ]
    .map(with);
    insta::assert_snapshot!(refusals(&programs.each_ref().map(String::as_str)));
}

#[test]
fn warnings() {
    let text = "package COMPUTABLES is end COMPUTABLES;\nCOUNT := abb;\nX0 := CUONT & X1R;";
    insta::assert_snapshot!(parse(NAME, text).warnings().join("\n\n"));
}
