//! Core C--: a row of positions.
//!
//! No instruction changes a main symbol, except between `1` and nothing. So each position is a fixed
//! action and a changing number, which is its marks plus one, or 0 if it is empty.

use crate::value::Nat;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Mark,
    Clear,
    Compare,
    Jump,
}

impl Action {
    pub fn symbol(self) -> char {
        match self {
            Action::Mark => '1',
            Action::Clear => '0',
            Action::Compare => '=',
            Action::Jump => '*',
        }
    }

    pub fn from_symbol(symbol: char) -> Option<Action> {
        [Action::Mark, Action::Clear, Action::Compare, Action::Jump]
            .into_iter()
            .find(|action| action.symbol() == symbol)
    }

    /// The number that a position with this action has once it is cleared.
    pub fn floor(self) -> Nat {
        Nat::from(self != Action::Mark)
    }
}

/// The positions that a program's text fills, from 1.
#[derive(Clone, Debug)]
pub struct Image(pub Vec<(Action, Nat)>);

impl Image {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn action(&self, position: usize) -> Action {
        self.0.get(position - 1).map_or(Action::Mark, |cell| cell.0)
    }

    pub fn number(&self, position: usize) -> Nat {
        self.0.get(position - 1).map_or(Nat::ZERO, |cell| cell.1.clone())
    }

    /// The first position of the *tail*, in which all actions are marks. A run that gets there never leaves.
    pub fn tail(&self) -> usize {
        self.0.iter().rposition(|cell| cell.0 != Action::Mark).map_or(1, |index| index + 2)
    }
}

/// A position as an index. All positions too large for one become the same large index.
pub fn saturated(position: &Nat) -> usize {
    const FAR: usize = usize::MAX / 2;
    usize::try_from(position).map_or(FAR, |position| position.min(FAR))
}
