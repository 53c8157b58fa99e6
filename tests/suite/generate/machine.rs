use super::Sample;
use fastrand::Rng;

/// A machine over a few symbols, with wildcards and any convention.
pub fn sample(rng: &mut Rng, tapes: usize) -> Sample {
    let alphabets: [&[&str]; 5] =
        [&["_", "0", "1"], &["_", "0", "1"], &["_", "1"], &["_", "a", "b", "#"], &["_", "a", "a^"]];
    let symbols = alphabets[rng.usize(..alphabets.len())];
    let states = rng.usize(2..=5);
    let inputs = rng.usize(1..=tapes);
    let mut text = format!("tapes: {tapes}\ninputs: {inputs}\nsymbols: {}\n", symbols[1..].join(" "));
    text += ["", "", "head: on-input\n"][rng.usize(..3)];
    text += ["", "result: whole-tape\n", "result: right-of-head\n"][rng.usize(..3)];
    text += &format!("start: q0\nfinal: done{}\nreject: fail\n", if rng.u8(..6) == 0 { " q1" } else { "" });
    for state in 0..states {
        let mut patterns: Vec<Vec<&str>> = (0..rng.usize(2..=2 + 2 * tapes))
            .map(|_| (0..tapes).map(|_| symbol_or_wildcard(rng, symbols, tapes)).collect())
            .collect();
        patterns.extend((state == 0 || rng.u8(..4) > 0).then(|| vec!["*"; tapes]));
        patterns.sort();
        patterns.dedup();
        rng.shuffle(&mut patterns);
        for pattern in patterns {
            // Going back on a blank would often run off the end of the tape.
            let may_loop = pattern.iter().any(|symbol| !["_", "*"].contains(symbol)) || rng.u8(..10) == 0;
            let next = match rng.usize(if may_loop { 0 } else { state + 1 }..=(state + 2).min(states)) {
                next if next < states => format!("q{next}"),
                _ => ["done", "done", "fail"][rng.usize(..3)].into(),
            };
            let mut effect = || {
                format!(
                    "{} {}",
                    symbol_or_wildcard(rng, symbols, 2),
                    ["L", "L", "R", "R", "R", "S"][rng.usize(..6)]
                )
            };
            let effects: Vec<String> = (0..tapes).map(|_| effect()).collect();
            text += &format!("q{state} {} -> {} {next}\n", pattern.join(", "), effects.join(", "));
        }
    }
    let gap = if symbols.contains(&"a^") { " " } else { "" };
    let mut input =
        || (0..rng.usize(..=5)).map(|_| symbols[rng.usize(1..symbols.len())]).collect::<Vec<_>>().join(gap);
    Sample { name: "sample.tm", text, inputs: (0..inputs).map(|_| input()).collect() }
}

/// The more tapes there are, the likelier the wildcard.
fn symbol_or_wildcard<'s>(rng: &mut Rng, symbols: &[&'s str], tapes: usize) -> &'s str {
    symbols.get(rng.usize(..symbols.len() + tapes - 1)).copied().unwrap_or("*")
}
