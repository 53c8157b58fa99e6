//! Codes of programs, and the programs that run them.

mod p;
mod symbolic;
