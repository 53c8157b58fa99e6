//! Tests of swhile.
