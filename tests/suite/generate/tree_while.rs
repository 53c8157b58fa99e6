//! Core WHILE programs. A loop walks down a list, and a `cons` has a small side, so values stay small.

use super::Sample;
use fastrand::Rng;

const VARIABLES: [&str; 4] = ["X", "Y", "Y", "A"];
const CONSTANTS: [&str; 7] = ["nil", "nil", "true", "false", "2", "[1]", "(1.2)"];

pub fn sample(rng: &mut Rng) -> Sample {
    let mut statements: Vec<String> = (0..rng.usize(0..=1)).map(|_| assignment(rng, &["Y", "A"])).collect();
    statements.extend((0..rng.usize(1..=2)).map(|_| while_loop(rng, &["I", "J"])));
    statements.push(format!("Y := cons {} Y", expression(rng, 1)));
    let text = format!("read X;\n{};\nwrite Y\n", statements.join(";\n"));
    Sample { name: "sample.while", text, inputs: vec![input(rng)] }
}

pub fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A short list of small trees.
pub fn input(rng: &mut Rng) -> String {
    let length = if rng.u8(..10) == 0 { 0 } else { rng.usize(1..=3) };
    let items: Vec<&str> = (0..length).map(|_| pick(rng, &["0", "0", "1", "1", "2", "[1]"])).collect();
    format!("[{}]", items.join(", "))
}

pub fn constant(rng: &mut Rng) -> &'static str {
    pick(rng, &CONSTANTS)
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return if rng.u8(..5) == 0 { constant(rng) } else { pick(rng, &VARIABLES) }.into();
    }
    let inner_depth = rng.usize(..depth);
    let inner = expression(rng, inner_depth);
    let small = if rng.bool() { constant(rng) } else { pick(rng, &["(hd X)", "(hd I)"]) };
    match rng.u8(..8) {
        0 => format!("(hd {inner})"),
        1 | 2 => format!("(tl {inner})"),
        3 => format!("(=? {inner} {small})"),
        4 => format!("(cons {inner} {})", constant(rng)),
        _ => format!("(cons {small} {inner})"),
    }
}

fn assignment(rng: &mut Rng, targets: &[&str]) -> String {
    let depth = rng.usize(0..=2);
    format!("{} := {}", pick(rng, targets), expression(rng, depth))
}

/// A loop on the first of `counters`, which leaves the others to the loops inside it.
fn while_loop(rng: &mut Rng, counters: &[&str]) -> String {
    let counter = counters[0];
    let inner = &counters[1..];
    let start = pick(
        rng,
        if inner.is_empty() { &["hd I", "=? (hd I) nil", "tl I", "2"] } else { &["X", "X", "tl X", "2"] },
    );
    let condition = match rng.u8(..8) {
        0 => format!("tl {counter}"),
        1 => format!("=? (=? {counter} nil) false"),
        _ => counter.into(),
    };
    let mut body: Vec<String> = (0..rng.usize(1..=2))
        .map(|_| match rng.u8(..8) {
            0 | 1 if !inner.is_empty() => while_loop(rng, inner),
            2..=4 => format!("Y := cons (hd {counter}) Y"),
            _ => assignment(rng, &["Y", "A"]),
        })
        .collect();
    match rng.u8(..24) {
        0 => body = vec![format!("A := hd {counter}")],
        _ => body.push(format!("{counter} := tl {counter}")),
    }
    format!("{counter} := {start};\nwhile {condition} do\n{}\nend", body.join(";\n"))
}
