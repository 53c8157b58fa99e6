//! Stacks, vectors and programs that are written out in a program.

use super::{load, on_words, to_swhile, value};
use crate::programs_as_data::printed;
use crate::support::{refusal, result, result_by_translation};
use mcc::{Show, Style};

#[track_caller]
fn shown(text: &str, show: Show) -> String {
    result(&load(text, |options| (options.alphabet, options.show) = (Some("ab".into()), Some(show))), &["b"])
}

#[test]
fn a_constant_is_the_value_that_it_spells() {
    assert_eq!(shown("X0 := < 'ab', ε ];", Show::Stack), "<ab, ε]");
    assert_eq!(shown("X0 := desempilar(<'a', cons_a(X1), 2, true]);", Show::Stack), "<ab, b, a]");
    assert_eq!(shown("X0 := cima(< < 'a', X1 ], <] ]);", Show::Stack), "<a, b]");
    assert_eq!(shown("X0 := ('aa', X1, ε);", Show::Vector), "(aa, b, ε)");
    assert_eq!(shown("X0 := ('aa',); X0(1) := ('b');", Show::Vector), "(aa, b)");
}

#[test]
fn a_long_constant_is_never_written_out() {
    let stack = shown(&format!("X0 := < {} ];", ["'ab'"; 200].join(", ")), Show::Stack);
    assert_eq!(stack, format!("<{}]", ["ab"; 200].join(", ")));
}

#[test]
fn a_program_in_braces_is_its_code() {
    let long = "X1 := cdr(X1); while nonem?(X1) loop if car_b?(X1) then X0 := cons_a(X2); end if; X1 := ε; end loop; X3 := ε;";
    for text in ["X2 := ε;", "X0 := cons_b(X1);", long] {
        let code = printed(&["godel", "encode", "-", "--alphabet", "ab"], text);
        assert_eq!(result(&on_words("ab", &format!("X0 := {{ {text} }} = X1;")), &[code]), "a", "{text}");
    }
}

#[test]
fn constants_are_reformatted_and_expanded() {
    let header = "package COMPUTABLES is function const_< ab, ε ] (STRING) return PILA;
        function const_(a, b) (STRING) return VECTOR; end COMPUTABLES;";
    let program =
        on_words("ab", &format!("{header} X0 := <'a', X1] & ('b', ε) & (X1,) & {{X1 := cdr(X0)}};"));
    let expected = value(&program, &["a"]);
    for (core, style) in [(false, Style::Compact), (true, Style::Compact), (true, Style::Textbook)] {
        assert_eq!(result_by_translation(&program, &to_swhile(core, style), &["a"]), expected);
    }
    // As in §4.3, a constant stands for its word.
    let expansion =
        |text| on_words("ab", text).convert(&to_swhile(true, Style::Textbook)).unwrap().text().to_string();
    assert_eq!(expansion("X0 := < 'a', ε ];"), expansion("X0 := 4;"));
}

#[test]
fn messages() {
    let programs = [
        "X0 := < 'a' ];",
        "-- alphabet: ab\nX0 := < 'a', 'c' ];",
        "-- alphabet: ab\nX0 := < 'a', 'b' >;",
        "-- alphabet: ab\nX0 := ('a', 'b',);",
        "-- alphabet: ab\nX0 := { X0 := X1; };",
    ];
    insta::assert_snapshot!(programs.map(|text| refusal("test.swhile", text)).join("\n\n"));
}
