//! An unbounded array of naturals.

use super::Nat;
use std::collections::BTreeMap;

/// Only the cells that are not 0 take up room, so any address can be used.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Memory(BTreeMap<Nat, Nat>);

impl Memory {
    pub fn load(&self, address: &Nat) -> Nat {
        self.0.get(address).cloned().unwrap_or_default()
    }

    pub fn store(&mut self, address: Nat, value: Nat) {
        if value.is_zero() {
            self.0.remove(&address);
        } else {
            self.0.insert(address, value);
        }
    }

    /// The cells that are not 0, by address.
    pub fn cells(&self) -> impl DoubleEndedIterator<Item = (&Nat, &Nat)> {
        self.0.iter()
    }
}
