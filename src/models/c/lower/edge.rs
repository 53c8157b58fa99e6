//! Between numbers and the naturals that stand for them as inputs and results, as [`Numeric`] defines.

use super::code::{Code, Mode, nat};
use super::number::Number;
use crate::ir::Operand;
use crate::value::Numeric;

impl Code {
    /// The number in an input register. The native version sees a register as the integer that it is the code of.
    pub fn input(&mut self, register: &Operand, ty: Numeric) -> Number {
        match self.mode {
            Mode::Portable => self.decode(register, ty),
            Mode::Native if ty == Numeric::Integer => Number::signed(register.clone()),
            Mode::Native => {
                let code = self.code_of(register);
                self.decode(&code, ty)
            }
        }
    }

    /// What to leave in the output register.
    pub fn output(&mut self, number: &Number, ty: Numeric) -> Operand {
        match self.mode {
            Mode::Portable => self.encode(number, ty),
            Mode::Native if ty == Numeric::Integer => number.plus.clone(),
            Mode::Native => {
                let code = self.encode(number, ty);
                self.integer_of(&code)
            }
        }
    }

    fn decode(&mut self, code: &Operand, ty: Numeric) -> Number {
        match ty {
            Numeric::Natural => Number::natural(code.clone()),
            Numeric::Integer if self.mode == Mode::Native => Number::signed(self.integer_of(code)),
            Numeric::Integer => {
                let half = self.divide(code, &nat(2));
                let odd = self.remainder(code, &nat(2));
                let magnitude = self.add(&half, &odd);
                let minus = self.multiply(&magnitude, &odd);
                Number::integer(self.subtract(&magnitude, &minus), minus)
            }
            Numeric::Rational => {
                let eightfold = self.multiply(code, &nat(8));
                let square = self.add(&eightfold, &nat(1));
                let root = self.square_root(&square);
                let twice = self.subtract(&root, &nat(1));
                let diagonal = self.divide(&twice, &nat(2));
                let before = self.triangle(&diagonal);
                let second = self.subtract(code, &before);
                let first = self.subtract(&diagonal, &second);
                let fraction =
                    Number { over: self.add(&second, &nat(1)), ..self.decode(&first, Numeric::Integer) };
                self.reduced(fraction)
            }
        }
    }

    fn encode(&mut self, number: &Number, ty: Numeric) -> Operand {
        match ty {
            Numeric::Natural => number.plus.clone(),
            Numeric::Integer if self.mode == Mode::Native => self.code_of(&number.plus),
            Numeric::Integer => {
                let even = self.multiply(&number.plus, &nat(2));
                let twice = self.multiply(&number.minus, &nat(2));
                let odd = self.subtract(&twice, &nat(1));
                self.add(&even, &odd)
            }
            Numeric::Rational => {
                let first = self.encode(number, Numeric::Integer);
                let second = self.subtract(&number.over, &nat(1));
                let diagonal = self.add(&first, &second);
                let before = self.triangle(&diagonal);
                self.add(&before, &second)
            }
        }
    }

    /// 1 + 2 + … + n.
    fn triangle(&mut self, n: &Operand) -> Operand {
        let next = self.add(n, &nat(1));
        let twice = self.multiply(n, &next);
        self.divide(&twice, &nat(2))
    }
}
