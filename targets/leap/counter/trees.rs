//! Symbolic execution on trees. A numeral is a number, and any other tree is known by its halves.
//!
//! A loop may take trees apart, build them and compare them, as a `case` over a program counter does
//! with `=? (cons PC nil) [4]`. But a rule writes only numbers, so every tree that outlives a turn must
//! be a numeral, or be the same after the turn as before it.

use super::place::Place;
use super::polynomial::Polynomial;
use super::trace::{Term, Trace};
use crate::targets::jit::Half;
use crate::value::Tree;

/// The most pairs that a constant or a comparison is followed through. The tags and counters that loops
/// compare are tiny, and a tree with shared subtrees can be exponentially larger than its memory.
const MAX_PAIRS: usize = 32;

impl Trace<'_> {
    pub fn pair(&mut self, halves: [Term; 2]) -> Term {
        self.pairs.push(halves);
        Term::Pair(self.pairs.len() - 1)
    }

    pub fn constant_tree(&mut self, tree: &Tree) -> Term {
        self.constant_within(tree, &mut { MAX_PAIRS })
    }

    fn constant_within(&mut self, tree: &Tree, pairs_left: &mut usize) -> Term {
        if let Some(number) = tree.as_numeral() {
            return Term::Number(Polynomial::constant(number.clone()));
        }
        let Some((head, tail)) = tree.as_pair().filter(|_| *pairs_left > 0) else { return Term::Unknown };
        *pairs_left -= 1;
        let halves = [head, tail].map(|half| self.constant_within(half, pairs_left));
        self.pair(halves)
    }

    pub fn half(&mut self, tree: Term, half: Half) -> Option<Term> {
        Some(match (tree, half) {
            (Term::Number(_), Half::Head) => Term::Number(Polynomial::ZERO),
            (Term::Number(number), Half::Tail) => {
                Term::Number(self.path.subtract(&number, &Polynomial::constant(1))?)
            }
            (Term::Pair(pair), _) => self.pairs[pair][half as usize].clone(),
            (Term::Part(mut part), _) => {
                part.halves.push(half);
                self.initial(Place::Part(part))?
            }
            (Term::Unknown, _) => Term::Unknown,
        })
    }

    pub fn is_true(&mut self, term: Term) -> Option<bool> {
        match term {
            Term::Number(number) if self.is_signed() => {
                Some(!self.path.is_equal(&number, &Polynomial::ZERO)?)
            }
            Term::Number(number) => self.path.is_positive(&number),
            Term::Pair(_) => Some(true),
            Term::Part(part) => self.initial(Place::Shape(part)).map(|_| true),
            Term::Unknown => None,
        }
    }

    /// Whether two trees are equal. If that cannot be told, no condition is recorded.
    pub fn are_equal(&mut self, left: Term, right: Term) -> Option<bool> {
        if let (Term::Number(left), Term::Number(right)) = (&left, &right) {
            return self.path.is_equal(left, right);
        }
        self.attempt(|trace| trace.compare(left, right))
    }

    /// Treats as unwritten each live register that has been given a pair equal to the one it started with.
    pub fn forget_rebuilt_trees(&mut self, is_live: impl Fn(&Place) -> bool) {
        let holds_pair = |(place, term): &(&Place, &Term)| matches!(term, Term::Pair(_)) && is_live(place);
        let rebuilt: Vec<(Place, Term)> = self
            .written
            .iter()
            .filter(holds_pair)
            .map(|(place, term)| (place.clone(), term.clone()))
            .collect();
        for (place, new) in rebuilt {
            let is_same = |trace: &mut Self| {
                let old = trace.initial(place.clone())?;
                trace.compare(old, new)?.then_some(())
            };
            if self.attempt(is_same).is_some() {
                self.written.remove(&place);
            }
        }
    }

    /// Runs `action`, and takes back the inputs and the conditions that it has added if it gives `None`.
    fn attempt<T>(&mut self, action: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let conditions = self.path.conditions.clone();
        let inputs = self.inputs.len();
        let outcome = action(self);
        if outcome.is_none() {
            self.path.conditions = conditions;
            self.path.values.truncate(self.path.values.len() - (self.inputs.len() - inputs));
            self.inputs.truncate(inputs);
            self.signs.truncate(inputs);
        }
        outcome
    }

    fn compare(&mut self, left: Term, right: Term) -> Option<bool> {
        let mut pending = vec![[left, right]];
        for _ in 0..=2 * MAX_PAIRS {
            let is_same = match pending.pop() {
                None => return Some(true),
                Some([Term::Number(left), Term::Number(right)]) => self.path.is_equal(&left, &right)?,
                // One side at least is a pair.
                Some([left, right]) if self.is_true(left.clone())? && self.is_true(right.clone())? => {
                    for half in [Half::Tail, Half::Head] {
                        pending.push([self.half(left.clone(), half)?, self.half(right.clone(), half)?]);
                    }
                    true
                }
                Some(_) => false,
            };
            if !is_same {
                return Some(false);
            }
        }
        None
    }
}
