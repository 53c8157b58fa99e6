//! Printing the variables that a program ends with, which it has copied to a memory.

use super::{Memory, Nat, TooLarge, decimal_digits};
use std::collections::BTreeSet;

/// `x0 = 3, x1 = 0`, where the variables are the cells 0, 1 and so on.
pub fn print_variables(memory: &Memory, names: &[String], max_len: usize) -> Result<String, TooLarge> {
    joined(
        names.iter().enumerate().map(|(cell, name)| (format!("{name} = "), memory.load(&cell.into()))),
        max_len,
    )
}

/// The accumulator and the registers that are not 0. Register n is cell 2n less cell 2n + 1, one of which is 0.
pub fn print_registers(memory: &Memory, max_len: usize) -> Result<String, TooLarge> {
    let numbers: BTreeSet<Nat> = memory.cells().map(|(cell, _)| cell >> 1).chain([Nat::ZERO]).collect();
    let register = |number: Nat| {
        let negative = memory.load(&((&number << 1) + 1u8));
        if negative.is_zero() {
            (format!("R{number} = "), memory.load(&(number << 1)))
        } else {
            (format!("R{number} = -"), negative)
        }
    };
    joined(numbers.into_iter().map(register), max_len)
}

fn joined(items: impl Iterator<Item = (String, Nat)>, max_len: usize) -> Result<String, TooLarge> {
    let mut text = String::new();
    for (prefix, value) in items {
        if text.len() + prefix.len() + decimal_digits(&value) > max_len {
            return Err(TooLarge::beyond(max_len, "characters"));
        }
        text += &format!("{}{prefix}{value}", if text.is_empty() { "" } else { ", " });
    }
    Ok(text)
}
