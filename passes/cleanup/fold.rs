//! Constant folding, and the identities that make an operation cheaper.

use crate::ir::{Arithmetic, Comparison, Exit, Expr, Operand, Test};
use crate::value::{Nat, Tree, Value};
use dashu_base::BitTest;

/// Folding stops at constants of this many bits or symbols: writing them out would cost more than it saves.
const MAX_FOLDED: usize = 64;

/// Whether a constant is small enough to be written wherever it is used.
pub fn is_small(value: &Value) -> bool {
    match value {
        Value::Nat(number) => number.bit_len() <= MAX_FOLDED,
        Value::Word(word) => word.len() <= 2,
        Value::Tree(tree) => tree.as_numeral().is_some_and(|number| *number <= Nat::from(2u8)),
        Value::Tape(_) | Value::Memory(_) | Value::Symbolic(..) => false,
    }
}

/// A simpler expression with the same value, if there is one.
pub fn fold(expr: &Expr) -> Option<Expr> {
    use Operand::Const;
    let constant: Value = match expr {
        Expr::Prepend(symbol, Const(Value::Word(word))) if word.len() < MAX_FOLDED => {
            let mut word = word.clone();
            word.prepend(*symbol);
            word.into()
        }
        Expr::Rest(Const(Value::Word(word))) => {
            let mut word = word.clone();
            word.drop_first();
            word.into()
        }
        Expr::Cons(Const(head), Const(tail)) => Tree::cons(head.tree().clone(), tail.tree().clone()).into(),
        Expr::Head(Const(tree)) => tree.tree().head().into(),
        Expr::Tail(Const(tree)) => tree.tree().tail().into(),
        Expr::Equal(left, right) if left == right => Tree::boolean(true).into(),
        Expr::Equal(Const(_), Const(_)) => Tree::boolean(false).into(),
        Expr::Successor(Const(number)) => (number.nat() + 1u8).into(),
        Expr::Predecessor(Const(number)) => Arithmetic::Subtract.apply(number.nat(), &Nat::ONE).into(),
        Expr::Arithmetic(operation, Const(left), Const(right)) => {
            operation.apply(left.nat(), right.nat()).into()
        }
        Expr::Arithmetic(operation, left, right) => return fold_arithmetic(*operation, left, right),
        _ => return None,
    };
    Some(Expr::copy(constant))
}

fn fold_arithmetic(operation: Arithmetic, left: &Operand, right: &Operand) -> Option<Expr> {
    use Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
    if matches!(operation, Add | Multiply) && left.as_const().is_some() {
        let swapped = Expr::Arithmetic(operation, right.clone(), left.clone());
        return fold_arithmetic(operation, right, left).or(Some(swapped));
    }
    Some(match (operation, u8::try_from(right.as_const()?.nat()).ok()?) {
        (Add | Subtract | Remainder, 0) | (Multiply | Divide, 1) => Expr::Copy(left.clone()),
        (Multiply | Divide, 0) | (Remainder, 1) => Expr::Copy(Operand::nat(0u8)),
        (Add, 1) => Expr::Successor(left.clone()),
        (Subtract, 1) => Expr::Predecessor(left.clone()),
        _ => return None,
    })
}

/// Decides a comparison of constants, and turns one with 0 into a test for emptiness.
pub fn fold_comparison(exit: &Exit) -> Option<Exit> {
    use Operand::{Const, Reg};
    let &Exit::Branch { test: Test::Compare(comparison, ref left, ref right), then, otherwise } = exit else {
        return None;
    };
    let decided = |holds| Exit::Jump(if holds { then } else { otherwise });
    let if_zero = |reg| Exit::Branch { test: Test::NonEmpty(reg), then: otherwise, otherwise: then };
    Some(match (comparison, left, right) {
        (_, Const(left), Const(right)) => decided(comparison.holds(left.nat(), right.nat())),
        _ if left == right => decided(comparison == Comparison::Equal),
        (Comparison::Less, _, Const(zero)) if zero.is_empty() => decided(false),
        (Comparison::Less, Const(zero), &Reg(reg)) if zero.is_empty() => {
            Exit::Branch { test: Test::NonEmpty(reg), then, otherwise }
        }
        (Comparison::Less, &Reg(reg), Const(one)) if one.nat().is_one() => if_zero(reg),
        (Comparison::Equal, &Reg(reg), Const(zero)) | (Comparison::Equal, Const(zero), &Reg(reg))
            if zero.is_empty() =>
        {
            if_zero(reg)
        }
        _ => return None,
    })
}
