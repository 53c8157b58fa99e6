//! Tests of lturing.
