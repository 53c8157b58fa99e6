//! The type WHILE: a program's code is the pair of an operation and its operands.

use crate::value::{Number, Symbol, TooLarge};

/// The six kinds of program, in the order of their numbers. Each says what its operands are.
#[derive(Clone, Debug)]
pub enum Operation {
    /// `Xi := ε;` has the operand i.
    Empty,
    /// `Xi := cons_s(Xj);` has the pair of i and j.
    Cons(Symbol),
    /// `Xi := cdr(Xj);` has the pair of i and j.
    Cdr,
    /// `P Q` has the pair of their codes.
    Sequence,
    /// `if car_s?(Xi) then P end if;` has the pair of i and the code of P.
    If(Symbol),
    /// `while nonem?(Xi) loop P end loop;` has the code of P. Loops take all the other numbers, one for
    /// each i, which makes every word a code.
    While(Number),
}

impl Operation {
    /// The code of the program, over `n` symbols.
    pub fn code(self, operands: Number, n: usize) -> Number {
        Number::pair(self.number(n), operands)
    }

    pub fn number(self, n: usize) -> Number {
        match self {
            Operation::Empty => Number::ZERO,
            Operation::Cons(symbol) => (1 + symbol.index()).into(),
            Operation::Cdr => (n + 1).into(),
            Operation::Sequence => (n + 2).into(),
            Operation::If(symbol) => (n + 3 + symbol.index()).into(),
            Operation::While(index) => index.add(&(2 * n + 3).into(), 0).expect("a small term always adds"),
        }
    }

    /// The inverse of [`Operation::code`].
    pub fn of(code: &Number, n: usize, max_bits: usize) -> Result<(Operation, Number), TooLarge> {
        let (number, operands) = code.unpair(max_bits)?;
        let operation = match number.as_written().and_then(|number| usize::try_from(number).ok()) {
            Some(0) => Operation::Empty,
            Some(k) if k <= n => Operation::Cons(Symbol::at(k - 1)),
            Some(k) if k == n + 1 => Operation::Cdr,
            Some(k) if k == n + 2 => Operation::Sequence,
            Some(k) if k <= 2 * n + 2 => Operation::If(Symbol::at(k - n - 3)),
            _ => Operation::While(number.subtract(&(2 * n + 3).into(), max_bits)?),
        };
        Ok((operation, operands))
    }
}
