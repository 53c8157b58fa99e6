//! Closed forms: from one turn of a cycle to any number k of turns.
//!
//! A turn gives each variable v a new value v'. The variables are solved one at a time, each after those
//! that it reads, in one of three ways:
//!
//! | The turn | Example | The value after k turns |
//! | --- | --- | --- |
//! | adds what is already solved | x' = x − 1, then y' = y + x | v plus the sum over the turns before k: x − k, and y + kx − k(k − 1)/2 |
//! | overwrites it | t' = x | the new value at turn k − 1, x − k + 1, on the condition that t = x + 1 at the start |
//! | reads it in any other way | z' = z · w | v + ck, where c is its change now, on the condition that it changes by c at each turn |
//!
//! Putting these forms into the path condition gives the condition for turn k, and summing the steps of
//! each turn gives their total.

use super::conditions::Conditions;
use super::integer::signed;
use super::place::Place;
use super::polynomial::{Polynomial, TURN, Variable};
use super::rule::{FIRST_INPUT, Rule};
use super::trace::{Term, Trace};
use dashu_int::IBig;

/// One turn of a cycle, in which every input is a number again at the end.
pub struct Turn<'run> {
    trace: Trace<'run>,
    /// The value of each input after the turn.
    next: Vec<(Variable, Polynomial)>,
    /// A rule is only for turns that change the sign of no input. If this one does, its conditions do not hold
    /// now, but they may for several turns taken as one.
    keeps_signs: bool,
}

/// The value of each variable after `TURN` turns, as far as it is known.
struct Forms(Vec<Option<Polynomial>>);

impl Forms {
    fn get(&self, variable: Variable) -> Option<&Polynomial> {
        self.0[variable as usize].as_ref()
    }

    fn cover(&self, polynomial: &Polynomial) -> bool {
        polynomial.variables().all(|variable| self.get(variable).is_some())
    }

    fn apply(&self, polynomial: &Polynomial) -> Option<Polynomial> {
        polynomial.substitute(|variable| self.get(variable))
    }
}

impl<'run> Turn<'run> {
    pub fn new(mut trace: Trace<'run>, is_live: impl Fn(&Place) -> bool) -> Option<Turn<'run>> {
        trace.forget_rebuilt_trees(is_live);
        let next = |(at, place): (usize, &Place)| {
            let variable = (at + FIRST_INPUT) as Variable;
            let change = match place {
                Place::Part(part) | Place::Shape(part) => trace.written.get(&Place::Register(part.tree)),
                _ => trace.written.get(place),
            };
            match (place, change) {
                (_, None) => Some((variable, Polynomial::variable(variable))),
                (Place::Register(_) | Place::Cell(..), Some(Term::Number(number))) => {
                    Some((variable, signed(number, trace.signs[at])))
                }
                _ => None,
            }
        };
        let next: Vec<_> = trace.inputs.iter().enumerate().map(next).collect::<Option<_>>()?;
        let mut keeps_signs = true;
        if trace.is_signed() {
            for (_, magnitude) in &next {
                keeps_signs &= trace.path.value(magnitude)? >= IBig::ZERO;
                trace.path.conditions.require_natural(magnitude.clone());
            }
        }
        Some(Turn { trace, next, keeps_signs })
    }

    /// Whether the conditions of a turn imply those of the next. This needs no closed form.
    pub fn leads_to_another(&self) -> bool {
        self.keeps_signs
            && self
                .trace
                .path
                .conditions
                .are_kept_by(|variable| Some(&self.next[variable as usize - FIRST_INPUT].1))
    }

    /// The rule for any number of turns. It leaves alone the places that are not `is_live`.
    pub fn rule(self, is_live: impl Fn(&Place) -> bool) -> Option<Rule> {
        let mut conditions = Conditions::default();
        let forms = self.closed_forms(&mut conditions)?;
        let Trace { path, inputs, signs, written, steps, weight, .. } = self.trace;
        for bound in path.conditions.bounds() {
            conditions.require_natural(forms.apply(&bound)?);
        }
        for whole in path.conditions.whole() {
            conditions.require_whole(forms.apply(whole)?);
        }
        let output = |(place, term): (Place, Term)| {
            let Term::Number(number) = term else { return None };
            let form = match inputs.iter().position(|input| *input == place) {
                Some(at) => forms.0[at + FIRST_INPUT].as_ref().map(|magnitude| signed(magnitude, signs[at])),
                None => forms.apply(&number)?.shifted(-1),
            };
            Some((place, form?))
        };
        let outputs = written.into_iter().filter(|(place, _)| is_live(place)).map(output).collect();
        let mut bounds: Vec<Polynomial> = conditions.bounds().collect();
        bounds.sort_by_key(Polynomial::degree_in_turn);
        let whole = conditions.whole().cloned().collect();
        Some(Rule { inputs, signs, bounds, whole, outputs, steps: forms.apply(&steps)?.sum()?, weight })
    }

    /// Solves the recurrences, each after those that it reads. `conditions` gets what the forms rest on.
    fn closed_forms(&self, conditions: &mut Conditions) -> Option<Forms> {
        let mut forms = Forms(vec![None; self.next.len() + FIRST_INPUT]);
        let mut unsolved: Vec<(Variable, &Polynomial, Polynomial)> =
            self.next.iter().map(|(it, next)| (*it, next, next - &Polynomial::variable(*it))).collect();
        let mut assumed_zero = Vec::new();
        while !unsolved.is_empty() {
            let ready =
                unsolved.iter().position(|(_, next, change)| forms.cover(change) || forms.cover(next));
            let (variable, next, change) = unsolved.swap_remove(ready.unwrap_or(0));
            let start = Polynomial::variable(variable);
            let form = if forms.cover(&change) {
                &start + &forms.apply(&change)?.sum()?
            } else if forms.cover(next) {
                // It is overwritten, so it must start as if there had been a turn before the first.
                let form = forms.apply(next)?.shifted(-1)?;
                conditions.require_zero(&form.at_turn(&Polynomial::ZERO)? - &start);
                form
            } else {
                // It depends on itself, so the rule is for as long as it changes as much as it does now.
                let stride = Polynomial::constant(self.trace.path.value(&change)?);
                assumed_zero.push(&change - &stride);
                &start + &stride.times(&Polynomial::variable(TURN))?
            };
            forms.0[variable as usize] = Some(form);
        }
        for assumption in assumed_zero {
            conditions.require_zero(forms.apply(&assumption)?);
        }
        Some(forms)
    }
}
