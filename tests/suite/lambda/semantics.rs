//! Normal forms, steps, and terms that have no normal form.

use super::reference::{self, apply};
use super::{seeds, showing_terms};
use crate::generate::lambda::{combinators, term};
use crate::support::{ENGINES, call, parse, result, run};
use fastrand::Rng;
use mcc::{Engine, RunOptions, Status};

/// The numeral 0, 1 or 2 in core syntax.
type Numerals = [&'static str; 3];
const CHURCH: Numerals = [r"\f. \x. x", r"\f. \x. f x", r"\f. \x. f (f x)"];
const COMBINATORS: Numerals = ["K I", "S (S (K S) K) (K I)", "S (S (K S) K) (S (S (K S) K) (K I))"];

fn agree_with_the_reference(name: &str, random: fn(&mut Rng, usize) -> String, numerals: Numerals) {
    let mut long_runs = 0;
    for seed in seeds(250) {
        let rng = &mut Rng::with_seed(seed);
        let text = random(rng, 4 + seed as usize % 20);
        let input = |_| match rng.usize(..6) {
            number @ ..3 => (number.to_string(), numerals[number].to_string()),
            size => {
                let text = random(rng, size);
                (text.clone(), text)
            }
        };
        let (inputs, spelled): (Vec<String>, Vec<String>) = (0..seed % 3).map(input).unzip();
        let whole = spelled.iter().map(|input| reference::read(input)).fold(reference::read(&text), apply);
        let (steps, normal_form) = whole.normalise(60);
        long_runs += u32::from(steps >= 8);
        let program = showing_terms(name, &text, 2);
        for engine in ENGINES {
            let run = run(&program, &inputs, engine, steps.into());
            let found = (run.steps(), run.result().map(reference::read));
            assert_eq!(found, (steps.to_string(), normal_form.clone()), "{text} on {inputs:?}, {engine:?}");
        }
    }
    assert!(long_runs >= 30, "only {long_runs} runs were long");
}

#[test]
fn random_terms_agree_with_a_substituting_reducer() {
    agree_with_the_reference("a.lam", term, CHURCH);
}

#[test]
fn random_combinators_agree_with_a_plain_reducer() {
    agree_with_the_reference("a.ski", combinators, COMBINATORS);
}

#[test]
fn a_run_that_gets_to_machine_code_has_the_steps_of_another_reducer() {
    let factorial = r"(\f. (\x. f (x x)) (\x. f (x x))) (\r. \n. n (\u. \g. n (r (\f. \x. n (\g. \h. h (g f)) (\u. x) (\u. u)) g)) (\f. f))";
    let mut peer = lambda_calculus::parse(
        &format!(r"({factorial}) (\f. \x. f (f (f (f (f x)))))"),
        lambda_calculus::Classic,
    )
    .unwrap();
    let steps = peer.reduce(lambda_calculus::NOR, 0);
    for engine in ENGINES {
        let run = run(&parse("a.lam", factorial), &["5"], engine, 1 << 30);
        assert_eq!((run.result(), run.steps()), (Some("120"), steps.to_string()), "{engine:?}");
    }
}

#[test]
fn an_unused_argument_needs_no_normal_form() {
    assert_eq!(result(&parse("a.lam", r"\z. z ((\x. z) ())"), &[""; 0]), r"\a. a a");
    assert_eq!(result(&parse("a.lam", r"\x y. y"), &[r"(\x. x x) (\x. x x)", "7"]), "7");
    assert_eq!(result(&parse("a.ski", "K I (S I I (S I I))"), &["3"]), "3");
}

#[test]
fn omega_and_its_kin_are_proved_endless() {
    const Y: &str = r"Y = \f. (\x. f (x x)) (\x. f (x x)); succ = \n f x. f (n f x);";
    const SKI_Y: &str = "Y = S (K (S I I)) (S (S (K S) K) (K (S I I)));";
    let terms = [
        ("a.lam", r"(\x. x x) (\x. x x)".into()),
        ("a.lam", r"\y. y ((\x. x x) (\x. x x))".into()),
        ("a.lam", r"(\x. x x x) (\x. x x x)".into()),
        ("a.lam", r"(\x y. x x y y) (\x y. x x y y) 1".into()),
        ("a.lam", format!(r"{Y} Y (\x. x)")),
        ("a.lam", format!("{Y} Y")),
        ("a.lam", format!(r"{Y} Y (\x y. x)")),
        ("a.lam", format!(r"{Y} Y (\f n. f (succ n)) 0")),
        ("a.ski", "S I I (S I I)".into()),
        ("a.ski", "S (S I I) I (S (S I I) I)".into()),
        ("a.ski", format!("{SKI_Y} Y I")),
        ("a.ski", format!("{SKI_Y} Y K")),
    ];
    for (name, text) in terms {
        let options = RunOptions::default().timeout(std::time::Duration::from_secs(60));
        assert_eq!(parse(name, &text).run(&[""; 0], &options).unwrap().status(), Status::Diverges, "{text}");
    }
    assert_eq!(call(&["run", "-", "--from", "lambda", r"\x. x x"], r"\x. x x").0, 4);
    let limited = run(&parse("a.lam", r"(\x. x x x) (\x. x x x)"), &[""; 0], Engine::Auto, 5000);
    assert_eq!((limited.status(), limited.steps()), (Status::Limit, "5000".into()));
}

#[test]
fn a_long_loop_that_ends_is_not_taken_for_endless() {
    let countdown = "down = \\n. n (\\m. down m) 7\n\\k. down (k (\\m s z. s m) (\\s z. z))";
    assert_eq!(result(&parse("a.lam", countdown), &["400000"]), "7");
}

#[test]
fn deep_terms_are_no_crash() {
    let nested =
        |opening: &str, innermost: &str, depth: usize| opening.repeat(depth) + innermost + &")".repeat(depth);
    let numeral = format!(r"\f x. {}", nested("f (", "x", 250_000));
    assert_eq!(result(&parse("a.lam", &numeral), &[""; 0]), "250000");
    let abstractions = showing_terms("a.lam", &(r"\x. ".repeat(10_000) + "x"), 0);
    assert_eq!(result(&abstractions, &[""; 0]).matches('\\').count(), 10_000);
    assert_eq!(result(&parse("a.ski", &nested("I (", "K I", 20_000)), &[""; 0]), "0");
    assert_eq!(result(&parse("a.lam", r"\x. x"), &[nested(r"(\y. y) (", "4", 20_000)]), "4");
}

#[test]
fn a_huge_numeral_in_the_result_is_not_counted_out() {
    let sum = parse("a.lam", r"\m n f x. m f (n f x)");
    assert_eq!(result(&sum, &["1e20", "2e20"]), format!("3{}", "0".repeat(20)));
}

#[test]
fn a_numeral_of_any_size_is_one_value() {
    let discarded = run(&parse("a.lam", r"\n. n (\x. 1) 0"), &["10^40"], Engine::Auto, 100);
    assert_eq!((discarded.result(), discarded.steps()), (Some("1"), "4".into()));
}

#[test]
fn combinators_are_a_number_if_they_act_as_one() {
    for (text, printed) in
        [("I", "1"), ("S K", "0"), ("S (S (K S) K) I", "2"), ("K", "K"), ("S I I", "S I I")]
    {
        assert_eq!(result(&parse("a.ski", text), &[""; 0]), printed);
    }
    // Applied to a variable, this has no normal form.
    let endless = "S (K (S I I)) (K (S I I))";
    assert_eq!(result(&parse("a.ski", endless), &[""; 0]), endless);
}
