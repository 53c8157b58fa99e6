//! Tests of rec.
