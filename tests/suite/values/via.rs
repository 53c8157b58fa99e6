//! `mcc run --via`, and `mcc verify`, which runs translations the same way.

use crate::support::{call, object, succeeds};
use serde_json::{Value, json};

const REVERSE: &str = "examples/while/reverse.while";

/// On n it gives a tree of 2^n leaves.
const DOUBLING: &str = "read X; Y := 1; while X do Y := cons Y Y; X := tl X end; write Y";

fn run_json(args: &[&str], program: &str) -> Value {
    object(&succeeds(&[&["run", "--json"], args].concat(), program))
}

#[test]
fn via_gives_the_result_of_the_source_and_the_steps_of_the_target() {
    let with_options =
        [&["tm", "--symbols", "2"][..], &["morphett"], &["p", "--core"], &["goto", "--style", "textbook"]];
    let plain = "swhile while while1 goto lturing tm mtm cmm c rec p".split(' ').map(|name| vec![name]);
    for target in plain.chain(with_options.map(<[_]>::to_vec)) {
        let program = "-- alphabet: ab\nX0 := cons_b(cdr(X1));";
        let with = |command: &[&str]| succeeds(&[command, &target, &["--from", "swhile"]].concat(), program);
        let run = object(&with(&["run", "-", "aa", "--json", "--via"]));
        assert_eq!(run["result"], "ba", "{target:?}");
        let translation = with(&["convert", "-", "--to"]);
        let encoded = with(&["encode", "-", "aa", "--to"]);
        let args = [vec!["-", "--from", target[0], "--"], encoded.lines().collect()].concat();
        assert_eq!(run["steps"], run_json(&args, &translation)["steps"], "{target:?}");
    }
}

#[test]
fn via_reports_the_steps_beside_the_result() {
    let steps = run_json(&[REVERSE, "[1, 2]", "--via", "tm"], "")["steps"].clone();
    let expected = json!({"status": "halted", "result": "[2, 1]", "steps": steps, "via": "tm"});
    assert_eq!(run_json(&[REVERSE, "[1, 2]", "--via", "tm"], ""), expected);
    let note = format!("The tm translation takes {} steps.\n", steps.as_str().unwrap());
    assert_eq!(call(&["run", REVERSE, "[1, 2]", "--via", "tm"], ""), (0, "[2, 1]\n".into(), note));
    assert_eq!(run_json(&[REVERSE, "--input", "[1, 2]", "--via", "mtm"], "")["result"], "[2, 1]");
}

#[test]
fn via_keeps_acceptance_between_machines_and_says_where_it_is_lost() {
    let machine = "head: on-input\nfinal: h\ns a -> R h";
    let via = |input, target| run_json(&["-", input, "--from", "tm", "--via", target], machine);
    assert_eq!([&via("a^", "mtm")["accepted"], &via("x", "mtm")["accepted"]], [true, false]);
    assert_eq!([&via("x", "while")["result"], &via("x", "while")["accepted"]], [&json!("x"), &Value::Null]);
    let (_, _, notes) = call(&["run", "-", "a", "--from", "tm", "--via", "while"], machine);
    assert!(notes.contains("whether the machine accepts"), "{notes}");
}

#[test]
fn via_applies_the_limits_to_the_target_and_refuses_what_makes_no_sense() {
    let (code, printed, _) = call(&["run", REVERSE, "[1]", "--via", "tm", "--max-steps", "50", "--json"], "");
    assert_eq!((code, &object(&printed)["steps"]), (3, &json!("50")));
    for args in [
        &["--core"][..],
        &["--via", "csv"],
        &["--via", "tm", "--input", "1", "2"],
        &["--via", "p", "--symbols", "2"],
    ] {
        assert_eq!(call(&[&["run", REVERSE], args].concat(), "").0, 2, "{args:?}");
    }
}

#[test]
fn values_need_not_be_printable_on_the_way() {
    let first_item = "read X; Y := hd X; write Y";
    let run = run_json(&["-", "[1, 20, 20]", "--via", "swhile", "--max-print-size", "9"], first_item);
    assert_eq!(run["result"], "1");
    let agreed = succeeds(&["verify", "-", "200", "--to", "goto", "--json"], DOUBLING);
    assert_eq!(object(&agreed)["verdict"], "agrees");
    let same = "PROGRAM(X0) X1 := X0 RESULT(X1)";
    let agreed = succeeds(&["verify", "-", "<1, <9, 99>>", "--to", "p", "--json"], same);
    assert_eq!(object(&agreed)["verdict"], "agrees");
}

/// The exit code and the verdict on a translation of the user's own.
fn verify_own(args: &[&str], source: &str, translation: &str) -> (i32, Value) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("translation");
    std::fs::write(&path, translation).unwrap();
    let args = [&["verify", "-", "--json", "--translation", path.to_str().unwrap()], args].concat();
    let (code, report, _) = call(&args, source);
    (code, object(&report)["verdict"].clone())
}

#[test]
fn only_a_wrong_run_is_a_difference() {
    let wrong = DOUBLING.replace("Y := 1", "Y := 2");
    assert_eq!(
        verify_own(&["200", "--to", "while", "--max-print-size", "1K"], DOUBLING, &wrong),
        (5, json!("differs"))
    );
    // No other model can put the head in the middle of its input.
    let (code, report, _) =
        call(&["verify", "-", "a*a", "--from", "morphett", "--to", "while"], "0 a a r halt");
    assert!(code != 5 && !report.contains("differs"), "{report}");
}

#[test]
fn a_comment_switches_no_note_off() {
    for comment in [
        "Checked by mcc.",
        "Translated from goto by mcc.",
        "`mcc encode` and `mcc decode` apply this encoding.",
    ] {
        let (_, _, notes) = call(&["run", "-", "1"], &format!("// {comment}\nread X; Y := X; write Z"));
        assert_eq!(notes, "note: the result is `Z`, which is never assigned\n");
        let machine = format!("// {comment}\nfinal: h\ns _ -> 1 R t\nt _ -> R h");
        let (_, _, notes) = call(&["run", "-", "--from", "tm"], &machine);
        assert!(notes.contains("right of the head") && notes.contains("accepts"), "{notes}");
    }
}
