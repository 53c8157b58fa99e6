//! Tests of tree_while.
