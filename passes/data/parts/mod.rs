//! The pieces of code that several passes build with.

pub mod binary;
pub mod stack_tape;
pub mod tape;
pub mod tree;
pub mod word;

use crate::ir::{Builder, Reg};
use crate::value::Symbol;

/// Runs the `arm` for the symbol that a tape or a word shows, which is known to be one of `symbols`.
/// Arms that do not leave join up afterwards.
pub fn choose(builder: &mut Builder, on: Reg, symbols: &[Symbol], mut arm: impl FnMut(&mut Builder, Symbol)) {
    let arms: Vec<_> = symbols.iter().map(|&symbol| (symbol, builder.block())).collect();
    let (last, others) = arms.split_last().expect("there is a symbol to choose");
    let done = builder.block();
    builder.switch(on, others.to_vec(), last.1);
    for (symbol, block) in arms {
        builder.start(block);
        arm(builder, symbol);
        builder.rejoin(done);
    }
    builder.start(done);
}

/// Runs `then` if a tape or a word shows `symbol`, and otherwise `otherwise`.
pub fn if_shows(
    builder: &mut Builder,
    on: Reg,
    symbol: Symbol,
    then: impl FnOnce(&mut Builder),
    otherwise: impl FnOnce(&mut Builder),
) {
    let [yes, no, done] = builder.blocks();
    builder.switch(on, vec![(symbol, yes)], no);
    builder.start(yes);
    then(builder);
    builder.rejoin(done);
    builder.start(no);
    otherwise(builder);
    builder.start(done);
}
