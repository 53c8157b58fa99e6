//! Which key of a state takes which symbol on turingmachine.io.
//!
//! The site turns each key into a string, joining a list with commas, and splits it at the commas again.
//! It then visits the keys in JavaScript's order, and a later key overwrites an earlier one. In that
//! order whole numbers come first, so `[0, 1]` beats `1` wherever either stands.

/// The parts of a key between its commas, where two empty parts in a row stand for the symbol `,`.
pub fn parts(key: &str) -> Vec<&str> {
    let mut parts: Vec<&str> = Vec::new();
    for part in key.split(',') {
        match parts.last_mut() {
            Some(last) if last.is_empty() && part.is_empty() => *last = ",",
            _ => parts.push(part),
        }
    }
    parts
}

/// Whether the site visits this key before all others. Longer numbers too, but they match no symbol.
pub fn comes_first(key: &str) -> bool {
    matches!(key.as_bytes(), [b'0'..=b'9'])
}
