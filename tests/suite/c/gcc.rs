//! Integer programs agree with the system's C compiler. `MCC_C_PROGRAMS` sets how many are tried.

use super::random;
use crate::support::{parse, result};
use fastrand::Rng;
use std::process::Command;

const BATCH: u64 = 500;

/// What the program prints, or `None` if there is no compiler.
fn compile_and_run(source: &str) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    let (file, binary) = (folder.path().join("all.c"), folder.path().join("all"));
    std::fs::write(&file, source).unwrap();
    let compiled = Command::new("cc").arg("-w").arg(&file).arg("-o").arg(&binary).output().ok()?;
    assert!(compiled.status.success(), "{}", String::from_utf8_lossy(&compiled.stderr));
    let run = Command::new(binary).output().unwrap();
    assert!(run.status.success());
    Some(String::from_utf8(run.stdout).unwrap())
}

fn inputs(seed: u64) -> [String; 2] {
    [((seed % 19) as i64 - 9).to_string(), (seed % 13).to_string()]
}

#[test]
fn random_programs_agree_with_the_c_compiler() {
    let count: u64 = std::env::var("MCC_C_PROGRAMS").map_or(40, |count| count.parse().unwrap());
    let program = |seed| random::program(&mut Rng::with_seed(seed), &format!("p{seed}_"));
    for first in (0..count).step_by(BATCH as usize) {
        let seeds = first..count.min(first + BATCH);
        let print = |seed| format!("printf(\"%d\\n\", p{seed}_run({}));\n", inputs(seed).join(", "));
        let source = format!(
            "#include <stdio.h>\n#include <stdlib.h>\n{}int main(void) {{\n{}}}\n",
            seeds.clone().map(program).collect::<String>(),
            seeds.clone().map(print).collect::<String>(),
        );
        let Some(expected) = compile_and_run(&source) else {
            return eprintln!("skipped: there is no `cc`");
        };
        assert_eq!(expected.lines().count(), seeds.clone().count());
        for (seed, expected) in seeds.zip(expected.lines()) {
            let text =
                format!("{}int main(int x, unsigned u) {{ return p{seed}_run(x, u); }}", program(seed));
            assert_eq!(result(&parse("random.c", &text), &inputs(seed)), expected, "seed {seed}:\n{text}");
        }
    }
}
