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
