//! Tests of cmm.
