//! A run beside its translation's. A pair that is called exact must hold the same data.

use super::{objects, output};
use crate::generate::sample;
use mcc::Model;
use serde_json::Value;

fn rows(args: &[&str], text: &str) -> Vec<Value> {
    objects(args, text).into_iter().filter(|line| line.get("step").is_some()).collect()
}

fn is_exact(row: &Value) -> bool {
    row["translation"]["exact"] == true
}

#[test]
fn exact_pairs_agree_on_the_variables_that_they_share() {
    let mut compared = 0;
    let mut all = 0;
    for (from, to) in [(Model::While, "goto"), (Model::Goto, "while"), (Model::P, "c")] {
        for seed in 0..10 {
            let sample = sample(from, seed);
            let from = from.to_string();
            let mut args = vec!["trace", "-", "--from", &from, "--to", to, "--steps", "..60"];
            args.extend(sample.inputs.iter().map(String::as_str));
            for row in rows(&args, &sample.text) {
                all += 1;
                for (name, value) in row["variables"].as_object().unwrap().iter().filter(|_| is_exact(&row)) {
                    let Some(translated) = row["translation"]["variables"].get(name) else { continue };
                    assert_eq!(translated, value, "{row}\n{}", sample.text);
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > all, "only {compared} values were compared in {all} rows");
}

#[test]
fn steps_on_one_line_are_followed_into_every_model() {
    let text = "read X; while X do Y := cons (hd X) Y; X := tl X end; write Y";
    for to in ["goto", "while", "swhile", "mtm", "p", "c", "cmm"] {
        let rows = rows(&["trace", "-", "[0]", "--to", to], text);
        let steps: Vec<u64> =
            rows.iter().map(|row| row["translation"]["step"].as_str().unwrap().parse().unwrap()).collect();
        assert!(rows.len() == 5 && rows.iter().all(is_exact), "{to}: {rows:#?}");
        assert!(steps.is_sorted_by(|earlier, later| earlier < later), "{to}: {steps:?}");
    }
}

#[test]
fn the_way_out_of_a_loop_keeps_the_runs_in_step() {
    for to in ["goto", "while", "cmm"] {
        assert!(
            rows(&["trace", "examples/swhile/swap.swhile", "a", "--to", to], "").iter().all(is_exact),
            "{to}"
        );
    }
}

#[test]
fn a_machine_and_its_lturing_program_have_the_same_tape_at_exact_pairs() {
    let rows = rows(&["trace", "examples/tm/increment.tm", "10", "--to", "lturing"], "");
    let exact: Vec<&Value> = rows.iter().filter(|row| is_exact(row)).collect();
    assert!(
        exact.len() >= 5
            && exact.iter().all(|row| row["tapes"][0]["cells"] == row["translation"]["tapes"][0]["cells"]),
        "{rows:?}"
    );
}

#[test]
fn a_machine_with_one_tape_is_followed_approximately() {
    let rows = rows(&["trace", "examples/while/reverse.while", "[0]", "--to", "tm"], "");
    assert_eq!(rows.iter().position(is_exact), Some(rows.len() - 1));
    // The states for GOTO's instruction n are named after qn.
    let states = rows[..4].iter().map(|row| &row["translation"]["state"].as_str().unwrap()[..2]);
    assert_eq!(states.collect::<Vec<_>>(), ["q1", "q2", "q4", "q1"]);
}

#[test]
fn the_compact_style_claims_only_the_end() {
    let rows =
        rows(&["trace", "examples/while/reverse.while", "[1, 2]", "--to", "goto", "--style", "compact"], "");
    assert_eq!(rows.iter().position(is_exact), Some(rows.len() - 1));
}

#[test]
fn the_text_has_the_two_side_by_side() {
    let trace = |to| output(&["trace", "examples/while/reverse.while", "[1]", "--to", to], "").0;
    insta::assert_snapshot!(["goto", "mtm"].map(trace).join("\n"));
}
