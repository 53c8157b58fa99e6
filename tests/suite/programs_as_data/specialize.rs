//! `mcc specialize`, tested by running the remaining program.

use super::{open, printed, refusals, result_within};
use crate::generate::sample;
use crate::support::{parse, result};
use mcc::{LoadOptions, Model, Program};

fn remaining_text(model: Model, text: &str, options: &[&str], fixed: &[impl AsRef<str>]) -> String {
    let model = model.to_string();
    let fixed = fixed.iter().map(AsRef::as_ref).collect::<Vec<_>>();
    printed(&[&["specialize", "-", "--from", &model], options, &["--"], &fixed].concat(), text)
}

#[track_caller]
fn read(model: Model, text: &str) -> Program {
    let mut options = LoadOptions::default();
    options.model = Some(model);
    Program::parse("program", text, &options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// Checks that with `fixed` built in, the program does on `rest` what it did on `whole`. Says whether it halts.
#[track_caller]
fn agrees(model: Model, text: &str, options: &[&str], [fixed, rest, whole]: [&[String]; 3]) -> bool {
    let source = read(model, text);
    let remaining = remaining_text(model, text, options, fixed);
    let Some(expected) = result_within(&source, whole, 20_000) else {
        assert_eq!(result_within(&read(model, &remaining), rest, 200), None, "{text}\n{remaining}");
        return false;
    };
    assert_eq!(result(&read(model, &remaining), rest), expected, "{whole:?}\n{text}\n{remaining}");
    true
}

#[test]
fn the_first_of_several_inputs_are_fixed() {
    for model in [Model::Swhile, Model::Rec, Model::C, Model::Cmm, Model::Mtm] {
        let samples = (0..).map(|seed| sample(model, seed)).filter(|sample| sample.inputs.len() > 1);
        let mut halted = 0;
        for sample in samples.take(8) {
            for count in 1..=sample.inputs.len() {
                let (fixed, rest) = sample.inputs.split_at(count);
                halted += usize::from(agrees(model, &sample.text, &[], [fixed, rest, &sample.inputs]));
            }
        }
        assert!(halted >= 8, "{model}");
    }
}

#[test]
fn one_input_is_a_pair_of_the_fixed_value_and_the_remaining_one() {
    for model in [Model::While, Model::While1, Model::Goto, Model::P, Model::Tm, Model::Lturing] {
        let mut halted = 0;
        for seed in 0..8 {
            let sample = sample(if model == Model::While1 { Model::While } else { model }, seed);
            let text = match model {
                Model::While1 => printed(&["convert", "--from", "while", "--to", "while1"], &sample.text),
                _ => sample.text,
            };
            let input = &sample.inputs[0];
            let (options, fixed, rest, whole): (&[&str], &[&str], &str, String) = match model {
                Model::P if seed % 2 == 0 => (&[], &["2"], "1", "12".into()),
                Model::P => (&[], &["1", "1"], "0", "18".into()),
                Model::Tm | Model::Lturing => {
                    (&[], &[&format!("{input} _")], input, format!("{input} _ {input}"))
                }
                _ if seed % 2 == 0 => (&[], &["[1, 2]", "3"], input, format!("([1, 2].(3.{input}))")),
                _ => (&["--list"], &["[1, 2]", "3"], input, format!("[[1, 2], 3, {input}]")),
            };
            let fixed: Vec<String> = fixed.iter().map(|&text| text.into()).collect();
            halted += usize::from(agrees(model, &text, options, [&fixed, &[rest.into()], &[whole]]));
        }
        assert!(halted >= 3, "{model}");
    }
}

#[test]
fn c_keeps_the_types_of_its_inputs() {
    let programs = [
        "float main(int a, float b, float c) { return a > 0 ? b : main(a + 1, b * c, c) - 1; }",
        "#define TWICE(x) ((x) + (x))\nint a; float b, c; int unused = 4; float sum = b; RETURN TWICE(a) * sum - c;",
        "void main(int a, float b, float c) { if (a < 0) RETURN b / c; }",
    ];
    let whole = ["-2", "-1/3", "2.5"].map(String::from);
    for (text, count) in programs.into_iter().flat_map(|text| [1, 2, 3].map(|count| (text, count))) {
        assert!(agrees(Model::C, text, &[], [&whole[..count], &whole[count..], &whole]));
    }
}

#[test]
fn names_and_macros_do_not_clash() {
    let p = "EXPR PAR(Y1, Y2) MACRO: Y3 := 0 RESULT(Y3)\nEXPR PAIRED(Y1) MACRO: Y1 := 0 RESULT(Y1)\n\
             PROGRAM(X3)    X3 - a note\nRESULT(X3)";
    assert_eq!(result(&read(Model::P, &remaining_text(Model::P, p, &[], &["2"])), &["3"]), "108");
    let rec = "remaining(x) = 0; x2(a, b) = a - b; -- no line break";
    assert_eq!(result(&read(Model::Rec, &remaining_text(Model::Rec, rec, &[], &["9"])), &["2"]), "7");
    let cmm = "INPUT .a .b; INIT Z_.c = Z_.a - Z_.b; RETURN Z_.c;";
    assert_eq!(result(&read(Model::Cmm, &remaining_text(Model::Cmm, cmm, &[], &["9"])), &["2"]), "7");
}

#[test]
fn another_tools_machine_stays_in_its_format() {
    // Each of JFLAP's tapes takes an input.
    let jobs =
        [("tests/cases/sort.morphett", "ab", &["baab"][..]), ("tests/cases/mirror.jff", "", &["ba", ""])];
    for (path, rest, whole) in jobs {
        let remaining = parse(path, &printed(&["specialize", path, "ba"], ""));
        assert_eq!(result(&remaining, &[rest]), result(&open(path), whole));
    }
}

#[test]
fn an_interpreter_with_a_program_fixed_does_what_the_program_does() {
    let code = printed(&["godel", "encode", "tests/cases/append.while"], "");
    let text = printed(&["specialize", "examples/universal/self.while", &code, "--list"], "");
    assert_eq!(result(&parse("self.while", &text), &["([1, 2].[3])"]), "[1, 2, 3]");
}

#[test]
fn a_symbolic_number_is_built_in_as_an_expression_or_written_out() {
    let text = "PROGRAM(X0) X1 := FST(SND(FST(X0))) + SND(X0) RESULT(X1)";
    let remaining = remaining_text(Model::P, text, &[], &["PAR(1, PAR(10^30, 5))"]);
    assert_eq!(result(&read(Model::P, &remaining), &["7"]), format!("1{:030}", 7));
    let code = printed(&["godel", "encode", "examples/p/double.p"], "");
    let double = printed(&["specialize", "examples/universal/ip.p", &code], "");
    assert_eq!(result(&read(Model::P, &double), &["21"]), "42");

    let text = "f(x, y) = first(x) % y;";
    let remaining = remaining_text(Model::Rec, text, &[], &["cod2(10^400 + 3, 1)"]);
    assert_eq!(result(&read(Model::Rec, &remaining), &["10"]), "3");
    crate::support::mcc(&["specialize", "-", "2^10^30"]).write_stdin(text).assert().code(3);
}

#[test]
fn remaining_programs() {
    let above = |(model, text, fixed): (Model, &str, &str)| {
        format!("{text}\n----- with {fixed}\n{}\n\n", remaining_text(model, text, &[], &[fixed]))
    };
    let programs = [
        (Model::While, "// Swaps.\nread X; Y := cons (tl X) (hd X); write Y", "[1, 2]"),
        (Model::Goto, "read X;\n1: X := tl X;\nwrite X", "3"),
        (Model::Swhile, "-- alphabet: ab\nX0 := X1 & X2 & X3;", "ab"),
        (Model::P, "PROGRAM(X0)\n  X1 := FST(X0) + SND(X0)\nRESULT(X1)", "5"),
        (Model::Rec, "area(w, h) = w * h;", "5"),
        (Model::C, "int main(int w, float h) { return w * h; }", "-5"),
        (Model::Cmm, "1 =^5 *^1 -", "5"),
        (Model::Tm, "final: done\nstart _ -> R skip\nskip a|b -> S done", "ab_"),
    ];
    insta::assert_snapshot!(programs.map(above).concat());
}

#[test]
fn messages() {
    insta::assert_snapshot!(refusals(&[
        &["specialize", "tests/cases/times.rec"],
        &["specialize", "tests/cases/times.rec", "1", "2", "3"],
        &["specialize", "tests/cases/times.rec", "1", "--list"],
        &["specialize", "tests/cases/append.while", "1", "[2"],
        &["specialize", "tests/cases/sort.morphett", "a*b"],
        &["specialize", "tests/cases/double.cmm", "1", "--show", "memory"],
    ]));
}
