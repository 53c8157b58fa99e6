//! The numbers in options: `1e9`, `512M`, `2.5`.

use crate::value::{Nat, read_nat};
use std::time::Duration;

pub fn count(text: &str) -> Result<Nat, String> {
    if text.trim().is_empty() {
        return Err("expected a number".into());
    }
    read_nat(text).map_err(|bad| bad.message)
}

/// A count that saturates at `usize::MAX`, which as a limit means no limit.
pub fn small_count(text: &str) -> Result<usize, String> {
    Ok(usize::try_from(count(text)?).unwrap_or(usize::MAX))
}

pub fn index(text: &str) -> Result<u64, String> {
    u64::try_from(count(text)?).ok().filter(|&count| count < 1 << 63).ok_or_else(|| "that is too many".into())
}

pub fn bytes(text: &str) -> Result<usize, String> {
    let upper = text.trim().to_ascii_uppercase();
    let number = upper.strip_suffix("IB").or(upper.strip_suffix('B')).unwrap_or(&upper);
    let unit = ['K', 'M', 'G', 'T'].iter().position(|&unit| number.ends_with(unit));
    let (number, power) = unit.map_or((number, 0), |unit| (&number[..number.len() - 1], unit as i32 + 1));
    match number.trim().parse::<f64>() {
        Ok(number) if number > 0.0 && number.is_finite() => Ok((number * 1024f64.powi(power)) as usize),
        _ => Err("expected a size such as 512M or 4G".into()),
    }
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let seconds = text.trim().trim_end_matches('s').parse().ok();
    (seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
        .ok_or_else(|| "expected seconds, such as 10 or 0.5".into())
}
