//! Times whole processes.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

pub struct Sample {
    pub time: Duration,
    pub output: String,
    /// The most memory that it was seen to hold, where the system tells.
    pub peak_bytes: Option<u64>,
}

pub fn command<A: AsRef<OsStr>>(
    program: impl AsRef<OsStr>,
    arguments: impl IntoIterator<Item = A>,
) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).stdin(Stdio::null()).stderr(Stdio::null());
    command
}

/// Runs `command` once. It must exit with one of `codes`.
pub fn sample(command: &mut Command, codes: &[i32]) -> Result<Sample, String> {
    let name = command.get_program().to_string_lossy().into_owned();
    let fault = |error: std::io::Error| format!("{name}: {error}");
    let output = tempfile::NamedTempFile::new().map_err(fault)?;
    command.stdout(File::create(output.path()).map_err(fault)?);

    let started = Instant::now();
    let mut child = command.spawn().map_err(fault)?;
    let (running, ended) = mpsc::channel::<()>();
    let id = child.id();
    let scales = std::thread::spawn(move || {
        let is_running =
            || ended.recv_timeout(Duration::from_millis(5)) == Err(mpsc::RecvTimeoutError::Timeout);
        std::iter::from_fn(|| is_running().then(|| peak_bytes(id))).flatten().max()
    });
    let status = child.wait().map_err(fault)?;
    let time = started.elapsed();
    drop(running);

    if !status.code().is_some_and(|code| codes.contains(&code)) {
        return Err(format!("{name} ended with {status}"));
    }
    let output = String::from_utf8_lossy(&fs::read(output.path()).map_err(fault)?).into_owned();
    Ok(Sample { time, output, peak_bytes: scales.join().ok().flatten() })
}

fn peak_bytes(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    kibibytes.trim_end_matches("kB").trim().parse::<u64>().ok().map(|kibibytes| kibibytes << 10)
}

/// The fastest of as many runs as start within two seconds, and at most 30.
pub fn best(mut run: impl FnMut() -> Result<Sample, String>) -> Result<Sample, String> {
    let started = Instant::now();
    let mut best = run()?;
    for _ in (1..30).take_while(|_| started.elapsed() < Duration::from_secs(2)) {
        let next = run()?;
        let peak_bytes = best.peak_bytes.max(next.peak_bytes);
        best = Sample { peak_bytes, ..if next.time < best.time { next } else { best } };
    }
    Ok(best)
}
