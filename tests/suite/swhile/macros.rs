//! The macros' meaning and steps.

use super::{on_numbers, on_words, outcome, value};
use crate::support::{mcc, parse};

#[test]
fn a_statement_counts_as_written() {
    let steps = |text| outcome(&on_numbers("ab", text), &["3"]).1;
    assert_eq!(steps("X0 := cod_2(X1 * X1, sig(X1)); null; V(2) := 1;"), "2");
    assert_eq!(
        steps("if X1 = 1 then X0 := 1; elsif X1 = 2 or X1 = 3 then X0 := 2; else X0 := 3; end if;"),
        "3"
    );
    assert_eq!(steps("case X1 is when 1 => X0 := 1; when 2 .. 5 => X0 := 2; end case;"), "2");
    assert_eq!(steps("for I in 1 .. X1 loop X0 := I; end loop;"), "7");
    assert_eq!(steps("for I in reverse 1 .. X1 loop X0 := I; end loop;"), "7");
    assert_eq!(steps("while X1 > 0 loop X1 := X1 - 1; end loop;"), "7");
}

#[test]
fn operators_bind_as_documented() {
    let cases = [
        ("2 + 3 * 4 - 1", "13"),
        ("20 - 5 - 3", "12"),
        ("17 div 5 * 5 + 17 mod 5", "17"),
        ("1 & 1 + 1", "4"),
        ("not 1 = 2", "1"),
        ("true or true and false", "1"),
        ("not false and false", "0"),
        ("5 <-> true and 0 <-> false", "1"),
        ("1 & 4^R", "9"),
        ("|7| * |3|", "6"),
    ];
    for (expression, expected) in cases {
        assert_eq!(
            value(&on_numbers("ab", &format!("X0 := {expression};")), &[""]),
            expected,
            "{expression}"
        );
    }
}

#[test]
fn for_loops_fix_their_bounds_and_reach_zero() {
    let visits = |range: &str| {
        let text = format!("I := 2; N := 3; for I in {range} loop N := 0; X0 := X0 * 10 + I + 1; end loop;");
        value(&on_numbers("abc", &text), &[""])
    };
    assert_eq!(visits("0 .. N"), "1234");
    assert_eq!(visits("reverse 0..N"), "4321");
    assert_eq!(visits("0 .. I"), "123");
    assert_eq!(visits("N .. 2"), "0");
    assert_eq!(visits("reverse N .. 0"), "0");
}

#[test]
fn the_first_fitting_arm_of_a_case_runs() {
    let text = "case X1 is when 'ab' | ε => X0 := 'a'; when 'b' .. 'ba' => X0 := 'b';
                when 'aa' | 'abb' | 'abb' => X0 := 'aa'; when X2 => X0 := 'bb'; end case;";
    let program = on_words("ab", text);
    for (subject, expected) in [("", "a"), ("ab", "a"), ("aa", "b"), ("abb", "aa"), ("abba", "bb"), ("a", "")]
    {
        assert_eq!(value(&program, &[subject, "abba"]), expected, "{subject}");
    }
}

#[test]
fn a_guard_protects_a_partial_function() {
    let text =
        "if es_p_vacía?(X1) or cima(X1) = 0 then X0 := 7; end if; X0 := X0 + (X1 /= <] and cima(X1) = 0);";
    assert_eq!(value(&on_numbers("ab", text), &["0"]), "7");
}

#[test]
fn a_variable_may_share_its_name_with_a_function() {
    let text = "CIMA := cima(X1); length := length(CIMA); top(1) := length; X0 := top(1);";
    assert_eq!(value(&on_numbers("ab", text), &["<7]"]), "3");
}

#[test]
fn the_undefined_value_ends_the_run_with_exit_4() {
    for text in ["X0 := ⊥;", "X0 := proy_2_1(X1, undefined);", "X0 := cima(< ]);", "X0 := X1(1);"] {
        for engine in ["interp", "jit", "auto"] {
            let arguments = ["run", "-", "--from", "swhile", "--alphabet", "ab", "--engine", engine];
            mcc(&arguments).write_stdin(text).assert().code(4);
        }
    }
}

#[test]
fn long_chains_do_not_nest() {
    let sum = format!("X0 := X1{};", " & X2".repeat(12_000));
    assert!(parse("t.swhile", &sum).warnings().is_empty());
    let arms: String = (0..12_000).map(|_| "elsif car_a?(X1) then null; ").collect();
    let program = parse("t.swhile", &format!("if false then null; {arms} else X0 := 'b'; end if;"));
    assert_eq!(crate::support::run(&program, &["b"], mcc::Engine::Interp, 20_000).result(), Some("b"));
    let nested = format!("X0 := {}X1{};", "(".repeat(20_000), ")".repeat(20_000));
    assert!(crate::support::refusal("t.swhile", &nested).contains("levels deep"));
}

#[test]
fn the_examples_print_what_they_say() {
    for entry in std::fs::read_dir(crate::support::repository("examples/swhile")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let (command, printed) =
            text.lines().find_map(|line| line.split_once(" mcc ")?.1.split_once(" prints ")).unwrap();
        let arguments: Vec<&str> = command.split_whitespace().collect();
        mcc(&arguments).assert().stdout(format!("{printed}\n")).stderr("");
    }
}
