//! Register machines and FRACTRAN programs that only leaps can finish.

use crate::support::{parse, repository, result, run};
use dashu_int::UBig;
use mcc::{Engine, LoadOptions, Program, RunOptions, Status};

fn open(path: &str) -> Program {
    Program::open(repository(path), &LoadOptions::default()).unwrap()
}

#[test]
fn a_register_machine_multiplies_with_exact_steps() {
    let expected = |n: UBig| ((&n * &n).to_string(), (&n * (&n * 5u8 + 3u8) + 2u8).to_string());
    let program = open("examples/minsky/multiply.minsky");
    for (n, engine) in [(UBig::from(7u8), Engine::Interp), (UBig::from(10u8).pow(20), Engine::Auto)] {
        let run =
            program.run(&[n.to_string(), n.to_string()], &RunOptions::default().engine(engine)).unwrap();
        assert_eq!((run.result().unwrap().to_string(), run.steps()), expected(n));
    }
}

#[test]
fn primegame_leaps_to_a_limit() {
    let program = open("benches/workloads/primegame.fractran");
    let [leapt, stepped] = [Engine::Auto, Engine::Jit].map(|engine| run(&program, &["2"], engine, 300_001));
    assert_eq!(
        (leapt.status(), leapt.steps(), leapt.state()),
        (Status::Limit, stepped.steps(), stepped.state())
    );
}

/// PRIMEGAME with the prime 31 for the state between two candidates, so that it can halt at a prime.
#[test]
fn primegame_leaps_to_the_next_prime() {
    let text = "17/91, 78/85, 19/51, 23/38, 29/33, 77/29, 95/23, 77/19, 31/119, 1/17, 11/13, 13/11,
        3*5*37 / 2*31, 31/37, 37 / 7*31, 55/31";
    let program = parse("next.fractran", text);
    let [leapt, stepped] =
        [Engine::Auto, Engine::Jit].map(|engine| run(&program, &["31 * 2^89"], engine, 1 << 40));
    assert_eq!((leapt.result(), leapt.steps()), (Some(&*(1u128 << 97).to_string()), stepped.steps()));
    assert_eq!(result(&program, &["31 * 2^1008"]), (UBig::ONE << 1009).to_string());
}
