//! Printing memory.

use super::{Memory, TooLarge};

/// Prints each cell that is not 0 as `address: value`, one a line.
pub fn print_memory(memory: &Memory, max_len: usize) -> Result<String, TooLarge> {
    let lines: Vec<String> = memory.cells().map(|(address, value)| format!("{address}: {value}")).collect();
    let text = lines.join("\n");
    match text.len() > max_len {
        true => Err(TooLarge::beyond(max_len, "characters")),
        false => Ok(text),
    }
}
