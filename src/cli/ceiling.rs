//! A ceiling on the memory of the whole process. A run watches its own and ends in good order, but
//! what reading and translating take depends on too much to be foretold from sizes.

use super::{Exit, output};
use crate::Error;
use crate::source::{Diagnostic, Span};
use crate::system;
use crate::targets::engine::Limits;
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(50);

/// Room for mcc itself, however little a run may have.
const BASE: usize = 256 << 20;

const UNMEASURED: &str = "warning: this system does not tell a process its size, so memory is not limited";

/// From now on, ends the process if it holds far more than a run may.
pub fn watch(max_memory: Option<usize>) {
    // A run can double a store before it is stopped, and must still get to report its steps.
    let ceiling = max_memory.unwrap_or(Limits::default().max_memory).saturating_mul(2).saturating_add(BASE);
    let watch = move || {
        loop {
            std::thread::sleep(INTERVAL);
            match system::resident_bytes() {
                Some(bytes) if bytes <= ceiling => {}
                Some(_) => break,
                None => return output::note(UNMEASURED),
            }
        }
        let excess =
            Diagnostic::limit(Span::NONE, format!("this takes more than {} MiB of memory", ceiling >> 20));
        output::complain(&Error::placeless(excess.hint("`--max-memory` raises this limit")));
        std::process::exit(Exit::Limit as i32)
    };
    // A system that has no thread to spare can still do the work.
    let _ = std::thread::Builder::new().spawn(watch);
}
