//! Each variant gives the clean file's result, or a message that names the cause.

use crate::support::{call, mcc, parse, refusal, repository, result};

const YAML: &str = "# Adds 1.
input: '1011'
blank: ' '
start state: find
table:
  find:
    [0, 1]: R
    ' ': {L: carry}
  carry:
    1: {write: 0, L: carry}
    [0, ' ']: {write: 1, L: done}
  done:
";

/// A file's name, its inputs and its result.
const SAMPLES: [(&str, &[&str], &str); 14] = [
    ("examples/swhile/gcd.swhile", &["ab", "bb"], "b"),
    ("examples/swhile/swap.swhile", &["aab"], "bba"),
    ("examples/while/reverse.while", &["[1, 2]"], "[2, 1]"),
    ("examples/goto/halve.goto", &["7"], "3"),
    ("examples/lturing/trim.lturing", &["00101"], "101"),
    ("examples/mtm/add.tm", &["1011", "110"], "10001"),
    ("examples/cmm/add.cmm", &["3", "4"], "7"),
    ("examples/c/root.c", &["2", "2"], "17/12"),
    ("examples/rec/power.rec", &["5", "2"], "32"),
    ("examples/p/collatz.p", &["3"], "7"),
    ("tests/cases/sort.morphett", &["bab"], "abb"),
    ("tests/cases/mirror.jff", &["ab"], "abba"),
    ("increment.yaml", &[], "1100"),
    ("beaver.bb", &[], "1111"),
];

/// Makes the replacements in each sample but those with the extensions `except`.
#[track_caller]
fn makes_no_difference(replacements: &[(&str, &str)], except: &[&str]) {
    let mut changed = 0;
    for (name, inputs, expected) in SAMPLES {
        let clean = match name {
            "increment.yaml" => YAML.into(),
            "beaver.bb" => "# Two states.\n1RB1LB_1LA1RZ\n".into(),
            _ => std::fs::read_to_string(repository(name)).unwrap(),
        };
        let text = replacements.iter().fold(clean.clone(), |text, (from, to)| text.replace(from, to));
        if text != clean && !except.iter().any(|extension| name.ends_with(extension)) {
            assert_eq!(result(&parse(name, &text), inputs), expected, "{name} with {replacements:?}");
            changed += 1;
        }
    }
    assert!(changed > 0, "no sample has {replacements:?}");
}

#[test]
fn every_line_end_is_one() {
    for end in ["\r", "\r\n", "\r\r\n", "\u{b}", "\u{2028}", "\u{200b}\n", " \n"] {
        makes_no_difference(&[("\n", end)], &[]);
    }
    assert_eq!(result(&parse("dos.morphett", "0 a b r halt\r\n\u{1a}"), &["a"]), "b");
}

#[test]
fn every_space_is_one() {
    makes_no_difference(&[(" ", "\u{a0}")], &[".jff"]);
    makes_no_difference(&[(" ", "\u{2009}")], &[".jff"]);
    makes_no_difference(&[("  ", "\t")], &[".yaml"]);
}

#[test]
fn typeset_marks_are_the_plain_ones() {
    makes_no_difference(&[("fi", "ﬁ"), ("fl", "ﬂ")], &[]);
    makes_no_difference(&[("ε", "ϵ"), ("X1", "X₁"), ("=/", "≠"), ("/=", "≠"), ("->", "→")], &[".jff"]);
    makes_no_difference(&[("*", "∗"), ("^", "ˆ"), ("|", "∣")], &[]);
    makes_no_difference(&[("-", "−")], &[".jff"]);
    for dash in ["–", "—"] {
        makes_no_difference(&[("--", dash)], &[".jff", ".cmm"]);
    }
    makes_no_difference(&[("--", "- -")], &[".jff", ".c"]);
}

#[test]
fn a_dash_after_an_operand_subtracts() {
    let program = parse("dash.p", "– Less 2.\nPROGRAM(X0)\n  X1 := X0\n    – 2; – done\nRESULT(X1)");
    assert_eq!(result(&program, &["5"]), "3");
    let program = parse("dash.c", "int main(int n) { return –n; }");
    assert_eq!(result(&program, &["5"]), "-5");
    assert!(program.warnings()[0].contains("read as a minus sign"));
}

#[test]
fn keywords_in_the_other_case_are_read_or_named() {
    let yaml = [("input", "Input"), ("table", "TABLE"), ("L:", "l:"), (": R", ": r"), ("write", "Write")];
    let text = yaml.iter().fold(YAML.to_string(), |text, (from, to)| text.replace(from, to));
    assert_eq!(result(&parse("cased.txt", &text), &[""; 0]), "1100");
    for (name, text) in [
        ("a.while", "read X; Y := HD X; write Y"),
        ("a.while", "read X; Y := Cons X X; write Y"),
        ("a.while", "a READ X { Y := X } WRITE Y"),
        ("a.goto", "read X; Y := TL X; write Y"),
        ("a.c", "int main(int n) { WHILE (n) n--; return n; }"),
    ] {
        assert!(refusal(name, text).contains("in lower case"), "{}", refusal(name, text));
    }
    assert!(parse("a.while", "read X; Y := NIL; write Y").warnings()[0].contains("did you mean `nil`?"));
}

#[test]
fn a_format_that_takes_no_typography_names_it() {
    assert!(refusal("a.bb", "1RB1LB_1LA—").contains("may stand for hyphens"));
    assert!(refusal("a.jff", "<structure\u{a0}a='1'/>").contains("U+00A0"));
    assert!(refusal("a.yaml", &YAML.replace('\'', "′")).contains("U+2032"));
    assert!(parse("a.morphett", "0 ∗ a r halt").warnings()[0].contains("not the wildcard"));
}

#[test]
fn an_accent_is_one_symbol_however_it_is_stored() {
    let composed = "é";
    let decomposed = "e\u{301}";
    for (name, text) in [
        ("a.morphett", "0 é x r halt"),
        ("a.tm", "head: on-input\nresult: whole-tape\ns é -> x R h"),
        ("a.yaml", "blank: ' '\nstart state: s\ntable:\n  s:\n    é: {write: x, R: h}\n  h:"),
        ("a.swhile", "-- alphabet: éx\nif car_é?(X1) then X0 := 'x'; end if;"),
    ] {
        for in_file in [composed, decomposed] {
            let program = parse(name, &text.replace(composed, in_file));
            assert_eq!(
                [result(&program, &[composed]), result(&program, &[decomposed])],
                ["x", "x"],
                "{name}"
            );
        }
    }
    assert_eq!(result(&parse("a.morphett", "0 * x r halt"), &["n\u{303}a"]), "xa");
}

#[test]
fn an_input_is_read_as_it_looks() {
    let jflap = std::fs::read_to_string(repository("tests/cases/mirror.jff")).unwrap();
    for (name, text, typed, expected) in [
        ("a.morphett", "0 - + r halt", "–1", "+1"),
        ("a.morphett", "0 − + r halt", "-1", "+1"),
        ("a.morphett", "0 - + r 0\n0 – x r halt", "-–", "+x"),
        ("a.morphett", "0 _ x r halt", "ϵ", "x"),
        ("a.jff", &jflap, "ab\u{200b} \t", "abba"),
        ("a.while", "read X; Y := X; write Y", "⟨1.\u{200b}nil⟩", "[1]"),
        ("a.swhile", "-- alphabet: fi\nX0 := X1;", "ﬁ", "fi"),
        ("a.c", "int main(int n) { return n; }", "\u{feff}–7\u{a0}", "-7"),
    ] {
        assert_eq!(result(&parse(name, text), &[typed]), expected, "{typed:?}");
    }
    // Without its raised or lowered digits, each would be another number.
    for typed in ["2¹⁰", "101₂", "1\u{a0}0"] {
        assert_eq!(call(&["run", "examples/p/double.p", typed], "").0, 1, "{typed}");
    }
}

#[test]
fn a_guessed_encoding_gets_a_warning_where_it_matters() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, bytes: &[u8]| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        folder.path().join(name).display().to_string()
    };
    let warns = |args: &[&str]| {
        String::from_utf8(mcc(args).output().unwrap().stderr).unwrap().contains("read as Windows-1252")
    };
    let remark = save("remark.morphett", b"; a\xf1o\n0 * * r halt\n");
    assert!(!warns(&["run", &remark, "a"]));
    assert!(warns(&["run", &save("symbol.morphett", b"0 a \xe6 r halt\n"), "a"]));
    assert!(warns(&["run", &save("wide.morphett", b"0 a \xb0\xa1 r halt\n"), "a"]));
    assert!(warns(&["run", &save("alphabet.swhile", b"-- alphabet: a\xe6\nX0 := X1;"), "a"]));
    assert!(warns(&["run", &remark, "--input-file", &save("input.txt", b"\xe6\n")]));
    assert!(warns(&["test", &remark, "--cases", &save("value.csv", b"input,result\n\xe6,\xe6\n")]));
    assert!(!warns(&["test", &remark, "--cases", &save("note.csv", b"input,result,note\na,a,\xe6\n")]));
}

#[test]
fn a_document_is_not_taken_for_text() {
    assert!(refusal("a.while", "{\\rtf1\\ansi read X;}").contains("rich text"));
}

#[test]
fn cases_may_be_one_json_array() {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let cases =
        "[\n  {\"inputs\": [\"ab\"],\n   \"result\": \"ba\"},\n  {\"inputs\": [\"a\"], \"result\": \"a\"}\n]";
    std::io::Write::write_all(&mut file, cases.as_bytes()).unwrap();
    let cases = file.path().to_str().unwrap();
    let (code, report, _) =
        call(&["test", "examples/swhile/swap.swhile", "--cases", cases, "--format", "csv"], "");
    assert!(code == 5 && report.contains(",1,2,"), "{report}");
}

#[test]
fn a_state_that_looks_like_another_formats_comment_is_still_a_state() {
    for name in ["---", "#", ";", "%a", "<structure>", "---F-"] {
        let text = format!("{name} -> {name}x  // note\n{name}x * -> a L halt");
        let reformatted = crate::support::succeeds(&["convert", "-", "--from", "tm", "--to", "tm"], &text);
        assert_eq!(crate::support::succeeds(&["run", "-", "--from", "tm"], &reformatted), "a\n", "{name}");
    }
    assert_eq!(crate::support::succeeds(&["run", "-"], "# 2 -> R 4\n1RB1LB_1LA1RZ"), "1111\n");
}
