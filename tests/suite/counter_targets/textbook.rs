//! The constructions that courses prove, and the compact style beside them, as they are emitted.

use super::{check, options};
use crate::support::{parse, result};
use mcc::{Model, Style};

const PRODUCT: &str = "LOOP x1 DO\n  LOOP x2 DO x0 := x0 + 1 END\nEND\n";
const HALF: &str = "x1 := x1 - 1;\nWHILE x1 != 0 DO\n  x1 := x1 - 2;\n  x0 := x0 + 1\nEND\n";
const SUM: &str = "M1: x0 := x1 + 0;\nM2: IF x2 = 0 THEN GOTO M6;\nM3: x2 := x2 - 1;\nM4: x0 := x0 + 1;\nM5: GOTO M2;\nM6: HALT\n";
const MOVE: &str = "L0: R1- -> L1, L2\nL1: R0+ -> L0\nL2: R2- -> L2, L3\nL3: HALT\n";

fn shown(name: &str, text: &str, target: Model, style: Style, core: bool) -> String {
    let source = parse(name, text);
    let options = options(target, style, core);
    let inputs = if text == HALF { &["7"][..] } else { &["7", "3"] };
    check(&source, &options, inputs, &result(&source, inputs));
    source.convert(&options).unwrap().text().into()
}

fn by_the_book(name: &str, text: &str, target: Model) -> String {
    format!("{text}\n{}", shown(name, text, target, Style::Textbook, false))
}

#[test]
fn loop_to_while() {
    insta::assert_snapshot!(by_the_book("product.loop", PRODUCT, Model::Nwhile));
}

#[test]
fn while_to_goto() {
    insta::assert_snapshot!(by_the_book("half.nwhile", HALF, Model::Ngoto));
}

#[test]
fn goto_to_one_while_loop() {
    let core = shown("sum.ngoto", SUM, Model::Nwhile, Style::Textbook, true);
    assert_eq!(core.matches("WHILE").count(), 1, "{core}");
    insta::assert_snapshot!(by_the_book("sum.ngoto", SUM, Model::Nwhile));
}

#[test]
fn the_loops_inside_kleenes_normal_form_leap() {
    let product =
        parse("product.loop", PRODUCT).convert(&options(Model::Ngoto, Style::Textbook, true)).unwrap();
    for core in [false, true] {
        let options = options(Model::Nwhile, Style::Textbook, core);
        check(
            &parse("product.ngoto", product.text()),
            &options,
            &["1e20", "3e20"],
            &format!("3{}", "0".repeat(40)),
        );
    }
}

#[test]
fn primitive_recursion_to_loop_and_back() {
    let times = "plus = R(U(1,1), C(S, U(3,2)));\ntimes = R(Z(1), C(plus, U(3,3), U(3,2)));\n";
    let there = by_the_book("times.rec", times, Model::Loop);
    insta::assert_snapshot!(format!("{there}\n{}", by_the_book("product.loop", PRODUCT, Model::Rec)));
}

#[test]
fn register_machine_to_fractran() {
    let compact = shown("move.minsky", MOVE, Model::Fractran, Style::Compact, true);
    insta::assert_snapshot!(format!("{}\n{compact}", by_the_book("move.minsky", MOVE, Model::Fractran)));
}

#[test]
fn a_product_in_the_models_with_lines() {
    let targets = [Model::Davis, Model::Minsky, Model::Urm, Model::Ram];
    insta::assert_snapshot!(
        targets.map(|target| shown("product.loop", PRODUCT, target, Style::Compact, true)).join("\n")
    );
}
