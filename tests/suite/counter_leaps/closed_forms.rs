//! Runs that only leaps can finish, against formulas.

use crate::support::{mcc, parse, repository, result, result_by_translation, run, translate};
use dashu_int::UBig;
use mcc::{ConvertOptions, Engine, Model, Program, RunOptions, Status, Style};

fn load(path: &str) -> Program {
    parse(path, &std::fs::read_to_string(repository(path)).unwrap())
}

fn core(model: Model) -> ConvertOptions {
    let mut options = ConvertOptions::to(model);
    options.core = true;
    options
}

fn ten_to(exponent: usize) -> UBig {
    UBig::from(10u8).pow(exponent)
}

/// The result and the steps.
fn finish(program: &Program, input: impl ToString, engine: Engine) -> (UBig, UBig) {
    let options = RunOptions::default().engine(engine).timeout(std::time::Duration::from_secs(120));
    let run = program.run(&[input.to_string()], &options).unwrap();
    (run.result().unwrap().parse().unwrap(), run.steps().parse().unwrap())
}

#[test]
fn factorial_has_exact_steps() {
    let expected = |n: u32| {
        let turn = |(product, steps): (UBig, UBig), factor: u32| {
            (&product * factor, steps + (product * 3u8 + 5u8) * factor + 8u8)
        };
        (1..=n).rev().fold((UBig::ONE, UBig::from(2u8)), turn)
    };
    let program = load("benches/workloads/factorial.p");
    assert_eq!(finish(&program, 6, Engine::Interp), expected(6));
    assert_eq!(finish(&program, 300, Engine::Auto), expected(300));
}

#[test]
fn halving_has_exact_steps() {
    let expected = |mut n: UBig| {
        let mut halvings = UBig::ZERO;
        let mut steps = UBig::ONE;
        while n > UBig::ZERO {
            steps += &n / 2u8 * 19u8 + &n % 2u8 * 9u8 + 7u8;
            (n, halvings) = (n / 2u8, halvings + 1u8);
        }
        (halvings, steps)
    };
    let program = load("benches/workloads/log2.p");
    assert_eq!(finish(&program, 100, Engine::Interp), expected(100u8.into()));
    assert_eq!(finish(&program, ten_to(100), Engine::Auto), expected(ten_to(100)));
}

#[test]
fn every_model_with_numbers_leaps() {
    let n = ten_to(30);
    let triangle = (&n * (&n + 1u8) / 2u8).to_string();
    assert_eq!(result(&load("tests/cases/triangle.p"), &["1e30"]), triangle);
    assert_eq!(result(&load("tests/cases/root.rec"), &["1e60"]), n.to_string());
    assert_eq!(result(&load("tests/cases/double.cmm"), &["5e29"]), n.to_string());
    let factors = format!("[{n}, {n}]");
    assert_eq!(result(&load("examples/while/multiply.while"), &[factors]), ten_to(60).to_string());
    for model in [Model::Cmm, Model::While, Model::Goto] {
        assert_eq!(result_by_translation(&load("tests/cases/triangle.p"), &core(model), &["1e30"]), triangle);
    }
}

#[test]
fn loops_leap_inside_one_loop_over_a_program_counter() {
    let sugared = parse("square.p", "PROGRAM(X0) X1 := X0 * X0 DIV 67 RESULT(X1)");
    let (_, counting) = translate(&sugared, &core(Model::P));
    for model in [Model::While, Model::P, Model::C] {
        let mut options = core(model);
        options.style = Style::Textbook;
        let found = result_by_translation(&counting, &options, &["1e15"]);
        assert_eq!(found, (ten_to(30) / 67u8).to_string(), "{model}");
    }
}

#[test]
fn a_pair_that_each_turn_builds_anew_is_no_obstacle() {
    let text = "read X;
        while X do
          while =? Tag (2.3) do Y := cons nil Y; Tag := nil end;
          Tag := cons 2 3;
          X := tl X
        end;
        write Y";
    assert_eq!(result(&parse("tag.while", text), &["1e30"]), (ten_to(30) - 1u8).to_string());
}

#[test]
fn division_by_counting_leaps_for_any_divisor() {
    let text = "unsigned int main(unsigned int n, unsigned int d) {
        unsigned int q = 0, r = 0;
        while (n) { n--; r++; if (r == d) { r = 0; q++; } }
        return q * 10000000 + r;
    }";
    for divisor in [1u32, 2, 3, 4, 5, 7, 64, 1_000_003] {
        let expected = ten_to(40) / divisor * ten_to(7) + ten_to(40) % divisor;
        assert_eq!(result(&parse("divide.c", text), &["1e40", &divisor.to_string()]), expected.to_string());
    }
}

#[test]
fn remainders_in_a_sum_leap() {
    let text = "unsigned int main(unsigned int n) {
        unsigned int s = 0, i;
        for (i = 0; i < n; i++) if (i % 3 == 0 || i % 5 == 0) s += i % 4;
        return s;
    }";
    let in_sixty: u32 = (0..60).filter(|i| i % 3 == 0 || i % 5 == 0).map(|i| i % 4).sum();
    assert_eq!(result(&parse("sum.c", text), &["6e31"]), (ten_to(30) * in_sixty).to_string());
}

#[test]
fn core_translations_of_words_and_trees_run() {
    let list = format!("{:?}", (1..=20).collect::<Vec<_>>());
    for model in [Model::P, Model::Cmm] {
        let reverse = load("tests/cases/reverse.swhile");
        assert_eq!(
            result_by_translation(&reverse, &core(model), &["aabbbabaababbbaababb"]),
            "bbabaabbbabaababbbaa"
        );
        assert_eq!(result_by_translation(&load("tests/cases/last.goto"), &core(model), &[&list]), "20");
    }
}

#[test]
fn a_step_limit_of_any_size_is_exact() {
    let run = run(&load("benches/workloads/log2.p"), &["2^200"], Engine::Auto, u128::MAX);
    assert_eq!((run.status(), run.steps()), (Status::Limit, u128::MAX.to_string()));
    let output =
        mcc(&["run", "benches/workloads/factorial.p", "200", "--max-steps", "7e300"]).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(message.contains(&format!("after {} steps", ten_to(300) * 7u8)), "{message}");
}

/// Each turn squares by adding, and is leapt. The binary has its memory to itself.
#[test]
fn a_leap_keeps_to_the_memory_limit() {
    let text = "unsigned int main(unsigned int x) {
        unsigned int i, square, turn;
        for (turn = 0; turn < 100; turn++) { square = 0; for (i = 0; i < x; i++) square += x; x = square; }
        return x;
    }";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("square.c");
    std::fs::write(&path, text).unwrap();
    let output = mcc(&["run", path.to_str().unwrap(), "5", "--max-memory", "1M"]).output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert!(message.contains("`--max-memory` raises this limit"), "{message:.200}");
}
