//! Each operation and comparison, with operands that are constants, are needed later, or are the target.

use super::{check, options, seeds};
use crate::counter::MODELS;
use crate::support::{parse, result};
use dashu_int::UBig;
use fastrand::Rng;
use mcc::{Model, Style};

/// On both sides of each size at which the code for a constant changes.
const CONSTANTS: [u32; 9] = [0, 1, 2, 3, 5, 16, 17, 64, 65];

fn operand(rng: &mut Rng) -> String {
    if rng.u8(..3) == 0 { rng.choice(CONSTANTS).unwrap().to_string() } else { format!("x{}", rng.u8(..3)) }
}

fn statement(rng: &mut Rng) -> String {
    let target = rng.u8(..3);
    let [left, right] = [(); 2].map(|()| operand(rng));
    match rng.choice(["+", "-", "*", "/", "%", "/", "%", "=", "<", ">="]).unwrap() {
        relation @ ("=" | "<" | ">=") => {
            format!("IF {left} {relation} {right} THEN x{target} := x{target} + 1 ELSE x0 := x0 + 2 END")
        }
        sign => format!("x{target} := {left} {sign} {right}"),
    }
}

#[test]
fn operations_have_their_values() {
    let mut on_reference = 0;
    for seed in seeds(112) {
        let rng = &mut Rng::with_seed(seed);
        let last = rng.choice(["x0 := x0 + x1", "x0 := x0 + x2", "x0 := x0 + x1 + x2 + x2"]).unwrap();
        let text = format!("# inputs: 2\nx0 := x2 + 1; {}; {}; {last}", statement(rng), statement(rng));
        let source = parse("arithmetic.loop", &text);
        let inputs = [(); 2].map(|()| (rng.choice(CONSTANTS).unwrap() + rng.u32(..2)).to_string());
        // The textbook style folds no constants.
        let style = if seed / 8 % 2 == 0 { Style::Compact } else { Style::Textbook };
        let options = options(MODELS[seed as usize % MODELS.len()], style, true);
        println!("{text}");
        on_reference += u32::from(check(&source, &options, &inputs, &result(&source, &inputs)));
    }
    assert!(on_reference >= 50, "only {on_reference} runs were on the reference interpreter");
}

#[test]
fn operations_on_huge_numbers_leap() {
    let source = parse(
        "mixed.loop",
        "x0 := x1 * x2 / 7 % x1 + (x1 - x2) % 3 + 1000 * x2 / 999 + 12345678901234567890123",
    );
    let [x1, x2] = [UBig::from(10u8).pow(30) + 1u8, UBig::from(3u8).pow(40)];
    let expected =
        &x1 * &x2 / 7u8 % &x1 + (&x1 - &x2) % 3u8 + &x2 * 1000u16 / 999u16 + 12345678901234567890123u128;
    for model in MODELS {
        check(
            &source,
            &options(model, Style::Compact, true),
            &[x1.to_string(), x2.to_string()],
            &expected.to_string(),
        );
    }
}

#[test]
fn a_ram_keeps_the_memory() {
    let text = "unsigned int main(unsigned int n) {
        unsigned int squares[9], i;
        for (i = 0; i < 9; i++) squares[i] = i * i;
        return squares[n] + squares[2];
    }";
    let source = parse("squares.c", text);
    let options = options(Model::Ram, Style::Compact, true);
    assert!(source.convert(&options).unwrap().text().contains("STORE *"));
    assert!(check(&source, &options, &["7"], "53"));
}
