//! Random programs in the core of P.

use super::Sample;
use fastrand::Rng;

const VARIABLES: usize = 4;

pub fn sample(rng: &mut Rng) -> Sample {
    let input = rng.usize(..2);
    let output = rng.usize(..VARIABLES);
    let before = statements(rng, &[input], 1);
    let body = statements(rng, &[input], 1);
    let after = statements(rng, &[output], 1);
    let tally = if input == output { String::new() } else { format!("X{output} := SUC(X{output}); ") };
    let main = format!("WHILE X{input} =/ 0 DO {body}; {tally}X{input} := PRED(X{input}) END");
    let text = format!("PROGRAM(X{input})\n  {before};\n  {main};\n  {after}\nRESULT(X{output})\n");
    Sample { name: "sample.p", text, inputs: vec![rng.u8(..5).to_string()] }
}

/// The variables in `kept` are seldom assigned, so that most loops count down to their end.
fn statements(rng: &mut Rng, kept: &[usize], depth: usize) -> String {
    (0..rng.usize(1..=3)).map(|_| statement(rng, kept, depth)).collect::<Vec<_>>().join("; ")
}

fn statement(rng: &mut Rng, kept: &[usize], depth: usize) -> String {
    let free: Vec<usize> = (0..VARIABLES).filter(|variable| !kept.contains(variable)).collect();
    let target = if rng.u8(..50) == 0 { rng.usize(..VARIABLES) } else { free[rng.usize(..free.len())] };
    let source = if rng.bool() { target } else { rng.usize(..VARIABLES) };
    match rng.u8(..10) {
        0..3 if depth > 0 => {
            let body = statements(rng, &[kept, &[target]].concat(), depth - 1);
            let last = if rng.u8(..3) == 0 { "0".into() } else { format!("PRED(X{target})") };
            format!("WHILE X{target} =/ 0 DO {body}; X{target} := {last} END")
        }
        3 => format!("X{target} := 0"),
        4 | 5 => format!("X{target} := PRED(X{source})"),
        _ => format!("X{target} := SUC(X{source})"),
    }
}
