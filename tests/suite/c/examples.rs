use crate::support::{repository, result};
use mcc::{LoadOptions, Program};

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
