//! WHILE programs as trees, and the self-interpreter.

use super::{open, printed, refusals, result_within};
use crate::generate::sample;
use crate::support::{parse, result};
use crate::tree_while::random_hwhile;
use fastrand::Rng;
use mcc::{LoadOptions, Model, Program};
use tempfile::TempDir;

const SELF: &str = "examples/universal/self.while";
const APPEND: &str = "tests/cases/append.while";

fn encode(text: &str) -> String {
    printed(&["godel", "encode", "-", "--from", "while"], text)
}

fn decode(code: &str, dialect: &str) -> String {
    printed(&["godel", "decode", "--input-file", "-", "--to", dialect], code)
}

#[test]
fn a_code_has_the_atoms_of_the_book() {
    let code = encode("read X; while X do if hd X then Y := 1 end; X := tl X end; write Y");
    assert_eq!(
        code,
        "[0, [[@while, [@var, 0], [[@if, [@hd, [@var, 0]], [[@:=, 1, [@cons, [@quote, nil], [@quote, nil]]]], []], \
         [@:=, 0, [@tl, [@var, 0]]]]]], 1]"
    );
    for dialect in ["while", "hwhile"] {
        assert_eq!(encode(&decode(&code, dialect)), code);
    }
    let quoting = decode("[7, [[2, 9, [@cons, [@quote, [1, 2]], [@tl, [@var, 7]]]]], 9]", "while1");
    assert_eq!(result(&parse("quoting.while", &quoting), &["[4, 5]"]), "[[1, 2], 5]");
}

#[test]
fn a_loop_compares_on_every_turn() {
    let ones = "ones read X { while hd X = 1 { N := cons nil N; X := tl X } } write N";
    assert_eq!(result(&parse("ones.while", &decode(&encode(ones), "while")), &["[1, 1, 1, 2, 1]"]), "3");
}

#[test]
fn long_constants_and_lists_do_not_nest() {
    let text = format!("read X; Y := [{}30000]; write Y", "X, ".repeat(11_000));
    let decoded = parse("long.while", &decode(&encode(&text), "while"));
    assert_eq!(result(&decoded, &["2"]), result(&parse("long.while", &text), &["2"]));
}

#[test]
fn the_self_interpreter_runs_a_program_and_itself_running_it() {
    let interpreter = open(SELF);
    let append = printed(&["godel", "encode", APPEND], "");
    let job = format!("[{append}, ([1, 2].[3])]");
    assert_eq!(result(&interpreter, &[&job]), "[1, 2, 3]");
    let own_code = printed(&["godel", "encode", SELF], "");
    assert_eq!(result(&interpreter, &[format!("[{own_code}, {job}]")]), "[1, 2, 3]");
}

/// Checks that the code's program, and the interpreter on the code, do what `program` does.
fn assert_code_agrees(interpreter: &Program, program: &Program, code: &str, input: &str) -> bool {
    let expected = result_within(program, &[input], 300);
    if expected.is_none() && result_within(program, &[input], 20_000).is_some() {
        return false;
    }
    let budget = if expected.is_some() { 100_000_000 } else { 20_000 };
    let decoded = decode(code, "while");
    assert_eq!(result_within(&parse("decoded.while", &decoded), &[input], budget), expected, "{decoded}");
    assert_eq!(result_within(interpreter, &[format!("[{code}, {input}]")], budget), expected, "{decoded}");
    expected.is_some()
}

#[test]
fn codes_keep_the_meaning_of_random_programs() {
    let interpreter = open(SELF);
    let folder = TempDir::new().unwrap();
    let mut halted = 0;
    for seed in 0..12 {
        let sample = sample(Model::While, seed);
        let program = parse(sample.name, &sample.text);
        let code = encode(&sample.text);
        halted += usize::from(assert_code_agrees(&interpreter, &program, &code, &sample.inputs[0]));

        let rng = &mut Rng::with_seed(seed);
        let path = random_hwhile::write_programs(rng, folder.path());
        let program = Program::open(&path, &LoadOptions::default()).unwrap();
        let code = printed(&["godel", "encode", path.to_str().unwrap()], "");
        halted += usize::from(assert_code_agrees(&interpreter, &program, &code, &random_hwhile::input(rng)));
    }
    assert!(halted > 12, "{halted}");
}

/// Runs `hwhile` or the binary that `MCC_HWHILE` names, on as many seeds as `MCC_HWHILE_SEEDS` says.
#[test]
#[ignore = "needs HWhile"]
fn codes_are_those_that_hwhile_prints() {
    let binary = std::env::var_os("MCC_HWHILE").unwrap_or("hwhile".into());
    let seeds = std::env::var("MCC_HWHILE_SEEDS").map_or(100, |seeds| seeds.parse().unwrap());
    let compare = |path: &str| {
        let theirs = assert_cmd::Command::new(&binary).args(["-u", path]).output().unwrap().stdout;
        let bare = |code: &str| code.split_whitespace().collect::<String>();
        let ours = printed(&["godel", "encode", path], "");
        assert!(bare(&ours) == bare(&String::from_utf8(theirs).unwrap()), "{path} differs");
    };
    compare(crate::support::repository(SELF).to_str().unwrap());
    let folder = TempDir::new().unwrap();
    for seed in 0..seeds {
        let path = random_hwhile::write_programs(&mut Rng::with_seed(seed), folder.path());
        // The codes differ where a loop's test compares, so those comparisons are taken out.
        for file in folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let text = std::fs::read_to_string(&file).unwrap();
            std::fs::write(file, text.replace("while false = nil =", "while")).unwrap();
        }
        eprintln!("seed {seed}");
        compare(path.to_str().unwrap());
    }
}

#[test]
fn messages() {
    let decode = |code| ["godel", "decode", code, "--to", "while"];
    insta::assert_snapshot!(refusals(&[
        &decode("[0, [], 0"),
        &decode("1e30"),
        &decode("[[1], [], 0]"),
        &decode("[0, 1e30, 0]"),
        &decode("[0, [[@while, [@var, 0]]], 0]"),
        &decode("[0, [[@:=, 0, [@doHd, [@var, 0]]]], 0]"),
        &["godel", "encode", APPEND, "[1]"],
        &["godel", "encode", APPEND, "--form", "tape"],
        &["godel", "encode", APPEND, "--max-print-size", "100"],
    ]));
}

#[test]
fn what_has_no_code_is_refused() {
    let refusal = |args: &[&str], text: &str| crate::support::mcc(args).write_stdin(text).assert().failure();
    refusal(&["godel", "encode", "-"], "read X; X := 1000000000000; write X").code(3);
    refusal(&["godel", "encode", "tests/cases/last.goto"], "").code(2);
    refusal(&["godel", "decode", "5", "--to", "rec"], "").code(2);
    let deep = format!("[0, [[@:=, 0, {}[@var, 0]{}]], 0]", "[@hd, ".repeat(20_000), "]".repeat(20_000));
    refusal(&["godel", "decode", "--input-file", "-", "--to", "while"], &deep).code(3);
}
