//! Leaps over loops on numbers, and proofs that a run never halts, as users meet them.

mod closed_forms;
mod divergence;
mod machines;
mod random;
