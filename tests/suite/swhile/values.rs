//! Words typed and printed as stacks and vectors.

use super::{load, value};
use mcc::{Program, RunOptions, Show};

fn showing(show: Show, numbers: bool, text: &str) -> Program {
    load(text, |options| {
        (options.alphabet, options.show, options.numbers) = (Some("ab".into()), Some(show), numbers)
    })
}

#[test]
fn stacks_are_printed_from_the_top() {
    let text = "X0 := empilar('ab', empilar(ε, X1));";
    assert_eq!(value(&showing(Show::Stack, false, text), &["< b, '', ε ]"]), "<ab, ε, b, ε, ε]");
    assert_eq!(value(&showing(Show::Stack, true, text), &["<]"]), "<4, 0]");
    assert_eq!(value(&showing(Show::Stack, false, "X0 := <];"), &[""]), "<]");
}

#[test]
fn vectors_grow_with_empty_components() {
    let text = "X1(3) := 'ba'; X0 := X1;";
    assert_eq!(value(&showing(Show::Vector, false, text), &["(b, aa)"]), "(b, aa, ε, ba)");
    assert_eq!(value(&showing(Show::Vector, true, text), &["0"]), "(0, 0, 0, 5)");
}

#[test]
fn what_is_too_large_or_malformed_is_refused() {
    let program = showing(Show::Vector, true, "X0 := X1;");
    let refusal =
        |input: &str| program.run(&[input], &RunOptions::default()).unwrap_err().message().to_string();
    assert!(refusal("1e40").contains("components"));
    assert!(refusal("()").contains("at least one component"));
    assert!(refusal("(1, x)").contains("expected a digit"));
    assert!(refusal("2^2^100").contains("digits"));
}
