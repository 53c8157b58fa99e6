//! Minsky's machine with two counters, from one with any number.
//!
//! R1 holds all the registers as 2^R0 · 3^R1 · 5^R2 · …, and R0 is empty between instructions. To increment
//! the register of the prime p is to multiply by p. To decrement it is to divide by p, and a remainder
//! means that it was 0, so the division is undone. Each moves the number to R0 and back.
//!
//! At the end the other registers are cleared, and the number, now a power of 2, is moved to R0.

use super::minsky::registers;
use super::prime_powers::{codec, primes};
use crate::models::check_size;
use crate::models::counter::minsky::syntax::Instruction::{self, Decrement, Halt, Increment};
use crate::models::counter::{Line, Position};
use crate::passes::Codec;
use crate::source::{Diagnostic, Span};

const NUMBER: usize = 1;
const SPARE: usize = 0;

/// The last line of `machine` is its only `HALT`.
pub fn lines(
    mut machine: Vec<Line<Instruction>>,
    arity: usize,
    max_size: usize,
) -> Result<(Vec<Line<Instruction>>, Codec), Diagnostic> {
    let mut used = registers(&machine);
    used.extend(0..=arity);
    let halt = machine.pop();
    for &register in used.range(1..) {
        let own = machine.len();
        machine.push(Line::new(Decrement { register, positive: own, zero: own + 1 }, Span::NONE));
    }
    machine.extend(halt);
    let primes: Vec<usize> =
        primes().take(used.last().map_or(0, |last| last + 1)).map(|prime| prime as usize).collect();

    let mut writer = Writer { lines: Vec::new(), links: Vec::new(), span: Span::NONE };
    // A missing input is 0, which is the code of nothing. It is taken for 1, the code of inputs that are all 0.
    writer.push(Decrement { register: NUMBER, positive: 1, zero: 1 });
    writer.push(Increment { register: NUMBER, next: 2 });
    writer.lines[0].note = Some("0 counts as 1".into());
    let mut starts = Vec::with_capacity(machine.len());
    for line in &machine {
        let start = writer.next();
        starts.push(start);
        writer.span = line.span;
        let note = match line.instruction {
            Increment { register, next } => {
                writer.multiply(primes[register], next);
                format!("R{register}+ multiplies by {}", primes[register])
            }
            Decrement { register, positive, zero } => {
                writer.divide(primes[register], positive, zero);
                format!("R{register}- divides by {}", primes[register])
            }
            Halt => {
                writer.transfer(NUMBER, SPARE, 1);
                writer.push(Halt);
                "the result goes to R0".into()
            }
        };
        writer.lines[start].note = Some(note);
        check_size(writer.next(), max_size, line.span)?;
    }
    for (position, target) in writer.links {
        writer.lines[position].instruction =
            Decrement { register: SPARE, positive: position + 1, zero: starts[target] };
    }
    Ok((writer.lines, codec(arity, None)))
}

struct Writer {
    lines: Vec<Line<Instruction>>,
    /// The transfers that end an instruction, each with the line of the source machine that comes next.
    links: Vec<(Position, Position)>,
    span: Span,
}

impl Writer {
    fn next(&self) -> Position {
        self.lines.len()
    }

    fn push(&mut self, instruction: Instruction) {
        self.lines.push(Line::new(instruction, self.span));
    }

    /// Empties `from`, adds `factor` times its value to `to`, and goes on after this code. Takes `factor + 1` lines.
    fn transfer(&mut self, from: usize, to: usize, factor: usize) {
        let start = self.next();
        self.push(Decrement { register: from, positive: start + 1, zero: start + factor + 1 });
        for unit in 1..=factor {
            self.push(Increment {
                register: to,
                next: if unit == factor { start } else { start + unit + 1 },
            });
        }
    }

    /// Moves the number back, times `factor`, and goes on at a line of the source machine.
    fn finish(&mut self, factor: usize, next: Position) {
        self.links.push((self.next(), next));
        self.transfer(SPARE, NUMBER, factor);
    }

    fn multiply(&mut self, prime: usize, next: Position) {
        self.transfer(NUMBER, SPARE, prime);
        self.finish(1, next);
    }

    fn divide(&mut self, prime: usize, positive: Position, zero: Position) {
        let start = self.next();
        let exact = start + prime + 1;
        let undo = exact + 2;
        for remainder in 0..prime {
            // Entering the undoing so many increments before its end puts the remainder back.
            let at_zero = if remainder == 0 { exact } else { undo + 1 + prime - remainder };
            self.push(Decrement { register: NUMBER, positive: start + remainder + 1, zero: at_zero });
        }
        self.push(Increment { register: SPARE, next: start });
        self.finish(1, positive);
        self.finish(prime, zero);
    }
}
