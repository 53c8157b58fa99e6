//! P is written from rec here, whose library gives every operation of the IR.

use super::{assert_core, options};
use crate::generate::sample;
use crate::support::{parse, result_by_translation, run, translate};
use mcc::{Engine, Model, Status, Style};

#[test]
fn every_operation_in_the_core() {
    type Operation = fn(u64, u64) -> u64;
    let operations: [(&str, Operation); 8] = [
        ("add", |x, y| x + y),
        ("sub", u64::saturating_sub),
        ("mul", |x, y| x * y),
        ("div", |x, y| x.checked_div(y).unwrap_or(0)),
        ("mod", |x, y| x.checked_rem(y).unwrap_or(x)),
        ("eq", |x, y| (x == y).into()),
        ("lt", |x, y| (x < y).into()),
        ("ge", |x, y| (x >= y).into()),
    ];
    for (name, operation) in operations {
        let with = |k: u64| [(format!("x, {k}"), [None, Some(k)]), (format!("{k}, x"), [Some(k), None])];
        let forms = [0, 1, 3, 17, 36, 67].into_iter().flat_map(with).chain([("x, x".into(), [None, None])]);
        for (arguments, [left, right]) in forms {
            let program = parse("test.rec", &format!("f(x) = {name}({arguments});"));
            let (translation, core) = translate(&program, &options(Model::P, true));
            assert_core(translation.text());
            for x in [0, 1, 2, 3, 4, 16, 17, 18, 35, 36, 66, 67, 68, 140] {
                let found = run(&core, &[x.to_string()], Engine::Interp, 1_000_000);
                let expected = operation(left.unwrap_or(x), right.unwrap_or(x)).to_string();
                assert_eq!(found.result(), Some(&*expected), "{name}({arguments}) at {x}");
            }
        }
    }
}

#[test]
fn random_functions_keep_their_results() {
    for seed in 0..60 {
        let sample = sample(Model::Rec, seed);
        let program = parse(sample.name, &sample.text);
        let expected = run(&program, &sample.inputs, Engine::Interp, 1000);
        for (core, style) in
            [(false, Style::Compact), (true, Style::Compact), (seed % 2 == 0, Style::Textbook)]
        {
            let mut options = options(Model::P, core);
            options.style = style;
            if let Some(expected) = expected.result() {
                assert_eq!(
                    result_by_translation(&program, &options, &sample.inputs),
                    expected,
                    "{}",
                    sample.text
                );
            } else if run(&program, &sample.inputs, Engine::Interp, 20_000).status() != Status::Halted {
                let (translation, target) = translate(&program, &options);
                let found = run(&target, &translation.encode(&sample.inputs).unwrap(), Engine::Interp, 2000);
                assert_ne!(found.status(), Status::Halted, "{}", sample.text);
            }
        }
    }
}

#[test]
fn the_core_grows_with_the_digits_of_a_constant() {
    let constant = "7".repeat(100);
    let program = parse("test.rec", &format!("f(x) = x * {constant} % {constant}1;"));
    assert!(program.convert(&options(Model::P, true)).unwrap().text().lines().count() < 12_000);
}
