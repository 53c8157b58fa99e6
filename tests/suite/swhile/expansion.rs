//! `--to swhile --core`, against the expansions of §3.1 to §3.4 of the book.

use super::{assert_core, on_words, to_swhile, value};
use crate::programs_as_data::printed;
use crate::support::{parse, result, run, translate};
use mcc::{Engine, Status, Style};

const NAMED: &str = "\
-- alphabet: abc
REST := cons_a(X1); REST := cdr(REST); X0 := ε;
while nonem?(REST) loop
  if car_a?(REST) then X0 := cons_c(X0); end if;
  if car_b?(REST) then X0 := cons_b(X0); end if;
  if car_c?(REST) then X0 := cons_a(X0); end if;
  REST := cdr(REST);
end loop;
";

/// The words of a program, without its comments.
fn code(text: &str) -> String {
    let lines = text.lines().map(|line| line.split("--").next().unwrap());
    lines.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
}

fn expansion(text: &str, style: Style) -> String {
    on_words("ab", text).convert(&to_swhile(true, style)).unwrap().text().into()
}

#[test]
fn named_variables_are_only_renamed() {
    for style in [Style::Compact, Style::Textbook] {
        let expanded = parse("t.swhile", NAMED).convert(&to_swhile(true, style)).unwrap();
        assert_eq!(code(expanded.text()), code(&NAMED.replace("REST", "X2")));
    }
    let text = "X5 := cdr(X1); B := cdr(X5); A := cons_a(A); X0 := cdr(B);";
    let expected = "X6 := ε; X5 := cdr(X1); X7 := cdr(X5); X6 := cons_a(X6); X0 := cdr(X7);";
    assert_eq!(code(&expansion(text, Style::Compact)), expected);
    let highest = format!("X{} := cdr(X1); A := cdr(X{0}); X0 := cdr(A);", usize::MAX);
    assert_eq!(result(&parse("t.swhile", &expansion(&highest, Style::Compact)), &["aaab"]), "b");
}

#[test]
fn copies_and_constants_leave_the_loops_as_they_are() {
    let text = NAMED.replace("REST := cons_a(X1); REST := cdr(REST);", "REST := X1;");
    let expanded = parse("t.swhile", &text).convert(&to_swhile(true, Style::Compact)).unwrap();
    assert_eq!(code(expanded.text()), code(&NAMED.replace("REST", "X2")));
}

#[test]
fn the_code_of_a_program_with_named_variables_is_the_one_that_was_released() {
    let released = include_str!("named.code");
    assert_eq!(printed(&["godel", "encode", "-"], NAMED), released.trim_end());
}

#[test]
fn the_textbook_style_shows_the_books_expansions() {
    let programs = [
        "X0 := X1;",
        "X0 := X1^R;",
        "if nonem?(X1) then X0 := cdr(X1); end if;",
        "while car_a?(X1) loop X1 := cdr(X1); end loop;",
        "if car_a?(X1) then X0 := cdr(X1); elsif car_b?(X2) then X0 := cdr(X2); else X0 := ε; end if;",
    ];
    insta::assert_snapshot!(
        programs.map(|text| format!("{text}\n\n{}", expansion(text, Style::Textbook))).join("\n")
    );
}

#[test]
fn textbook_expansions_keep_results() {
    let programs = [
        // The variables of a function must be emptied at each turn.
        "while X1 loop X0 := X0 & X1^R; X1 := cdr(X1); end loop;",
        // A later condition may be undefined.
        "if X2 = <] then X0 := 'b'; elsif cima(X2) then X0 := 'a'; end if;",
        "if not X2 or ⊥ then X0 := 'b'; end if; if X2 and ⊥ then null; end if;",
        "I := 2; for I in 1 .. I loop X0 := X0 & I; end loop; X0 := X0 & I;",
        "I := 1; for I in reverse I .. X1 loop X0 := X0 & I; end loop; X0 := X0 & I;",
        "case X1 is when 0 .. 2 => X0 := 'a'; when 3 .. 5 | 9 => X1 := ε; X0 := 'b'; when others => X0 := X1; end case;",
        "X0 := (X1 <-> X2) & (X1 <-> 'b') & (X2 <-> X2) & prefijo?(X2, X1) & (X1 > X2) & (X1 >= 9);",
        "V(1) := X1; X0 := V(1) & proy_2_2(X1, 'b') & const_ba(X1) & |X1|; X1 := X1;",
        "null;",
    ];
    for text in programs {
        let program = on_words("ab", text);
        let (translation, target) = translate(&program, &to_swhile(true, Style::Textbook));
        assert_core(translation.text());
        assert_eq!(result(&target, &["ab", "", "bb", "bb", "bb"]), value(&program, &["ab", ""]), "{text}");
    }
    let endless = parse("t.swhile", &expansion("X0 := ⊥;", Style::Textbook));
    assert_ne!(run(&endless, &[""], Engine::Interp, 1000).status(), Status::Halted);
}

#[test]
fn an_expansion_obeys_the_limit_on_size() {
    let program = super::load(&"X0 := X1;".repeat(20), |options| options.max_program_size = 50);
    let refusal = program.convert(&to_swhile(true, Style::Textbook)).err().unwrap();
    assert!(refusal.to_string().contains("--max-program-size"));
}
