//! Users' text in the CSV and JUnit that mcc writes.

use crate::support::{call, mcc};

/// The report on one wrong submission of this name.
fn report(name: &str, format: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), "read X; Y := X; write Y").unwrap();
    std::fs::write(folder.path().join("cases.csv"), "input,result\n1,2\n").unwrap();
    let mut test = mcc(&["test", name, "--cases", "cases.csv", "--format", format]);
    String::from_utf8(test.current_dir(&folder).output().unwrap().stdout).unwrap()
}

#[test]
fn a_field_that_a_spreadsheet_might_divide_is_quoted() {
    let grades = report("x;=1+1;.while", "csv");
    assert_eq!(grades.lines().nth(1), Some("\"x;=1+1;.while\",0,1,\"on `1`: gives `1`, not `2`\""));
    let machine = "\"x;=1\" \"\\u{9}\" -> R \"=\\\"h\"";
    let (_, table, _) = call(&["convert", "-", "--from", "tm", "--to", "csv"], machine);
    assert!(table.contains("\"x;=1\",") && table.contains(",\"'=\"\"h\","), "{table}");
    let rows = csv::Reader::from_reader(table.as_bytes()).into_records();
    assert!(rows.map(Result::unwrap).any(|row| &row[0] == "x;=1" && &row[1] == "'\t"), "{table}");
}

#[test]
fn junit_has_the_reason_as_text_too() {
    let xml = report("a&b.while", "junit");
    let document = roxmltree::Document::parse(&xml).unwrap();
    let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert_eq!(failure.text(), Some("gives `1`, not `2`"));
    assert_eq!(failure.attribute("message"), failure.text());
}
