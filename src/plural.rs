//! Counts in messages.

use std::fmt::Display;

/// `counted(1, "states")` is "1 state", and `counted(2, "states")` is "2 states". The count may be any
/// number or phrase, such as "1 or 2".
pub fn counted(count: impl Display, plural: &str) -> String {
    let count = count.to_string();
    let singular = plural.strip_suffix('s').filter(|_| count == "1");
    format!("{count} {}", singular.unwrap_or(plural))
}
