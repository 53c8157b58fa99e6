//! Integer programs agree with the system's C compiler. `MCC_C_PROGRAMS` sets how many are tried.

use super::{random, random_conversions};
use crate::support::{parse, result};
use fastrand::Rng;
use std::process::Command;

const BATCH: u64 = 500;

/// What the program prints.
fn compile_and_run(source: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("all.c");
    let binary = folder.path().join("all");
    std::fs::write(&file, source).unwrap();
    let mut compiler = Command::new("cc");
    let compiled =
        compiler.args(["-w", "-fsigned-char"]).arg(&file).arg("-o").arg(&binary).output().expect("`cc` runs");
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    let run = Command::new(binary).output().unwrap();
    assert!(run.status.success());
    String::from_utf8(run.stdout).unwrap()
}

fn inputs(seed: u64) -> [String; 2] {
    [((seed % 19) as i64 - 9).to_string(), (seed % 13).to_string()]
}

/// `write` defines `int {prefix}run(int x, unsigned int u)`. No program may draw a warning.
fn compare(write: fn(&mut Rng, &str) -> String) {
    let count: u64 = std::env::var("MCC_C_PROGRAMS").map_or(40, |count| count.parse().unwrap());
    let program = |seed| write(&mut Rng::with_seed(seed), &format!("p{seed}_"));
    for first in (0..count).step_by(BATCH as usize) {
        let seeds = first..count.min(first + BATCH);
        let print = |seed| format!("printf(\"%d\\n\", p{seed}_run({}));\n", inputs(seed).join(", "));
        let expected = compile_and_run(&format!(
            "#include <stdio.h>\n#include <stdlib.h>\n{}int main(void) {{\n{}}}\n",
            seeds.clone().map(program).collect::<String>(),
            seeds.clone().map(print).collect::<String>(),
        ));
        assert_eq!(expected.lines().count(), seeds.clone().count());
        for (seed, expected) in seeds.zip(expected.lines()) {
            let text =
                format!("{}int main(int x, unsigned u) {{ return p{seed}_run(x, u); }}", program(seed));
            let program = parse("random.c", &text);
            assert_eq!(result(&program, &inputs(seed)), expected, "seed {seed}:\n{text}");
            assert_eq!(program.warnings(), [""; 0], "seed {seed}:\n{text}");
        }
    }
}

#[test]
#[ignore = "needs cc"]
fn random_programs_agree_with_the_c_compiler() {
    compare(random::program);
}

#[test]
#[ignore = "needs cc"]
fn random_conversions_and_directives_agree_with_the_c_compiler() {
    compare(random_conversions::program);
}
