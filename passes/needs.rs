//! What a target asks of a program. Whatever it asks, no call is left in the program.

use crate::value::TapeConvention;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    /// Only word registers, and any number of inputs.
    Words,
    /// Only tree registers, and exactly one input.
    Trees,
    /// Nat registers, with all of their arithmetic, comparisons and jump tables.
    Nats {
        /// Whether the program may keep a memory register; it never has two.
        memory: bool,
        /// Whether it must have exactly one input.
        one_input: bool,
    },
    /// Only tapes. The inputs are the first registers, in order, and there is at least one.
    /// The output is the first register.
    Tapes {
        one_tape: bool,
        symbols: TapeSymbols,
        /// `None` takes the program's own. A result in [`crate::value::ResultPlace::Either`] meets any.
        convention: Option<TapeConvention>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TapeSymbols {
    Any,
    /// The alphabet is the blank and at most this many more. If it has more, it becomes `Binary`.
    AtMost(usize),
    /// The alphabet is `_ 0 1`.
    Binary,
    /// The alphabet is `_ 1`.
    Unary,
}
