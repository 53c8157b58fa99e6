//! The abstract values with which [`ranking`](super::ranking) follows one turn of a loop.

use crate::ir::{Arithmetic, BlockId, Comparison, Exit, Expr, Op, Operand, Reg, Test};
use crate::value::Nat;
use rustc_hash::FxHashMap;

/// Offsets are kept within this distance of 0, which makes the analyses end.
const MAX_OFFSET: i64 = 64;

pub type Facts<F> = FxHashMap<Reg, F>;

/// What one analysis knows of a register. A register with no fact may have any value.
pub trait Fact: Clone + PartialEq {
    fn of_constant(number: &Nat) -> Option<Self>;

    fn of_operation(operation: Arithmetic, left: Argument<Self>, right: Argument<Self>) -> Option<Self>;

    /// What holds where two paths meet.
    fn join(&self, other: &Self) -> Option<Self>;

    /// The only way that `exit` can go, if the facts tell.
    fn decide(_exit: &Exit, _facts: &Facts<Self>) -> Option<BlockId> {
        None
    }
}

/// An operand: what is known of it, and its value if it is a constant, capped at [`MAX_OFFSET`].
pub struct Argument<F> {
    pub fact: Option<F>,
    constant: Option<i64>,
}

impl<F: Fact> Argument<F> {
    pub fn of(operand: &Operand, facts: &Facts<F>) -> Argument<F> {
        match operand {
            Operand::Reg(reg) => Argument { fact: facts.get(reg).cloned(), constant: None },
            Operand::Const(value) => {
                Argument { fact: F::of_constant(value.nat()), constant: Some(capped(value.nat())) }
            }
        }
    }
}

fn capped(number: &Nat) -> i64 {
    i64::try_from(number).map_or(MAX_OFFSET, |number| number.min(MAX_OFFSET))
}

/// An instruction's value as `left operation right`.
pub fn as_operation(expr: &Expr) -> Option<(Arithmetic, Operand, Operand)> {
    Some(match expr.clone() {
        Expr::Copy(value) => (Arithmetic::Add, value, Operand::nat(0u8)),
        Expr::Successor(value) => (Arithmetic::Add, value, Operand::nat(1u8)),
        Expr::Predecessor(value) => (Arithmetic::Subtract, value, Operand::nat(1u8)),
        Expr::Arithmetic(operation, left, right) => (operation, left, right),
        _ => return None,
    })
}

pub fn execute<F: Fact>(op: &Op, facts: &mut Facts<F>) {
    let Op::Assign(target, expr) = op else { return };
    let fact = as_operation(expr).and_then(|(operation, left, right)| {
        F::of_operation(operation, Argument::of(&left, facts), Argument::of(&right, facts))
    });
    match fact {
        Some(fact) => facts.insert(*target, fact),
        None => facts.remove(target),
    };
}

/// Weakens `known` to what also holds on an `arriving` path. Returns whether that changed it.
pub fn merge<F: Fact>(known: &mut Option<Facts<F>>, arriving: &Facts<F>) -> bool {
    let joined = known.as_ref().map_or(arriving.clone(), |known| {
        known.iter().filter_map(|(reg, fact)| Some((*reg, fact.join(arriving.get(reg)?)?))).collect()
    });
    known.replace(joined) != *known
}

/// The register is at most x + `offset`, where x ≥ 1 is the ranking register at the start of the turn.
/// Since x − 1 is then a natural, no offset below −1 is ever needed.
#[derive(Clone, Copy, PartialEq)]
pub struct AtMost {
    pub offset: i64,
    /// Whether the register is certainly not 0.
    pub is_positive: bool,
}

impl Fact for AtMost {
    fn of_constant(number: &Nat) -> Option<AtMost> {
        (capped(number) < MAX_OFFSET)
            .then(|| AtMost { offset: capped(number) - 1, is_positive: !number.is_zero() })
    }

    fn of_operation(
        operation: Arithmetic,
        left: Argument<AtMost>,
        right: Argument<AtMost>,
    ) -> Option<AtMost> {
        let at_most = |offset: i64| AtMost { offset: offset.max(-1), is_positive: false };
        let of_left = left.fact.map(|left| left.offset);
        let fact = match (operation, right.constant) {
            (Arithmetic::Add, Some(amount)) => {
                AtMost { offset: of_left? + amount, is_positive: amount > 0 || left.fact?.is_positive }
            }
            (Arithmetic::Subtract, amount) => at_most(of_left? - amount.unwrap_or(0)),
            (Arithmetic::Divide, Some(2..)) => at_most(of_left? - 1),
            (Arithmetic::Divide, _) => at_most(of_left?),
            (Arithmetic::Remainder, _) => {
                let below_divisor =
                    right.fact.filter(|right| right.is_positive).map(|right| right.offset - 1);
                at_most(of_left.into_iter().chain(below_divisor).min()?)
            }
            (Arithmetic::Add | Arithmetic::Multiply, _) => return None,
        };
        // An amount that was capped leaves the offset at least this large, and so is dropped too.
        (fact.offset < MAX_OFFSET - 1).then_some(fact)
    }

    fn join(&self, other: &AtMost) -> Option<AtMost> {
        Some(AtMost {
            offset: self.offset.max(other.offset),
            is_positive: self.is_positive && other.is_positive,
        })
    }
}

/// The register is at least i plus this, where i is the ranking register at the start of the turn.
#[derive(Clone, Copy, PartialEq)]
pub struct AtLeast(pub i64);

impl Fact for AtLeast {
    fn of_constant(_number: &Nat) -> Option<AtLeast> {
        None
    }

    fn of_operation(
        operation: Arithmetic,
        left: Argument<AtLeast>,
        right: Argument<AtLeast>,
    ) -> Option<AtLeast> {
        let offset = match (operation, left.fact, right.fact) {
            (Arithmetic::Add, Some(known), _) => known.0 + right.constant.unwrap_or(0),
            (Arithmetic::Add, _, Some(known)) => known.0 + left.constant.unwrap_or(0),
            (Arithmetic::Subtract, Some(known), _) => {
                known.0 - right.constant.filter(|&it| it < MAX_OFFSET)?
            }
            (Arithmetic::Multiply, Some(AtLeast(0..)), Some(AtLeast(0..))) => 0,
            (Arithmetic::Multiply, Some(known), _) if right.constant? > 0 => known.0,
            _ => return None,
        };
        (offset > -MAX_OFFSET).then_some(AtLeast(offset.min(MAX_OFFSET)))
    }

    fn join(&self, other: &AtLeast) -> Option<AtLeast> {
        Some(AtLeast(self.0.min(other.0)))
    }
}

/// The register has just this value. Only those of one word are followed.
#[derive(Clone, Copy, PartialEq)]
pub struct Exactly(pub u64);

impl Fact for Exactly {
    fn of_constant(number: &Nat) -> Option<Exactly> {
        u64::try_from(number).ok().map(Exactly)
    }

    fn of_operation(
        operation: Arithmetic,
        left: Argument<Exactly>,
        right: Argument<Exactly>,
    ) -> Option<Exactly> {
        match (left.fact?, right.fact) {
            (Exactly(0), _) if operation != Arithmetic::Add => Some(Exactly(0)),
            (left, right) => Exactly::of_constant(&operation.apply(&left.0.into(), &right?.0.into())),
        }
    }

    fn join(&self, other: &Exactly) -> Option<Exactly> {
        (self == other).then_some(*self)
    }

    fn decide(exit: &Exit, facts: &Facts<Exactly>) -> Option<BlockId> {
        let value = |operand: &Operand| Argument::of(operand, facts).fact.map(|Exactly(value)| value);
        let (test, then, otherwise) = match exit {
            Exit::Branch { test, then, otherwise } => (test, *then, *otherwise),
            Exit::Table { on, targets, otherwise } => {
                return Some(*targets.get(usize::try_from(facts.get(on)?.0).ok()?).unwrap_or(otherwise));
            }
            _ => return None,
        };
        let holds = match test {
            Test::NonEmpty(reg) => facts.get(reg)?.0 > 0,
            Test::Compare(Comparison::Less, _, right) if value(right) == Some(0) => false,
            Test::Compare(Comparison::Less, left, Operand::Const(right)) => {
                Nat::from(value(left)?) < *right.nat()
            }
            Test::Compare(comparison, left, right) => {
                comparison.holds(&value(left)?.into(), &value(right)?.into())
            }
        };
        Some(if holds { then } else { otherwise })
    }
}
