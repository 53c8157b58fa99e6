//! `auto` against the engines that take every step, on random programs.

use crate::support::{parse, run};
use fastrand::Rng;
use mcc::{Engine, Program, Run, RunOptions, Status};
use std::time::Duration;

/// Far more steps than any engine takes one by one.
const OUT_OF_REACH: u128 = 1 << 70;

/// What the machine writes, whether it moves right, and its next state, by state and symbol.
struct Machine(Vec<Vec<(usize, bool, usize)>>);

impl Machine {
    /// Half are record holders with a transition or two changed. A state past the last halts.
    fn random(rng: &mut Rng, max_symbols: usize) -> Machine {
        let records = super::records().into_iter().map(|record| Machine::read(&record.machine));
        let mut records: Vec<Machine> = records.filter(|record| record.0[0].len() <= max_symbols).collect();
        let (mut table, is_record) = if rng.bool() {
            (records.swap_remove(rng.usize(..records.len())).0, true)
        } else {
            (vec![vec![(0, false, 0); rng.usize(2..=max_symbols.min(4))]; rng.usize(2..=5)], false)
        };
        let states = table.len();
        let symbols = table[0].len();
        for transition in table.iter_mut().flatten() {
            if !is_record || rng.usize(..states * symbols) == 0 {
                *transition = (rng.usize(..symbols), rng.bool(), rng.usize(..states));
            }
        }
        Machine(table)
    }

    fn read(text: &str) -> Machine {
        let transition =
            |text: &[u8]| (usize::from(text[0] - b'0'), text[1] == b'R', usize::from(text[2] - b'A'));
        Machine(text.split('_').map(|row| row.as_bytes().chunks(3).map(transition).collect()).collect())
    }

    fn bb(&self) -> String {
        let transition = |&(write, right, next): &(usize, bool, usize)| {
            format!("{write}{}{}", if right { 'R' } else { 'L' }, char::from(b'A' + next as u8))
        };
        self.0.iter().map(|row| row.iter().map(transition).collect()).collect::<Vec<String>>().join("_")
    }

    /// Transitions take different numbers of steps, and now and then one stays where it is.
    fn lturing(&self, rng: &mut Rng) -> String {
        const SYMBOLS: [&str; 3] = ["_", "1", "0"];
        let mut text = String::new();
        for (state, row) in self.0.iter().enumerate() {
            for (read, &(write, right, next)) in row.iter().enumerate() {
                let here = format!("s{state}r{read}");
                let other = format!("s{state}r{}", (read + 1) % row.len());
                text += &format!("{here}: if {} then goto {here}w else goto {other};\n", SYMBOLS[read]);
                text += &format!("{here}w: write {};\n", SYMBOLS[write]);
                if rng.u8(..40) > 0 {
                    text += if right { "right;\n" } else { "left;\n" };
                }
                text += &format!("goto s{}r0;\n", next.min(self.0.len()));
            }
        }
        text + &format!("s{}r0: halt\n", self.0.len())
    }
}

fn end(run: &Run) -> impl PartialEq + std::fmt::Debug {
    (run.status(), run.result(), run.steps(), run.state(), run.nonblank())
}

fn briefly(program: &Program, options: RunOptions) -> Run {
    program.run(&[""], &options.timeout(Duration::from_millis(30))).unwrap()
}

/// Checks programs under random limits, until `auto` has leapt to a limit out of reach in `wanted` of them.
fn check(wanted: usize, sample: impl Fn(&mut Rng) -> (&'static str, String)) {
    let mut leaps = 0;
    for seed in 0..2000 {
        let rng = &mut Rng::with_seed(seed);
        let (name, text) = sample(rng);
        let program = parse(name, &text);
        let (engine, max_steps) = match seed % 4 {
            0 => (Engine::Jit, rng.u128(100_000..3_000_000)),
            _ => (Engine::Interp, rng.u128(20_000..70_000)),
        };
        let expected = run(&program, &[""], engine, max_steps);
        assert_eq!(
            end(&run(&program, &[""], Engine::Auto, max_steps)),
            end(&expected),
            "{max_steps}\n{text}"
        );

        let unlimited = briefly(&program, RunOptions::default());
        if unlimited.status() == Status::Diverges {
            assert_eq!(expected.status(), Status::Limit, "{text}");
            let far = briefly(&program, RunOptions::default().max_steps(OUT_OF_REACH));
            assert_eq!(far.status(), Status::Limit, "{text}");
            leaps += usize::from(far.steps() == OUT_OF_REACH.to_string());
        }
        if leaps == wanted {
            return;
        }
    }
    panic!("only {leaps} runs leapt");
}

#[test]
fn machines_end_alike_under_any_limit() {
    check(50, |rng| ("sample.bb", Machine::random(rng, 10).bb()));
}

#[test]
fn lturing_programs_end_alike_under_any_limit() {
    check(35, |rng| ("sample.lturing", Machine::random(rng, 3).lturing(rng)));
}
