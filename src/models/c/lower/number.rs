//! C's numbers as triples of naturals. One arithmetic serves all three types: the parts that a type
//! lacks are constants, and the code for them folds away.

use super::code::{Code, Mode, is_one, is_zero, nat};
use crate::ir::{BlockId, Comparison, IntegerOp, Operand};
use crate::models::c::syntax::{Operator, Relation};
use crate::source::Span;
use crate::value::Numeric;

/// The number (plus − minus) / over, in lowest terms, where `plus` or `minus` is 0.
#[derive(Clone)]
pub struct Number {
    pub plus: Operand,
    pub minus: Operand,
    pub over: Operand,
    /// Whether `plus` may itself be negative. That is how the native version holds a sign, with `minus` at 0.
    pub is_signed: bool,
}

impl Number {
    pub fn natural(value: impl Into<Operand>) -> Number {
        Number::integer(value.into(), nat(0))
    }

    pub fn integer(plus: Operand, minus: Operand) -> Number {
        Number { plus, minus, over: nat(1), is_signed: false }
    }

    pub fn negated(&self) -> Number {
        Number { plus: self.minus.clone(), minus: self.plus.clone(), ..self.clone() }
    }
}

impl Code {
    /// How many registers or cells a variable of this type takes.
    pub fn width(&self, ty: Numeric) -> usize {
        let has_minus = ty != Numeric::Natural && self.mode == Mode::Portable;
        1 + usize::from(has_minus) + usize::from(ty == Numeric::Rational)
    }

    /// The naturals that a variable holds. The denominator is kept less 1, so that all zeros are 0.
    pub fn stored_parts(&mut self, number: &Number, ty: Numeric) -> Vec<Operand> {
        let Number { plus, minus, over, .. } = self.convert(number, ty);
        let mut parts = vec![plus, minus, self.subtract(&over, &nat(1))];
        if self.mode == Mode::Native {
            parts.remove(1);
        }
        parts.truncate(self.width(ty));
        parts
    }

    pub fn assemble(&mut self, parts: impl IntoIterator<Item = impl Into<Operand>>, ty: Numeric) -> Number {
        let mut parts = parts.into_iter().map(Into::into).take(self.width(ty));
        let mut next = || parts.next().unwrap_or(nat(0));
        let plus = next();
        let minus = if self.mode == Mode::Portable { next() } else { nat(0) };
        let is_signed = self.mode == Mode::Native && ty != Numeric::Natural;
        Number { plus, minus, over: self.add(&next(), &nat(1)), is_signed }
    }

    pub fn hold_number(&mut self, number: &Number) -> Number {
        Number {
            plus: self.hold(&number.plus),
            minus: self.hold(&number.minus),
            over: self.hold(&number.over),
            is_signed: number.is_signed,
        }
    }

    /// Rounds towards 0, and makes 0 of what is below it in an `unsigned int`.
    pub fn convert(&mut self, number: &Number, ty: Numeric) -> Number {
        let Number { plus, minus, over, is_signed } = number;
        match ty {
            Numeric::Natural if *is_signed => {
                let whole = self.divide(plus, over);
                Number::natural(self.at_least_zero(&whole))
            }
            Numeric::Integer if *is_signed => Number::signed(self.divide(plus, over)),
            Numeric::Natural => Number::natural(self.divide(plus, over)),
            Numeric::Integer => Number::integer(self.divide(plus, over), self.divide(minus, over)),
            Numeric::Rational => number.clone(),
        }
    }

    pub fn magnitude(&mut self, number: &Number) -> Operand {
        if number.is_signed { self.absolute(&number.plus) } else { self.add(&number.plus, &number.minus) }
    }

    /// 1 if `value` is 0, and otherwise 0.
    fn not(&mut self, value: &Operand) -> Operand {
        self.subtract(&nat(1), value)
    }

    pub fn difference(&mut self, left: &Operand, right: &Operand, ty: Numeric) -> Number {
        if self.mode == Mode::Native {
            let difference = Number::signed(self.integer(IntegerOp::Subtract, left, right));
            return self.convert(&difference, ty);
        }
        let plus = self.subtract(left, right);
        Number::integer(plus, if ty == Numeric::Natural { nat(0) } else { self.subtract(right, left) })
    }

    pub fn reduced(&mut self, number: Number) -> Number {
        if is_one(&number.over) {
            return number;
        }
        let magnitude = self.magnitude(&number);
        let common = self.gcd(&magnitude, &number.over);
        let [plus, minus, over] =
            [number.plus, number.minus, number.over].map(|part| self.divide(&part, &common));
        Number { plus, minus, over, is_signed: number.is_signed }
    }

    /// `a * b + c * d`.
    fn sum_of_products(&mut self, [a, b]: [&Operand; 2], [c, d]: [&Operand; 2]) -> Operand {
        let first = self.multiply(a, b);
        let second = self.multiply(c, d);
        self.add(&first, &second)
    }

    /// The positive and the negative terms of `a + b`, over the product of the denominators.
    fn terms(&mut self, a: &Number, b: &Number) -> (Operand, Operand) {
        let plus = self.sum_of_products([&a.plus, &b.over], [&b.plus, &a.over]);
        (plus, self.sum_of_products([&a.minus, &b.over], [&b.minus, &a.over]))
    }

    fn sum(&mut self, a: &Number, b: &Number, ty: Numeric) -> Number {
        let (plus, minus) = self.terms(a, b);
        let sum = Number { over: self.multiply(&a.over, &b.over), ..self.difference(&plus, &minus, ty) };
        self.reduced(sum)
    }

    fn product(&mut self, a: &Number, b: &Number) -> Number {
        let plus = self.sum_of_products([&a.plus, &b.plus], [&a.minus, &b.minus]);
        let minus = self.sum_of_products([&a.plus, &b.minus], [&a.minus, &b.plus]);
        let over = self.multiply(&a.over, &b.over);
        self.reduced(Number { over, ..Number::integer(plus, minus) })
    }

    /// The magnitude of a divisor.
    fn nonzero(&mut self, divisor: &Number, span: Span) -> Operand {
        let magnitude = self.magnitude(divisor);
        self.require_less(&nat(0), &magnitude, "it divides by zero", span);
        magnitude
    }

    /// Since `x / 0` is 0, only the pair of parts that are not 0 counts.
    fn quotient(&mut self, a: &Number, b: &Number) -> Number {
        let [plus, minus] = [[&b.plus, &b.minus], [&b.minus, &b.plus]].map(|[under_plus, under_minus]| {
            let first = self.divide(&a.plus, under_plus);
            let second = self.divide(&a.minus, under_minus);
            self.add(&first, &second)
        });
        Number::integer(plus, minus)
    }

    /// `magnitude` with the sign that `minus` gives it: negative unless that is 0.
    fn signed(&mut self, magnitude: &Operand, minus: &Operand) -> Number {
        let is_positive = self.not(minus);
        let plus = self.multiply(magnitude, &is_positive);
        let minus = if is_zero(minus) { nat(0) } else { self.subtract(magnitude, &plus) };
        Number::integer(plus, minus)
    }

    /// In two's complement, where −n has the bits that n − 1 lacks.
    fn bit_and(&mut self, a: &Number, b: &Number) -> Number {
        let [(x, x_plain, x_flipped), (y, y_plain, y_flipped)] = [a, b].map(|number| {
            let below = self.subtract(&number.minus, &nat(1));
            let plain = self.not(&number.minus);
            (self.add(&number.plus, &below), plain.clone(), self.not(&plain))
        });
        let both = self.shared_bits(&x, &y);
        if is_zero(&a.minus) && is_zero(&b.minus) {
            return Number::natural(both);
        }
        let only_x = self.subtract(&x, &both);
        let only_y = self.subtract(&y, &both);
        let if_x_plain = self.sum_of_products([&both, &y_plain], [&only_x, &y_flipped]);
        let if_x_flipped = self.multiply(&only_y, &y_plain);
        let plus = self.sum_of_products([&if_x_plain, &x_plain], [&if_x_flipped, &x_flipped]);
        let either = self.add(&x, &only_y);
        let is_negative = self.multiply(&x_flipped, &y_flipped);
        let minus = self.sum_of_products([&either, &is_negative], [&nat(1), &is_negative]);
        Number::integer(plus, minus)
    }

    fn exponent(&mut self, number: &Number, reason: &str, span: Span) -> Operand {
        self.require_less(&number.minus, &nat(1), reason, span);
        number.plus.clone()
    }

    /// The exact result converted to `ty`. `span` is blamed if there is none.
    pub fn operate(&mut self, operator: Operator, ty: Numeric, a: &Number, b: &Number, span: Span) -> Number {
        use Operator::{BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight};
        self.works_on_bits |= matches!(operator, BitAnd | BitOr | BitXor | ShiftLeft | ShiftRight);
        let exact = match operator {
            _ if self.mode == Mode::Native => self.operate_on_integers(operator, ty, a, b, span),
            Operator::Add => self.sum(a, b, ty),
            Operator::Subtract => self.sum(a, &b.negated(), ty),
            Operator::Multiply => self.product(a, b),
            Operator::Divide if ty == Numeric::Rational => {
                let reciprocal = Number { over: self.nonzero(b, span), ..self.signed(&b.over, &b.minus) };
                self.product(a, &reciprocal)
            }
            Operator::Divide => {
                self.nonzero(b, span);
                self.quotient(a, b)
            }
            Operator::Remainder => {
                let divisor = self.nonzero(b, span);
                Number::integer(self.remainder(&a.plus, &divisor), self.remainder(&a.minus, &divisor))
            }
            Operator::ShiftLeft | Operator::ShiftRight => {
                let count = self.exponent(b, "it shifts by a negative count", span);
                let scale = self.power(&nat(2), &count);
                if operator == Operator::ShiftLeft {
                    return self.product(a, &Number::natural(scale));
                }
                // A shift rounds down, so the magnitude of a negative number rounds up.
                let slack = if is_zero(&a.minus) { nat(0) } else { self.subtract(&scale, &nat(1)) };
                let raised = self.add(&a.minus, &slack);
                Number::integer(self.divide(&a.plus, &scale), self.divide(&raised, &scale))
            }
            Operator::BitAnd => self.bit_and(a, b),
            Operator::BitOr | Operator::BitXor => {
                // a + b counts the shared bits twice.
                let shared = self.bit_and(a, b).negated();
                let total = self.sum(a, b, Numeric::Integer);
                let either = self.sum(&total, &shared, Numeric::Integer);
                if operator == Operator::BitOr { either } else { self.sum(&either, &shared, ty) }
            }
            Operator::Power => {
                let exponent = self.exponent(b, "`pow` is given a negative exponent", span);
                let base = self.magnitude(a);
                let odd = self.remainder(&exponent, &nat(2));
                let magnitude = self.power(&base, &exponent);
                let minus = self.multiply(&a.minus, &odd);
                Number { over: self.power(&a.over, &exponent), ..self.signed(&magnitude, &minus) }
            }
            Operator::Compare(relation) => {
                let [yes, no] = self.builder().blocks();
                self.compare(relation, a, b, yes, no);
                self.truth(yes, no)
            }
        };
        self.convert(&exact, ty)
    }

    pub fn compare(&mut self, relation: Relation, a: &Number, b: &Number, yes: BlockId, no: BlockId) {
        if self.mode == Mode::Native {
            return self.compare_integers(relation, a, b, yes, no);
        }
        let (left, right) = self.terms(a, &b.negated());
        match relation {
            Relation::Equal => self.branch(Comparison::Equal, &left, &right, yes, no),
            Relation::Unequal => self.branch(Comparison::Equal, &left, &right, no, yes),
            Relation::Less => self.branch(Comparison::Less, &left, &right, yes, no),
            Relation::AtLeast => self.branch(Comparison::Less, &left, &right, no, yes),
            Relation::Greater => self.branch(Comparison::Less, &right, &left, yes, no),
            Relation::AtMost => self.branch(Comparison::Less, &right, &left, no, yes),
        }
    }

    /// Starts the two blocks that a condition leads to, and gives 1 or 0 where they join.
    pub fn truth(&mut self, yes: BlockId, no: BlockId) -> Number {
        let truth = self.temporary();
        let done = self.builder().block();
        for (block, value) in [(yes, 1), (no, 0)] {
            self.builder().start(block);
            self.assign(truth, &nat(value));
            self.builder().jump(done);
        }
        self.builder().start(done);
        Number::natural(truth)
    }
}
