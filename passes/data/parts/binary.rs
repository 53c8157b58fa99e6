//! Arithmetic on binary words. The least significant digit comes first, no word ends in 0, and so
//! ε is the number 0. Each operation updates its first operand in place and uses up the second.

use super::word::{ONE, ZERO, drain, drop_first, pop, pour, push};
use super::{choose, if_shows};
use crate::ir::{BlockId, Builder, Expr, Reg, Test};
use crate::value::{Kind, Symbol};

/// The working registers.
pub struct Binary {
    /// The digits of the result so far, the latest first.
    low: Reg,
    digits: Reg,
    held: Reg,
    term: Reg,
    verdict: Reg,
}

fn digit(value: u16) -> Symbol {
    Symbol(value % 2)
}

/// number := 2 · number + digit
pub fn shift_in(builder: &mut Builder, number: Reg, digit: Symbol) {
    match digit {
        ONE => push(builder, number, ONE),
        _ => builder.if_then(Test::NonEmpty(number), |builder| push(builder, number, ZERO)),
    }
}

impl Binary {
    pub fn declare(builder: &mut Builder) -> Binary {
        let [low, digits, held, term, verdict] =
            ["Low", "Digits", "Held", "Term", "Less"].map(|name| builder.declare(name, Kind::Word));
        Binary { low, digits, held, term, verdict }
    }

    /// Takes the run of `from` off the front of `number`, and pushes as many `to` on `low`. This is how a
    /// carry or a borrow spreads.
    fn flip_run(&self, builder: &mut Builder, number: Reg, from: Symbol, to: Symbol) {
        builder.clear(self.low);
        let again = builder.here();
        let flip = |builder: &mut Builder| {
            drop_first(builder, number);
            push(builder, self.low, to);
            builder.jump(again);
        };
        if_shows(builder, number, from, flip, |_| {});
    }

    fn restore_run(&self, builder: &mut Builder, number: Reg, symbol: Symbol) {
        builder.while_loop(Test::NonEmpty(self.low), |builder| {
            drop_first(builder, self.low);
            push(builder, number, symbol);
        });
    }

    pub fn increment(&self, builder: &mut Builder, number: Reg) {
        let set_lowest = |builder: &mut Builder| {
            drop_first(builder, number);
            push(builder, number, ONE);
        };
        let with_carry = |builder: &mut Builder| {
            self.flip_run(builder, number, ONE, ZERO);
            set_lowest(builder);
            self.restore_run(builder, number, ZERO);
        };
        if_shows(builder, number, ONE, with_carry, set_lowest);
    }

    pub fn decrement(&self, builder: &mut Builder, number: Reg) {
        self.flip_run(builder, number, ZERO, ONE);
        drop_first(builder, number);
        shift_in(builder, number, ZERO);
        self.restore_run(builder, number, ONE);
    }

    pub fn add(&self, builder: &mut Builder, sum: Reg, term: Reg) {
        builder.clear(self.low);
        builder.while_loop(Test::NonEmpty(term), |builder| {
            let [carry, no_carry] = builder.blocks();
            let add_digits = |builder: &mut Builder, carried: u16| {
                pop(builder, term, |builder, a| {
                    pop(builder, sum, |builder, b| {
                        let total = a.0 + b.0 + carried;
                        push(builder, self.low, digit(total));
                        builder.jump(if total > 1 { carry } else { no_carry });
                    });
                });
            };
            add_digits(builder, 0);
            builder.start(carry);
            add_digits(builder, 1);
            builder.start(no_carry);
        });
        pour(builder, self.low, sum);
    }

    /// Stops at 0.
    pub fn subtract(&self, builder: &mut Builder, difference: Reg, term: Reg) {
        let done = builder.block();
        builder.clear(self.low);
        builder.while_loop(Test::NonEmpty(term), |builder| {
            let [borrow, no_borrow] = builder.blocks();
            let subtract_digits = |builder: &mut Builder, borrowed: u16| {
                // Something is still to be taken away, so if nothing is left the result is 0.
                let more = builder.block();
                builder.branch(Test::NonEmpty(difference), more, done);
                builder.start(more);
                pop(builder, term, |builder, taken| {
                    pop(builder, difference, |builder, had| {
                        let total = 2 + had.0 - taken.0 - borrowed;
                        push(builder, self.low, digit(total));
                        builder.jump(if total < 2 { borrow } else { no_borrow });
                    });
                });
            };
            subtract_digits(builder, 0);
            builder.start(borrow);
            subtract_digits(builder, 1);
            builder.start(no_borrow);
        });
        drain(builder, self.low, |builder, digit| shift_in(builder, difference, digit));
        builder.start(done);
    }

    /// Goes to `less` or to `not_less`, and uses both numbers up. The last digits that differ decide.
    pub fn compare(&self, builder: &mut Builder, left: Reg, right: Reg, less: BlockId, not_less: BlockId) {
        builder.clear(self.verdict);
        drain(builder, right, |builder, theirs| {
            pop(builder, left, |builder, ours| {
                if ours != theirs {
                    builder.clear(self.verdict);
                }
                if ours < theirs {
                    push(builder, self.verdict, ONE);
                }
            });
        });
        let same_length = builder.block();
        builder.branch(Test::NonEmpty(left), not_less, same_length);
        builder.start(same_length);
        builder.branch(Test::NonEmpty(self.verdict), less, not_less);
    }

    /// Long multiplication, from the factor's most significant digit.
    pub fn multiply(&self, builder: &mut Builder, product: Reg, factor: Reg) {
        builder.clear(self.digits);
        pour(builder, factor, self.digits);
        builder.assign(self.held, Expr::copy(product));
        builder.clear(product);
        builder.while_loop(Test::NonEmpty(self.digits), |builder| {
            shift_in(builder, product, ZERO);
            pop(builder, self.digits, |builder, digit| {
                if digit == ONE {
                    builder.assign(self.term, Expr::copy(self.held));
                    self.add(builder, product, self.term);
                }
            });
        });
    }

    /// Long division: `number` becomes the remainder. A divisor of 0 leaves it as it is.
    pub fn divide(&self, builder: &mut Builder, number: Reg, divisor: Reg, quotient: Reg) {
        builder.clear(quotient);
        builder.if_then(Test::NonEmpty(divisor), |builder| {
            builder.clear(self.digits);
            pour(builder, number, self.digits);
            builder.while_loop(Test::NonEmpty(self.digits), |builder| {
                pop(builder, self.digits, |builder, digit| shift_in(builder, number, digit));
                shift_in(builder, quotient, ZERO);
                let [fits, next] = builder.blocks();
                builder.assign(self.held, Expr::copy(number));
                builder.assign(self.term, Expr::copy(divisor));
                self.compare(builder, self.held, self.term, next, fits);
                builder.start(fits);
                builder.assign(self.term, Expr::copy(divisor));
                self.subtract(builder, number, self.term);
                drop_first(builder, quotient);
                push(builder, quotient, ONE);
                builder.start(next);
            });
        });
    }

    /// target := number mod 2, which leaves `number` where it is.
    pub fn parity(builder: &mut Builder, target: Reg, number: Reg) {
        choose(builder, number, &[ONE, ZERO], |builder, digit| {
            builder.clear(target);
            if digit == ONE {
                push(builder, target, ONE);
            }
        });
    }
}
