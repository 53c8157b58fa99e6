//! Nondeterministic machines.

mod random;
mod reference;

use crate::support::{ENGINES, call, object, parse, refusal, run, succeeds};
use mcc::{ConvertOptions, ErrorKind, Model, RunOptions, Status};
use serde_json::json;

const CONTAINS: &str = "examples/ntm/contains.tm";
const HEADER: &str = "nondeterministic: yes\nhead: on-input\nfinal: yes\nreject: no\n";

/// The first rule runs off along the tape, and the second accepts a word that starts with `a`.
const RUNS_OFF: &str =
    "go a|b -> R away\ngo a -> R look\nlook * -> S yes\naway * -> b R away\naway c -> S yes\n";

fn machine(rules: &str) -> String {
    format!("{HEADER}{rules}")
}

fn verdicts(file: &str, words: &[String]) -> Vec<bool> {
    let program = mcc::Program::open(crate::support::repository(file), &Default::default()).unwrap();
    words
        .iter()
        .map(|word| run(&program, &[word], ENGINES[word.len() % 3], 1000).accepted().unwrap())
        .collect()
}

#[test]
fn the_examples_accept_their_languages() {
    let word = |number: u32| format!("{number:b}")[1..].replace('0', "a").replace('1', "b");
    let words: Vec<String> = (1..128).map(word).collect();
    let expected = |holds: fn(&String) -> bool| words.iter().map(holds).collect::<Vec<_>>();
    assert_eq!(verdicts(CONTAINS, &words), expected(|word| word.contains("bab")));
    assert_eq!(
        verdicts("examples/ntm/square.tm", &words),
        expected(|word| word[..word.len() / 2].repeat(2) == *word)
    );
    let numbers: Vec<String> = (0..40).map(|number| "1".repeat(number)).collect();
    let composite: Vec<bool> =
        (0..40).map(|number| (2..number).any(|divisor| number % divisor == 0)).collect();
    assert_eq!(verdicts("examples/ntm/composite.tm", &numbers), composite);
}

#[test]
fn a_path_that_never_halts_hides_none_that_accepts() {
    for via in [&[][..], &["--via", "mtm"], &["--via", "tm"]] {
        let report = object(&succeeds(&[&["run", "-", "ab", "--json"], via].concat(), &machine(RUNS_OFF)));
        assert_eq!((&report["accepted"], &report["result"]), (&json!(true), &json!("ab")), "{via:?}");
    }
}

#[test]
fn with_no_accepting_path_an_endless_one_makes_the_run_endless() {
    let cycle = "go b -> R back\ngo b -> S no\nback * -> L go\n";
    for (rules, method) in [(cycle, "cycle"), (RUNS_OFF, "invariant")] {
        let (code, report, _) = call(&["run", "-", "ba", "--json", "--max-memory", "32M"], &machine(rules));
        assert_eq!((code, &object(&report)["method"]), (4, &json!(method)));
        let limited = run(&parse("endless.tm", &machine(rules)), &["ba"], ENGINES[0], 77);
        assert_eq!((limited.status(), limited.steps()), (Status::Limit, "77".into()));
    }
}

#[test]
fn no_configuration_is_visited_twice() {
    // There are 2^300 paths, through 600 configurations.
    let rules = "go a -> R go\ngo a -> R other\nother a -> R go\nother a -> R other\n";
    let run = run(&parse("wide.tm", &machine(rules)), &["a".repeat(300)], ENGINES[2], 1000);
    assert_eq!((run.accepted(), run.steps()), (Some(false), "300".into()));
}

#[test]
fn the_search_stops_at_the_memory_limit() {
    let guesses = machine("go _ -> a R go\ngo _ -> b R go\ngo c -> S yes\n");
    let run = parse("guesses.tm", &guesses).run(&[""], &RunOptions::default().max_memory(1 << 20)).unwrap();
    assert!(run.reason().unwrap().starts_with("the memory limit was reached"), "{run:?}");
}

#[test]
fn variables_and_parameters_give_choices_too() {
    let rules = "symbols: a b\ngo ?x -> R find(?x)\ngo ?x -> R go\ngo _ -> S no\n\
                 find(x) x -> S yes\nfind(x) _ -> S no\nfind(x) * -> R *\n";
    let repeats = parse("repeats.tm", &machine(rules));
    let accepts = |word| run(&repeats, &[word], ENGINES[2], 100).accepted().unwrap();
    assert_eq!(["ab", "abb", "aba", "b"].map(accepts), [false, true, true, false]);
}

#[test]
fn a_jflap_file_with_two_transitions_for_one_case_is_nondeterministic() {
    let export = succeeds(&["convert", "examples/ntm/square.tm", "--to", "jflap"], "");
    assert!(!export.contains('~'));
    let program = parse("square.jff", &export);
    assert_eq!((program.model(), program.warnings()), (Model::Ntm, Vec::new()));
    assert_eq!(
        ["abab", "abba"].map(|word| run(&program, &[word], ENGINES[2], 100).accepted()),
        [Some(true), Some(false)]
    );
    let simulation = succeeds(&["convert", "examples/ntm/square.tm", "--to", "mtm", "--format", "jflap"], "");
    assert_eq!(parse("square.jff", &simulation).model(), Model::Mtm);
}

#[test]
fn a_machine_that_is_read_with_choices_is_written_with_them() {
    let rules = "// Guesses.\nhead: on-input\nfinal: yes\ngo a -> a R go\ngo a -> a R yes\n";
    for text in [rules.to_string(), format!("nondeterministic: no\n{rules}")] {
        let (_, written, fault) = call(&["convert", "-", "--from", "ntm", "--to", "ntm"], &text);
        let (_, report, _) = call(&["run", "-", "a", "--json"], &written);
        assert!(report.contains(r#""accepted":true"#), "{written}{fault}");
    }
    let (_, _, fault) = call(&["convert", CONTAINS, "--to", "jflap", "--input", "ab"], "");
    assert!(fault.contains("`--input` does not apply to ntm"), "{fault}");
}

#[test]
fn from_ntm_makes_choices_of_the_clashes_in_any_format() {
    let morphett = "0 a a r halt-reject\n0 a b r halt-accept\n";
    let (_, report, _) = call(&["run", "-", "a", "--from", "ntm", "--json"], morphett);
    assert_eq!((&object(&report)["accepted"], &object(&report)["result"]), (&json!(true), &json!("b")));
}

#[test]
fn nothing_converts_to_a_source_only_model() {
    let sources_only = Model::sources().iter().filter(|model| !Model::all().contains(model));
    assert!(sources_only.clone().any(|&model| model == Model::Ntm));
    for &model in sources_only {
        let program = parse("same.while", "read X; Y := X; write Y");
        let error = program.convert(&ConvertOptions::to(model)).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Usage, "{error}");
    }
}

#[test]
fn the_tools_for_a_course_work() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name).display().to_string()
    };
    let simulation = file("simulation.tm", &succeeds(&["convert", CONTAINS, "--to", "mtm"], ""));
    assert_eq!(call(&["equiv", CONTAINS, &simulation, "--count", "60"], "").0, 0);
    assert_eq!(call(&["equiv", CONTAINS, "examples/ntm/square.tm", "--by", "acceptance"], "").0, 5);
    let cases = file(
        "cases.jsonl",
        "{\"input\": \"abab\", \"accepted\": true}\n{\"input\": \"abba\", \"accepted\": false}\n",
    );
    assert_eq!(call(&["test", CONTAINS, "--cases", &cases], "").0, 0);
    assert_eq!(call(&["verify", CONTAINS, "--to", "goto"], "").0, 0);
}

#[test]
fn views() {
    let output = |args: &[&str], stdin: &str| {
        let (code, stdout, stderr) = call(args, stdin);
        format!("$ mcc {}\n{stdout}{stderr}exit {code}\n", args.join(" "))
    };
    let cycle = machine("go b -> S no\ngo b -> R back\nback * -> L go\n");
    let outputs = [
        output(&["trace", "examples/ntm/square.tm", "abab"], ""),
        output(&["trace", CONTAINS, "abba"], ""),
        output(&["trace", "-", "b", "--max-steps", "5"], &cycle),
        output(&["graph", CONTAINS, "bab", "--tree"], ""),
        output(&["graph", "-", "b", "--format", "mermaid"], &cycle),
        output(&["graph", CONTAINS, "bbbb", "--max-nodes", "4"], ""),
        output(&["enumerate", CONTAINS, "--count", "14"], ""),
    ];
    insta::assert_snapshot!(outputs.join("\n"));
}

#[test]
fn messages() {
    let clash = "final: yes\ngo a -> R go\ngo a -> S yes\n";
    let stderr = |args: &[&str], stdin: &str| call(args, stdin).2;
    let messages = [
        refusal("clash.tm", clash),
        refusal("maybe.tm", &format!("nondeterministic: maybe\n{clash}")),
        refusal("slip.tm", &format!("nondeterminstic: yes\n{clash}")),
        stderr(&["run", CONTAINS, "--from", "tm"], ""),
        stderr(&["convert", "examples/tm/increment.tm", "--to", "ntm"], ""),
        stderr(&["graph", "examples/tm/increment.tm", "--tree"], ""),
        stderr(&["check", "-"], &machine("go * -> R go\ngo a -> S yes\nlost a -> S no\n")),
        stderr(
            &["convert", "-", "--to", "jflap"],
            &format!("nondeterministic: yes\n{}", clash.replace(" a ", " _ ")),
        ),
    ];
    insta::assert_snapshot!(messages.join("\n"));
}
