//! The words, trees and tapes of the examples become huge numbers, so these runs need their leaps.

use super::{check, options};
use crate::counter::MODELS;
use crate::support::{repository, result};
use mcc::{LoadOptions, Model, Program, Style};

#[test]
fn words_trees_and_tapes_run_as_numbers() {
    let cases = [
        ("swhile/swap.swhile", "aabbbabaababbbaababbaabbbabaababbbaababb"),
        ("while/reverse.while", "[3, [1], 4]"),
        ("tm/increment.tm", "1011010011101110101010101111111"),
    ];
    for (file, input) in cases {
        let source = Program::open(repository("examples").join(file), &LoadOptions::default()).unwrap();
        let expected = result(&source, &[input]);
        for model in MODELS.into_iter().filter(|&model| model != Model::Loop) {
            check(&source, &options(model, Style::Compact, true), &[input], &expected);
        }
    }
}
