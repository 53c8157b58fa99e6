//! Moving about on a tape.

use crate::ir::{Builder, Reg};
use crate::value::{Direction, Symbol};

/// Runs `step`, which must move the head, until the head is on one of `stops`.
pub fn until(builder: &mut Builder, tape: Reg, stops: &[Symbol], step: impl FnOnce(&mut Builder)) {
    let again = builder.here();
    let [more, done] = builder.blocks();
    builder.switch(tape, stops.iter().map(|&stop| (stop, done)).collect(), more);
    builder.start(more);
    step(builder);
    builder.rejoin(again);
    builder.start(done);
}

/// Moves to the nearest of `stops`, which may be where the head is.
pub fn seek(builder: &mut Builder, tape: Reg, direction: Direction, stops: &[Symbol]) {
    until(builder, tape, stops, |builder| builder.shift(tape, direction));
}

pub fn seek_blank(builder: &mut Builder, tape: Reg, direction: Direction) {
    seek(builder, tape, direction, &[Symbol::BLANK]);
}

/// Blanks every cell from the head's up to the next blank, and stops there.
pub fn erase(builder: &mut Builder, tape: Reg, direction: Direction) {
    until(builder, tape, &[Symbol::BLANK], |builder| put(builder, tape, Symbol::BLANK, direction));
}

/// Writes and moves on.
pub fn put(builder: &mut Builder, tape: Reg, symbol: Symbol, direction: Direction) {
    builder.write(tape, symbol);
    builder.shift(tape, direction);
}

/// Passes over the run of `symbol` that the head is on, and writes `replacement` in its place.
pub fn replace_run(
    builder: &mut Builder,
    tape: Reg,
    symbol: Symbol,
    replacement: Symbol,
    direction: Direction,
) {
    let again = builder.here();
    let step = |builder: &mut Builder| {
        put(builder, tape, replacement, direction);
        builder.jump(again);
    };
    super::if_shows(builder, tape, symbol, step, |_| {});
}
