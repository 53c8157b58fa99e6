//! Proved rules: a round of macro steps that changes the counts of the runs near the head by constants,
//! and nothing else (Holkner 2004). Any number of rounds is then taken at once.

use super::affine::{Affine, Variable};
use super::macro_machine::{Block, StateId};
use super::multiplier::Multiplier;
use super::run_tape::SIDES;
use crate::value::Direction;
use dashu_base::{BitTest, DivEuclid, DivRem};
use dashu_int::IBig;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::rc::Rc;

/// The counts that a rule accepts for a run.
#[derive(Clone)]
pub enum Count {
    Exactly(IBig),
    /// `residue + modulus · variable`
    Any {
        variable: Variable,
        modulus: u32,
        residue: u32,
    },
}

/// The runs that a round looks at on one side, from the head outwards.
#[derive(Clone, Default)]
pub struct Pattern {
    pub runs: Vec<(Block, Count)>,
    /// Whether the endless blank has to come next.
    pub reaches_end: bool,
}

/// A round may start only if `margin` is not negative.
pub struct Guard {
    pub margin: Affine,
    /// What a round takes from the margin.
    pub loss: IBig,
}

/// Rounds of one rule within a round of another, in terms of the outer one's variables.
pub struct InnerRounds {
    pub rule: Rc<Rule>,
    pub values: Vec<Affine>,
    pub rounds: Affine,
}

/// The steps of one round: a polynomial in the variables, and never 0.
#[derive(Default)]
pub struct Cost {
    pub direct: Affine,
    pub inner: Vec<InnerRounds>,
}

pub struct Rule {
    pub patterns: [Pattern; 2],
    /// What a round adds to each variable.
    pub changes: Vec<IBig>,
    pub guards: Vec<Guard>,
    cost: Cost,
    /// At least the degree of `cost`.
    degree: usize,
    /// About how many expressions [`Rule::steps`] evaluates.
    pub weight: usize,
}

/// For how many rounds a rule holds.
pub enum Reach<'r> {
    Until { guard: &'r Guard, rounds: IBig },
    ForEver,
}

impl Rule {
    pub fn new(patterns: [Pattern; 2], changes: Vec<IBig>, margins: Vec<Affine>, cost: Cost) -> Rule {
        let guard = |margin: Affine| Guard { loss: -margin.change(&changes), margin };
        let guards = margins.into_iter().map(guard).collect();
        let degrees = cost.inner.iter().map(|inner| inner.rule.degree + 1);
        let degree = degrees.max().unwrap_or(usize::from(!cost.direct.is_constant()));
        let weight = (degree + 1) * (1 + cost.inner.iter().map(|inner| inner.rule.weight).sum::<usize>());
        Rule { patterns, changes, guards, cost, degree, weight }
    }

    /// The values of the variables, if the patterns match the runs that `run(side, depth)` gives.
    pub fn bind<'t>(
        &self,
        run: impl Fn(Direction, usize) -> Option<(Block, Cow<'t, IBig>)>,
    ) -> Option<Vec<IBig>> {
        let has_shape = |(side, pattern): (Direction, &Pattern)| {
            let matches = |(depth, (block, wanted)): (usize, &(Block, Count))| {
                run(side, depth).is_some_and(|(found, count)| {
                    found == *block && !matches!(wanted, Count::Exactly(wanted) if *wanted != *count)
                })
            };
            pattern.runs.iter().enumerate().all(matches)
                && !(pattern.reaches_end && run(side, pattern.runs.len()).is_some())
        };
        if !SIDES.into_iter().zip(&self.patterns).all(has_shape) {
            return None;
        }
        let mut values = vec![IBig::ZERO; self.changes.len()];
        for (side, pattern) in SIDES.into_iter().zip(&self.patterns) {
            for (depth, (_, wanted)) in pattern.runs.iter().enumerate() {
                let Count::Any { variable, modulus, residue } = *wanted else { continue };
                let count = run(side, depth)?.1.into_owned();
                let (value, rest) =
                    if modulus == 1 { (count, IBig::ZERO) } else { count.div_rem(IBig::from(modulus)) };
                values[variable] = (rest == IBig::from(residue)).then_some(value)?;
            }
        }
        Some(values)
    }

    /// `None` if the rule does not hold for even one round.
    pub fn reach(&self, values: &[IBig]) -> Option<Reach<'_>> {
        let mut reach = Reach::ForEver;
        for guard in &self.guards {
            let margin = guard.margin.value(values);
            if margin < IBig::ZERO {
                return None;
            }
            if guard.loss > IBig::ZERO {
                let rounds = if guard.loss.is_one() { margin } else { margin / &guard.loss } + 1u8;
                if !matches!(&reach, Reach::Until { rounds: fewest, .. } if *fewest <= rounds) {
                    reach = Reach::Until { guard, rounds };
                }
            }
        }
        Some(reach)
    }

    /// What a round adds to the counts of a side's runs, from the head outwards.
    pub fn count_changes(&self, side: Direction) -> impl ExactSizeIterator<Item = IBig> {
        self.patterns[side as usize].runs.iter().map(|(_, count)| match *count {
            Count::Exactly(_) => IBig::ZERO,
            Count::Any { variable, modulus, .. } => &self.changes[variable] * modulus,
        })
    }

    /// The steps of the round that follows `earlier` rounds from `values`.
    fn round_steps(&self, values: &[IBig], earlier: &IBig, multiplier: &mut Multiplier) -> IBig {
        let Cost { direct, inner } = &self.cost;
        let value = |affine: &Affine| affine.value(values) + affine.change(&self.changes) * earlier;
        inner.iter().fold(value(direct), |sum, inner| {
            let values: Vec<IBig> = inner.values.iter().map(value).collect();
            sum + inner.rule.steps(&values, &value(&inner.rounds), multiplier)
        })
    }

    /// The steps of `rounds` rounds from `values`. The steps of round `j` are a polynomial `f(j)`, so by
    /// Newton's formula their sum is `Σ Δᵏf(0) · C(rounds, k + 1)`.
    pub fn steps(&self, values: &[IBig], rounds: &IBig, multiplier: &mut Multiplier) -> IBig {
        let sample = |earlier: usize| self.round_steps(values, &earlier.into(), multiplier);
        if let Some(few) = usize::try_from(rounds).ok().filter(|&few| few <= self.degree) {
            return (0..few).map(sample).sum();
        }
        let mut differences: Vec<IBig> = (0..=self.degree).map(sample).collect();
        for order in 1..=self.degree {
            for at in (order..=self.degree).rev() {
                differences[at] = &differences[at] - &differences[at - 1];
            }
        }
        // Horner's scheme, with the binomials' denominators put off to the end.
        let mut sum = IBig::ZERO;
        let mut denominator = IBig::ONE;
        for (order, difference) in differences.into_iter().enumerate().rev() {
            sum = multiplier.product(&(rounds - order), &(sum + difference * &denominator));
            denominator *= order + 1;
        }
        sum / denominator
    }

    /// The most rounds that take at most `allowed` steps, given that `too_many` rounds take more.
    pub fn rounds_within(&self, values: &[IBig], allowed: &IBig, too_many: IBig) -> IBig {
        let multiplier = &mut Multiplier::default();
        if self.round_steps(values, &IBig::ZERO, multiplier) > *allowed {
            return IBig::ZERO;
        }
        let mut low = IBig::ONE;
        let mut high = too_many;
        let newton = |rounds: &IBig, multiplier: &mut Multiplier| {
            let slope = self.round_steps(values, rounds, multiplier).max(IBig::ONE);
            rounds + (allowed - self.steps(values, rounds, multiplier)).div_euclid(slope)
        };
        // Bisection makes sure of an end, and Newton's method reaches it sooner from one side or the other.
        for turn in 0.. {
            if &low + 1u8 >= high {
                break;
            }
            let guess = match turn % 3 {
                _ if high.bit_len() > low.bit_len() + 2 => {
                    IBig::ONE << ((low.bit_len() + high.bit_len()) / 2)
                }
                0 => newton(&low, multiplier),
                1 => newton(&high, multiplier),
                _ => (&low + &high) >> 1,
            };
            let guess = guess.clamp(&low + 1u8, &high - 1u8);
            if self.steps(values, &guess, multiplier) <= *allowed { low = guess } else { high = guess }
        }
        low
    }
}

/// The rules of a macro machine, by the state and the block ahead with which their rounds start.
#[derive(Default)]
pub struct Rules {
    by_start: FxHashMap<(u32, Block), Vec<Rc<Rule>>>,
}

impl Rules {
    const MAX_PER_START: usize = 32;

    /// The newest come first, as they may have older ones inside them.
    pub fn starting(&self, state: StateId, ahead: Block) -> &[Rc<Rule>] {
        self.by_start.get(&(state.number, ahead)).map_or(&[], Vec::as_slice)
    }

    /// 0 if there are no rules, and 2 if one has another inside it.
    #[cfg(test)]
    pub fn depth(&self) -> usize {
        let depth = |rule: &Rc<Rule>| 1 + usize::from(!rule.cost.inner.is_empty());
        self.by_start.values().flatten().map(depth).max().unwrap_or(0)
    }

    pub fn add(&mut self, state: StateId, ahead: Block, rule: Rule) {
        let rules = self.by_start.entry((state.number, ahead)).or_default();
        rules.truncate(Self::MAX_PER_START - 1);
        rules.insert(0, Rc::new(rule));
    }
}
