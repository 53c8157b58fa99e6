//! Numerals used as symbols.

use crate::ir::{BlockId, Builder, Expr, Reg, Test};
use crate::value::{Symbol, Tree};

pub fn numeral(symbol: Symbol) -> Tree {
    Tree::numeral(symbol.index())
}

/// Goes to the case of the symbol whose numeral is in `symbol`.
pub fn dispatch(
    builder: &mut Builder,
    symbol: Reg,
    cases: &[(Symbol, BlockId)],
    otherwise: BlockId,
    scratch: Reg,
) {
    for &(case, target) in cases {
        let next = builder.block();
        if case.index() == 0 {
            builder.branch(Test::NonEmpty(symbol), next, target);
        } else {
            builder.assign(scratch, Expr::Equal(symbol.into(), numeral(case).into()));
            builder.branch(Test::NonEmpty(scratch), target, next);
        }
        builder.start(next);
    }
    builder.jump(otherwise);
}
