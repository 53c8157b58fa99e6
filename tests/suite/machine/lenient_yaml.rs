//! What turingmachine.io runs although it is not YAML, or not a function. The results are the site's.

use super::ending;
use crate::support::parse;

/// The result on `input`, and the number of warnings, of a state with these rules.
#[track_caller]
fn outcome(rules: &str, input: &str) -> (String, usize) {
    let text =
        format!("input: '{input}'\nblank: ' '\nstart state: scan\ntable:\n  scan:\n    {rules}\n  end:\n");
    let machine = parse("m.yaml", &text);
    let indented: String = text.lines().map(|line| format!("  {line}\n")).collect();
    let exported = parse("m.yaml", &format!("name: m\nsource code: |\n{indented}"));
    assert_eq!(ending(&exported, &[]), ending(&machine, &[]));
    (ending(&machine, &[]).0, machine.warnings().len())
}

#[test]
fn the_later_key_wins_but_digits_come_first() {
    assert_eq!(outcome("[a, b]: R\n    b: {write: c, R: end}", "aab"), ("aac".into(), 1));
    assert_eq!(outcome("b: {write: c, R: end}\n    [a, b]: R", "aab"), ("aab".into(), 1));
    assert_eq!(outcome("[0, 1]: R\n    1: {write: c, R: end}", "001"), ("001".into(), 1));
    assert_eq!(outcome("[0, 1]: R\n    '1': {write: c, R: end}", "001"), ("001".into(), 1));
    assert_eq!(outcome("[a, b]: R\n    b: {R: scan}", "aab"), ("aab".into(), 0));
}

#[test]
fn a_part_of_a_key_that_is_no_symbol_never_matches() {
    for key in ["[,a]", "[~, a]", "[a, bb]", "'a, b'", "[a, '']", "[a, ‘b’]", "[a,:]"] {
        assert_eq!(
            outcome(&format!("{key}: R\n    b: {{write: c, R: end}}"), "aab"),
            ("aac".into(), 1),
            "{key}"
        );
    }
    assert_eq!(outcome("[a,,,b]: {write: c, R}", "a,b"), ("ccc".into(), 0));
}

#[test]
fn layout_that_yaml_forbids_is_read() {
    let layouts = [
        "a: R\n    b: {write: c, R: end}# mark it",
        "a: 'R'# go on\n    b: {write: c,# mark it\n      R: end}",
        "a: R\n    b: {write: c,\n  R: end\n}",
        "a: R\n    \tb:\t{write: c, R: end}\n\t\n\t# done",
        "a: {R} b: {write: c, R: end}",
        "a: R\n    b: {write: [c], R: end}\n  idle: []",
    ];
    for rules in layouts {
        assert_eq!(outcome(rules, "aab").0, "aac", "{rules}");
    }
}

#[test]
fn valid_yaml_keeps_its_meaning() {
    assert_eq!(
        outcome("['#', a#b, '''', \"\\\"\", '[']: {\"write\":'#', R} # it's [", "#''\"["),
        ("####".into(), 1)
    );
    let described = "about: it's a\n  'machine # of sorts\nnote: >\n  {a}# [,\nblank: _\nstart state: s\ntable: {s: {_: {write: x, R: e}}, e}";
    assert_eq!(ending(&parse("m.yaml", described), &[]).0, "x");
}

#[test]
fn the_warnings_point_at_the_keys() {
    let text = "blank: ' '\nstart state: s\ntable:\n  s:\n    [,0,1]: R# é\n    1: L\n    ‘a’: R\n";
    insta::assert_snapshot!(parse("m.yaml", &text.replace("R#", "{R}#")).warnings().join("\n\n"));
}
