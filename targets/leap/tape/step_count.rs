//! The steps of a simulator, which may outgrow first their digits and then their expression.

use crate::value::Nat;
use crate::value::symbolic::{Bounds, Integer, PRINT_BITS, Tally};
use dashu_int::IBig;

/// Adding to a sum takes time for each of its terms, so new steps go to a short one first.
const MAX_RECENT_TERMS: usize = 16;

/// A tower adds a few terms with each level. With more, the expression would be too long to print.
const MAX_TERMS: usize = 512;

/// A machine crosses its long runs at only a few costs a block.
const MAX_COSTS: usize = 16;

/// The sum of all its fields.
#[derive(Clone)]
pub struct StepCount {
    written: IBig,
    /// Costs, each with the blocks that have been crossed at it since the count was [settled](StepCount::settle).
    crossed: Vec<(u64, IBig)>,
    recent: Integer,
    earlier: Integer,
    /// Steps of which only the size is known.
    estimate: Option<Bounds>,
}

impl StepCount {
    pub fn new(steps: Nat) -> StepCount {
        StepCount {
            written: steps.into(),
            crossed: Vec::new(),
            recent: Integer::ZERO,
            earlier: Integer::ZERO,
            estimate: None,
        }
    }

    /// All the steps, unless some are [symbolic](StepCount::is_symbolic).
    pub fn written(&self) -> &Nat {
        self.written.as_ubig().expect("steps are only added")
    }

    #[inline]
    pub fn is_symbolic(&self) -> bool {
        !(self.recent.is_zero() && self.earlier.is_zero() && self.is_exact())
    }

    #[inline]
    pub fn is_exact(&self) -> bool {
        self.estimate.is_none()
    }

    #[inline]
    pub fn add(&mut self, steps: &Integer) {
        match steps.as_written() {
            Some(steps) => self.written += steps,
            None => self.add_symbolic(steps),
        }
    }

    /// Adds `cost` steps for each of `blocks`, but leaves the long multiplication until the count is settled.
    pub fn add_crossing(&mut self, blocks: &IBig, cost: u64) {
        if let Some((_, total)) = self.crossed.iter_mut().find(|(known, _)| *known == cost) {
            return *total += blocks;
        }
        if self.crossed.len() == MAX_COSTS {
            self.settle();
        }
        self.crossed.push((cost, blocks.clone()));
    }

    /// Until then, the crossings are missing from every total.
    pub fn settle(&mut self) {
        self.crossed.drain(..).for_each(|(cost, blocks)| self.written += blocks * cost);
    }

    fn add_symbolic(&mut self, steps: &Integer) {
        if !self.is_exact() {
            return self.add_estimate(steps.bounds());
        }
        self.recent += steps;
        if self.recent.term_count() > MAX_RECENT_TERMS {
            self.earlier += &std::mem::replace(&mut self.recent, Integer::ZERO);
        }
        if self.earlier.term_count() > MAX_TERMS {
            self.add_estimate(Bounds::ZERO);
        }
    }

    /// From then on, only the size of the steps is known.
    pub fn add_estimate(&mut self, steps: Bounds) {
        self.estimate = Some(self.symbolic_bounds().plus(steps));
        self.recent = Integer::ZERO;
        self.earlier = Integer::ZERO;
    }

    /// Writes the symbolic steps out, if they can be printed in digits.
    pub fn write_out(&mut self) {
        let symbolic = (self.recent.clone() + &self.earlier).written_up_to(PRINT_BITS);
        if let Some(steps) = symbolic.as_ref().ok().and_then(Integer::as_written) {
            self.written += steps;
            self.recent = Integer::ZERO;
            self.earlier = Integer::ZERO;
        }
    }

    fn symbolic_bounds(&self) -> Bounds {
        self.estimate.unwrap_or_else(|| self.recent.bounds().plus(self.earlier.bounds()))
    }

    pub fn bounds(&self) -> Bounds {
        let written = Bounds::of(self.written());
        if self.is_symbolic() { written.plus(self.symbolic_bounds()) } else { written }
    }

    /// The total at the end of the run, by when the written steps have become `written`.
    pub fn tally(&self, written: Nat) -> Tally {
        match self.estimate {
            Some(estimate) => Tally::Estimate(estimate.plus(Bounds::of(&written)).into()),
            None => Tally::of(&(Integer::from(written) + &self.recent + &self.earlier)),
        }
    }
}
