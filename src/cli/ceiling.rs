//! A ceiling on the memory of the whole process. A run checks its own memory and stops cleanly. Reading and
//! translating do not, and their memory cannot be predicted from the size of the input, so a thread polls it.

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
    // A run may double a buffer before it notices its own limit, and must still get to report its steps.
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
    // If the thread cannot be started, the command runs without the ceiling.
    let _ = std::thread::Builder::new().spawn(watch);
}
