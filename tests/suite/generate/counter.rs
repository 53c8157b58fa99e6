//! Programs of the counter models, in their core syntax.

use super::Sample;
use fastrand::Rng;
use mcc::Model;

pub fn sample(rng: &mut Rng, model: Model) -> Sample {
    let (name, text) = match model {
        Model::Loop => ("random.loop", block(rng, 2, false)),
        Model::Nwhile => ("random.nwhile", block(rng, 2, true)),
        Model::Ngoto => ("random.ngoto", lines(rng, ";\n", ngoto)),
        Model::Davis => ("random.davis", lines(rng, "\n", davis)),
        Model::Minsky => ("random.minsky", lines(rng, "\n", minsky)),
        Model::Urm => ("random.urm", lines(rng, "\n", urm)),
        Model::Ram => ("random.ram", lines(rng, "\n", ram)),
        Model::Fractran => ("random.fractran", lines(rng, ", ", fraction)),
        other => panic!("{other} is no counter model"),
    };
    let inputs = match model {
        Model::Fractran => vec![rng.u32(1..=72).to_string()],
        Model::Ram => (0..rng.usize(0..4)).map(|_| rng.i32(-3..5).to_string()).collect(),
        _ => (0..2).map(|_| rng.u32(0..5).to_string()).collect(),
    };
    Sample { name, text, inputs }
}

fn pick<'c>(rng: &mut Rng, choices: &[&'c str]) -> &'c str {
    choices[rng.usize(..choices.len())]
}

/// `line` is given the position and the number of lines.
fn lines(rng: &mut Rng, separator: &str, line: fn(&mut Rng, usize, usize) -> String) -> String {
    let count = rng.usize(2..10);
    (0..count).map(|position| line(rng, position, count)).collect::<Vec<_>>().join(separator) + "\n"
}

/// A position below `limit`, which is more often ahead so that most programs halt.
fn target(rng: &mut Rng, position: usize, limit: usize) -> usize {
    if rng.u8(..3) == 0 { rng.usize(..limit) } else { rng.usize((position + 1).min(limit - 1)..limit) }
}

fn assignment(rng: &mut Rng) -> String {
    let target = rng.usize(..4).saturating_sub(rng.usize(..2));
    let source = if rng.bool() { target } else { rng.usize(..4) };
    format!("x{target} := x{source} {} {}", pick(rng, &["+", "+", "-"]), rng.u8(..3))
}

fn block(rng: &mut Rng, depth: usize, has_while: bool) -> String {
    let statement = |rng: &mut Rng| {
        let tested = rng.usize(..4);
        match rng.u8(..if depth == 0 { 1 } else { 3 }) {
            0 => assignment(rng),
            1 if has_while => {
                format!(
                    "WHILE x{tested} != 0 DO {}; x{tested} := x{tested} - 1 END",
                    block(rng, depth - 1, true)
                )
            }
            _ => format!("LOOP x{tested} DO {} END", block(rng, depth - 1, has_while)),
        }
    };
    (0..rng.usize(1..=depth + 1)).map(|_| statement(rng)).collect::<Vec<_>>().join(";\n")
}

fn ngoto(rng: &mut Rng, position: usize, count: usize) -> String {
    let target = target(rng, position, count) + 1;
    let instruction = match rng.u8(..12) {
        0 => "HALT".into(),
        1 => format!("GOTO M{target}"),
        2..5 => format!("IF x{} = {} THEN GOTO M{target}", rng.u8(..4), rng.u8(..3)),
        _ => assignment(rng),
    };
    format!("M{}: {instruction}", position + 1)
}

fn davis(rng: &mut Rng, _: usize, _: usize) -> String {
    const LABELS: [&str; 5] = ["A1", "B1", "C1", "E1", "A2"];
    let variable = pick(rng, &["Y", "Y", "X1", "X2", "Z1"]);
    let label = if rng.bool() { format!("[{}] ", pick(rng, &LABELS)) } else { String::new() };
    match rng.u8(..9) {
        0 => format!("{label}{variable} <- {variable}"),
        1..4 => format!("{label}{variable} <- {variable} + 1"),
        4..7 => format!("{label}{variable} <- {variable} - 1"),
        _ => format!("{label}IF {variable} != 0 GOTO {}", pick(rng, &LABELS)),
    }
}

fn minsky(rng: &mut Rng, position: usize, count: usize) -> String {
    let [first, second] = [(); 2].map(|()| target(rng, position, count + 2));
    match rng.u8(..10) {
        0 => format!("L{position}: HALT"),
        1..6 => format!("L{position}: R{}+ -> L{first}", rng.u8(..4).saturating_sub(1)),
        _ => format!("L{position}: R{}- -> L{}, L{second}", rng.u8(..4), rng.usize(..count)),
    }
}

fn urm(rng: &mut Rng, position: usize, count: usize) -> String {
    let [m, n] = [(); 2].map(|()| rng.u8(1..4));
    match rng.u8(..9) {
        0 => format!("Z({n})"),
        1..5 => format!("S({n})"),
        5 => format!("T({m}, {n})"),
        _ => format!("J({m}, {n}, {})", target(rng, position, count + 2) + 1),
    }
}

fn ram(rng: &mut Rng, position: usize, count: usize) -> String {
    let address = format!("{}{}", if rng.u8(..8) == 0 { "*" } else { "" }, rng.u8(..3));
    let constant = format!("={}", rng.i8(-3..5));
    let operand = if rng.bool() { &address } else { &constant };
    let instruction = match rng.u8(..14) {
        0..4 => format!("{} {address}", pick(rng, &["READ", "READ", "STORE"])),
        4..7 => format!("WRITE {}", if rng.bool() { "0" } else { operand }),
        7..10 => format!("{} {operand}", pick(rng, &["LOAD", "ADD", "SUB", "DIV"])),
        // Squaring in a loop would soon fill the memory.
        10 => format!("MULT {constant}"),
        _ if rng.u8(..6) == 0 => "HALT".into(),
        _ => format!("{} l{}", pick(rng, &["JUMP", "JGTZ", "JZERO"]), target(rng, position, count)),
    };
    format!("l{position}: {instruction}")
}

fn fraction(rng: &mut Rng, _: usize, _: usize) -> String {
    let numerator = pick(rng, &["1", "2", "3", "5", "7", "9", "10", "11", "14", "21"]);
    format!("{numerator}/{}", pick(rng, &["2", "3", "4", "6", "10", "15", "21", "22", "35"]))
}
