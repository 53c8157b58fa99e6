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
    /// Nat registers and no memory, with less than the IR has.
    Counters(CounterNeeds),
    /// Only tapes. The inputs are the first registers, in order, and there is at least one.
    /// The output is the first register.
    Tapes {
        one_tape: bool,
        symbols: TapeSymbols,
        /// `None` takes the program's own. A result in [`crate::value::ResultPlace::Either`] meets any.
        convention: Option<TapeConvention>,
    },
}

impl Needs {
    /// Whether every loop must run a number of times that is fixed on entry.
    pub fn has_counted_loops(self) -> bool {
        matches!(self, Needs::Counters(CounterNeeds { counted_loops: true, .. }))
    }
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CounterNeeds {
    /// `None` allows all arithmetic, comparisons and jump tables.
    pub operations: Option<InstructionSet>,
    /// Whether every loop must count a register down to 0 that nothing else in it uses, and that is dead after it.
    pub counted_loops: bool,
    /// Whether the output must be none of the inputs.
    pub result_apart: bool,
}

/// The operations of a counter machine. Every set also has `x := 0` and the test for 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    /// `x := c`, `x := y`, `x := y + c` and `x := y - c`.
    Offsets {
        /// Whether it has the test `x = c`.
        has_equality: bool,
    },
    /// `x := x + 1` and `x := x - 1`.
    Units,
    /// `x := x + 1`, `x := y` and the test `x = y`.
    CountingUp,
}

impl InstructionSet {
    pub fn has_offsets(self) -> bool {
        matches!(self, InstructionSet::Offsets { .. })
    }
}
