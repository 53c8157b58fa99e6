//! The library's public face, which joins the front ends, the passes and the back ends.

mod convert;
mod diagnostic;
mod format;
mod godel;
mod header;
mod inputs;
mod program;
mod run;
mod samples;
mod specialize;
pub(crate) mod verify;
mod via;

pub use crate::error::{Error, ErrorKind};
pub use convert::{ConvertOptions, Translation};
pub use diagnostic::{Diagnostic, Location};
pub(crate) use godel::godel_decode;
pub(crate) use inputs::as_strs;
pub use program::Program;
pub use run::{Run, RunOptions, Status};
pub(crate) use specialize::SpecializeOptions;

use crate::source::nesting;

/// Runs `work` on a stack that is deep enough unless it recurses on a program, whatever the thread's own.
pub(crate) fn with_deep_stack<R>(work: impl FnOnce() -> R) -> R {
    nesting::Stack::SMALL.run(work)
}
