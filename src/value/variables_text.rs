//! Reading and printing the variables that a program ends with, which it has copied to a memory.

use super::{BadValue, Memory, Nat, Numeric, TooLarge, decimal_digits, read_nat, signed};
use dashu_base::{Signed, UnsignedAbs};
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

/// The inverse of [`print_variables`], in any order. A variable that is left out is 0.
pub fn read_variables(text: &str, names: &[String]) -> Result<Memory, BadValue> {
    let cell_of = |name: &str| names.iter().position(|known| known == name).map(Nat::from);
    read_assignments(text, cell_of, |cell, value| Ok((cell, read_nat(value)?)))
}

/// The inverse of [`print_registers`], likewise.
pub fn read_registers(text: &str) -> Result<Memory, BadValue> {
    let number_of = |name: &str| Nat::from_str_radix(name.strip_prefix(['R', 'r'])?, 10).ok();
    read_assignments(text, number_of, |number, value| {
        let value = signed(&Numeric::Integer.read(value)?);
        Ok(((number << 1) + u8::from(value.is_negative()), value.unsigned_abs()))
    })
}

/// Reads `name = value, …`. `find` numbers a name, and `place` gives the cell and its content for that
/// number and the text of its value.
fn read_assignments(
    text: &str,
    find: impl Fn(&str) -> Option<Nat>,
    place: impl Fn(Nat, &str) -> Result<(Nat, Nat), BadValue>,
) -> Result<Memory, BadValue> {
    let offset = |part: &str| part.as_ptr().addr() - text.as_ptr().addr();
    let mut memory = Memory::default();
    let mut given = BTreeSet::new();
    for item in text.split(',').map(str::trim).filter(|item| !item.is_empty()) {
        let fault = |message: String| BadValue::new(offset(item), message);
        let assignment = item.split_once('=').filter(|(_, value)| !value.is_empty());
        let (name, value) = assignment.ok_or_else(|| fault("expected a name, `=` and a number".into()))?;
        let name = name.trim_end();
        let number = find(name).ok_or_else(|| fault(format!("the program has no variable `{name}`")))?;
        if !given.insert(number.clone()) {
            return Err(fault(format!("`{name}` is given twice")));
        }
        let (cell, content) = place(number, value).map_err(|bad| bad.shifted(offset(value)))?;
        memory.store(cell, content);
    }
    Ok(memory)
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
