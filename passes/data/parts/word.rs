//! Words used as stacks of the two symbols 0 and 1.

use super::{choose, if_shows};
use crate::ir::{BlockId, Builder, Expr, Reg, Test};
use crate::value::{Alphabet, Symbol};

pub const ZERO: Symbol = Symbol(0);
pub const ONE: Symbol = Symbol(1);

pub fn alphabet() -> Alphabet {
    Alphabet::new(["0", "1"])
}

pub fn push(builder: &mut Builder, word: Reg, symbol: Symbol) {
    builder.assign(word, Expr::Prepend(symbol, word.into()));
}

pub fn drop_first(builder: &mut Builder, word: Reg) {
    builder.assign(word, Expr::Rest(word.into()));
}

/// Takes the first symbol off a word and runs the `arm` for it. ε counts as starting with 0.
pub fn pop(builder: &mut Builder, word: Reg, mut arm: impl FnMut(&mut Builder, Symbol)) {
    choose(builder, word, &[ONE, ZERO], |builder, symbol| {
        drop_first(builder, word);
        arm(builder, symbol);
    });
}

/// Runs `arm` on each symbol of a word in turn, and leaves the word empty.
pub fn drain(builder: &mut Builder, word: Reg, arm: impl FnMut(&mut Builder, Symbol)) {
    builder.while_loop(Test::NonEmpty(word), |builder| pop(builder, word, arm));
}

/// Moves the symbols of `from` one by one to the front of `to`, which reverses them.
pub fn pour(builder: &mut Builder, from: Reg, to: Reg) {
    drain(builder, from, |builder, symbol| push(builder, to, symbol));
}

/// Goes to `equal` or to `different`, and uses both words up.
pub fn compare(builder: &mut Builder, left: Reg, right: Reg, equal: BlockId, different: BlockId) {
    builder.while_loop(Test::NonEmpty(left), |builder| {
        let more = builder.block();
        builder.branch(Test::NonEmpty(right), more, different);
        builder.start(more);
        let differ = |builder: &mut Builder| builder.jump(different);
        pop(builder, left, |builder, symbol| match symbol {
            ONE => if_shows(builder, right, ONE, |_| {}, differ),
            _ => if_shows(builder, right, ONE, differ, |_| {}),
        });
        drop_first(builder, right);
    });
    builder.branch(Test::NonEmpty(right), different, equal);
}
