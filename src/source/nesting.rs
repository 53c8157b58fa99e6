//! How deeply a program may nest, and the stack that it takes.
//!
//! Everything that walks a syntax tree recurses on its nesting. A stack for the deepest program that is
//! allowed takes hundreds of MiB of address space, so a text is first read on a small one. If
//! [`check`] finds that the text nests more deeply than that stack allows, it is read again on a larger
//! one. The [`Stack`] that sufficed then serves every later walk of the tree.

use super::{Diagnostic, Span};
use crate::system;
use std::cell::Cell;

pub const DEFAULT: usize = 10_000;

/// The libraries need some depth of their own, and a stack needs address space.
pub const RANGE: std::ops::RangeInclusive<usize> = 100..=100_000;

/// The stack for one level. The most is taken by C's `if`: under 9 KiB, or 45 KiB in an unoptimised build.
const LEVEL_BYTES: usize = if cfg!(debug_assertions) { 64 << 10 } else { 26 << 10 };

/// The stack for the callers of a walk, and for what its deepest level calls.
const SPARE_BYTES: usize = 1 << 20;

/// A long text starts with a level for every so many bytes, since a chain of definitions that call one
/// another is walked recursively although nothing in its text nests.
const TEXT_BYTES_A_LEVEL: usize = 64;

/// Each reading has this many times the levels of the one before, which keeps the readings few.
const GROWTH: usize = 4;

/// A limit on nesting, and how many levels the stack has room for.
#[derive(Clone, Copy, Debug)]
pub struct Stack {
    limit: usize,
    levels: usize,
}

thread_local! {
    static CURRENT: Cell<Stack> = const { Cell::new(Stack { limit: DEFAULT, levels: DEFAULT }) };
    /// Whether [`check`] has refused a depth only because of the size of the stack.
    static IS_OUTGROWN: Cell<bool> = const { Cell::new(false) };
}

impl Stack {
    /// Enough for work that does not recurse on a user's program. In an optimised build it fits in
    /// the usual main thread.
    pub const SMALL: Stack = Stack { limit: DEFAULT, levels: 200 };

    /// Runs `work` on this stack. Nothing is mapped if the present one has enough left.
    pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
        struct Restore(Stack);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0);
            }
        }
        let _restore = Restore(CURRENT.replace(self));
        // Twice the spare room, so that a call within this one finds enough left.
        stacker::maybe_grow(self.bytes(), self.bytes() + SPARE_BYTES, work)
    }

    fn bytes(self) -> usize {
        self.levels * LEVEL_BYTES + SPARE_BYTES
    }

    /// This stack with more levels, as far as the limit calls for them and they fit in `bytes`.
    fn grown_to(self, levels: usize, bytes: Option<usize>) -> Stack {
        let affordable = bytes.map_or(usize::MAX, |bytes| bytes / LEVEL_BYTES);
        Stack { levels: levels.min(self.limit.max(DEFAULT)).min(affordable).max(self.levels), ..self }
    }
}

/// Runs `read`, which reads a text of `len` bytes, on ever larger stacks until it has enough.
pub fn read_within<R>(limit: usize, len: usize, mut read: impl FnMut() -> R) -> (R, Stack) {
    // Under a cap on the address space, the heap and the other threads keep their share.
    let share = |part: usize| system::address_space_left().map(|left| left / part);
    let small = Stack { limit: limit.clamp(*RANGE.start(), *RANGE.end()), ..Stack::SMALL };
    let mut stack = small.grown_to(small.levels + len / TEXT_BYTES_A_LEVEL, share(8));
    loop {
        let outer = IS_OUTGROWN.replace(false);
        let result = stack.run(&mut read);
        if !IS_OUTGROWN.replace(outer) {
            return (result, stack);
        }
        let larger = stack.grown_to(stack.levels * GROWTH, share(2));
        if larger.levels == stack.levels {
            return (result, stack);
        }
        // A partial tree is as deep as the stack that it was read on.
        stack.run(|| drop(result));
        stack = larger;
    }
}

/// Fails if `depth` levels are more than the limit, or than the stack has room for.
pub fn check(depth: usize, span: Span) -> Result<(), Diagnostic> {
    let Stack { limit, levels } = CURRENT.get();
    if depth > limit {
        return Err(Diagnostic::limit(span, format!("the program nests more than {limit} levels deep"))
            .hint(format!("`--max-nesting` raises this limit, up to {}", RANGE.end())));
    }
    if depth > levels {
        IS_OUTGROWN.set(true);
        let message = format!("the program nests more than {levels} levels deep, and the stack cannot grow");
        return Err(Diagnostic::limit(span, message).hint("`ulimit -v` raises this limit"));
    }
    Ok(())
}
