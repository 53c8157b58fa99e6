//! The library's public face, which joins the front ends, the passes and the back ends.

mod convert;
mod error;
mod format;
mod header;
mod inputs;
mod program;
mod run;
mod samples;
mod specialize;
pub(crate) mod verify;

pub use convert::{ConvertOptions, Translation};
pub use error::{Error, ErrorKind};
pub use program::Program;
pub use run::{Run, RunOptions, Status};
pub(crate) use specialize::SpecializeOptions;

/// Runs `work` with enough stack to recurse as deeply as a syntax tree may nest.
/// Only the pages that are touched cost anything.
pub(crate) fn with_deep_stack<R>(work: impl FnOnce() -> R) -> R {
    const STACK: usize = 256 << 20;
    stacker::maybe_grow(STACK / 2, STACK, work)
}
