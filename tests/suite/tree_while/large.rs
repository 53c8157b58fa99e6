//! Programs and constants far larger than anyone types.

use super::{in_hwhile, options};
use crate::support::{parse, refusal, result, result_by_translation};
use mcc::Model::{Goto, While, While1};
use mcc::Style::{Compact, Textbook};

#[test]
fn constants_have_any_depth() {
    let depth = 20_000;
    let pairs = format!("{}2{}", "(".repeat(depth), ".nil)".repeat(depth));
    let lists = format!("{}2{}", "[".repeat(depth), "]".repeat(depth));
    let source = parse("a.while", &format!("read X; X := =? X {pairs}; write X"));
    let plain = options(While, Compact, false);
    for target in [plain.clone(), in_hwhile(plain), options(Goto, Textbook, true)] {
        assert_eq!(result_by_translation(&source, &target, &[&lists]), "1");
    }
}

#[test]
fn numerals_have_any_size_even_at_the_end_of_a_list() {
    let large = "9".repeat(500);
    let source = parse("a.while", &format!("read X; X := tl tl tl ([1, 2].(3.{large})); write X"));
    let expected = format!("{}8", &large[1..]);
    for target in [in_hwhile(options(While1, Compact, true)), options(Goto, Textbook, true)] {
        assert_eq!(result_by_translation(&source, &target, &["0"]), expected);
    }
}

#[test]
fn a_long_list_of_variables_expands_to_readable_core() {
    let source = parse("a.while", &format!("read X; X := [{}X]; write X", "hd X, ".repeat(11_999)));
    assert_eq!(result(&source, &["0"]), "12000");
    assert_eq!(result_by_translation(&source, &options(While, Compact, true), &["0"]), "12000");
}

#[test]
fn a_case_with_more_arms_than_the_nesting_limit_expands_flat() {
    let source =
        parse("a.goto", &format!("read X; goto 11000; {} write X", "X := cons nil X;".repeat(11_000)));
    assert_eq!(result_by_translation(&source, &options(While, Textbook, true), &["0"]), "2");
}

#[test]
fn nesting_is_limited() {
    let loops =
        |depth| format!("read X; {} X := nil {} write X", "while X do ".repeat(depth), "end ".repeat(depth));
    let operators = |depth| format!("read X; X := {} X; write X", "tl ".repeat(depth));
    for text in [loops(9_999), operators(10_000)] {
        assert_eq!(
            result_by_translation(&parse("a.while", &text), &options(While, Compact, true), &["5"]),
            "0"
        );
    }
    for text in [loops(20_000), operators(200_000)] {
        assert!(refusal("a.while", &text).contains("levels deep"));
    }
}
