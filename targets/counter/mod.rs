//! Writes the counter models, and gives each its [`Language`](crate::targets::language::Language).

mod drawn;
mod emit;
mod godel;
mod language;
mod layout;
mod print;
mod specialize;

pub use language::Counter;
