//! Translations to terms, and from them.

use super::{reference, seeds};
use crate::generate::lambda::term;
use crate::support::{parse, repository, result, result_by_translation, run, translate};
use mcc::{ConvertOptions, Engine, LoadOptions, Model, Program, Status, Style};

fn example(path: &str) -> Program {
    Program::open(repository("examples").join(path), &LoadOptions::default()).unwrap()
}

fn options(model: Model, style: Style, core: bool) -> ConvertOptions {
    let mut options = ConvertOptions::to(model);
    options.style = style;
    options.core = core;
    options
}

#[test]
fn each_kind_of_data_in_each_style() {
    let cases: [(&str, &[&str]); 6] = [
        ("while/multiply.while", &["[2, 2]"]),
        ("swhile/swap.swhile", &["ab"]),
        ("tm/increment.tm", &["11"]),
        ("nwhile/gcd.nwhile", &["6", "4"]),
        ("cmm/pick.cmm", &["1"]),
        ("rec/power.rec", &["2", "2"]),
    ];
    for (file, inputs) in cases {
        let source = example(file);
        let variants = [
            (Model::Lambda, Style::Textbook, false),
            (Model::Lambda, Style::Compact, true),
            (Model::Ski, Style::Compact, true),
        ];
        for (model, style, core) in variants {
            let options = options(model, style, core);
            assert_eq!(
                result_by_translation(&source, &options, inputs),
                result(&source, inputs),
                "{file}, {options:?}"
            );
        }
    }
}

#[test]
fn arithmetic_is_exact_in_both_encodings() {
    type Operation = fn(u64, u64) -> u64;
    let operations: [(&str, Operation); 6] = [
        ("x0 := x1 + x2", |a, b| a + b),
        ("x0 := x1 - x2", u64::saturating_sub),
        ("x0 := x1 * x2", |a, b| a * b),
        ("x0 := x1 / x2", |a, b| a.checked_div(b).unwrap_or(0)),
        ("x0 := x1 % x2", |a, b| a.checked_rem(b).unwrap_or(a)),
        ("IF x1 < x2 THEN x0 := x1 / 2 ELSE x0 := x2 * 2 + x1 % 2 END", |a, b| {
            if a < b { a / 2 } else { b * 2 + a % 2 }
        }),
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    for (text, expected) in operations {
        for (style, bits) in [(Style::Compact, 30), (Style::Textbook, 3)] {
            let (translation, target) =
                translate(&parse("a.nwhile", text), &options(Model::Lambda, style, false));
            for _ in seeds(10) {
                let [a, b] = [(); 2].map(|()| rng.u64(..1 << bits) >> rng.u32(..bits));
                let encoded = translation.encode(&[a, b].map(|number| number.to_string())).unwrap();
                let found = translation.decode(&result(&target, &encoded)).unwrap();
                assert_eq!(found, expected(a, b).to_string(), "{text} on {a} and {b}, {style:?}");
            }
        }
    }
}

#[test]
fn a_loop_takes_steps_in_proportion_to_its_turns() {
    // In the second, an inner loop passes a variable by. The third has a loop with two entries.
    let nested =
        "WHILE x1 != 0 DO x3 := x2; WHILE x3 != 0 DO x3 := x3 - 1; x0 := x0 + 1 END; x1 := x1 - 1 END";
    let tangled =
        "IF x2 = 0 THEN GOTO B; A: x0 := x0 + 1; B: x1 := x1 - 1; IF x1 = 0 THEN GOTO E; GOTO A; E: HALT";
    let programs = [
        (example("while/reverse.while"), None),
        (parse("a.nwhile", nested), Some(2)),
        (parse("a.ngoto", tangled), Some(2)),
    ];
    for (source, second) in programs {
        for model in [Model::Lambda, Model::Ski] {
            let (translation, target) = translate(&source, &ConvertOptions::to(model));
            let steps = |turns: usize| {
                let inputs: Vec<String> = [turns].iter().chain(&second).map(usize::to_string).collect();
                let inputs = translation.encode(&inputs).unwrap();
                run(&target, &inputs, Engine::Auto, 1 << 30).steps().parse::<u64>().unwrap()
            };
            assert!(steps(400) < 5 * steps(100), "{}", translation.text());
        }
    }
}

#[test]
fn a_function_that_is_called_often_is_defined_once() {
    let adding = |times| parse("a.swhile", &format!("-- alphabet: ab\n{}", "X0 := X0 + X1;\n".repeat(times)));
    for model in [Model::Lambda, Model::Ski] {
        let options = ConvertOptions::to(model);
        let size = |times| adding(times).convert(&options).unwrap().text().len();
        assert!(size(12) < size(2) * 3 / 2, "{} and {}", size(2), size(12));
        // 12 × 1 is the word number 12.
        assert_eq!(result_by_translation(&adding(12), &options, &["a"]), "bab");
    }
}

/// Jumps at random give loops with several entries, nested in each other, and many blocks where paths meet.
#[test]
fn any_jumps_become_definitions() {
    for seed in seeds(40) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let count = rng.usize(4..40);
        let mut line = |index: usize| {
            let [a, b] = [(); 2].map(|()| rng.usize(..5));
            let forward = rng.usize(index + 1..=count);
            match rng.u8(..5) {
                0 | 1 => format!("M{index}: x{a} := x{b} + 1;"),
                2 => format!("M{index}: IF x{a} = {b} THEN GOTO M{forward};"),
                3 => format!("M{index}: x{a} := x{a} - 1; IF x{a} = 0 THEN GOTO M{forward};"),
                // x5 bounds the jumps back.
                _ => format!("M{index}: x5 := x5 - 1; IF x5 != 0 THEN GOTO M{};", rng.usize(..=index)),
            }
        };
        let lines: String = (0..count).map(|index| line(index) + "\n").collect();
        let text =
            format!("x5 := 9;\n{lines}M{count}: x0 := x0 + 7 * x1 + 49 * x2 + 343 * x3 + 2401 * x4; HALT");
        let source = parse("a.ngoto", &text);
        let options = options(Model::Lambda, Style::Compact, seed % 2 == 0);
        let inputs = ["1", "2"];
        assert_eq!(result_by_translation(&source, &options, &inputs), result(&source, &inputs), "{text}");
    }
}

#[test]
fn a_term_with_its_inputs_built_in_runs_with_none() {
    let cases =
        [("nwhile/gcd.nwhile", ["6", "4"]), ("rec/power.rec", ["2", "1"]), ("lambda/add.lam", ["1", "2"])];
    for ((file, inputs), model) in cases.into_iter().zip([Model::Ski, Model::Lambda, Model::Lambda]) {
        let source = example(file);
        let mut options = ConvertOptions::to(model);
        options.fixed_inputs = Some(inputs.map(String::from).into());
        let (translation, target) = translate(&source, &options);
        assert_eq!(translation.encode(&[""; 0]).unwrap(), [""; 0]);
        assert_eq!(
            translation.decode(&result(&target, &[""; 0])).unwrap(),
            result(&source, &inputs),
            "{file}"
        );
    }
}

#[test]
fn core_output_runs_on_the_plain_reducer() {
    let source = parse("a.nwhile", "x0 := x1 + 1");
    let translation = source.convert(&options(Model::Lambda, Style::Textbook, true)).unwrap();
    let applied = reference::apply(reference::read(translation.text()), reference::read(r"\f. \x. f x"));
    assert_eq!(applied.normalise(1000).1, Some(reference::read(r"\f. \x. f (f x)")));
}

#[test]
fn the_classical_terms_are_undefined_where_their_function_is() {
    let text = "gap(n, x) = x - n * n; root = M(gap); never = M(C(S, U(2,1)));";
    for model in [Model::Lambda, Model::Ski] {
        let options = options(model, Style::Textbook, false);
        let defined = parse("a.rec", &format!("{text} f(x) = max(root(x), 1);"));
        assert_eq!(result_by_translation(&defined, &options, &["3"]), "2");
        let (_, undefined) = translate(&parse("a.rec", &format!("{text} f = C(Z(1), never);")), &options);
        assert_eq!(run(&undefined, &["1"], Engine::Auto, 100_000).status(), Status::Limit);
    }
}

#[test]
fn bracket_abstraction_keeps_the_normal_form() {
    let mut compared = 0;
    for seed in seeds(120) {
        let text =
            format!("-- inputs: 0\n{}", term(&mut fastrand::Rng::with_seed(seed), 4 + seed as usize % 24));
        let source = parse("a.lam", &text);
        if let Some(expected) = run(&source, &[""; 0], Engine::Interp, 100).result() {
            let options = options(Model::Ski, Style::Compact, seed % 2 == 0);
            // The result passes as text, where `I` is printed as a number.
            let expected = if expected == r"\a. a" { "1" } else { expected };
            assert_eq!(result_by_translation(&source, &options, &[""; 0]), expected, "{text}");
            compared += 1;
        }
    }
    assert!(compared > 80);
    let discards_omega = parse("a.lam", r"\z. (\x. z) ()");
    assert_eq!(result_by_translation(&discards_omega, &ConvertOptions::to(Model::Ski), &[""; 0]), r"\a. a");
}

#[test]
fn bracket_abstraction_does_not_explode() {
    // Reversing its arguments is the worst case of the usual methods.
    let reversal = |count: usize| {
        let names: Vec<String> = (0..count).map(|index| format!("x{index}")).collect();
        let reversed: Vec<&str> = names.iter().rev().map(String::as_str).collect();
        parse("a.lam", &format!("-- inputs: 0\n\\{}. {}", names.join(" "), reversed.join(" ")))
    };
    let core = options(Model::Ski, Style::Textbook, true);
    let size = |count| reversal(count).convert(&core).unwrap().text().len();
    assert!(size(400) < 3 * size(200), "{} and {}", size(200), size(400));
    assert_eq!(result_by_translation(&reversal(21), &core, &[""; 0]), result(&reversal(21), &[""; 0]));
}

#[test]
fn a_compiled_term_takes_terms_as_inputs_in_other_models() {
    for model in [Model::While, Model::Mtm, Model::P] {
        let options = ConvertOptions::to(model);
        assert_eq!(result_by_translation(&example("lambda/add.lam"), &options, &["1", r"\s z. s z"]), "2");
        assert_eq!(result_by_translation(&example("ski/swap.ski"), &options, &["S", "K"]), "K S");
    }
}
