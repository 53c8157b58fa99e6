//! What a person at a terminal gets during a long run: the steps so far, and Ctrl-C.

use crate::RunOptions;
use crate::value::Nat;
use dashu_base::BitTest;
use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Once};
use std::time::Instant;

const QUIET_MILLIS: u64 = 1000;
const REFRESH_MILLIS: u64 = 200;
const ERASE_LINE: &str = "\r\x1b[K";

/// Erases its line when it is dropped.
pub struct Meter {
    next_refresh: Arc<AtomicU64>,
}

impl Meter {
    pub fn attach(options: &mut RunOptions) -> Meter {
        let interrupt = Arc::new(AtomicBool::new(false));
        options.limits.interrupt = Some(interrupt.clone());
        let meter = Meter { next_refresh: Arc::new(AtomicU64::new(QUIET_MILLIS)) };
        let (next_refresh, started, listening) = (meter.next_refresh.clone(), Instant::now(), Once::new());
        let on_terminal = std::io::stderr().is_terminal();
        options.limits.progress = Some(Arc::new(move |steps| {
            // A short run never gets here, and so does not pay for the handler's thread.
            listening.call_once(|| listen(interrupt.clone()));
            let millis = started.elapsed().as_millis() as u64;
            if on_terminal && millis >= next_refresh.load(Ordering::Relaxed) {
                next_refresh.store(millis + REFRESH_MILLIS, Ordering::Relaxed);
                let _ =
                    write!(std::io::stderr(), "{ERASE_LINE}{} steps in {} s", roughly(steps), millis / 1000);
            }
        }));
        meter
    }
}

/// The first Ctrl-C ends the run with a report, and the second ends the process.
fn listen(interrupt: Arc<AtomicBool>) {
    const KILLED_BY_INTERRUPT: i32 = 130;
    // Without a handler Ctrl-C still ends the process, only with no report.
    let _ = ctrlc::set_handler(move || {
        if interrupt.swap(true, Ordering::Relaxed) {
            std::process::exit(KILLED_BY_INTERRUPT);
        }
    });
}

fn roughly(steps: &Nat) -> String {
    match u64::try_from(steps) {
        Ok(steps) => steps.to_string(),
        Err(_) => format!("10^{:.0}", steps.bit_len() as f64 * std::f64::consts::LOG10_2),
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if self.next_refresh.load(Ordering::Relaxed) != QUIET_MILLIS {
            let _ = write!(std::io::stderr(), "{ERASE_LINE}");
        }
    }
}
