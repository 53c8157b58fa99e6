//! Tests of goto.
