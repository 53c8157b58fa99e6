//! Parsers go on after an error, and errors are available as data.

use super::{read_as, translation};
use crate::support::{call, object};
use mcc::{ConvertOptions, Format, Model, Severity};
use serde_json::json;

fn error_lines(model: Model, text: &str) -> Vec<usize> {
    let Err(error) = read_as(model, text) else { return Vec::new() };
    error.diagnostics().iter().map(|error| error.location.as_ref().map_or(0, |at| at.line)).collect()
}

/// `text` with marks that no model takes, after the first word of each of these lines.
fn damaged(text: &str, lines: &[usize]) -> String {
    let damage = |(number, line): (usize, &str)| {
        let indent = line.len() - line.trim_start().len();
        let end = line[indent..].find(' ').map_or(line.len(), |length| indent + length);
        let junk = if lines.contains(&number) { " ? ` ? ` ?" } else { "" };
        format!("{}{junk}{}\n", &line[..end], &line[end..])
    };
    (1..).zip(text.lines()).map(damage).collect()
}

#[test]
fn two_damaged_lines_give_two_errors_in_every_model() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut failures = Vec::new();
    let hwhile = (Model::While, Some(Format::Hwhile));
    for (model, format) in Model::all().iter().map(|&model| (model, None)).chain([hwhile]) {
        let mut options = ConvertOptions::to(model);
        options.format = format;
        options.style = mcc::Style::Textbook;
        let translation = translation(&options);
        let code: Vec<usize> = translation.source_map().iter().map(|&(line, _)| line).take(60).collect();
        for _ in 0..8 {
            let first = rng.usize(..code.len() - 2);
            let lines = [code[first], code[rng.usize(first + 2..code.len())]];
            let text = damaged(translation.text(), &lines);
            let found = error_lines(model, &text);
            if found != lines {
                failures.push(format!("{model}: errors on lines {found:?}, not {lines:?}\n{text:.1200}"));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_slip_in_a_program_on_trees_causes_no_false_errors() {
    let programs: [(Model, &str, &[usize]); 8] = [
        (Model::While, "read X;\nY := cons;\nwhile X do\n  X = tl X\nend;\nwrite Y", &[2, 4]),
        (Model::While, "read X;\nwhle X do\n  X := tl X\nend;\nY := hd;\nwrite Y", &[2, 5]),
        (Model::While, "read X;\nwhile X do\n  X := tl;\n  Y := X\nwrite Y", &[3, 5]),
        (
            Model::While,
            "read X;\ncase hd of\n  1 => Y := X;\n  2 => Y := ;\n  otherwise => Y := nil\nend;\nwrite Y",
            &[2, 4],
        ),
        (Model::While, "f read X {\n  Y := X\n  while X {\n    X := tl X;\n  }\n} write Y", &[3, 4]),
        (
            Model::While,
            "f read X {\n  if hd {\n    Y := X\n  } else {\n    Y := tl\n  };\n  X := Y\n} write Y",
            &[2, 6],
        ),
        (
            Model::Goto,
            "read X;\n1: X := tl;\n2: if X then goto 1\n   else goto 3;\n3: Y = X;\nwrite Y",
            &[2, 5],
        ),
        (Model::Lturing, "1: rigth;\n2: case s of 0 => got 1;\n  1 => goto 3;\n3: halt", &[1, 2]),
    ];
    for (model, text, lines) in programs {
        assert_eq!(error_lines(model, text), lines, "{text}");
    }
}

#[test]
fn check_lists_every_error_and_warning_with_its_place() {
    let (code, report, _) = call(&["check", "-", "--json"], "read X;\nÿ := cons;\nY := hd hd;\nwrite Y");
    let report = object(&report);
    assert_eq!((code, &report["ok"]), (1, &json!(false)));
    let place = |error: &serde_json::Value| {
        json!(["line", "column", "end_line", "end_column"].map(|key| &error[key]))
    };
    let errors = report["diagnostics"].as_array().unwrap();
    assert_eq!(errors.iter().map(place).collect::<Vec<_>>(), [json!([2, 10, 2, 11]), json!([3, 11, 3, 12])]);
    assert!(
        errors.iter().all(|error| error["severity"] == "error") && errors[0]["message"] == report["error"]
    );

    let text = "read List;\nY := tl list;\nwrite Y";
    let report = object(&call(&["check", "-", "--json"], text).1);
    assert_eq!(place(&report["diagnostics"][0])[0], 2);
    assert_eq!(report["diagnostics"][0]["severity"], "warning");
    assert_eq!(read_as(Model::While, text).unwrap().diagnostics()[0].severity, Severity::Warning);
}

fn assert_error_lines(model: Model, programs: &[(&str, &[usize])]) {
    for (text, lines) in programs {
        assert_eq!(error_lines(model, text), *lines, "{text}");
    }
}

#[test]
fn a_misspelt_keyword_gives_one_error() {
    let swhile = "while nonem?(X1) loop\n if car_a?(X1) then\n X0 := X1;\n else\n X0 := X2;\n end if;\n X1 := cdr(X1);\nend loop;\nX0 := X1;";
    let c = "#include <stdbool.h>\nint main(int n) {\n for (int i = 0; i < 3; i++) {\n bool b = n;\n }\n while (n) {\n n--;\n }\n return n;\n}";
    let nwhile = "WHILE x1 != 0 DO\n LOOP x2 DO x0 := x0 + 1 END;\n x1 := x1 - 1\nEND";
    let ngoto = "M1: IF x1 = 0 THEN GOTO M2;\nx1 := x1 - 1;\nM2: HALT";
    let slips = [
        (Model::Swhile, swhile, "end if", &["endif", "edn if", "end fi", "fi", "END_IF"][..]),
        (Model::Swhile, swhile, "end loop", &["endloop", "edn loop", "end lop", "done"]),
        (Model::Swhile, swhile, "else", &["esle"]),
        (Model::C, c, "for (int", &["fro (int", "fro (", "For (int"]),
        (Model::C, c, "while", &["whiel"]),
        (Model::C, c, "include", &["inlcude"]),
        (Model::C, c, "stdbool", &["stdbol"]),
        (Model::Nwhile, nwhile, "END", &["EDN"]),
        (Model::Nwhile, nwhile, "LOOP", &["LOPO"]),
        (Model::Nwhile, nwhile, "DO", &["DOO"]),
        (Model::Ngoto, ngoto, "GOTO", &["GOT"]),
        (Model::Ngoto, ngoto, "THEN", &["THNE"]),
    ];
    for (model, text, keyword, spellings) in slips {
        for (at, _) in text.match_indices(keyword) {
            for spelling in spellings {
                let slipped = format!("{}{spelling}{}", &text[..at], &text[at + keyword.len()..]);
                assert_error_lines(model, &[(&slipped, &[1 + text[..at].matches('\n').count()])]);
            }
        }
    }
}

#[test]
fn an_error_hides_no_missing_end() {
    assert_error_lines(
        Model::Nwhile,
        &[
            ("x3 := x1 +;\nLOOP x1 DO\n x0 := x0 + 1", &[1, 2]),
            ("WHILE x1 != 0 DO\n x3 := x1 +;\n x1 := x1 - 1", &[1, 2]),
            ("LOOP + DO x0 := 1 END;\nWHILE x1 != 0 DO\n x1 := x1 - 1", &[1, 2]),
            ("x3 := x1 +;\nx0 := 1\nEND", &[1, 3]),
            ("LOOP x1 DO\n LOOP x1 DO\n x0 := x0 +", &[3]),
        ],
    );
    assert_error_lines(
        Model::C,
        &[
            (
                "int f(int n) {\n return n + ;\n}\nint main(int n) {\n while (n) {\n n--;\n return n;\n}",
                &[2, 4],
            ),
            ("int main(int n) {\n int s = 0\n while (n) {\n n--;\n return n;\n}", &[1, 3]),
            // Here the missing brace is the only fault.
            ("int f(int n) {\n return n;\nint main(int n) {\n return f(n);\n}", &[3]),
            ("int main(int n) {\n if (n) {\n n--;\n else {\n n++;\n }\n return n;\n}", &[4]),
            ("int main(int n) {\n do {\n n--;\n while (n);\n return n;\n}", &[6]),
        ],
    );
}

#[test]
fn a_faulty_directive_hides_no_later_error() {
    for directive in ["#inlcude <stdlib.h>", "#include <signal.h>", "#define", "#endif", "#embed"] {
        let text = format!("{directive}\nint main(int n) {{\n return n + ;\n}}");
        assert_error_lines(Model::C, &[(&text, &[1, 3])]);
    }
}

#[test]
fn each_faulty_setting_and_rule_of_a_machine_has_its_error() {
    assert_error_lines(
        Model::Mtm,
        &[
            ("inputs:\nfinal: done\nstart _ -> 1 X done", &[1, 3]),
            ("tapes: 0\nfinal: done\nstart _, _ -> S, X done", &[1, 3]),
            ("head: oninput\nresult: all\nstart _ -> 1 X done", &[1, 2, 3]),
            ("head: oninput\nresult: all\nstart _ -> 1 R done", &[1, 2]),
            ("tapse: A B\ninputs: 2\nstart -> A R, B: R done\nstart a, a -> R, R done", &[1, 3]),
            (
                "blank: ' '\nstart state: s\ntable:\n  s:\n    a: {wrte: b, R: t}\n    b: Q\n  t:\n    a: {X: s}",
                &[5, 6, 8],
            ),
            (
                "blank: ' '\nstart state: z\nsynonyms:\n  go: {R: u}\ntable:\n  s:\n    a: go\n    b: {L: v}",
                &[2, 4, 8],
            ),
        ],
    );
}

#[test]
fn a_rule_that_ends_in_a_move_lacks_its_next_state() {
    for rule in ["start _, _ -> S, S", "start _, _ -> a R, b L", "start -> 1: R, 2: L", "start _ -> a R"] {
        let error = read_as(Model::Mtm, &format!("tapes: 2\n{rule}")).unwrap_err().to_string();
        assert!(error.contains("the next state is missing"), "{error}");
    }
}
