//! Random core C--: counting loops with some patches among them, or just noise.

use super::Sample;
use fastrand::Rng;

/// What an instruction refers to, before the length of the program is known.
#[derive(Clone, Copy)]
enum Operand {
    Position(usize),
    /// The cells come first, and then the inputs.
    Data(usize),
}

use Operand::{Data, Position};

const FIRST: Operand = Position(1);
const CELLS: usize = 2;

pub fn sample(rng: &mut Rng) -> Sample {
    let arity = rng.usize(1..=2);
    let text = if rng.u8(..8) == 0 { noise(rng, 8) } else { structured(rng, arity) };
    Sample { name: "sample.cmm", text, inputs: (0..arity).map(|_| rng.u8(..5).to_string()).collect() }
}

/// Up to `most` positions that refer anywhere in the program, or a little past it.
pub fn noise(rng: &mut Rng, most: usize) -> String {
    let len = rng.usize(1..=most);
    let position = |_| match char::from(rng.choice(*b"11110==**-").unwrap()) {
        '-' => "-".into(),
        symbol if rng.u8(..4) == 0 => symbol.to_string(),
        symbol => format!("{symbol}^{}", rng.usize(1..=len + 4)),
    };
    (0..len).map(position).collect::<Vec<_>>().join(" ")
}

fn structured(rng: &mut Rng, arity: usize) -> String {
    let mut code = vec![('1', FIRST)];
    for _ in 0..rng.usize(1..=3) {
        let cell = rng.usize(..CELLS);
        let here = code.len() + 1;
        let input = Data(CELLS + rng.usize(..arity));
        let source = if rng.u8(..3) == 0 { Data((cell + 1) % CELLS) } else { input };
        match rng.u8(..16) {
            0..=6 => count(&mut code, source, &vec![Data(cell); rng.usize(1..=2)]),
            7..=8 => code.push(('1', Data(cell))),
            9 => code.push(('0', Data(cell))),
            10..=11 => code.extend([('=', source), ('1', Data(cell))]),
            // A jump that is patched to skip some of the marks after it.
            12..=13 => {
                count(&mut code, input, &[Position(here + 6)]);
                code.push(('*', Position(here + 7)));
                code.extend([('1', Data(cell)); 4]);
            }
            // An instruction that is patched to refer to a later cell.
            14 => {
                count(&mut code, input, &[Position(here + 6)]);
                code.extend([(rng.choice(['1', '0', '=']).unwrap(), Data(0)), ('1', Data(cell))]);
            }
            _ => code.extend([('=', source), ('*', Position(rng.usize(2..=here + 2)))]),
        }
    }
    // The result is the first cell, plus the second or the first input.
    count(&mut code, Data(rng.usize(1..=CELLS)), &[Data(0)]);
    count(&mut code, Data(0), &[]);
    let first_cell = code.len() + 2;
    let position = |&(symbol, operand): &(char, Operand)| match operand {
        Position(1) => symbol.to_string(),
        Position(position) => format!("{symbol}^{position}"),
        Data(index) => format!("{symbol}^{}", first_cell + index),
    };
    let cells = (0..CELLS).map(|_| if rng.bool() { "-".into() } else { format!("1^{}", rng.u8(1..4)) });
    code.iter().map(position).chain(["-".into()]).chain(cells).collect::<Vec<_>>().join(" ") + "\n"
}

/// Counts up to `limit` in position 1, and marks each of `marked` on every turn.
fn count(code: &mut Vec<(char, Operand)>, limit: Operand, marked: &[Operand]) {
    let again = code.len() + 3;
    code.extend([('0', FIRST), ('*', Position(again + 1 + marked.len())), ('1', FIRST)]);
    code.extend(marked.iter().map(|&cell| ('1', cell)));
    code.extend([('=', limit), ('*', Position(again))]);
}
