//! The codes of C-- programs, as the thesis defines them: a number (§6.1) and a tape (§5.1).
//!
//! Position n gives the exponent of the n-th odd prime: 0 if it is empty, and otherwise 1, 2, 3 or 4
//! for `0`, `=`, `*` or `1`, plus 4 for each mark.

use super::bare_positions;
use crate::error::Error;
use crate::models::cmm::syntax::Item;
use crate::models::cmm::{Action, assemble};
use crate::models::{LoadOptions, check_size};
use crate::source::Span;
use crate::targets::language::{CodeForm, CodeOptions, Module};
use crate::value::{BadValue, Nat, TooLarge, read_nat};

/// The main symbols, by their codes from 1.
const ACTIONS: [Action; 4] = [Action::Clear, Action::Compare, Action::Jump, Action::Mark];

/// The most digits of a code that is written out unasked.
const SHORT_DIGITS: f64 = 100.0;

/// The most primes that a code in decimal is divided by when it is factored.
const MAX_TRIALS: usize = 1_000_000;

/// An action, and its marks plus one. An empty position is a mark with the number 0.
type Position = (Action, Nat);

/// The code of the program with the inputs in the positions after it.
pub fn encode(items: &[Item], module: Module, code: &CodeOptions) -> Result<String, Error> {
    let CodeOptions { inputs, form } = *code;
    let options = &module.context.options;
    let mut positions =
        assemble(items, options.max_program_size).map_err(|fault| module.error(fault))?.image.0;
    for (text, count) in inputs.iter().zip(1..) {
        let number = read_nat(text).map_err(|bad| Error::bad_value(&format!("input {count}"), text, bad))?;
        positions.push((Action::Mark, number));
    }
    let printed = match form {
        Some(CodeForm::Tape) => tape(&positions, options.max_print_size),
        _ => number(&positions, form, options.max_print_size),
    };
    printed.map_err(|size| Error::unprintable("the code", size))
}

fn tape(positions: &[Position], max_len: usize) -> Result<String, TooLarge> {
    let squares: Nat = positions.iter().map(|(_, number)| number.clone().max(Nat::ONE)).sum();
    if squares > Nat::from(max_len) {
        return Err(TooLarge::new(&squares, "squares"));
    }
    let written = |(action, number): &Position| match usize::try_from(number).expect("the sum fits") {
        0 => "-".into(),
        number => format!("{}{}", action.symbol(), "'".repeat(number - 1)),
    };
    Ok(positions.iter().map(written).collect())
}

/// The code as a decimal number or as a product of powers. By default it is decimal only if it is short and
/// the last position is not empty: a decimal would lose such positions, which decide where the inputs go.
fn number(positions: &[Position], form: Option<CodeForm>, max_len: usize) -> Result<String, TooLarge> {
    let mut primes = OddPrimes::default();
    let powers: Vec<(usize, Nat)> = positions
        .iter()
        .enumerate()
        .map(|(index, position)| (primes.nth(index), exponent(position)))
        .collect();
    let digits: f64 =
        powers.iter().map(|(prime, exponent)| exponent.to_f64().value() * (*prime as f64).log10()).sum();
    let is_short = digits <= SHORT_DIGITS && powers.last().is_some_and(|last| !last.1.is_zero());
    let text = if form.map_or(is_short, |form| form == CodeForm::Decimal) {
        if digits > max_len as f64 {
            return Err(TooLarge::beyond(max_len, "digits"));
        }
        product(&powers).to_string()
    } else {
        let factors: Vec<String> =
            powers.iter().map(|(prime, exponent)| format!("{prime}^{exponent}")).collect();
        factors.join(" * ")
    };
    if text.len() > max_len { Err(TooLarge::beyond(max_len, "characters")) } else { Ok(text) }
}

/// Multiplies by halves, so that the operands of each multiplication are of similar size.
fn product(powers: &[(usize, Nat)]) -> Nat {
    match powers {
        [] => Nat::ONE,
        [(prime, exponent)] => Nat::from(*prime).pow(exponent.try_into().expect("its digits were counted")),
        _ => product(&powers[..powers.len() / 2]) * product(&powers[powers.len() / 2..]),
    }
}

fn exponent((action, number): &Position) -> Nat {
    let symbol = ACTIONS.iter().position(|known| known == action).expect("all are listed") + 1;
    if number.is_zero() { Nat::ZERO } else { (number - 1u8) * 4u8 + symbol }
}

fn position(exponent: Nat) -> Position {
    if exponent.is_zero() {
        return (Action::Mark, Nat::ZERO);
    }
    let rest = exponent - 1u8;
    (ACTIONS[&rest % 4usize], rest / 4u8 + 1u8)
}

pub fn decode(code: &str, options: &LoadOptions) -> Result<String, Error> {
    let bad = |fault: BadValue| Error::bad_value("code", code, fault);
    let mut primes = OddPrimes::default();
    let mut exponents = vec![Nat::ZERO];
    for written in code.split(['*', '·', '×']) {
        let offset = written.as_ptr().addr() - code.as_ptr().addr();
        let (base, exponent) = read_power(written).map_err(|fault| bad(fault.shifted(offset)))?;
        let refusal = |message: &str, hint: &str| {
            bad(BadValue::new(offset + written.len() - written.trim_start().len(), message).hint(hint))
        };
        if base.is_zero() || (&base % 2u8 == 0 && !exponent.is_zero()) {
            let hint = "it is a product of powers of 3, 5, 7, …, one prime for each position";
            return Err(refusal("the code of a C-- program is odd", hint));
        }
        let odd = &base >> base.trailing_zeros().unwrap_or(0);
        let factors = primes.factors(odd, options.max_program_size).ok_or_else(|| {
            let hint = "write the code of a long program as powers of primes, such as `3^8 * 5^2`";
            refusal("this has a prime factor too large to stand for a position", hint)
        })?;
        for (index, times) in factors {
            check_size(index + 1, options.max_program_size, Span::NONE).map_err(Error::placeless)?;
            exponents.resize(exponents.len().max(index + 1), Nat::ZERO);
            exponents[index] += &exponent * times;
        }
    }
    Ok(bare_positions(exponents.into_iter().map(position)))
}

/// Reads `5` or `5^3`.
fn read_power(text: &str) -> Result<(Nat, Nat), BadValue> {
    let natural = |text: &str| match text.trim() {
        "" => Err(BadValue::new(text.len(), "expected a number")
            .hint("a code is written like `164025` or `3^8 * 5^2`")),
        _ => read_nat(text),
    };
    let (base, exponent) = text.split_once('^').unwrap_or((text, "1"));
    Ok((natural(base)?, natural(exponent).map_err(|bad| bad.shifted(base.len() + 1))?))
}

/// The odd primes below a bound that doubles on demand.
#[derive(Default)]
struct OddPrimes {
    primes: Vec<usize>,
    bound: usize,
}

impl OddPrimes {
    fn grow(&mut self) {
        self.bound = (2 * self.bound).max(256);
        let mut is_composite = vec![false; self.bound / 2];
        self.primes.clear();
        for odd in (3..self.bound).step_by(2) {
            if !is_composite[odd / 2] {
                self.primes.push(odd);
                (odd * odd..self.bound)
                    .step_by(2 * odd)
                    .for_each(|multiple| is_composite[multiple / 2] = true);
            }
        }
    }

    /// From 3, whose index is 0.
    fn nth(&mut self, index: usize) -> usize {
        while self.primes.len() <= index {
            self.grow();
        }
        self.primes[index]
    }

    /// The index of `number`, if it is a prime that the sieve has reached.
    fn index(&self, number: &Nat) -> Option<usize> {
        self.primes.binary_search(&number.try_into().ok()?).ok()
    }

    /// The index and the exponent of each prime in an odd number, unless one is far past the first `count`.
    fn factors(&mut self, mut rest: Nat, count: usize) -> Option<Vec<(usize, usize)>> {
        let mut factors = Vec::new();
        for trial in 0..MAX_TRIALS {
            let prime = self.nth(trial);
            if rest < Nat::from(prime).sqr() {
                // What is left is 1 or a prime, and the n-th prime is below 32n as far as memory goes.
                let last = usize::try_from(&rest).ok().filter(|last| last / 32 <= count)?;
                while self.bound <= last {
                    self.grow();
                }
            }
            if let Some(index) = self.index(&rest) {
                factors.push((index, 1));
                rest = Nat::ONE;
            }
            if rest.is_one() {
                return Some(factors);
            }
            if &rest % prime == 0 {
                factors.push((trial, rest.remove(&prime.into())?));
            }
        }
        None
    }
}
