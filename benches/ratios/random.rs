//! Random programs that run until they are stopped, and in which there is little to leap over.

use fastrand::Rng;

const VARIABLES: usize = 8;

/// Names and texts, the same on every run.
pub fn programs() -> Vec<(String, String)> {
    type Writer = fn(&mut Rng, usize) -> String;
    let kinds: [(&str, Writer); 5] =
        [("c", arithmetic), ("p", counting), ("swhile", on_words), ("while", on_trees), ("tm", machine)];
    let mut programs = Vec::new();
    for (extension, write) in kinds {
        for size in [10, 100, 2000] {
            programs
                .push((format!("random{size}.{extension}"), write(&mut Rng::with_seed(size as u64), size)));
        }
    }
    programs
}

/// `size` statements, each from a number below `kinds` and three variables.
fn statements(
    rng: &mut Rng,
    size: usize,
    kinds: u8,
    statement: impl Fn(u8, [String; 3]) -> String,
) -> String {
    let mut next = || statement(rng.u8(..kinds), [(); 3].map(|()| format!("X{}", rng.usize(1..=VARIABLES))));
    (0..size).map(|_| next()).collect::<Vec<_>>().join(";\n")
}

fn arithmetic(rng: &mut Rng, size: usize) -> String {
    let body = statements(rng, size, 4, |kind, [x, y, z]| match kind {
        0 => format!("{x} = ({y} * 31 + {z} + X0) % 1009"),
        1 => format!("if ({y} < {z}) {x} = {z} - {y}; else {x} = {y} / 2"),
        2 => format!("for (int turns = {y} % 8; turns > 0; turns--) {x}++"),
        _ => format!("{x} = ({y} + {z}) % 257"),
    });
    let variables: String = (1..=VARIABLES).map(|index| format!(", X{index} = 0")).collect();
    format!(
        "int main(void) {{\nint X0 = 1{variables};\nwhile (X0) {{\nX0 = X0 * 48271 % 2147483647;\n{body};\n}}\nreturn X1;\n}}\n"
    )
}

/// In core P, since `jit` would run the library's arithmetic by counting.
fn counting(rng: &mut Rng, size: usize) -> String {
    let body = statements(rng, size, 4, |kind, [x, y, _]| match kind {
        0 => format!("{x} := SUC({y})"),
        1 => format!("{x} := PRED({y})"),
        2 => format!("X9 := PRED({y}); WHILE X9 =/ 0 DO X9 := PRED(X9); {x} := PRED({x}) END"),
        _ => format!("X9 := SUC({y}); WHILE X9 =/ 0 DO X9 := PRED(PRED(X9)); {x} := SUC({x}) END"),
    });
    format!(
        "PROGRAM(X0)\nX0 := SUC(X0);\nWHILE X0 =/ 0 DO\nX0 := SUC(X0); X1 := PRED(X0);\n{body}\nEND\nRESULT(X1)\n"
    )
}

fn on_words(rng: &mut Rng, size: usize) -> String {
    let body = statements(rng, size, 5, |kind, [x, y, z]| match kind {
        0 => format!("if car_a?({y}) then {x} := cons_b({z}); else {x} := cons_a({y}); end if"),
        1 => format!("{x} := cdr({y})"),
        2 => format!("if {y} > 40 then {x} := cdr(cdr({y})); end if"),
        3 => format!("{x} := sig({y})"),
        _ => format!("{x} := X0^R"),
    });
    format!("-- alphabet: ab\nX0 := 1;\nwhile nonem?(X0) loop\nX0 := sig(X0);\n{body};\nend loop;\n")
}

fn on_trees(rng: &mut Rng, size: usize) -> String {
    let body = statements(rng, size, 4, |kind, [x, y, z]| match kind {
        0 => format!("{x} := cons {y} (tl {z})"),
        1 => format!("if hd {y} then {x} := hd {y} else {x} := cons Turns {z} end"),
        2 => format!("{x} := tl (tl {y})"),
        _ => format!("if =? (hd {y}) Turns then {x} := nil end"),
    });
    format!("read X1;\nTurns := 1;\nwhile Turns do\nTurns := cons nil Turns;\n{body}\nend;\nwrite X1\n")
}

/// A machine with a rule for every state and symbol.
fn machine(rng: &mut Rng, size: usize) -> String {
    const SYMBOLS: [char; 3] = ['_', '0', '1'];
    let mut text = String::from("symbols: 0 1\n");
    for state in 0..size {
        for read in SYMBOLS {
            let written = SYMBOLS[rng.usize(..SYMBOLS.len())];
            let direction = if rng.bool() { 'L' } else { 'R' };
            text += &format!("q{state} {read} -> {written} {direction} q{}\n", rng.usize(..size));
        }
    }
    text
}
