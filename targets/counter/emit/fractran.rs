//! FRACTRAN, from a register machine, by Conway's construction.
//!
//! Each register is the exponent of a prime, and each line has a prime that divides the number just while
//! the machine is at that line. If R1 has the prime 3, and the lines 0, 1 and 2 have 7, 11 and 13:
//!
//! | Instruction | Fractions |
//! | --- | --- |
//! | `L0: R1+ -> L1` | 3·11 / 7 |
//! | `L0: R1- -> L1, L2` | 11 / (3·7), and after it 13 / 7 |
//!
//! A line that jumps to itself would cancel its own prime, so it goes by way of a second one. `HALT` has no
//! prime. The last fractions, which apply only then, clear all registers but R0.

use super::minsky::registers;
use super::prime_powers::{codec, primes};
use crate::models::counter::fractran::syntax::Fraction;
use crate::models::counter::minsky::syntax::Instruction::{self, Decrement, Halt, Increment};
use crate::models::counter::{Line, Position};
use crate::passes::{Codec, Style};
use crate::source::Span;
use crate::value::Nat;
use std::collections::BTreeSet;

/// The compact style lets a fraction do up to this many of the increments that follow its instruction.
const MAX_FUSED: usize = 16;

/// The prime of line 0, which follows those of R0 and the inputs. So the encoding depends on nothing but the
/// number of inputs.
pub fn start(arity: usize) -> u64 {
    primes().nth(arity + 1).expect("there is no last prime")
}

pub fn fractions(machine: &[Line<Instruction>], arity: usize, style: Style) -> (Vec<Line<Fraction>>, Codec) {
    let mut used = registers(machine);
    used.extend(0..=arity);
    let start = start(arity);
    let mut unused_primes = primes().filter(|&prime| prime != start);
    let register_primes: Vec<u64> =
        unused_primes.by_ref().take(used.last().map_or(0, |last| last + 1)).collect();

    let max_fused = if style == Style::Compact { MAX_FUSED } else { 0 };
    let construction = Construction { machine, register_primes, max_fused };
    let mut line_primes = vec![1; machine.len()];
    let states = construction.states();
    states
        .iter()
        .zip([start].into_iter().chain(unused_primes.by_ref()))
        .for_each(|(&line, prime)| line_primes[line] = prime);

    let mut fractions = Vec::new();
    let mut push = |numerator: Nat, denominator: Nat, span, note| {
        fractions.push(Line { instruction: Fraction { numerator, denominator }, span, note });
    };
    for position in states {
        let own = line_primes[position];
        let span = machine[position].span;
        let mut note = (style == Style::Textbook).then(|| format!("{own} is L{position}"));
        let mut detour = None;
        for Transition { gained, lost, next } in construction.transitions(position) {
            let next = match machine[next].instruction {
                Halt => 1,
                _ if next == position => {
                    *detour.get_or_insert_with(|| unused_primes.next().expect("there is no last prime"))
                }
                _ => line_primes[next],
            };
            push(gained * next, Nat::from(lost) * own, span, note.take());
        }
        detour.into_iter().for_each(|detour| push(own.into(), detour.into(), span, None));
    }
    for &register in used.range(1..) {
        push(
            Nat::ONE,
            construction.register_primes[register].into(),
            Span::NONE,
            Some(format!("clears R{register}")),
        );
    }
    (fractions, codec(arity, Some(start)))
}

/// One way to leave a line: the primes of the registers that go up, and that of one that goes down, or 1.
struct Transition {
    gained: Nat,
    lost: u64,
    next: Position,
}

struct Construction<'m> {
    machine: &'m [Line<Instruction>],
    register_primes: Vec<u64>,
    max_fused: usize,
}

impl Construction<'_> {
    /// The lines that need a prime: the first, and those that a transition ends at, but for `HALT`.
    fn states(&self) -> BTreeSet<Position> {
        let mut states = BTreeSet::new();
        let mut pending = vec![0];
        while let Some(position) = pending.pop() {
            if (position == 0 || self.machine[position].instruction != Halt) && states.insert(position) {
                pending.extend(self.transitions(position).into_iter().map(|transition| transition.next));
            }
        }
        states
    }

    fn transitions(&self, position: Position) -> Vec<Transition> {
        match self.machine[position].instruction {
            Increment { register, next } => vec![self.fused(self.register_primes[register], 1, next)],
            Decrement { register, positive, zero } => {
                vec![self.fused(1, self.register_primes[register], positive), self.fused(1, 1, zero)]
            }
            Halt => vec![self.fused(1, 1, position)],
        }
    }

    /// Takes in the increments from `next` on. One of the register that goes down would cancel its test.
    fn fused(&self, gained: u64, lost: u64, next: Position) -> Transition {
        let mut transition = Transition { gained: gained.into(), lost, next };
        for _ in 0..self.max_fused {
            match self.machine[transition.next].instruction {
                Increment { register, next } if self.register_primes[register] != lost => {
                    transition.gained *= self.register_primes[register];
                    transition.next = next;
                }
                _ => break,
            }
        }
        transition
    }
}
