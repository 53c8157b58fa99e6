//! Tests of p.
