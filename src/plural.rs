//! Counts in messages.

use std::fmt::Display;

/// `counted(1, "states")` is "1 state", and `counted(2, "states")` is "2 states".
pub fn counted<N: Display + PartialEq + From<u8>>(count: N, plural: &str) -> String {
    let singular = plural.strip_suffix('s').filter(|_| count == N::from(1));
    format!("{count} {}", singular.unwrap_or(plural))
}
