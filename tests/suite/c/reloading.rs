//! Whatever `fmt`, `convert`, `specialize` or `godel decode` writes for C and C-- loads again, and means the same.

use super::{mixed, random_conversions};
use crate::generate::sample;
use crate::support::{call, parse, result, run, translate};
use fastrand::Rng;
use mcc::{ConvertOptions, Engine, Model};

/// What a command writes for `text`, which it reads from standard input.
#[track_caller]
fn written(args: &[&str], text: &str) -> String {
    let (code, stdout, stderr) = call(args, text);
    assert_eq!(code, 0, "{args:?}: {stderr}\n{text}");
    stdout
}

/// A program of two inputs, from parts that each get in the way of text that is put around it.
fn awkward_program(rng: &mut Rng) -> String {
    let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
    let types =
        ["int", "const int", "unsigned", "const float", "static const long", "unsigned char", "const _Bool"];
    let [a, b] = [pick(&types), pick(&types)];
    let start = pick(&["", "INIT\n", "#include <math.h>\n", "#define fix_inputs 1\n"]);
    let value = pick(&["a - b", "pow(a, 2) / 2 + b", "a > b ? - -a : b"]);
    let end =
        pick(&["", "// the end", "\n#define a 7\n#define void int", "\n#define return\n#define int float"]);
    match pick(&["main", "", "last:", "STOP"]) {
        "main" => format!("{start}long main({a} a, {b} b) {{ return {value}; }}{end}").replace("static ", ""),
        last => format!("{start}{a} a;\n{b} b;\nRETURN {value};\n{last}{end}"),
    }
}

#[test]
fn a_constant_input_can_be_fixed() {
    let text = written(&["specialize", "--from", "c", "-", "5"], "const int a;\nint b;\nRETURN a - b;\n");
    assert_eq!(result(&parse("rest.c", &text), &["2"]), "3");
}

#[test]
fn specialised_c_loads_and_agrees() {
    for seed in 0..20 {
        let text = awkward_program(&mut Rng::with_seed(seed));
        let rest = written(&["specialize", "--from", "c", "-", "300"], &text);
        assert_eq!(
            result(&parse("rest.c", &rest), &["2"]),
            result(&parse("whole.c", &text), &["300", "2"]),
            "{rest}"
        );
    }
}

#[test]
fn reprinted_c_loads_agrees_and_settles() {
    let conversions = |seed| random_conversions::program(&mut Rng::with_seed(seed), "") + "RETURN run(0, 0);";
    let awkward = |seed| awkward_program(&mut Rng::with_seed(seed));
    let texts = mixed::PROGRAMS.iter().map(|program| program.0.to_string());
    for text in texts.chain((0..4).map(conversions)).chain((0..20).map(awkward)) {
        let program = parse("source.c", &text);
        let expected = run(&program, &[""; 0], Engine::Interp, 10_000);
        for core in [false, true] {
            let mut options = ConvertOptions::to(Model::C);
            options.core = core;
            let (once, reread) = translate(&program, &options);
            assert_eq!(
                run(&reread, &[""; 0], Engine::Interp, 10_000).result(),
                expected.result(),
                "{}",
                once.text()
            );
            assert_eq!(reread.convert(&options).unwrap().text(), once.text());
        }
    }
}

#[test]
fn rewritten_cmm_loads_and_agrees() {
    for seed in 0..10 {
        let sample = sample(Model::Cmm, seed);
        let text = format!("/* two\nlines */ {} /* the end */", sample.text.replace("//", "/* */ //") + "\n");
        let outcome = |text: &str, inputs: &[String]| {
            run(&parse("again.cmm", text), inputs, Engine::Interp, 100_000).result().map(String::from)
        };
        let expected = outcome(&text, &sample.inputs);
        let code = written(&["godel", "encode", "--from", "cmm", "-"], &text);
        for again in [
            written(&["fmt", "--from", "cmm", "-"], &text),
            written(&["godel", "decode", "--to", "cmm", code.trim()], ""),
        ] {
            assert_eq!(outcome(&again, &sample.inputs), expected, "{again}");
        }
        if let Some((first, others)) = sample.inputs.split_first() {
            let rest = written(&["specialize", "--from", "cmm", "-", first], &text);
            let found = outcome(&rest, others);
            assert!(found == expected || expected.is_none(), "{text}\n{rest}");
        }
    }
}
