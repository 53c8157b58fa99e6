//! Grades for people, spreadsheets, scripts and continuous integration.

use super::grade::{Grade, Mark, quoted_all};
use crate::targets::escape;
use serde_json::json;

/// A row for each submission, under a header.
pub fn rows(grades: &[Grade]) -> impl Iterator<Item = [String; 4]> {
    let row = |grade: &Grade| {
        let failed = |mark: Mark| {
            mark.failure().map(|reason| format!("on {}: {}", quoted_all(&mark.inputs()), reason))
        };
        let failure = grade.error.clone().or_else(|| grade.first_failure().and_then(failed));
        let warned = grade.warnings.first().map_or(String::new(), |warning| format!(" (warning: {warning})"));
        let first_failure = failure.map_or(String::new(), |failure| failure + &warned);
        [grade.file.clone(), grade.passed().to_string(), grade.marks().len().to_string(), first_failure]
    };
    [["file", "passed", "cases", "first failure"].map(String::from)].into_iter().chain(grades.iter().map(row))
}

pub fn csv(grades: &[Grade]) -> String {
    escape::csv(rows(grades))
}

/// One object a line.
pub fn json(grades: &[Grade]) -> String {
    let mark = |mark: Mark| json!({"inputs": mark.inputs(), "passed": mark.failure().is_none(), "failure": mark.failure()});
    let line = |grade: &Grade| {
        let passed = grade.passed();
        let cases = grade.marks().map(mark).collect::<Vec<_>>();
        let object = json!({"file": grade.file, "passed": passed, "failed": cases.len() - passed, "error": grade.error, "warnings": grade.warnings, "cases": cases});
        format!("{object}\n")
    };
    grades.iter().map(line).collect()
}

pub fn junit(grades: &[Grade]) -> String {
    let suites: String = grades.iter().map(suite).collect();
    format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n{suites}</testsuites>\n")
}

fn suite(grade: &Grade) -> String {
    let file = escape::xml(&grade.file);
    let element = if grade.error.is_some() { "error" } else { "failure" };
    let test = |name: &str, failure: Option<&str>, seconds: f32| {
        // Some services show only the attribute, and others only the text.
        let content = failure.map_or(String::new(), |reason| {
            format!("<{element} message=\"{0}\">{0}</{element}>", escape::xml(reason))
        });
        format!(
            "    <testcase classname=\"{file}\" name=\"{}\" time=\"{:.3}\">{content}</testcase>\n",
            escape::xml(name),
            seconds
        )
    };
    let mut tests: Vec<String> = (grade.marks().zip(1..))
        .map(|(mark, number)| {
            test(&format!("{number}: {}", quoted_all(&mark.inputs())), mark.failure(), mark.seconds)
        })
        .collect();
    if tests.is_empty() {
        tests.push(test("cases", grade.error.as_deref(), 0.0));
    }
    let wrong = tests.len() - grade.passed();
    let (failures, errors) = if grade.error.is_some() { (0, wrong) } else { (wrong, 0) };
    let time = grade.marks().fold(0.0, |sum, mark| sum + f64::from(mark.seconds));
    let counts =
        format!("tests=\"{}\" failures=\"{failures}\" errors=\"{errors}\" time=\"{time:.3}\"", tests.len());
    format!("  <testsuite name=\"{file}\" {counts}>\n{}  </testsuite>\n", tests.concat())
}
