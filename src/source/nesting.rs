//! How deeply a program may nest. Everything that walks a syntax tree recurses that far, so the
//! limit belongs to the stack that the work runs on.

use super::{Diagnostic, Span};
use std::cell::Cell;

pub const DEFAULT: usize = 10_000;

/// The libraries need some depth of their own, and a stack needs address space.
pub const RANGE: std::ops::RangeInclusive<usize> = 100..=100_000;

/// The stack for one level, with room to spare in the hungriest parser and in unoptimised builds.
const LEVEL_BYTES: usize = 13 << 10;

thread_local! {
    static LIMIT: Cell<usize> = const { Cell::new(DEFAULT) };
}

/// Runs `work` under this limit, with the stack that it calls for. Only touched pages cost anything.
pub fn within<R>(limit: usize, work: impl FnOnce() -> R) -> R {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            LIMIT.set(self.0);
        }
    }
    let limit = limit.clamp(*RANGE.start(), *RANGE.end());
    let _restore = Restore(LIMIT.replace(limit));
    // Twice the need, so that a call within this one finds enough left.
    let needed = limit.max(DEFAULT) * LEVEL_BYTES;
    stacker::maybe_grow(needed, 2 * needed, work)
}

/// Fails if `depth` levels are more than the limit.
pub fn check(depth: usize, span: Span) -> Result<(), Diagnostic> {
    let limit = LIMIT.get();
    if depth <= limit {
        return Ok(());
    }
    Err(Diagnostic::limit(span, format!("the program nests more than {limit} levels deep"))
        .hint(format!("`--max-nesting` raises this limit, up to {}", RANGE.end())))
}
