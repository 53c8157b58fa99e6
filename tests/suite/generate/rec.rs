//! Random terms in the core of rec.

use super::Sample;
use fastrand::Rng;

pub fn sample(rng: &mut Rng) -> Sample {
    let arity = rng.usize(1..=2);
    let mut text = String::from("down = R(Z(0), U(2,1));\nless = R(U(1,1), C(down, U(3,2)));\n");
    text += &format!("f = {};\n", term(rng, arity, 2));
    let main = match rng.u8(..3) {
        0 => format!("C({}, f, {})", recursion(rng, 2, 1), term(rng, arity, 1)),
        1 => format!("C({}, {}, f)", recursion(rng, 2, 2), projection(rng, arity)),
        _ => format!("C(R(U(1,1), C(S, U(3,2))), f, {})", term(rng, arity, 2)),
    };
    text += &format!("main = {main};\n");
    Sample { name: "sample.rec", text, inputs: (0..arity).map(|_| rng.u8(..4).to_string()).collect() }
}

fn projection(rng: &mut Rng, arity: usize) -> String {
    format!("U({arity},{})", rng.usize(1..=arity))
}

fn recursion(rng: &mut Rng, arity: usize, depth: usize) -> String {
    format!("R({}, {})", term(rng, arity - 1, depth - 1), term(rng, arity + 1, depth - 1))
}

fn term(rng: &mut Rng, arity: usize, depth: usize) -> String {
    if arity == 0 {
        return ["Z(0)", "C(S, Z(0))"][rng.usize(..2)].into();
    }
    match rng.u8(if depth == 0 { 0..8 } else { 6..20 }) {
        0 => format!("Z({arity})"),
        1..4 => projection(rng, arity),
        4 => format!("C(down, {})", projection(rng, arity)),
        5..8 => format!("C(S, {})", projection(rng, arity)),
        8..10 => format!("C(S, {})", term(rng, arity, depth - 1)),
        10..13 => {
            let inner: Vec<String> = (0..rng.usize(1..=2)).map(|_| term(rng, arity, depth - 1)).collect();
            format!("C({}, {})", term(rng, inner.len(), depth - 1), inner.join(", "))
        }
        13..17 => recursion(rng, arity, depth),
        // The least y that is at least an argument, which always exists; any other search may not end.
        17..19 => format!("M(C(less, U({0},1), U({0},{1})))", arity + 1, rng.usize(2..=arity + 1)),
        _ => format!("M({})", term(rng, arity + 1, depth - 1)),
    }
}
