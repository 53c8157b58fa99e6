//! Leaps against the interpreter, on whole states, with every move watched and every proof tried.

mod random;

use super::*;
use crate::targets::engine::{Limit, Limits};
use crate::targets::interp::{self, State};
use crate::value::{Nat, Value};

/// Set `MCC_LEAP_SEEDS` for a longer search.
fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("MCC_LEAP_SEEDS").map_or(250, |count| count.parse().unwrap())
}

struct Watched {
    /// `None` if the moves ran out.
    ending: Option<Ending>,
    state: State,
    moves: u64,
}

fn watched(program: &Program, start: State, limits: &Limits, max_moves: u64) -> Watched {
    let mut jit = Jit::new(program);
    let mut leaps = Leaps::default();
    let watch = Watch::start(limits);
    jit.load(start);
    let mut run =
        Run { jit: &mut jit, program, watch: &watch, liveness: &leaps.liveness, endless_loop: None };
    let mut moves = 0;
    let ending = (0..max_moves).find_map(|_| {
        moves += 1;
        leaps.counters.advance(&mut run, true).err()
    });
    Watched { ending, state: jit.state(program, |_| true), moves }
}

/// Little memory ends a run that squares a number over and over before that gets slow.
fn unlimited() -> Limits {
    Limits { max_memory: 1 << 17, ..Limits::default() }
}

fn limited(steps: impl Into<Nat>) -> Limits {
    Limits { max_steps: Some(steps.into()), ..Limits::default() }
}

fn interpreted(program: &Program, mut state: State, limits: &Limits) -> (Ending, State) {
    (interp::finish(program, &mut state, &Watch::start(limits)), state)
}

/// Where a run is, its steps, and the registers that are live there.
fn summary(program: &Program, state: &State) -> (usize, usize, Nat, Vec<Value>) {
    let mut live = Liveness::of(program).before_exit(program, state.block);
    let rest = &program[state.block].instructions[state.index..];
    rest.iter().rev().for_each(|instruction| Liveness::step_back(&mut live, &instruction.op));
    let values = live.ones().map(|at| state.value(crate::ir::Reg::at(at)).clone()).collect();
    (state.block.index(), state.index, state.steps.clone(), values)
}

fn samples() -> impl Iterator<Item = (u64, Program, State)> {
    seeds().map(|seed| {
        let (program, inputs) = random::sample(seed, if seed % 3 == 0 { Kind::Tree } else { Kind::Nat });
        assert_eq!(crate::ir::validate(&program), Ok(()));
        let start = State::initial(&program, inputs).unwrap();
        (seed, program, start)
    })
}

#[test]
fn leaps_reach_the_interpreters_state_at_any_limit() {
    let mut leapt = 0;
    for (seed, program, start) in samples() {
        let limits = limited(fastrand::Rng::with_seed(seed).u32(100..20_000));
        let (ending, expected) = interpreted(&program, start.clone(), &limits);
        let found = watched(&program, start, &limits, u64::MAX);
        assert_eq!(found.ending, Some(ending), "seed {seed}");
        assert_eq!(summary(&program, &found.state), summary(&program, &expected), "seed {seed}");
        leapt += u64::from(expected.steps > (10 * found.moves).into());
    }
    assert!(leapt > seeds().end / 2, "only {leapt} runs were mostly leapt");
}

/// The interpreter cannot get that far, but it can go from one limit to the next.
#[test]
fn far_limits_agree_with_each_other() {
    let mut arrived = 0;
    for (seed, program, start) in samples() {
        let near = Nat::from(fastrand::Rng::with_seed(seed).u128(..1 << 100));
        let far = limited(&near + 500u16);
        let first = watched(&program, start.clone(), &limited(near), 1000);
        if first.ending != Some(Ending::Limit(Limit::Steps)) {
            continue;
        }
        let second = watched(&program, start, &far, 2000);
        let (ending, expected) = interpreted(&program, first.state, &far);
        assert_eq!(second.ending, Some(ending), "seed {seed}");
        assert_eq!(summary(&program, &second.state), summary(&program, &expected), "seed {seed}");
        arrived += 1;
    }
    assert!(arrived > seeds().end / 10, "only {arrived} runs got to the limit");
}

#[test]
fn no_run_called_divergent_halts() {
    let mut by_rule = 0;
    let mut by_repetition = 0;
    for (seed, program, start) in samples() {
        let unlimited = unlimited();
        let liveness = OnceCell::new();
        let is_endless =
            matches!(watched(&program, start.clone(), &unlimited, 1000).ending, Some(Ending::Diverges(_)));
        let mut jit = Jit::new(&program);
        jit.load(start.clone());
        let mut run = Run {
            jit: &mut jit,
            program: &program,
            watch: &Watch::start(&unlimited),
            liveness: &liveness,
            endless_loop: None,
        };
        let budget = Budget {
            blocks: 1000,
            words: seed as usize % 100,
            deadline: Instant::now() + Duration::from_secs(3600),
        };
        let repeats = repetition::skip_repeats(&mut run, &budget).is_err();
        if is_endless || repeats {
            let (ending, _) = interpreted(&program, start.clone(), &limited(20_000u16));
            assert_eq!(ending, Ending::Limit(Limit::Steps), "seed {seed}");
            let far = watched(
                &program,
                start,
                &Limits { max_steps: Some(Nat::ONE << 2000), ..unlimited.clone() },
                1000,
            )
            .ending;
            assert!(!matches!(far, Some(Ending::Halted { .. })), "seed {seed}");
        }
        (by_rule, by_repetition) = (by_rule + u64::from(is_endless), by_repetition + u64::from(repeats));
    }
    assert!(by_rule > seeds().end / 10 && by_repetition > 0, "{by_rule} and {by_repetition} were proved");
}
