//! Codes of programs, universal programs, and the s-m-n theorem.

mod cmm;
mod p;
mod reloading;
mod specialize;
mod swhile;
mod symbolic;
mod tree_while;

use crate::support::{mcc, repository, run};
use mcc::{Engine, LoadOptions, Program};

/// What a command that must succeed prints, less the last line break.
#[track_caller]
pub fn printed(args: &[&str], stdin: &str) -> String {
    let output = mcc(args).write_stdin(stdin).output().unwrap();
    assert!(output.status.success(), "{args:?}\n{stdin}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap().trim_end_matches('\n').into()
}

/// Each command above its exit code and its message, for a snapshot.
pub fn refusals(commands: &[&[&str]]) -> String {
    let refusal = |args: &&[&str]| {
        let output = mcc(args).output().unwrap();
        let code = output.status.code().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        format!("$ mcc {}\nexit {code}\n{message}\n", args.join(" "))
    };
    commands.iter().map(refusal).collect()
}

pub fn open(path: &str) -> Program {
    Program::open(repository(path), &LoadOptions::default()).unwrap()
}

/// The result of a run that halts within `max_steps`.
pub fn result_within(program: &Program, inputs: &[impl AsRef<str>], max_steps: u128) -> Option<String> {
    run(program, inputs, Engine::Auto, max_steps).result().map(String::from)
}
