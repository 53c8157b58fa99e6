//! The codes of string while programs, and the universal program.

use super::printed;
use crate::generate;
use crate::support::{call, repository, result, run};
use fastrand::Rng;
use mcc::{Engine, LoadOptions, Program, Show, Status};

fn encode(text: &str, flags: &[&str]) -> String {
    printed(&[&["godel", "encode", "-", "--from", "swhile"], flags].concat(), text)
}

fn decode(code: &str, flags: &[&str]) -> String {
    printed(&[&["godel", "decode", "--input-file", "-", "--to", "swhile"], flags].concat(), code)
}

fn example(name: &str, alphabet: &str, show: Option<Show>) -> Program {
    let mut options = LoadOptions::default();
    (options.alphabet, options.show) = (Some(alphabet.into()), show);
    Program::open(repository("examples/universal").join(name), &options).unwrap()
}

#[test]
fn codes_follow_the_table_of_the_book() {
    let codes = [
        ("X4 := ε;", "cod2(0, 4)"),
        ("X1 := cons_b(X2);", "cod3(2, 1, 2)"),
        ("x1 := cons_an(X02)", "cod3(3, 1, 2)"),
        ("X3 := cdr(X0);", "cod3(4, 3, 0)"),
        ("X1 := ε; X2 := ε; X3 := ε;", "cod3(5, cod2(0, 1), cod3(5, cod2(0, 2), cod2(0, 3)))"),
        ("if car_c?(X7) then X1 := ε; end if;", "cod3(8, 7, cod2(0, 1))"),
        ("while nonem?(X2) loop X1 := ε; end loop;", "cod2(11, cod2(0, 1))"),
    ];
    for (text, expression) in codes {
        for flags in [&["--alphabet", "abc"][..], &["--alphabet", "abc", "--numbers"]] {
            let mut options = LoadOptions::default();
            (options.alphabet, options.numbers) = (Some("abc".into()), flags.len() == 3);
            let calculation =
                Program::parse("code.swhile", &format!("X0 := {expression};"), &options).unwrap();
            assert_eq!(encode(text, flags), result(&calculation, &["0"; 0]), "{text}");
        }
    }
}

#[test]
fn decoded_programs() {
    let codes = [
        ("ab", ""),
        ("ab", "abbaabbbaaabab"),
        ("ab", "cod3(4, 0, cod3(4, 0, 0))"),
        ("ab", "cod3(4, cod3(4, 0, 0), 0)"),
        ("+-", "cod3(6, 1, cod3(1, 0, 1))"),
    ];
    let shown = |(alphabet, code)| format!("`{code}`\n{}\n", decode(code, &["--alphabet", alphabet]));
    insta::assert_snapshot!(codes.map(shown).join("\n"));
}

#[test]
fn a_long_program_has_an_expression_for_a_code() {
    let text = format!("-- alphabet: ab\n{}", "X0 := cons_a(X1);\nX1 := cdr(X0);\n".repeat(2500));
    let code = encode(&text, &[]);
    assert!(code.starts_with("cod2(4, cod2("), "{code:.100}");
    assert_eq!(decode(&code, &["--alphabet", "ab"]), text.trim_end());
}

#[test]
fn a_code_fits_a_command_line_whatever_its_form() {
    let codes = (1..=12).map(|count| encode(&"X1 := cdr(X1);".repeat(count), &["--alphabet", "ab"]));
    let (expressions, words): (Vec<_>, Vec<_>) = codes.partition(|code| code.starts_with("cod2("));
    assert!(words.len() > 5 && !expressions.is_empty());
    assert!(words.iter().chain(&expressions).all(|code| code.len() <= 1 << 16));
}

#[test]
fn groups_survive_formatting() {
    let flags = ["--alphabet", "ab", "--numbers"];
    let code = encode(&decode("cod2(8, cod3(4, cod3(4, cod3(4, 2, 0), 0), 1))", &flags), &flags);
    let formatted = printed(&["convert", "-", "--from", "swhile", "--to", "swhile"], &decode(&code, &flags));
    assert_eq!((formatted.matches("begin group").count(), encode(&formatted, &flags)), (2, code));
}

#[test]
fn a_program_with_macros_has_the_code_of_its_expansion() {
    let file = "examples/swhile/gcd.swhile";
    let code = printed(&["godel", "encode", file], "");
    assert_eq!(code, encode(&printed(&["convert", file, "--to", "swhile", "--core"], ""), &[]));
    let decoded = decode(&code, &["--alphabet", "ab"]);
    assert_eq!(printed(&["run", "-", "84", "60", "--numbers", "--from", "swhile"], &decoded), "12");

    let code = encode("-- alphabet: +-\nX0 := X1^R & '-';", &[]);
    assert_eq!(result(&example("universal.swhile", "+-", None), &[&code, "++-"]), "-++-");
}

#[test]
fn bad_codes_and_groups_are_refused() {
    let mut messages = String::new();
    let mut refuse = |args: &[&str], stdin: &str| {
        let (status, _, message) = call(args, stdin);
        messages += &format!("$ mcc {}\n{stdin}\nexit {status}\n{message}\n", args.join(" "));
    };
    let codes: [&[&str]; 5] = [
        &["abab"],
        &["abc", "--alphabet", "ab"],
        &["ab", "--alphabet", "ab", "--numbers"],
        &["cod2(0, 2^(2^99))", "--alphabet", "ab"],
        &["cod3(4, 0, 0)", "--alphabet", "ab", "--max-program-size", "1"],
    ];
    codes.into_iter().for_each(|code| refuse(&[&["godel", "decode", "--to", "swhile"], code].concat(), ""));
    let programs = [
        "X0 := ε;",
        "-- alphabet: a\nX9 := cdr(X9); X9 := cdr(X9);",
        "-- alphabet: ab\n-- begin group\nX0 := ε;",
        "-- alphabet: ab\n-- begin group\n-- end group\nX0 := ε;",
        "-- alphabet: ab\n-- begin group\nwhile nonem?(X1) loop\nX1 := ε; -- end group\nend loop;",
    ];
    programs.into_iter().for_each(|text| refuse(&["godel", "encode", "-", "--from", "swhile"], text));
    insta::assert_snapshot!(messages);
}

#[test]
fn the_universal_program_reverses_a_word() {
    let code = printed(&["godel", "encode", "tests/cases/reverse.swhile"], "");
    let universal = example("universal.swhile", "ab", None);
    assert_eq!(result(&universal, &[&code, "aabab"]), "babaa");
    // It interprets, so each symbol costs it several steps for each of the five that the program takes.
    let steps = |word: &str| {
        run(&universal, &[code.as_str(), word], Engine::Auto, 10_000).steps().parse::<u32>().unwrap()
    };
    assert!(steps("aa") > steps("a") + 5 * 5);
}

#[test]
fn the_universal_program_runs_on_the_definitions_too() {
    let code = encode("while nonem?(X1) loop X1 := cdr(X1); end loop;", &["--alphabet", "ab"]);
    let execute = example("execute.swhile", "ab", Some(Show::Vector));
    let [native, defined] =
        [Engine::Auto, Engine::Jit].map(|engine| run(&execute, &[&code, "(b, ab)"], engine, 1000));
    assert_eq!((native.result(), native.steps()), (Some("(b, ε)"), defined.steps()));
    assert_eq!(defined.result(), native.result());
}

#[test]
fn the_universal_program_agrees_with_direct_runs() {
    let mut rng = Rng::with_seed(7);
    let mut halted = 0;
    for _ in 0..30 {
        let sample = generate::swhile::sample(&mut rng);
        let alphabet = sample.text.lines().next().unwrap().strip_prefix("-- alphabet: ").unwrap();
        // Over one symbol, a code is a word too long to be an input.
        let alphabet = if alphabet == "a" { "ab" } else { alphabet };
        let direct = Program::parse(sample.name, &sample.text, &LoadOptions::default()).unwrap();
        let variables: String = sample.inputs.iter().map(|word| format!(", '{word}'")).collect();
        let inputs = [encode(&sample.text, &["--alphabet", alphabet]), format!("(ε{variables})")];
        let execute = example("execute.swhile", alphabet, Some(Show::Vector));
        match run(&direct, &sample.inputs, Engine::Auto, 100_000).result() {
            Some(expected) => {
                let left = result(&execute, &inputs);
                assert_eq!(
                    left[1..].split([',', ')']).next().unwrap().replace('ε', ""),
                    expected,
                    "{}",
                    sample.text
                );
                halted += 1;
            }
            None => assert_eq!(run(&execute, &inputs, Engine::Auto, 3000).status(), Status::Limit),
        }
    }
    assert!(halted > 20);
}
