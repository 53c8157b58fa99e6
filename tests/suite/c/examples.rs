use crate::support::{repository, result, result_by_translation};
use mcc::{ConvertOptions, LoadOptions, Model, Program};

fn example(name: &str) -> Program {
    Program::open(repository(&format!("examples/c/{name}.c")), &LoadOptions::default()).unwrap()
}

#[test]
fn the_examples_run() {
    assert_eq!(result(&example("ackermann"), &["3", "3"]), "61");
    assert_eq!(result(&example("root"), &["2", "3"]), "577/408");
    for n in 0..6 {
        assert_eq!(result(&example("turing"), &[n.to_string()]), (2 * n).to_string());
    }
}

#[test]
fn programs_run_as_four_instructions() {
    let mut core = ConvertOptions::to(Model::Cmm);
    core.core = true;
    for (path, inputs, expected) in [
        ("examples/c/turing.c", &["2"][..], "4"),
        ("examples/c/ackermann.c", &["2", "2"], "7"),
        ("examples/c/root.c", &["2", "1"], "3/2"),
        ("tests/cases/gcd.c", &["6", "4"], "2"),
        ("tests/cases/sieve.c", &["6"], "3"),
        ("tests/cases/harmonic.c", &["3"], "4620"),
    ] {
        let program = Program::open(repository(path), &LoadOptions::default()).unwrap();
        assert_eq!(result_by_translation(&program, &core, inputs), expected, "{path}");
    }
}
