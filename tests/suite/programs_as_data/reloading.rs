//! What `convert`, `fmt`, `specialize` and `godel decode` write in swhile, P and rec loads again, and
//! computes what it should.

use super::{printed, result_within};
use crate::generate::sample;
use crate::support::{parse, result, translate};
use fastrand::Rng;
use mcc::{ConvertOptions, Model, Style};

/// A random program, with some of its spelling made awkward.
fn awkward(model: Model, seed: u64) -> (String, Vec<String>) {
    let changes: &[(&str, &str)] = match model {
        Model::Swhile => {
            &[("X3", "Rest"), ("X4", "X18446744073709551615"), ("ε", "hutsa"), (";\n", "; -- end;\n")]
        }
        Model::P => {
            &[("X2", "X4294967295"), ("X3", "X9223372036854775807"), ("SUC", "SUCC"), (";", " # end;\n")]
        }
        _ => &[(";", "\n"), ("C(", "Cn("), ("\n", " # end\n"), ("U(1,1)", "id₁¹")],
    };
    let rng = &mut Rng::with_seed(seed);
    let sample = sample(model, seed);
    let text =
        changes.iter().filter(|_| rng.bool()).fold(sample.text, |text, (old, new)| text.replace(old, new));
    (text.trim_end().into(), sample.inputs)
}

#[test]
fn what_is_written_loads_again() {
    let mut checked = 0;
    for (model, seed) in [Model::Swhile, Model::P, Model::Rec]
        .into_iter()
        .flat_map(|model| (0..12).map(move |seed| (model, seed)))
    {
        let (text, inputs) = awkward(model, seed);
        let name = format!("t.{model}");
        let program = parse(&name, &text);
        let Some(expected) = result_within(&program, &inputs, 2000) else { continue };
        checked += 1;
        for (core, style) in [(false, Style::Compact), (true, Style::Compact), (true, Style::Textbook)] {
            let mut options = ConvertOptions::to(model);
            (options.core, options.style) = (core, style);
            assert_eq!(result(&translate(&program, &options).1, &inputs), expected, "{text}");
        }
        let from = model.to_string();
        let written = |args: &[&str]| printed(&[args, &["--from", &from]].concat(), &text);
        assert_eq!(result(&parse(&name, &written(&["fmt", "-"])), &inputs), expected, "{text}");
        if let [first, others @ ..] = &inputs[..] {
            let remaining = parse(&name, &written(&["specialize", "-", first]));
            // P's one input stands for a pair.
            if model == Model::P {
                let pair = [format!("PAR({first}, 0)")];
                assert_eq!(
                    result_within(&remaining, &["0"], 100_000).is_some(),
                    result_within(&program, &pair, 100_000).is_some()
                );
            } else {
                assert_eq!(result(&remaining, others), expected, "{text}");
            }
        }
        if model == Model::P {
            let code = written(&["godel", "encode", "-"]);
            let decoded = printed(&["godel", "decode", "--input-file", "-", "--to", "p"], &code);
            assert_eq!(result(&parse(&name, &decoded), &inputs), expected, "{text}");
        }
    }
    assert!(checked > 24, "{checked} samples halted");
}

#[test]
fn a_remaining_program_needs_no_option_and_spells_any_word() {
    for text in ["X0 := sig(X1) & X2;", "-- alphabet: ab\nX0 := sig(X1) & X2; -- alphabet: ab"] {
        let remaining = printed(&["specialize", "-", "b", "--alphabet", "ba"], text);
        assert_eq!(result(&parse("t.swhile", &remaining), &["b"]), "ab");
    }
    let remaining = printed(&["specialize", "-", "a1"], "X0 := cons_1(X1);");
    assert_eq!(result(&parse("t.swhile", &remaining), &[""]), "1a1");
}
