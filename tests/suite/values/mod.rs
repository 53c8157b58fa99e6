//! Values as they are typed, printed and compared. `src/value/round_trip.rs` has the random values.

mod reports;
mod via;

use crate::support::{call, object, parse, repository, result, succeeds};
use fastrand::Rng;
use serde_json::json;

const APPEND: &str = "head: on-input\nfinal: h\ns 1 -> R s\ns _ -> 1 S h\n";
const DOUBLING: &str =
    "-- alphabet: ab\nX0 := 'a';\nwhile nonem?(X1) loop X0 := X0 & X0; X1 := cdr(X1); end loop;";
const SAME_TREE: &str = "read X; Y := X; write Y";

/// The exit code of `mcc test` on one case.
fn grade(name: &str, program: &str, case: serde_json::Value) -> i32 {
    let folder = tempfile::tempdir().unwrap();
    let [file, cases] = [(name, program), ("cases.jsonl", &case.to_string())].map(|(name, text)| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).display().to_string()
    });
    call(&["test", &file, "--cases", &cases], "").0
}

#[test]
fn a_tape_is_read_as_runs() {
    let run = object(&succeeds(&["run", "-", "1^1000001", "--from", "tm", "--json"], APPEND));
    assert_eq!([&run["result"], &run["accepted"]], [&json!("1^1000002"), &json!(true)]);
    let same = parse("same.tm", "head: on-input\nsymbols: a b\nfinal: h\ns * -> S h");
    for (runs, cells) in [("a^3b^2", "aaabb"), ("ab^2 (a_)^2 b^0", "abba_a"), ("b(a b)^2", "babab")] {
        assert_eq!(result(&same, &[runs]), cells);
    }
}

#[test]
fn faulty_runs_are_refused() {
    let strict = "symbols: a b\nfinal: h\ns * -> S h";
    for (input, message) in [
        ("a^", "runs are written like `1^5 (01)^300`"),
        ("a^2^2", "runs are written like"),
        ("a^2 (ac)^3", "`c` is not in the alphabet"),
        ("a^99999999999", "too many to hold"),
    ] {
        let (code, _, stderr) = call(&["run", "-", input, "--from", "tm"], strict);
        assert!(code != 0 && stderr.contains(message), "{input}: {stderr}");
    }
}

#[test]
fn a_caret_that_can_be_a_cell_stays_one() {
    let naming = parse("power.tm", "head: on-input\nsymbols: 0 1 ^\nfinal: h\ns * -> S h");
    assert_eq!(result(&naming, &["10^1000001"]), "10^1000001");
    assert_eq!(result(&naming, &["^↑3 1↑2"]), "^^^11");
    let any_symbol = parse("any.morphett", "0 * * * halt");
    assert_eq!(result(&any_symbol, &["2^3"]), "2^3");
    assert_eq!(result(&any_symbol, &["x^1000001 y"]), "x^1000001 y");
}

#[test]
fn a_long_tape_can_be_expected_in_any_division_into_runs() {
    let case = |expected: &str| json!({"inputs": ["1^1000001"], "result": expected});
    assert_eq!(grade("append.tm", APPEND, case("(11)^500001")), 0);
    assert_eq!(grade("append.tm", APPEND, case("1^1000001")), 5);
}

#[test]
fn a_long_result_is_verified_and_decoded() {
    let input = "a".repeat(20);
    let report = succeeds(&["verify", "-", &input, "--from", "swhile", "--to", "mtm", "--json"], DOUBLING);
    assert_eq!(object(&report)["verdict"], "agrees");
    let word = succeeds(&["decode", "-", "a^1048576", "--from", "swhile", "--to", "mtm"], DOUBLING);
    assert!(word.trim_end() == "a".repeat(1 << 20));
}

#[test]
fn what_run_prints_is_an_input_an_expected_result_and_a_result_to_decode() {
    type Input = fn(&mut Rng) -> String;
    let tree: Input = |rng| format!("[{}, [{}]].{}", rng.u8(..9), rng.u8(..9), rng.u8(..4));
    let word: Input = |rng| (0..rng.usize(1..4)).map(|_| ['<', ']', '(', ')', '^'][rng.usize(..5)]).collect();
    let same_word = "-- alphabet: < ] ( ) ^\nX0 := X1;";
    let kinds: [(&str, &str, &[&str], Input); 11] = [
        ("while", SAME_TREE, &["--show=list"], tree),
        ("while", SAME_TREE, &["--show=tree"], tree),
        ("while", SAME_TREE, &["--show=atoms"], tree),
        ("swhile", same_word, &[], word),
        ("swhile", same_word, &["--show=stack"], word),
        ("swhile", same_word, &["--show=vector"], word),
        ("swhile", same_word, &["--numbers", "--show=stack"], |rng| format!("<{}, 2^1e9]", rng.u8(..))),
        ("p", "PROGRAM(X0) X1 := X0 RESULT(X1)", &[], |rng| format!("<{}, <9, 99>>", rng.u8(..))),
        ("c", "float main(float x) { return x; }", &[], |rng| format!("{}/6", rng.u8(..))),
        ("tm", "head: on-input\nsymbols: 0 1\nfinal: h\ns * -> S h", &["--show=output"], |rng| {
            format!("{:b}_1", rng.u8(..))
        }),
        ("tm", "head: on-input\nsymbols: ab ( )\nfinal: h\ns * -> S h", &[], |rng| {
            format!("{{( )}}^2 ab^{} )", 1_000_000 + rng.u32(..9))
        }),
    ];
    let rng = &mut Rng::with_seed(13);
    for (model, program, flags, input) in kinds {
        let result_of = |command: &[&str]| {
            let printed = succeeds(&[command, &["--from", model, "--json"], flags].concat(), program);
            object(&printed)["result"].as_str().unwrap().to_string()
        };
        let printed = result_of(&["run", "-", &input(rng)]);
        assert_eq!(result_of(&["run", "-", &printed]), printed);
        let case = json!({"inputs": [printed], "flags": flags, "result": printed});
        assert_eq!(grade(&format!("same.{model}"), program, case), 0, "{printed}");
        // A translation prints words plainly, whatever the flags of its source.
        if model != "swhile" || flags.is_empty() {
            assert_eq!(result_of(&["decode", "-", &printed, "--to", model]), printed);
        }
    }
}

#[test]
fn a_memory_or_a_list_of_variables_is_an_expected_result() {
    let rng = &mut Rng::with_seed(13);
    for (file, show, signs) in [
        ("cmm/add.cmm", "--show=memory", ["", ""]),
        ("nwhile/gcd.nwhile", "--show=variables", ["", ""]),
        ("ram/distance.ram", "--show=variables", ["-", ""]),
    ] {
        let path = format!("examples/{file}");
        let program = std::fs::read_to_string(repository(&path)).unwrap();
        let name = file.split_once('/').unwrap().1;
        let inputs = signs.map(|sign| format!("{sign}{}", rng.u8(1..)));
        let printed = succeeds(&["run", &path, show, "--", &inputs[0], &inputs[1]], "");
        let case = |result: String| json!({"inputs": inputs, "flags": [show], "result": result});
        // With other spacing, it can pass only by being read.
        assert_eq!(grade(name, &program, case(printed.trim().replace(' ', "  "))), 0, "{printed}");
        assert_eq!(grade(name, &program, case(format!("{}1", printed.trim()))), 5, "{printed}");
    }
}

#[test]
fn show_list_prints_a_numeral_as_its_items() {
    let flags = "read X;\n  Y := [false, false, false]\nwrite Y";
    assert_eq!(succeeds(&["run", "-", "nil", "--show", "list"], flags), "[0, 0, 0]\n");
    assert_eq!(succeeds(&["run", "-", "nil", "--show", "list"], SAME_TREE), "[]\n");
    assert_eq!(succeeds(&["run", "-", "[2, [1]]", "--show", "list"], SAME_TREE), "[2, [1]]\n");
}

#[test]
fn dots_need_no_brackets_and_group_to_the_right() {
    let same = parse("same.while", SAME_TREE);
    for (input, tree) in [("1.2.3.nil", "[1, 2, 3]"), ("nil.(nil.nil)", "2"), ("(1.nil).2.nil", "[[1], 2]")] {
        assert_eq!(result(&same, &[input]), tree);
    }
    for input in ["1.", ".1", "1..2", "<1>", "(1.2>", "[1.]"] {
        assert_eq!(call(&["run", "-", input], SAME_TREE).0, 1, "{input}");
    }
}

#[test]
fn angle_brackets_are_the_pair_of_p() {
    let text = "PROGRAM(X0) X1 := X0 RESULT(X1)";
    let same = parse("same.p", text);
    for (input, number) in [("<2,3>", "108"), ("<1, <1,0>> + 1", "19"), ("⟨0, 2⟩", "9")] {
        assert_eq!(result(&same, &[input]), number);
    }
    for (input, message) in [("<1,2", "`<` is not closed"), ("<1,2)", "expected `>`"), ("<1>", "2 numbers")] {
        let (code, _, stderr) = call(&["run", "-", input], text);
        assert!(code == 1 && stderr.contains(message), "{input}: {stderr}");
    }
    let (_, code, _) = call(&["godel", "encode", "-"], "PROGRAM(X0) X0 := SUC(X0) RESULT(X0)");
    assert_eq!(succeeds(&["run", "examples/universal/ip.p", &format!("<{}, 4>", code.trim())], ""), "5\n");
}
