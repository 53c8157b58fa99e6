//! C as a target.

use super::random;
use crate::support::{parse, repository, result, result_by_translation, translate};
use fastrand::Rng;
use mcc::{ConvertOptions, LoadOptions, Model, Program, Style};

const NO_INPUTS: [&str; 0] = [];

/// Fixing the inputs sends even a C program through the IR.
fn through_the_ir(style: Style) -> ConvertOptions {
    let mut options = ConvertOptions::to(Model::C);
    (options.style, options.fixed_inputs) = (style, Some(Vec::new()));
    options
}

fn random_program(seed: u64) -> Program {
    let text = random::program(&mut Rng::with_seed(seed), "");
    parse("random.c", &format!("{text}int main(void) {{ return run(-5, 3); }}"))
}

#[test]
fn emitted_programs_keep_their_results() {
    for seed in 0..8 {
        let program = random_program(seed);
        let options = through_the_ir(if seed % 4 == 0 { Style::Textbook } else { Style::Compact });
        assert_eq!(
            result_by_translation(&program, &options, &NO_INPUTS),
            result(&program, &NO_INPUTS),
            "seed {seed}"
        );
    }
}

#[test]
fn only_arrays_pointers_and_real_recursion_need_memory() {
    let uses_memory = |text: &str| {
        translate(&parse("test.c", text), &through_the_ir(Style::Textbook)).0.text().contains("memory")
    };
    let odd = "int odd(unsigned n) { return n == 0 ? 0 : even(n - 1); }";
    assert!(!uses_memory(&format!(
        "{odd} int even(unsigned n) {{ if (n) return odd(n - 1); return 1; }} RETURN odd(7) + odd(8);"
    )));
    assert!(uses_memory(&format!("{odd} int even(unsigned n) {{ return !odd(n); }} RETURN odd(7);")));
}

#[test]
fn reformatting_keeps_the_meaning_and_settles() {
    for seed in 0..8 {
        let program = random_program(seed);
        let (once, reread) = translate(&program, &ConvertOptions::to(Model::C));
        assert_eq!(result(&reread, &NO_INPUTS), result(&program, &NO_INPUTS));
        assert_eq!(reread.convert(&ConvertOptions::to(Model::C)).unwrap().text(), once.text());
    }
}

#[test]
fn the_examples_are_formatted() {
    for name in ["ackermann", "root", "turing"] {
        let path = repository(&format!("examples/c/{name}.c"));
        let program = Program::open(&path, &LoadOptions::default()).unwrap();
        let formatted = program.convert(&ConvertOptions::to(Model::C)).unwrap();
        assert_eq!(formatted.text(), std::fs::read_to_string(path).unwrap());
    }
}

#[test]
fn reformatting_keeps_comments_and_macros() {
    let text = "#define TWICE(x) (2*(x)) // doubles\n/* the table */ int t[2][2]={{1,2},\n{3,4}};\n\
                int main(int n)\n{int*p=&t[0][0];switch(n){case 0:n=- -n;break;// none\n\
                default:{n=n?(int)-1.5:TWICE(*p++);}}\n\n\n\
                again:do{n--;}while(n>0);if(n)goto end;else{for(;;)STOP}end:return n*sizeof(int);}";
    let mut core = ConvertOptions::to(Model::C);
    core.core = true;
    let [kept, expanded] =
        [ConvertOptions::to(Model::C), core].map(|options| translate(&parse("test.c", text), &options).0);
    insta::assert_snapshot!(format!("{text}\n\n----\n{}\n---- core\n{}", kept.text(), expanded.text()));
}

#[test]
fn values_used_once_are_folded_and_divisions_guarded() {
    let text = "unsigned v[2] = {7, 2};\nv[0] += v[1] * (v[0] - 3);\nint quotient = (1 - (long)v[0]) / (long)v[1];\nRETURN -quotient;";
    let program = parse("test.c", text);
    let (translation, target) = translate(&program, &through_the_ir(Style::Compact));
    assert_eq!(translation.decode(&result(&target, &translation.encode(&NO_INPUTS).unwrap())).unwrap(), "7");
    insta::assert_snapshot!(format!("{text}\n\n----\n{}", translation.text()));
}
