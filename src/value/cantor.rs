//! Cantor's pairing of naturals, and the tuples, stacks and vectors that string while codes with it.

use super::{Nat, TooLarge};
use dashu_base::{BitTest, SquareRoot};
use std::collections::BTreeMap;

/// The place of (row, column) when the diagonals of the quadrant are walked in turn.
fn pair(row: &Nat, column: &Nat) -> Nat {
    triangle(&(row + column)) + column
}

/// Each component of a stack or a vector doubles the length of its code, so a limit is soon met.
fn bounded_pair(row: &Nat, column: &Nat, max_bits: usize) -> Result<Nat, TooLarge> {
    match 2 * row.bit_len().max(column.bit_len()) <= max_bits {
        true => Ok(pair(row, column)),
        false => Err(TooLarge::beyond(max_bits, "bits")),
    }
}

/// The inverse of [`pair`]. The column of a code other than 0 is less than the code.
pub fn unpair(code: &Nat) -> (Nat, Nat) {
    let diagonal = (((code << 3) + 1u8).sqrt() - 1u8) >> 1;
    let column = code - triangle(&diagonal);
    (diagonal - &column, column)
}

fn triangle(side: &Nat) -> Nat {
    (side.sqr() + side) >> 1
}

/// The code of a stack, given from the top. The bottom is coded one higher, so that only the empty stack is 0.
pub fn stack(elements: &[Nat], max_bits: usize) -> Result<Nat, TooLarge> {
    (elements.iter().rev())
        .try_fold(Nat::ZERO, |rest, top| bounded_pair(&(top + u8::from(rest.is_zero())), &rest, max_bits))
}

/// The top of a stack and the rest.
pub fn pop(stack: &Nat) -> Option<(Nat, Nat)> {
    let (top, rest) = (!stack.is_zero()).then(|| unpair(stack))?;
    Some((if rest.is_zero() { top - 1u8 } else { top }, rest))
}

/// A tuple with indices from 0. A short code can stand for a very long one, nearly all zeros.
pub struct Tuple {
    last_index: Nat,
    /// The components that are missing are 0.
    components: BTreeMap<Nat, Nat>,
}

impl Tuple {
    /// There must be at least one component.
    pub fn of(components: Vec<Nat>) -> Tuple {
        let last_index = (components.len() - 1).into();
        Tuple { last_index, components: (0usize..).map(Nat::from).zip(components).collect() }
    }

    /// The tuple (x0, …, xk) whose code is pair(x0, pair(x1, … xk)).
    pub fn decode(last_index: Nat, mut code: Nat) -> Tuple {
        let mut components = BTreeMap::new();
        while !code.is_zero() {
            let index = Nat::from(components.len());
            let (component, rest) = if index == last_index { (code, Nat::ZERO) } else { unpair(&code) };
            components.insert(index, component);
            code = rest;
        }
        Tuple { last_index, components }
    }

    /// A vector is the pair of its last index and the code of its components.
    pub fn from_vector(vector: &Nat) -> Tuple {
        let (last_index, code) = unpair(vector);
        Tuple::decode(last_index, code)
    }

    pub fn to_vector(&self, max_bits: usize) -> Result<Nat, TooLarge> {
        let bounded = |row: &Nat, column: &Nat| bounded_pair(row, column, max_bits);
        // The zeros at the end have the code 0, however many they are.
        let last_filled = self.components.iter().rfind(|(_, component)| !component.is_zero());
        let mut index = last_filled.map_or(Nat::ZERO, |(index, _)| index.clone());
        let mut code = self.component(&index);
        if index < self.last_index {
            code = bounded(&code, &Nat::ZERO)?;
        }
        while !index.is_zero() {
            index -= 1u8;
            code = bounded(&self.component(&index), &code)?;
        }
        bounded(&self.last_index, &code)
    }

    pub fn last_index(&self) -> &Nat {
        &self.last_index
    }

    pub fn component(&self, index: &Nat) -> Nat {
        self.components.get(index).cloned().unwrap_or_default()
    }

    /// An index past the last one lengthens the tuple with zeros.
    pub fn set(&mut self, index: Nat, component: Nat) {
        self.last_index = index.clone().max(self.last_index.clone());
        self.components.insert(index, component);
    }
}
