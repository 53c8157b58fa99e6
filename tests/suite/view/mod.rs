//! Traces, pages and diagrams.

mod browser;
mod graph;
mod picture;
mod simulation;
mod trace;

use crate::support::mcc;
use serde_json::Value;

/// What `mcc` prints and its exit code. `text` is its standard input.
#[track_caller]
fn output(args: &[&str], text: &str) -> (String, i32) {
    let output = mcc(args).write_stdin(text).output().unwrap();
    let code = output.status.code().unwrap();
    assert!(code != 101, "{}\n{text}", String::from_utf8_lossy(&output.stderr));
    (String::from_utf8(output.stdout).unwrap(), code)
}

/// The objects that `mcc` prints with `--json`.
#[track_caller]
fn objects(args: &[&str], text: &str) -> Vec<Value> {
    let args = [&[args[0], "--json"], &args[1..]].concat();
    output(&args, text).0.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}
