//! Files as people save them, and programs that pass the limits.

mod limits;
mod text;
