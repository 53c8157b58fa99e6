//! C's operators in the native version, where a [`Number`] is `plus / over` and `plus` is any integer.

use super::code::{Code, Role, is_one, is_zero, known, nat};
use super::number::Number;
use crate::ir::{BlockId, Comparison, Exit, Expr, IntegerOp, Operand, Test};
use crate::models::c::syntax::{Operator, Relation};
use crate::source::Span;
use crate::value::{Nat, Numeric};
use dashu_int::IBig;

/// The most bytes of a constant that is worked out before the program runs.
const MAX_FOLDED_BYTES: usize = 512;

impl Number {
    pub fn signed(value: Operand) -> Number {
        Number { is_signed: true, ..Number::natural(value) }
    }
}

impl Code {
    /// Constants are naturals, so a negative result is left to the run.
    pub fn integer(&mut self, operation: IntegerOp, left: &Operand, right: &Operand) -> Operand {
        if let Some((left, right)) = known(left).zip(known(right)) {
            let [left, right] = [left, right].map(|operand| IBig::from(operand.clone()));
            if operation.check_size(&left, &right, MAX_FOLDED_BYTES).is_ok()
                && let Ok(result) = Nat::try_from(operation.apply(left, &right))
            {
                return Operand::nat(result);
            }
        }
        if operation == IntegerOp::Subtract && is_zero(right) {
            return left.clone();
        }
        self.compute(Expr::Integer(operation, left.clone(), right.clone())).into()
    }

    pub fn opposite(&mut self, value: &Operand) -> Operand {
        self.integer(IntegerOp::Subtract, &nat(0), value)
    }

    pub fn at_least_zero(&mut self, value: &Operand) -> Operand {
        self.integer(IntegerOp::Max, value, &nat(0))
    }

    /// All addresses pass through one register, from which the JIT learns that none is ever negative.
    pub fn clamp_address(&mut self, address: &Operand) -> Operand {
        let unclamped = self.unclamped.unwrap_or_else(|| self.declare("address", Role::Shared));
        self.unclamped = Some(unclamped);
        self.assign(unclamped, address);
        self.at_least_zero(&unclamped.into())
    }

    pub fn absolute(&mut self, value: &Operand) -> Operand {
        let opposite = self.opposite(value);
        self.integer(IntegerOp::Max, value, &opposite)
    }

    /// 2n or −2n − 1, whichever is not negative.
    pub fn code_of(&mut self, integer: &Operand) -> Operand {
        let twice = self.multiply(integer, &nat(2));
        let above = self.add(&twice, &nat(1));
        let odd = self.opposite(&above);
        self.integer(IntegerOp::Max, &twice, &odd)
    }

    /// Half the code, with its bits flipped if the code is odd.
    pub fn integer_of(&mut self, code: &Operand) -> Operand {
        let half = self.divide(code, &nat(2));
        let odd = self.remainder(code, &nat(2));
        let mask = self.opposite(&odd);
        self.integer(IntegerOp::Xor, &half, &mask)
    }

    /// The numerators of two numbers, over the product of their denominators.
    fn numerators(&mut self, a: &Number, b: &Number) -> [Operand; 2] {
        [self.multiply(&a.plus, &b.over), self.multiply(&b.plus, &a.over)]
    }

    fn fraction(&mut self, numerator: Operand, a: &Number, b: &Number) -> Number {
        let over = self.multiply(&a.over, &b.over);
        self.reduced(Number { over, is_signed: a.is_signed || b.is_signed, ..Number::natural(numerator) })
    }

    /// Goes on only if `number` is not negative.
    fn require_natural(&mut self, number: &Number, reason: &str, span: Span) {
        if number.is_signed {
            let is_negative = self.integer(IntegerOp::Less, &number.plus, &nat(0));
            self.require(reason, span, |code, holds, fails| {
                code.branch(Comparison::Equal, &is_negative, &nat(0), holds, fails)
            });
        }
    }

    /// The exact result. `span` is blamed if there is none.
    pub fn operate_on_integers(
        &mut self,
        operator: Operator,
        ty: Numeric,
        a: &Number,
        b: &Number,
        span: Span,
    ) -> Number {
        let like_either = |value| Number { is_signed: a.is_signed || b.is_signed, ..Number::natural(value) };
        let like_left = |value| Number { is_signed: a.is_signed, ..Number::natural(value) };
        match operator {
            Operator::Divide | Operator::Remainder => {
                self.require_less(&nat(0), &b.plus, "it divides by zero", span)
            }
            Operator::ShiftLeft | Operator::ShiftRight => {
                self.require_natural(b, "it shifts by a negative count", span)
            }
            Operator::Power => self.require_natural(b, "`pow` is given a negative exponent", span),
            _ => {}
        }
        match operator {
            Operator::Add => {
                let [left, right] = self.numerators(a, b);
                let sum = self.add(&left, &right);
                self.fraction(sum, a, b)
            }
            Operator::Subtract => {
                let [left, right] = self.numerators(a, b);
                let difference = self.integer(IntegerOp::Subtract, &left, &right);
                let is_signed = known(&difference).is_none();
                self.fraction(difference, &Number { is_signed, ..a.clone() }, b)
            }
            Operator::Multiply => {
                let product = self.multiply(&a.plus, &b.plus);
                self.fraction(product, a, b)
            }
            Operator::Divide if ty == Numeric::Rational => {
                let over = self.magnitude(b);
                let sign = self.divide(&b.plus, &over);
                let reciprocal = Number { plus: self.multiply(&sign, &b.over), over, ..b.clone() };
                self.operate_on_integers(Operator::Multiply, ty, a, &reciprocal, span)
            }
            Operator::Divide => like_either(self.divide(&a.plus, &b.plus)),
            Operator::Remainder => like_left(match known(&b.plus) {
                Some(power) if !a.is_signed && power.count_ones() == 1 => {
                    self.integer(IntegerOp::And, &a.plus, &Operand::nat(power - 1u8))
                }
                _ => self.remainder(&a.plus, &b.plus),
            }),
            Operator::ShiftLeft => like_left(self.integer(IntegerOp::ShiftLeft, &a.plus, &b.plus)),
            Operator::ShiftRight => like_left(self.integer(IntegerOp::ShiftRight, &a.plus, &b.plus)),
            Operator::BitAnd => {
                let both = self.integer(IntegerOp::And, &a.plus, &b.plus);
                Number { is_signed: a.is_signed && b.is_signed, ..Number::natural(both) }
            }
            Operator::BitOr => like_either(self.integer(IntegerOp::Or, &a.plus, &b.plus)),
            Operator::BitXor => like_either(self.integer(IntegerOp::Xor, &a.plus, &b.plus)),
            Operator::Power => {
                let numerator = self.power(&a.plus, &b.plus);
                Number { over: self.power(&a.over, &b.plus), ..like_left(numerator) }
            }
            Operator::Compare(relation) => {
                let (truth, is_inverted) = self.relate(relation, a, b);
                Number::natural(if is_inverted {
                    self.integer(IntegerOp::Subtract, &nat(1), &truth)
                } else {
                    truth
                })
            }
        }
    }

    /// 1 or 0, and whether it is the 0 that says that the relation holds.
    fn relate(&mut self, relation: Relation, a: &Number, b: &Number) -> (Operand, bool) {
        let [left, right] = self.numerators(a, b);
        let truth = match relation {
            Relation::Equal | Relation::Unequal => self.integer(IntegerOp::Equal, &left, &right),
            Relation::Less | Relation::AtLeast => self.integer(IntegerOp::Less, &left, &right),
            Relation::Greater | Relation::AtMost => self.integer(IntegerOp::Less, &right, &left),
        };
        (truth, matches!(relation, Relation::Unequal | Relation::AtLeast | Relation::AtMost))
    }

    pub fn compare_integers(
        &mut self,
        relation: Relation,
        a: &Number,
        b: &Number,
        yes: BlockId,
        no: BlockId,
    ) {
        let (truth, is_inverted) = self.relate(relation, a, b);
        let [then, otherwise] = if is_inverted { [no, yes] } else { [yes, no] };
        let exit = match truth {
            Operand::Reg(flag) => Exit::Branch { test: Test::NonEmpty(flag), then, otherwise },
            constant => Exit::Jump(if is_one(&constant) { then } else { otherwise }),
        };
        self.builder().exit(exit);
    }
}
